"""The loop of a branch: take the next goal, and resolve a literal against each clause in order."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from nrw.engines.resolution.branch import NO_CLAUSE, Branch, Frame, Outcome, Setting
from nrw.engines.resolution.clauses import Environment, Procedure, build, procedure, unify_head
from nrw.engines.resolution.control import CONSTRUCTS, PREDICATES, recover
from nrw.engines.resolution.predicates import call_python
from nrw.engines.resolution.selection import resolvent, select_literal
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import Pause, Step, Stream
from nrw.rules.control import FAIL, TRUE, UNKNOWN, Thrown, extended, is_callable
from nrw.terms import App, Term, Var, fresh, walk


def prove(setting: Setting, goal: Term, state: State, depth_first: bool) -> Stream:
    """A goal that can reach a cut must be `depth_first`."""
    branch = _Prover(setting, None, state)
    if depth_first:
        branch.keep((FAIL, NO_CLAUSE, None))
    branch.push(goal)
    return Pause(branch.run)


class _Prover(Branch):
    __slots__ = ()

    def run(self, _: State | None = None) -> Stream:
        while self.goals:
            if self.setting.select:
                select_literal(self, self.setting.select)
            first, self.goals = self.goals, self.goals[2]
            try:
                outcome = first[0](self) if first[1] is None else self._execute(first[0], first[1])
            except Thrown as thrown:
                outcome = recover(self, thrown)
            if outcome is not None:
                return outcome
        return self.state if self.choices is None else (self.state, self.fail())

    def _execute(self, goal: Term, frame: Frame) -> Outcome:
        if isinstance(goal, Var):
            goal = self.term(goal, frame)
            if isinstance(goal, App):
                self.push(goal)
                return None
        if not is_callable(goal):
            return self._unknown(goal)
        symbol = goal.name, len(goal.args)
        if symbol in CONSTRUCTS:
            return CONSTRUCTS[symbol](self, frame, goal.args)
        environment, bindings = frame.environment, self.state.substitution
        if environment is None:
            args = [walk(arg, bindings) for arg in goal.args]
        else:
            args = [build(arg, environment, bindings) for arg in goal.args]
        loose = 0
        for bit, needed in frame.looseness.get(id(goal), ()) if frame.looseness else ():
            loose |= bit if frame.loose & needed == needed else 0
        if clauses := procedure(self.system, symbol):
            return _resolve(clauses, args, loose, clauses.candidates(args), 0, self)
        if symbol == ("=", 2) and loose:
            variable, value = args if loose & 1 else args[::-1]
            assert isinstance(variable, Var)
            return self.go_on(self.state.bind(variable, value))
        if symbol in PREDICATES:
            return PREDICATES[symbol](self, args)
        if goal.name == "call" and args:
            self.push(extended(*args))
            return None
        if symbol not in self.system.predicates:
            return self._unknown(App(goal.name, tuple(args)))
        if shallow := self.system.language.shallow_predicate(self.system, symbol, self.state.walk):
            return call_python(self, shallow, args)
        return call_python(
            self, self.system.predicates[symbol], list(map(self.state.resolve, args))
        )

    def _unknown(self, goal: Term) -> Outcome:
        return call_python(self, self.system.predicates[UNKNOWN], [self.state.resolve(goal)])


def _resolve(
    clauses: Procedure,
    args: list[Term],
    loose: int,
    numbers: Sequence[int],
    at: int,
    branch: Branch,
) -> Outcome:
    for tried in range(at, len(numbers)):
        rule = clauses.rules[numbers[tried]]
        assert isinstance(rule.lhs, App)
        environment: Environment = {}
        if state := unify_head(branch.state, rule.lhs, args, loose, environment):
            break
    else:
        return branch.fail()
    cut_to, others = branch.choices, None
    if tried + 1 < len(numbers):
        retry = partial(_resolve, clauses, args, loose, numbers, tried + 1)
        others = branch.alternative((retry, None, branch.goals))
    if rule.rhs is not TRUE:
        local, looseness = clauses.body(numbers[tried])
        for variable in local:
            environment[variable] = fresh(variable.name)
        branch.goals = (rule.rhs, Frame(cut_to, environment, looseness, loose), branch.goals)
    if branch.setting.on_clause:
        literal = App(rule.lhs.name, tuple(args))
        state = branch.setting.on_clause(branch.state, state, literal, rule, resolvent(branch)[0])
    branch.state = state
    return Step(branch.run) if others is None else (Step(branch.run), others)
