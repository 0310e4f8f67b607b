"""One branch of resolution: a literal against each clause in order, with Prolog's control.

A branch hands its alternatives to the search, except where they may yet be cut away: in a goal that
must run depth-first, in a condition, and inside `findall` and `catch`. There it keeps them on a
stack of its own and backtracks by itself, so the search sees one branch and needs no notion of cut.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

from nrw.engines.resolution.clauses import Environment, Looseness, Procedure, build, unify_head
from nrw.engines.strategy import Select
from nrw.engines.streams import stream as streams
from nrw.engines.streams.disequality import Pair, copied, differ
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Pause, Step, Stream, bind
from nrw.errors import NrwError
from nrw.rules.control import (
    CONNECTIVES,
    CUT,
    FAIL,
    TRUE,
    UNKNOWN,
    Thrown,
    arguments,
    as_body,
    conjuncts,
    extended,
    is_callable,
    make_list,
)
from nrw.rules.rule import Rule
from nrw.rules.system import Predicate, System
from nrw.terms import App, Symbol, Term, Var, fresh, renaming, substitute

OnClause: TypeAlias = Callable[[State, State, Term, Rule, Sequence[Term]], State]
"""Gets the states before and after a step, its literal and clause, and the new resolvent."""

_Goals: TypeAlias = Any
"""Linked: (a term or an action, its frame, the rest). An action is a function of the branch."""
_Choices: TypeAlias = Any
"""Linked: (goals, state, the rest). None where alternatives go to the search."""
_Outcome: TypeAlias = "Stream | None"
"""None means that the branch goes on at once."""

_procedures: WeakKeyDictionary[System, dict[Symbol, Procedure | None]] = WeakKeyDictionary()


class _Frame(NamedTuple):
    """One use of a clause, or of `call`, whose goals are terms already and have no environment."""

    cut_to: _Choices
    environment: Environment | None = None
    looseness: Looseness | None = None
    loose: int = 0


class _Catch(NamedTuple):
    """Stands among the goals for as long as a `catch` is active."""

    catcher: Term
    recovery: Term
    state: State
    choices: _Choices

    def __call__(self, branch: _Branch) -> _Outcome:
        return branch.leave(self.choices)


class _PassedOver(NamedTuple):
    """Stands behind what a selected literal becomes, for the literals that were on its left."""

    literals: list[Term]

    def __call__(self, branch: _Branch) -> None:
        branch.goals = _before(self.literals, branch.goals)


def _proved_whole(branch: _Branch) -> None:
    """Stands behind a selected literal that is not the program's, such as a negation."""


def _before(literals: Sequence[Term], goals: _Goals) -> _Goals:
    for literal in reversed(literals):
        goals = (literal, _Frame(None), goals)
    return goals


class Setting(NamedTuple):
    system: System
    select: Select | None
    """None takes the leftmost literal without asking."""
    on_clause: OnClause | None


def prove(setting: Setting, goal: Term, state: State, depth_first: bool) -> Stream:
    """A goal that can reach a cut must be `depth_first`."""
    branch = _Branch(setting, None, state)
    if depth_first:
        branch.keep((FAIL, _Frame(None), None))
    branch.push(goal)
    return Pause(branch.run)


def procedure(system: System, symbol: Symbol) -> Procedure | None:
    known = _procedures.setdefault(system, {})
    if symbol not in known:
        rules = system.rules_for(symbol)
        known[symbol] = Procedure(rules) if rules else None
    return known[symbol]


class _Branch:
    __slots__ = ("choices", "goals", "setting", "state", "system")

    def __init__(self, setting: Setting, goals: _Goals, state: State):
        self.setting, self.system = setting, setting.system
        self.goals, self.state = goals, state
        self.choices: _Choices = None

    def run(self, _: State | None = None) -> Stream:
        """Go on to the next step, failure or answer."""
        while self.goals:
            if self.setting.select:
                self._select(self.setting.select)
            goal, frame, self.goals = self.goals
            try:
                outcome = goal(self) if frame is None else self._execute(goal, frame)
            except Thrown as thrown:
                outcome = self._recover(thrown)
            if outcome is not None:
                return outcome
        return self.state if self.choices is None else (self.state, self.fail())

    def push(self, goal: Term) -> None:
        """Call a goal next. A cut in it stays in it."""
        goal = self.state.walk(goal)
        if isinstance(goal, App) and goal.symbol in CONNECTIVES:
            goal = as_body(goal, self.state.walk)
        self.goals = (goal, _Frame(self.choices), self.goals)

    def keep(self, goals: _Goals) -> None:
        """Keep an alternative, and with it all that arise until it is gone."""
        self.choices = (goals, self.state, self.choices)

    def fail(self) -> Stream:
        if self.choices is None:
            return streams.FAIL
        self.goals, self.state, self.choices = self.choices
        return Pause(self.run)

    def go_on(self, state: State | None) -> _Outcome:
        if state is None:
            return self.fail()
        self.state = state
        return None

    def _alternative(self, goals: _Goals) -> Stream | None:
        """Keep an alternative, or else give the stream of it for the search."""
        if self.choices is None:
            return bind(self.state, _Branch(self.setting, goals, self.state).run)
        self.keep(goals)
        return None

    def leave(self, outside: _Choices) -> _Outcome:
        """Leave a construct that may have more solutions. What follows it is searched as before."""
        if outside is not None:
            return None
        after = _Branch(self.setting, self.goals, self.state)
        return Pause(after.run), self.fail()

    def _recover(self, thrown: Thrown) -> _Outcome:
        ball = substitute(thrown.ball, renaming(thrown.ball))
        while self.goals:
            catch, _, self.goals = self.goals
            if isinstance(catch, _Catch) and (state := catch.state.unify(catch.catcher, ball)):
                self.state, self.choices = state, catch.choices
                self.push(catch.recovery)
                return None
        raise thrown

    def _term(self, pattern: Term, frame: _Frame) -> Term:
        if frame.environment is None:
            return self.state.walk(pattern)
        return build(pattern, frame.environment, self.state.substitution)

    def _execute(self, goal: Term, frame: _Frame) -> _Outcome:
        if isinstance(goal, Var):
            goal = self._term(goal, frame)
            if isinstance(goal, App):
                self.push(goal)
                return None
        if not is_callable(goal):
            return self._unknown(goal)
        symbol = goal.name, len(goal.args)
        if symbol in _CONNECTIVES:
            return _CONNECTIVES[symbol](self, frame, *goal.args)
        args = [self._term(arg, frame) for arg in goal.args]
        loose = 0
        for bit, needed in frame.looseness.get(id(goal), ()) if frame.looseness else ():
            loose |= bit if frame.loose & needed == needed else 0
        if clauses := procedure(self.system, symbol):
            return self._resolve(clauses, args, loose, clauses.candidates(args), 0)
        if symbol == ("=", 2) and loose:
            variable, value = args if loose & 1 else args[::-1]
            assert isinstance(variable, Var)
            return self.go_on(self.state.bind(variable, value))
        if symbol in _PREDICATES:
            return _PREDICATES[symbol](self, *args)
        if goal.name == "call" and args:
            self.push(extended(*args))
            return None
        if symbol not in self.system.predicates:
            return self._unknown(App(goal.name, tuple(args)))
        if shallow := self.system.language.shallow_predicate(self.system, symbol, self.state.walk):
            return self._python(shallow, args)
        return self._python(self.system.predicates[symbol], list(map(self.state.resolve, args)))

    def _unknown(self, goal: Term) -> _Outcome:
        return self._python(self.system.predicates[UNKNOWN], [self.state.resolve(goal)])

    def _resolve(
        self, clauses: Procedure, args: list[Term], loose: int, numbers: Sequence[int], start: int
    ) -> _Outcome:
        for tried in range(start, len(numbers)):
            rule = clauses.rules[numbers[tried]]
            assert isinstance(rule.lhs, App)
            environment: Environment = {}
            if state := unify_head(self.state, rule.lhs, args, loose, environment):
                break
        else:
            return self.fail()
        cut_to, others = self.choices, None
        if tried + 1 < len(numbers):
            retry = partial(_retry, clauses, args, loose, numbers, tried + 1)
            others = self._alternative((retry, None, self.goals))
        if rule.rhs is not TRUE:
            local, looseness = clauses.body(numbers[tried])
            for variable in local:
                environment[variable] = fresh(variable.name)
            self.goals = (rule.rhs, _Frame(cut_to, environment, looseness, loose), self.goals)
        if self.setting.on_clause:
            literal = App(rule.lhs.name, tuple(args))
            state = self.setting.on_clause(self.state, state, literal, rule, self._resolvent()[0])
        self.state = state
        return Step(self.run) if others is None else (Step(self.run), others)

    def _resolvent(self) -> tuple[list[Term], bool]:
        """The literals that are left, and whether the branch is inside one that is proved whole."""
        literals: list[Term] = []
        goals, is_inside = self.goals, False
        while goals:
            goal, frame, goals = goals
            if frame:
                literals += (each for each in conjuncts(self._term(goal, frame)) if each != TRUE)
            elif isinstance(goal, _PassedOver):
                literals[:0] = goal.literals
            else:
                is_inside = True
        return literals, is_inside

    def _select(self, select: Select) -> None:
        """Bring the literal that the selection rule wants to the front."""
        goal, frame, rest = self.goals
        if frame is None or goal == TRUE or arguments(goal, ",", 2):
            return
        literals, is_inside = self._resolvent()
        if is_inside or not literals:
            return
        index = select(self.system, tuple(map(self.state.resolve, literals)))
        if not isinstance(index, int) or not 0 <= index < len(literals):
            raise NrwError(f"the strategy chose literal {index!r} of {len(literals)}, from 0")
        if self.choices is None:  # Else a cut may follow, which rules out all but the leftmost.
            goal, frame, rest = literals[index], _Frame(None), _before(literals[index + 1 :], None)
            rest = (_PassedOver(literals[:index]), None, rest) if index else rest
        either = arguments(goal, ";", 2)
        is_choice = either and not any(arguments(either[0], arrow, 2) for arrow in ("->", "*->"))
        if not (is_choice or (isinstance(goal, App) and goal.symbol in self.system.definitions)):
            rest = (_proved_whole, None, rest)
        self.goals = (goal, frame, rest)

    def _python(self, predicate: Predicate, args: list[Term]) -> _Outcome:
        solutions = predicate(*args)
        if isinstance(solutions, list | tuple) and len(solutions) <= 1:
            return self._accept(args, solutions[0] if solutions else None)
        return self._next_solution(args, iter(solutions))

    def _next_solution(self, args: list[Term], solutions: Iterator[Any]) -> _Outcome:
        for solution in solutions:
            more = (lambda branch: branch._next_solution(args, solutions), None, self.goals)
            others = self._alternative(more)
            outcome = self._accept(args, solution)
            if others is None:
                return outcome
            return Pause(self.run) if outcome is None else outcome, Pause(partial(_same, others))
        return self.fail()

    def _accept(self, args: list[Term], solution: Sequence[Term] | None) -> _Outcome:
        if solution is None:
            return self.fail()
        state: State | None = self.state
        for arg, value in zip(args, solution, strict=True):
            if state and value is not arg:
                state = state.unify(arg, value)
        return self.go_on(state)

    def _both(self, frame: _Frame, first: Term, second: Term) -> None:
        self.goals = (first, frame, (second, frame, self.goals))

    def _either(self, frame: _Frame, left: Term, right: Term) -> _Outcome:
        if parts := arguments(left, "->", 2):
            return self._if(frame, parts[0], parts[1], right)
        if parts := arguments(left, "*->", 2):
            return self._soft_if(frame, parts[0], parts[1], right)
        others = self._alternative((right, frame, self.goals))
        self.goals = (left, frame, self.goals)
        return None if others is None else (bind(self.state, self.run), others)

    def _if(self, frame: _Frame, test: Term, then: Term, otherwise: Term = FAIL) -> _Outcome:
        commit = (partial(_commit, self.choices), None, (then, frame, self.goals))
        self.keep((otherwise, frame, self.goals))
        self.goals = (test, _Frame(self.choices, *frame[1:]), commit)
        return None

    def _soft_if(self, frame: _Frame, test: Term, then: Term, otherwise: Term = FAIL) -> _Outcome:
        outside, solved = self.choices, False

        def on_solution(branch: _Branch) -> _Outcome:
            nonlocal solved
            solved = True
            return branch.leave(outside)

        def at_end(branch: _Branch) -> _Outcome:
            return branch.fail() if solved else None

        self.keep((at_end, None, (otherwise, frame, self.goals)))
        after = (on_solution, None, (then, frame, self.goals))
        self.goals = (test, _Frame(self.choices, *frame[1:]), after)
        return None

    def _not(self, frame: _Frame, goal: Term) -> _Outcome:
        return self._if(frame, goal, FAIL, TRUE)

    def _cut(self, frame: _Frame) -> None:
        if frame.cut_to is None:
            raise NrwError("a cut was reached in a search that is not depth-first")
        self.choices = frame.cut_to

    def _catch(self, goal: Term, catcher: Term, recovery: Term) -> None:
        self.goals = (_Catch(catcher, recovery, self.state, self.choices), None, self.goals)
        if self.choices is None:
            self.keep((FAIL, _Frame(None), None))
        self.push(goal)

    def _throw(self, ball: Term) -> None:
        raise self.system.language.thrown(self.state.resolve(ball))

    def _findall(self, template: Term, goal: Term, result: Term) -> None:
        found: list[Term] = []
        constraints: list[Pair] = []

        def collect(branch: _Branch) -> _Outcome:
            copy, pairs = copied(branch.state, template)
            found.append(copy)
            constraints.extend(pairs)
            return branch.fail()

        def finish(branch: _Branch) -> _Outcome:
            return branch._take_copy(result, make_list(found), constraints)

        self.keep((finish, None, self.goals))
        self.goals = (collect, None, self.goals)
        self.push(goal)

    def _copy_term(self, term: Term, result: Term) -> _Outcome:
        return self._take_copy(result, *copied(self.state, term))

    def _take_copy(self, result: Term, copy: Term, constraints: list[Pair]) -> _Outcome:
        state = self.state.unify(result, copy)
        for pair in constraints:
            state = state and differ(state, *pair)
        return self.go_on(state)


def _retry(
    clauses: Procedure,
    args: list[Term],
    loose: int,
    numbers: Sequence[int],
    start: int,
    branch: _Branch,
) -> _Outcome:
    return branch._resolve(clauses, args, loose, numbers, start)


def _commit(choices: _Choices, branch: _Branch) -> None:
    branch.choices = choices


def _same(stream: Stream) -> Stream:
    return stream


_CONNECTIVES: dict[Symbol, Callable[..., _Outcome]] = {
    TRUE.symbol: lambda branch, frame: None,
    FAIL.symbol: lambda branch, frame: branch.fail(),
    ("false", 0): lambda branch, frame: branch.fail(),
    CUT.symbol: _Branch._cut,
    (",", 2): _Branch._both,
    (";", 2): _Branch._either,
    ("->", 2): _Branch._if,
    ("*->", 2): _Branch._soft_if,
    ("\\+", 1): _Branch._not,
}
_PREDICATES: dict[Symbol, Callable[..., _Outcome]] = {
    ("=", 2): lambda branch, left, right: branch.go_on(branch.state.unify(left, right)),
    ("\\=", 2): lambda branch, a, b: branch.fail() if branch.state.unify(a, b) else None,
    ("dif", 2): lambda branch, left, right: branch.go_on(differ(branch.state, left, right)),
    ("findall", 3): _Branch._findall,
    ("copy_term", 2): _Branch._copy_term,
    ("catch", 3): _Branch._catch,
    ("throw", 1): _Branch._throw,
}
