"""Everything that the analyses can say about a system."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from textwrap import TextWrapper
from typing import Any

from nrw.display import repr_html
from nrw.errors import NrwError
from nrw.limits import DEFAULT_MEMORY, Budget, LimitReached, fewer_collections
from nrw.proofs import overlapping
from nrw.proofs.confluence import confluence_given
from nrw.proofs.critical import CriticalPair, critical_pairs
from nrw.proofs.effort import DEFAULT_SECONDS, bounded, within
from nrw.proofs.sequentiality import inductively_sequential
from nrw.proofs.termination import terminates
from nrw.proofs.termination.model import beyond_rewriting, primitives_used, with_library
from nrw.proofs.totality import total
from nrw.rules import properties
from nrw.rules.finding import Finding
from nrw.rules.quoting import abridged, how_many, quote_all
from nrw.rules.rule import RELATIONS
from nrw.rules.system import System, require_system
from nrw.terms import numbering, size, substitute

_LEAST_SECONDS_FOR_STRUCTURE = 2.0
_SHARE_FOR_PAIRS = 0.5
_SHARE_FOR_TERMINATION = 0.6
_MOST_SYMBOLS_IN_JSON = 1_000_000
_LINES_IN_BRIEF = 12

_POSITIONAL = [
    f"{side}-{depth}"
    for side in ("leftmost", "rightmost", "parallel")
    for depth in ("innermost", "outermost")
]
_STRUCTURE = {
    "left_linear": "left-linear",
    "left_normal": "left-normal",
    "right_normal": "right-normal",
    "constructor_based": "constructor-based",
    "orthogonal": "orthogonal",
    "weakly_orthogonal": "weakly orthogonal",
    "inductively_sequential": "inductively sequential",
    "no_extra_variables": "no extra variables",
    "total": "total",
}


@dataclass(frozen=True, repr=False)
class Report:
    """Each `Finding` is true only for `yes`, and has its proof or witness in `reason`."""

    system: System
    library_rules: int
    """How many of the library's rules the system uses. They are judged with its own."""
    left_linear: Finding
    left_normal: Finding
    right_normal: Finding
    constructor_based: Finding
    orthogonal: Finding
    weakly_orthogonal: Finding
    inductively_sequential: Finding
    no_extra_variables: Finding
    total: Finding
    modes: Mapping[str, Finding]
    critical_pairs: Sequence[CriticalPair]
    has_all_critical_pairs: bool
    """False if a limit ended the list."""
    terminating: Finding
    confluent: Finding
    normalising: Mapping[str, str]
    """The reduction strategies that are known to reach a normal form if there is one, and why."""

    _repr_html_ = repr_html

    @property
    def structure(self) -> dict[str, Finding]:
        return {label: getattr(self, name) for name, label in _STRUCTURE.items()}

    def _pair_as_json(self, pair: CriticalPair) -> list[str]:
        names = numbering(pair.left, pair.right)
        sides = (substitute(side, names) for side in (pair.left, pair.right))
        show = self.system.notation.show
        return [show(s if size(s) <= _MOST_SYMBOLS_IN_JSON else abridged(s)) for s in sides]

    def as_json(self) -> dict[str, Any]:
        structure = {name: getattr(self, name) for name in _STRUCTURE}
        proved = {"terminating": self.terminating, "confluent": self.confluent}
        findings: dict[str, Finding] = {**structure, **proved, **self.modes}
        truth = {"yes": True, "no": False, "unknown": None}
        return {
            "file": self.system.name,
            "rules": len(self.system.rules),
            "library_rules": self.library_rules,
            **{name: truth[finding.answer] for name, finding in structure.items()},
            "critical_pairs": [self._pair_as_json(pair) for pair in self.critical_pairs],
            "critical_pair_count": len(self.critical_pairs)
            if self.has_all_critical_pairs
            else None,
            **{name: finding.answer for name, finding in proved.items()},
            "modes": [mode for mode, finding in self.modes.items() if finding],
            "normalising": list(self.normalising),
            "reasons": {name: [f.reason, *f.details] for name, f in findings.items() if f.reason},
        }

    def show_pair(self, pair: CriticalPair) -> str:
        """As `left <- peak -> right`, with any conditions."""
        sides = [side for c in pair.conditions for side in (c.left, c.right)]
        left, peak, right, *tests = quote_all(self.system, pair.left, pair.peak, pair.right, *sides)
        relations = [RELATIONS[c.kind] for c in pair.conditions]
        conditions = map(" ".join, zip(tests[::2], relations, tests[1::2], strict=True))
        return f"{left} <- {peak} -> {right}" + (" if " + " and ".join(conditions) if tests else "")

    def rows(self, *, in_full: bool = False) -> list[tuple[str, str, list[str]]]:
        """For people: what is asked, the answer, and lines that explain it."""

        def brief(lines: Sequence[str], count: int) -> list[str]:
            rest = count - len(lines)
            return [*lines, f"... and {rest:,} more"] if rest else list(lines)

        most = None if in_full else _LINES_IN_BRIEF
        first_given: dict[str, str] = {}

        def row(label: str, finding: Finding) -> tuple[str, str, list[str]]:
            reason = finding.reason
            if finding.answer == "no" and first_given.setdefault(reason, label) != label:
                reason = f"see {first_given[reason]}"
            details = brief(finding.details[:most], len(finding.details))
            return label, finding.answer, [reason, *details] if reason else details

        pairs = self.critical_pairs
        count = f"{len(pairs):,}" + ("" if self.has_all_critical_pairs else "+")
        by_reason: dict[str, list[str]] = {}
        for strategy, reason in self.normalising.items():
            by_reason.setdefault(reason, []).append(strategy)
        normalising = [
            f"{'any that applies' if len(names) > 1 else names[0]}, as the system is {reason}"
            for reason, names in by_reason.items()
        ]
        return [
            *(row(label, finding) for label, finding in self.structure.items()),
            ("critical pairs", count, brief([self.show_pair(p) for p in pairs[:most]], len(pairs))),
            row("terminating", self.terminating),
            row("confluent", self.confluent),
            (
                "normalising strategies",
                str(len(self.normalising)),
                normalising or ["none is known"],
            ),
            *(row(f"mode {mode}", finding) for mode, finding in self.modes.items()),
        ]

    @property
    def title(self) -> str:
        count = len(self.system.rules)
        library = f", and {self.library_rules:,} of the library's" if self.library_rules else ""
        return f"{self.system.name}: {how_many(count, 'rule')}{library}"

    def text(
        self, *, in_full: bool = False, width: int | None = None, paint: Callable[[str], str] = str
    ) -> str:
        """The report as a table. `paint` may colour each answer."""
        rows = self.rows(in_full=in_full)
        labels, answers = (max(len(row[column]) for row in rows) for column in (0, 1))
        indent, lines = labels + answers + 6, [self.title]
        for label, answer, explanation in rows:
            if width:
                wrapper = TextWrapper(max(width - indent, 30), "", "    ", break_on_hyphens=False)
                explanation = [part for line in explanation for part in wrapper.wrap(line)]
            padding = " " * (answers - len(answer))
            first, *rest = explanation or [""]
            lines.append(f"  {label:{labels}}  {paint(answer)}{padding}  {first}".rstrip())
            lines += [" " * indent + line for line in rest]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.text()


def _normalising(system: System, known: Mapping[str, Finding]) -> dict[str, str]:
    is_plain = known["no_extra_variables"] and properties.unconditional(system)
    is_sequential = known["inductively_sequential"]
    theorems = {
        "leftmost-outermost": ("orthogonal", "left_normal"),
        "rightmost-outermost": ("orthogonal", "right_normal"),
        "parallel-outermost": ("weakly_orthogonal",),
        "needed": ("inductively_sequential",),
    }
    if primitives_used(system):  # The theorems on positions know nothing of primitives.
        is_plain = is_plain if beyond_rewriting(system) is None else Finding("no")
        theorems = {"needed": theorems["needed"]}
    elif known["terminating"]:
        return dict.fromkeys([*_POSITIONAL, *(["needed"] if is_sequential else [])], "terminating")
    return {
        strategy: " and ".join(_STRUCTURE[name] for name in premises)
        for strategy, premises in theorems.items()
        if is_plain and not system.variable_rules and all(known[name] for name in premises)
    }


def _structure(system: System, budget: Budget) -> dict[str, Finding]:
    quick = ("left_linear", "left_normal", "right_normal", "constructor_based")
    names = (*quick, "no_extra_variables")
    known: dict[str, Finding] = {name: getattr(properties, name)(system) for name in names}
    known["inductively_sequential"] = inductively_sequential(system)
    known["orthogonal"] = bounded(partial(overlapping.orthogonal, system), budget)
    known["weakly_orthogonal"] = bounded(partial(overlapping.weakly_orthogonal, system), budget)
    if not system.language.is_typed:
        known["total"] = bounded(lambda share: total(system, budget=share), budget)
    else:
        known["total"] = Finding("unknown", "it depends on types, which are not checked")
    return known


@fewer_collections
def check(
    system: System,
    *,
    timeout: float | None = None,
    max_steps: int | None = None,
    max_memory: int = DEFAULT_MEMORY,
    budget: Budget | None = None,
) -> Report:
    """Analyse a system. What the limits leave undecided is `unknown`.

    `timeout` is 10 seconds unless given. Interrupting `budget` ends the work early.
    """
    require_system(system)
    Budget(max_steps, timeout, max_memory)  # Refuses what is not a limit.
    if not system.language.rewrites:
        raise NrwError(
            f"{system.name} is a Prolog program, and check analyses rewrite rules and Curry "
            "functions: overlaps, termination and confluence do not mean the same for clauses"
        )
    seconds = DEFAULT_SECONDS if timeout is None else timeout
    whole = within(budget)
    whole.max_memory = max_memory
    judged = with_library(system)

    def share(part: float) -> float:
        return max(seconds - whole.seconds, min(seconds / 4, 1.0)) * part

    known = _structure(judged, within(whole, max(seconds, _LEAST_SECONDS_FOR_STRUCTURE)))
    modes = overlapping.modes(judged)
    pairs: list[CriticalPair] = []
    has_all = bool(known["orthogonal"])
    with suppress(LimitReached):
        if not has_all:
            for pair in critical_pairs(judged, within(whole, share(_SHARE_FOR_PAIRS))):
                pairs.append(pair)  # One by one, to keep what was found before a limit.
            has_all = True
    # Where weak orthogonality settles confluence, termination may have all the time.
    part = 0.95 if known["weakly_orthogonal"] else _SHARE_FOR_TERMINATION
    known["terminating"] = terminates(
        system, timeout=share(part), max_steps=max_steps, budget=whole
    )
    rest = max(share(1), _LEAST_SECONDS_FOR_STRUCTURE if known["weakly_orthogonal"] else 0)
    confluent = confluence_given(
        lambda: known["terminating"], system, within(whole, rest, max_steps)
    )
    return Report(
        system,
        library_rules=len(judged.rules) - len(system.rules),
        modes=modes,
        critical_pairs=pairs,
        has_all_critical_pairs=has_all,
        confluent=confluent,
        normalising=_normalising(judged, known),
        **known,
    )
