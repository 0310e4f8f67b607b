"""What a comparison is asked and what it finds, as plain data that can be stored and sent."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from nrw.display import repr_html
from nrw.limits import DEFAULT_MEMORY, Budget, require_count
from nrw.study import tables
from nrw.study.rows import Row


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
        sections = [
            [f"{self.problem}: {self.goal}", *(f"oracle: {report}" for report in self.oracles)],
            tables.table_lines(self.rows),
            tables.findings(self.rows),
            [f"not run: {line}" for line in tables.omissions(self.skipped)],
        ]
        return tables.paragraphs(sections)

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


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
