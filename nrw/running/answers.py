"""What a run gives: its answers, and its summary."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from nrw.display import repr_html
from nrw.engines.streams.disequality import disequalities, residual
from nrw.engines.streams.state import State
from nrw.limits import Limit, polled
from nrw.rules.notation import Notation
from nrw.rules.query import Query
from nrw.rules.quoting import require_printable
from nrw.terms import App, Term, Var, numbering, substitute

if TYPE_CHECKING:
    from nrw.rewriting.derivation import Derivation

Status: TypeAlias = Literal["exhausted", "answer-limit", "running", "error"] | Limit


@dataclass(frozen=True)
class Answer:
    """Two answers are equal if they are the same up to the names of their unbound variables."""

    bindings: Mapping[str, Term]
    """A term for each unknown. What is left unbound is called `_1`, `_2`, ..."""
    value: Term | None = None
    """The value of a Curry expression."""
    constraints: tuple[tuple[Term, Term], ...] = ()
    """Pairs of terms that must stay different."""
    derivation: Derivation | None = field(default=None, compare=False, repr=False)
    steps: int = field(default=0, compare=False, repr=False)
    """How many steps the run had taken when it found this."""
    notation: Notation = field(default_factory=Notation, compare=False, repr=False)

    _repr_html_ = repr_html

    def __getitem__(self, name: str | Var) -> Term:
        return self.bindings[name if isinstance(name, str) else repr(name)]

    def __hash__(self) -> int:
        return hash((frozenset(self.bindings.items()), self.value, self.constraints))

    def __str__(self) -> str:
        shown = self._shown(self.notation.show_binding)
        constraints = shown.get("constraints", [])
        if self.value is None:
            equations = [f"{name} = {term}" for name, term in shown["bindings"].items()]
            return ", ".join([*equations, *constraints]) or "yes"
        known = [*(f"{name}={term}" for name, term in shown["bindings"].items()), *constraints]
        return f"{{{', '.join(known)}}} {shown['value']}" if known else str(shown["value"])

    def _shown(self, show: Callable[[Term], str]) -> dict[str, Any]:
        sides = (side for pair in self.constraints for side in pair)
        values = () if self.value is None else (self.value,)
        require_printable(App("", (*self.bindings.values(), *values, *sides)), "an answer")
        shown: dict[str, Any] = {"bindings": {n: show(term) for n, term in self.bindings.items()}}
        if self.value is not None:
            shown["value"] = self.notation.show(self.value)
        if self.constraints:
            shown["constraints"] = [
                self.notation.show_disequality(*c) for c in polled(self.constraints)
            ]
        return shown

    def as_json(self) -> dict[str, Any]:
        trace = {} if self.derivation is None else {"trace": self.derivation.as_json()}
        return self._shown(self.notation.show) | trace


def answer_in(query: Query, state: State, steps: int = 0, traced: bool = False) -> Answer | None:
    """The answer that a final state stands for, numbered. None if its constraints cannot hold."""
    system = query.system
    visible = state.resolve_all((*query.unknowns, query.value) if query.value else query.unknowns)
    constraints: Sequence[tuple[Term, Term]] = ()
    if pairs := disequalities(state):
        if not system.language.can_differ(system, pairs):
            return None
        constraints = residual(pairs, visible, system.notation.tuple_name)
    if not App("", visible).ground:  # Else no constraint is left either.
        together = App("", (*visible, *(side for pair in constraints for side in pair)))
        numbered = substitute(together, numbering(together))
        assert isinstance(numbered, App)
        sides, visible = numbered.args[len(visible) :], numbered.args[: len(visible)]
        constraints = list(zip(sides[::2], sides[1::2], strict=True))
    return Answer(
        dict(zip(query.names, visible, strict=False)),
        visible[-1] if query.value else None,
        tuple(constraints),
        _derivation(state) if traced else None,
        steps,
        system.notation,
    )


def _derivation(state: State) -> Derivation:
    from nrw.engines.recording import record_of

    return record_of(state).derivation()


@dataclass(frozen=True)
class Summary:
    status: Status
    complete: bool
    """Whether every solution is an instance of an answer."""
    reason: str
    """The theorem that says so, or what is missing."""
    answers: int
    steps: int
    suspended: int
    strategy: str
    search: str
    engine: str
    peak_frontier: int = 0

    _repr_html_ = repr_html

    @property
    def conclusion(self) -> str:
        """One sentence. It never confuses "no answer" with "no solution"."""
        if self.complete:
            claim = "These are all the solutions" if self.answers else "There is no solution"
        else:
            claim = "There may be other solutions" if self.answers else "There may be a solution"
        return f"{claim}: {self.reason}."

    def __str__(self) -> str:
        answers = {0: "No answer", 1: "1 answer"}.get(self.answers, f"{self.answers:,} answers")
        steps = "1 step" if self.steps == 1 else f"{self.steps:,} steps"
        how = f"{self.strategy}, {self.search}, {self.engine}"
        return f"{answers} in {steps} ({how}).\n{self.conclusion}"

    def as_json(self) -> dict[str, Any]:
        return asdict(self)
