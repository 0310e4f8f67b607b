"""What a comparison is asked and what it finds, as plain data that can be stored and sent."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any, Literal, TypeAlias

from nrw.display import repr_html
from nrw.limits import DEFAULT_MEMORY, Budget, require_count

Shown: TypeAlias = dict[str, str]
"""A solution or an answer: the text of each unknown's term, and under `VALUE` a Curry value."""
VALUE = "(value)"

Miss: TypeAlias = Literal["for-good", "budget", "unknown"]


@dataclass(frozen=True)
class Settings:
    """The budget of each run, and how far the oracle looks."""

    max_steps: int = 500
    timeout: float = 1.0
    max_memory: int = DEFAULT_MEMORY
    max_answers: int = 100
    size: int = 12
    candidates: int = 1000
    engine: str = "auto"
    sharing: bool = True

    def __post_init__(self) -> None:
        Budget(self.max_steps, self.timeout, self.max_memory)  # Refuses what is not a limit.
        require_count("size", self.size)
        require_count("candidates", self.candidates)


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


@dataclass(frozen=True)
class OracleReport:
    """How far the oracle looked under one meaning."""

    meaning: str
    solutions: int
    candidates: int
    undecided: int
    size: int
    from_answers: int = 0
    """Solutions beyond its own candidates, which it confirmed among the answers' instances."""

    def __str__(self) -> str:
        text = f"{_count(self.solutions, 'solution')} under {self.meaning}; "
        text += f"tried {_count(self.candidates, 'substitution')}"
        if self.size:
            text += f", all of up to {_count(self.size, 'symbol')} among them"
        if self.undecided:
            text += f"; {self.undecided} undecided"
        if self.from_answers:
            text += f"; {self.from_answers} confirmed from the answers"
        return text


@dataclass(frozen=True)
class Comparison:
    """Every run on one goal."""

    problem: str
    goal: str
    rows: list[Row] = field(default_factory=list)
    oracles: list[OracleReport] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)
    """Why each of the other strategies or searches does not apply."""

    _repr_html_ = repr_html

    def __str__(self) -> str:
        from nrw.study.tables import comparison_text

        return comparison_text(self)

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    def json_rows(self) -> list[dict[str, Any]]:
        return [{"problem": self.problem, "goal": self.goal, **asdict(row)} for row in self.rows]

    @staticmethod
    def from_json(data: dict[str, Any]) -> Comparison:
        rows = [Row(**row) for row in data["rows"]]
        oracles = [OracleReport(**report) for report in data["oracles"]]
        return Comparison(data["problem"], data["goal"], rows, oracles, data["skipped"])

    @staticmethod
    def failure(problem: str, goal: str, status: str, reason: str) -> Comparison:
        """The one row of a problem on which nothing could be run."""
        return Comparison(problem, goal, [Row("", "", status, reason=reason)])


def shown_text(shown: Shown) -> str:
    bindings = ", ".join(f"{name} = {term}" for name, term in shown.items() if name != VALUE)
    return f"{{{bindings}}} {shown.get(VALUE, '')}".rstrip()


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
