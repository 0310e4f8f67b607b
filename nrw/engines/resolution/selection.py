"""Resolution with a plug-in's choice of literal, as in the textbook: on a list of literals.

A literal that the program does not define, a negation or a built-in say, is proved as a whole.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from nrw.engines.resolution.branch import OnClause, Select, procedure, prove
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Goal, Step, Stream, bind, lazily
from nrw.errors import NrwError
from nrw.languages.prolog.builtins.data import arguments, conjuncts
from nrw.rules.control import TRUE
from nrw.rules.system import System
from nrw.terms import App, Term


def _literals(body: Term) -> list[Term]:
    return [literal for literal in conjuncts(body) if literal != TRUE]


def _disjuncts(literal: Term) -> Sequence[Term]:
    parts = arguments(literal, ";", 2)
    is_conditional = parts and (arguments(parts[0], "->", 2) or arguments(parts[0], "*->", 2))
    return () if is_conditional else parts


def prove_selecting(system: System, goal: Term, select: Select, on_clause: OnClause | None) -> Goal:
    def solve(resolvent: list[Term]) -> Goal:
        return lambda state: step([state.resolve(term) for term in resolvent], state)

    def step(resolvent: list[Term], state: State) -> Stream:
        if not resolvent:
            return state
        index = select(system, tuple(resolvent))
        if not isinstance(index, int) or not 0 <= index < len(resolvent):
            raise NrwError(f"the strategy chose literal {index!r} of {len(resolvent)}, from 0")
        before, literal, after = resolvent[:index], resolvent[index], resolvent[index + 1 :]
        if parts := _disjuncts(literal):
            return tuple(bind(state, solve([*before, *_literals(part), *after])) for part in parts)
        if isinstance(literal, App) and literal.symbol in system.definitions:
            return lazily(resolvents(before, literal, after, state))
        return bind(prove(system, literal)(state), solve(before + after))

    def resolvents(
        before: list[Term], literal: App, after: list[Term], state: State
    ) -> Iterator[Stream]:
        clauses = procedure(system, literal.symbol)
        assert clauses
        for number in clauses.candidates(literal.args):
            renamed = clauses.rules[number].renamed()
            if unified := state.unify(renamed.lhs, literal):
                resolvent = [*before, *_literals(renamed.rhs), *after]
                if on_clause:
                    unified = on_clause(state, unified, literal, clauses.rules[number], resolvent)
                yield _step_to(solve(resolvent), unified)

    return solve(_literals(goal))


def _step_to(goal: Goal, state: State) -> Stream:
    return Step(lambda: goal(state))
