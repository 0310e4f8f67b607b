"""What one branch of a search knows. States are persistent: binding gives a new one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol, cast

from immutables import Map

from nrw.terms import Mismatch, Substitution, Term, Var, resolve, walk
from nrw.terms.substitution import resolve_all
from nrw.terms.unification import unify_into


class Constraint(Protocol):
    """Something that waits on variables, such as a disequality."""

    def wake(self, state: State) -> State | None:
        """One of them was bound. Fail with None, or go on, perhaps watching another."""


_UNBOUND: Map[Var, Term] = Map()
_UNWATCHED: Map[Var, tuple[Constraint, ...]] = Map()


class State:
    """Bindings, the constraints that watch unbound variables, and a trace for whoever keeps one."""

    __slots__ = ("bindings", "trace", "watchers")

    def __init__(
        self,
        bindings: Map[Var, Term] = _UNBOUND,
        watchers: Map[Var, tuple[Constraint, ...]] = _UNWATCHED,
        trace: object = None,
    ) -> None:
        self.bindings = bindings
        """Triangular: a value may hold variables that are bound too."""
        self.watchers = watchers
        self.trace = trace

    def __repr__(self) -> str:
        return f"State({dict(self.bindings)})"

    @property
    def substitution(self) -> Substitution:
        return cast(Substitution, self.bindings)

    @property
    def constraints(self) -> list[Constraint]:
        """Those still waiting, each once, in no fixed order."""
        return list({id(c): c for waiting in self.watchers.values() for c in waiting}.values())

    def walk(self, term: Term) -> Term:
        return walk(term, self.substitution)

    def resolve(self, term: Term) -> Term:
        return resolve(term, self.substitution)

    def resolve_all(self, terms: Iterable[Term]) -> tuple[Term, ...]:
        return resolve_all(terms, self.substitution)

    def with_trace(self, trace: object) -> State:
        return State(self.bindings, self.watchers, trace)

    def watch(self, variable: Var, constraint: Constraint) -> State:
        """Wake the constraint once, when this unbound variable is bound."""
        waiting = (*self.watchers.get(variable, ()), constraint)
        return State(self.bindings, self.watchers.set(variable, waiting), self.trace)

    def bind(self, variable: Var, term: Term) -> State | None:
        """Bind an unbound variable that does not occur in the term. None if a constraint fails."""
        return self.extended(self.bindings.set(variable, term), (variable,))

    def unify(self, left: Term, right: Term) -> State | None:
        """Make two terms equal, with the occurs check."""
        return self.unify_all([(left, right)])

    def unify_all(self, equations: Iterable[tuple[Term, Term]]) -> State | None:
        unifier = self.unifier(*equations)
        return None if unifier is None else self.extended(*unifier)

    def extended(self, bindings: Map[Var, Term], bound: Iterable[Var]) -> State | None:
        """Take on bindings in which `bound` are new. Every binding comes through here."""
        watchers = self.watchers
        if not watchers:
            return State(bindings, watchers, self.trace)
        woken: list[Constraint] = []
        for variable in bound:
            if variable in watchers:
                woken += watchers[variable]
                watchers = watchers.delete(variable)
        state: State | None = State(bindings, watchers, self.trace)
        for constraint in woken:
            state = state and constraint.wake(state)
        return state

    def unifier(self, *equations: tuple[Term, Term]) -> tuple[Map[Var, Term], list[Var]] | None:
        """The bindings that would unify the pairs, and the new ones among them. Wakes nothing."""
        store = self.bindings.mutate()
        bound = unify_into(store, equations, by_age=True)
        return None if isinstance(bound, Mismatch) else (store.finish(), bound)
