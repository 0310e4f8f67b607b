"""What one run of a comparison finds, as plain data that can be stored and sent."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Shown: TypeAlias = dict[str, str]
"""A solution or an answer: the text of each unknown's term, and under `VALUE` a Curry value."""
VALUE = "(value)"

Miss: TypeAlias = Literal["for-good", "budget", "unknown"]


@dataclass(frozen=True)
class Row:
    """One strategy under one search, held against the oracle."""

    strategy: str
    search: str
    status: str
    """As for `solve`, or `error`, or `crashed` if its process died."""
    answers: int = 0
    steps: int = 0
    complete: bool = False
    reason: str = ""
    engine: str = ""
    meaning: str = ""
    solutions: int = 0
    covered: int = 0
    missed: list[Shown] = field(default_factory=list)
    """Those that are lost for good come first."""
    miss: Miss | None = None
    """The worst that is known of them."""
    missed_for_good: int = 0
    missed_for_budget: int = 0
    wrong: list[dict[str, Shown]] = field(default_factory=list)
    """Each has an `answer`, and an `instance` of it that is no solution."""
    unchecked: int = 0
    """Answers of which the oracle could decide no instance."""
    repeated: int = 0
    subsumed: int = 0
    first_answer: int | None = None
    peak_frontier: int = 0
    curve: list[list[int]] = field(default_factory=list)
    """The steps taken and the solutions covered, each time that more were."""

    @property
    def is_falsely_complete(self) -> bool:
        return self.complete and bool(self.missed)


def shown_text(shown: Shown) -> str:
    bindings = ", ".join(f"{name} = {term}" for name, term in shown.items() if name != VALUE)
    return f"{{{bindings}}} {shown.get(VALUE, '')}".rstrip()
