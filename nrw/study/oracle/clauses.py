"""Decides Prolog goals by backtracking to a depth that doubles.

A branch that is given up might have gone on to a cut. So giving up also removes every alternative
that such a cut could have removed, and whatever is proved after that is proved for certain.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from immutables import Map

from nrw.errors import NrwError
from nrw.rules.control import CONS, CONTROL, NIL, TRUE, as_body
from nrw.rules.system import System
from nrw.study.oracle.effort import PROVED, REFUTED, UNDECIDED, Fuel, Outcome, OutOfFuel
from nrw.terms import (
    App,
    Lit,
    Mismatch,
    Substitution,
    Term,
    Var,
    renaming,
    resolve,
    substitute,
    unify,
    walk,
)

_FIRST_DEPTH = 6
_FAIL = App("fail")


class _Call(NamedTuple):
    goal: Term
    cut_to: int
    """How many choice points a cut in the goal leaves."""
    depth: int


class _Commit(NamedTuple):
    """The end of a condition, or of a goal that is only safe if run to its end."""

    height: int
    cuts: bool = True
    reached: list[Term] | None = None
    """Gets a copy of the template each time."""
    template: Term = TRUE


_Goals: TypeAlias = "tuple[_Call | _Commit, _Goals] | None"


class _Branch(NamedTuple):
    goals: _Goals
    bindings: Map[Var, Term]
    differences: tuple[App, ...] = ()


class _GiveUp(Exception):
    """The branch is too deep, or raises an error."""


def decide(system: System, goal: Term, values: Substitution, fuel: Fuel, answered: bool) -> Outcome:
    """Whether the goal has a proof with these values, and some for the variables left in it.

    Outside pure Prolog it matters whether a variable is bound before the goal or after it. So that
    must make no difference for a solution that rests on `findall`, whose template is no unknown,
    nor for the refutation of what a run has `answered`.
    """
    used: set[str] = set()
    outcome = _deepen(system, substitute(goal, values), fuel, used)
    impure = used - {"true", "fail", "false", ",", ";", "=", "dif", "call"}
    if "findall" in used if outcome.values else answered and impure:
        binding = App("=", (App("", tuple(values)), App("", tuple(values.values()))))
        if _deepen(system, App(",", (App("call", (goal,)), binding)), fuel, used) != outcome:
            return UNDECIDED
    return outcome


def _deepen(system: System, goal: Term, fuel: Fuel, used: set[str]) -> Outcome:
    depth = _FIRST_DEPTH
    try:
        while True:
            search = _Search(system, fuel, used)
            if search.proves(goal, depth):
                return PROVED
            if not search.too_shallow:
                return UNDECIDED if search.gave_up else REFUTED
            depth *= 2
    except OutOfFuel:
        return UNDECIDED


class _Search:
    def __init__(self, system: System, fuel: Fuel, used: set[str]) -> None:
        self._system, self._fuel, self._used = system, fuel, used
        self._choices: list[tuple[Iterator[_Branch], _Goals]] = []
        self.gave_up = self.too_shallow = False

    def proves(self, goal: Term, depth: int) -> bool:
        self._choices.append((iter([_Branch((_Call(goal, 0, depth), None), Map())]), None))
        while self._choices:
            self._fuel.spend()
            alternatives, goals = self._choices[-1]
            try:
                branch = next(alternatives, None)
            except (_GiveUp, NrwError):
                self._give_up(goals)
                continue
            if branch is None:
                self._choices.pop()
            elif branch.goals is None:
                return True
            else:
                first, rest = branch.goals
                after = branch._replace(goals=rest)
                if isinstance(first, _Call) and walk(first.goal, branch.bindings) == App("!"):
                    first = _Commit(first.cut_to, cuts=not isinstance(first.goal, Var))
                if isinstance(first, _Commit):
                    self._commit(first, after)
                else:
                    self._choices.append((self._call(first, after, len(self._choices)), rest))
        return False

    def _commit(self, commit: _Commit, after: _Branch) -> None:
        if commit.reached is not None:
            found = resolve(commit.template, after.bindings)
            if after.differences and not found.ground:
                self._give_up((commit, after.goals))
                return
            commit.reached.append(substitute(found, renaming(found)))
        if commit.cuts:
            self._used.add("!")
            del self._choices[commit.height :]
        self._choices.append((iter([after]), after.goals))

    def _give_up(self, goals: _Goals) -> None:
        self.gave_up = True
        height = len(self._choices)
        while goals is not None:
            goal, goals = goals
            if isinstance(goal, _Commit):
                height = min(height, goal.height)
            elif _may_cut(goal.goal):
                height = min(height, goal.cut_to)
        del self._choices[height:]

    def _call(self, call: _Call, after: _Branch, height: int) -> Iterator[_Branch]:
        """The branches that a goal leads to. They are choice point number `height`."""
        goal = resolve(call.goal, after.bindings)
        if isinstance(goal, Var | Lit):
            raise _GiveUp
        if goal.symbol in CONTROL:
            self._used.add(goal.name)
            if isinstance(call.goal, Var):
                call = call._replace(cut_to=height)
            # Unresolved, so that a variable in the place of a goal stays opaque to cut.
            written = walk(call.goal, after.bindings)
            assert isinstance(written, App)
            yield from self._control(written, call, after, height)
        elif clauses := self._system.rules_for(goal.symbol):
            if call.depth == 0:
                self.too_shallow = True
                raise _GiveUp
            for clause in clauses:
                if not _clash(goal, clause.lhs):
                    self._fuel.spend()
                    clause = clause.renamed()
                    body = _Call(clause.rhs, height, call.depth - 1)
                    yield from _unified(_before(after, body), goal, clause.lhs)
        elif goal.symbol in self._system.predicates:
            self._used.add(goal.name)
            for arguments in self._system.predicates[goal.symbol](*goal.args):
                self._fuel.spend()
                if arguments is not None:
                    yield from _unified(after, goal, App(goal.name, tuple(arguments)))
        else:
            raise _GiveUp

    def _control(self, goal: App, call: _Call, after: _Branch, height: int) -> Iterable[_Branch]:
        def inline(part: Term) -> _Call:
            return call._replace(goal=part)

        def opaque(part: Term) -> _Call:
            return _Call(as_body(resolve(part, after.bindings)), height + 1, call.depth)

        args = goal.args
        match goal.name:
            case "true":
                yield after
            case ",":
                yield _before(after, inline(args[0]), inline(args[1]))
            case ";" if not _is_conditional(args[0]):
                yield from (_before(after, inline(part)) for part in args)
            case ";" | "->" | "*->":
                test, otherwise = args if goal.name == ";" else (goal, _FAIL)
                assert isinstance(test, App)
                reached: list[Term] = []
                commit = _Commit(height, test.name == "->", reached)
                yield _before(after, opaque(test.args[0]), commit, inline(test.args[1]))
                if not reached:
                    yield _before(after, inline(otherwise))
            case "\\+" | "\\=":
                denied = args[0] if len(args) == 1 else App("=", args)
                yield _before(after, opaque(denied), _Commit(height), inline(_FAIL))
                yield after
            case "=":
                yield from _unified(after, *args)
            case "dif":
                yield from _unified(
                    after._replace(differences=(*after.differences, goal)), NIL, NIL
                )
            case "findall":
                found: list[Term] = []
                collect = _Commit(height, False, found, args[0])
                yield _before(after, opaque(args[1]), collect, inline(_FAIL))
                items: Term = NIL
                for item in reversed(found):
                    items = App(CONS, (item, items))
                yield from _unified(after, args[2], items)
            case "catch":
                yield _before(after, opaque(args[0]), _Commit(height, cuts=False))
            case "call":
                callee = resolve(args[0], after.bindings)
                if isinstance(callee, Var | Lit):
                    raise _GiveUp
                yield _before(after, opaque(App(callee.name, (*callee.args, *args[1:]))))
            case "throw":
                raise _GiveUp


def _before(branch: _Branch, *first: _Call | _Commit) -> _Branch:
    goals = branch.goals
    for goal in reversed(first):
        goals = (goal, goals)
    return branch._replace(goals=goals)


def _unified(branch: _Branch, left: Term, right: Term) -> Iterator[_Branch]:
    unifier = unify(resolve(left, branch.bindings), resolve(right, branch.bindings))
    if not isinstance(unifier, Mismatch):
        bindings = branch.bindings.update(unifier)
        sides = ([resolve(side, bindings) for side in pair.args] for pair in branch.differences)
        if all(one != other for one, other in sides):
            yield branch._replace(bindings=bindings)


def _clash(goal: App, head: Term) -> bool:
    """A quick test that saves renaming most of a large table of facts."""
    assert isinstance(head, App)
    return any(
        isinstance(one, App) and isinstance(other, App) and one.name != other.name
        for one, other in zip(goal.args, head.args, strict=True)
    )


def _is_conditional(goal: Term) -> bool:
    return isinstance(goal, App) and goal.symbol in {("->", 2), ("*->", 2)}


def _may_cut(goal: Term) -> bool:
    pending = [goal]
    while pending:
        part = pending.pop()
        if isinstance(part, App):
            if part.symbol == ("!", 0):
                return True
            if part.symbol in {(",", 2), (";", 2)} or _is_conditional(part):
                pending += part.args
    return False
