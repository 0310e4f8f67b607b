"""What an analysis answers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from nrw.rules.rule import Rule


@dataclass(frozen=True)
class Finding:
    """An answer with its proof or its witness. It is true only if the answer is `yes`."""

    answer: Literal["yes", "no", "unknown"]
    reason: str = ""
    """One line, in the system's notation."""
    details: tuple[str, ...] = ()
    """Further lines: a precedence, weights, the steps of a loop."""
    rules: tuple[Rule, ...] = ()
    """The rules to blame for a `no`."""

    def __bool__(self) -> bool:
        return self.answer == "yes"

    def __str__(self) -> str:
        return f"{self.answer}: {self.reason}" if self.reason else self.answer


YES = Finding("yes")
REJECTED = Finding("unknown", "a proof was found that its checker rejects, which is a bug in nrw")
