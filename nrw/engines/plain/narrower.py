"""Narrowing on plain terms: how a branch goes on, with any strategy's steps.

Equations are solved one at a time. The conditions of a rule join the goal, ahead of the equation
in which the rule was applied, so nothing is done with its right side until they hold.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import takewhile
from typing import Any, NamedTuple, TypeVar

from nrw.engines.plain.agenda import (
    Agenda,
    Pair,
    Values,
    condition_kind,
    endlessness,
    instantiated,
    is_basic,
    packed,
    unpacked,
)
from nrw.engines.plain.shared_steps import Waiting, occurrences, replaced, shared_steps
from nrw.engines.recording import Record, original_rule
from nrw.engines.steps import SIDES
from nrw.engines.strategy import NarrowingStep, NarrowingStrategy
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import FAIL, STUCK, Pause, Step, Stream
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.rewriting.conditions import constructors_clash
from nrw.rewriting.derivation import Rewrite, TraceStep
from nrw.rewriting.rewriter import Rewriter, Selection
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Mismatch,
    Position,
    Substitution,
    Term,
    Var,
    match,
    replace_at,
    show_position,
    substitute,
    subterm_at,
    unify,
    unify_all,
    variables,
)
from nrw.trampoline import Recursion, pausing

T = TypeVar("T")


class Branch(NamedTuple):
    state: State
    agenda: Agenda
    equations: int
    """How many the goal has had, conditions included."""
    irreducible: tuple[Var, ...]
    """Variables that must not be bound to a reducible term."""
    values: Any = None
    """A linked list of terms that strict equations have accepted as constructor terms."""
    binds_calls: bool = False
    """Whether a binding holds a function. Until one does, the two fields above need no test."""
    record: Record | None = None
    steps_left: int | None = None
    """When a term is narrowed and nothing is solved, how many more steps it may take."""


def _after(work: Recursion[T], then: Callable[[T], Stream]) -> Stream:
    """Do some rewriting that may never end, taking turns with the other branches."""
    pauses = pausing(work)

    def resume() -> Stream:
        try:
            next(pauses)
        except StopIteration as returned:
            return then(returned.value)
        return Pause(resume)

    return resume()


def _current(agenda: Agenda) -> list[Pair]:
    return list(takewhile(lambda pair: pair.equation == agenda[0].equation, agenda))


class Narrower:
    def __init__(
        self,
        system: System,
        strategy: NarrowingStrategy,
        budget: Budget,
        sharing: bool,
        normalise: Selection | None,
    ) -> None:
        self.system = system
        self.strategy = strategy
        self.budget = budget
        self.sharing = sharing and strategy.shares
        self.normalises = normalise is not None
        self.rewriter = Rewriter(self.system, budget, normalise, for_instances=True)
        self.values = Values(self.system)
        self.may_not_end = endlessness(system, budget)

    def instance(self, term: Term, matcher: Substitution) -> Term:
        return self.values.instance(term, matcher) if self.sharing else substitute(term, matcher)

    def bound(self, branch: Branch, bindings: Substitution) -> Branch | None:
        state: State | None = branch.state
        for variable, term in bindings.items():
            state = state and state.unify(variable, term)
        if state is None:
            return None
        return branch._replace(
            state=state,
            agenda=instantiated(branch.agenda, bindings),
            binds_calls=branch.binds_calls or not all(map(self.values.is_value, bindings.values())),
        )

    def unified(self, branch: Branch, unifier: Substitution | Mismatch) -> Branch | None:
        after = None if isinstance(unifier, Mismatch) else self.bound(branch, unifier)
        if after and after.record and unifier and not isinstance(unifier, Mismatch):
            return after._replace(record=after.record.after((), unifier))
        return after

    def solve(self, branch: Branch | None) -> Stream:
        """Go on from a step: test the bindings, normalise if asked to, and offer the next steps."""
        if branch is None:
            return FAIL
        if not branch.binds_calls and not self.normalises:
            return self.offer(branch)
        return _after(self.prepared(branch), lambda ready: self.offer(ready) if ready else FAIL)

    def prepared(self, branch: Branch) -> Recursion[Branch | None]:
        if branch.binds_calls:
            accepted, link = [], branch.values
            while link:
                term, link = link
                accepted.append(term)
            if not self.values.is_value(branch.state.resolve(App(SIDES, tuple(accepted)))):
                return None
            for binding in map(branch.state.resolve, branch.irreducible):
                if not self.values.is_value(binding) and not (
                    yield self.rewriter.asking(self.rewriter.is_normal, binding)
                ):
                    return None
        if self.normalises:
            branch = yield self.normalised(branch)
        return branch

    def normalised(self, branch: Branch) -> Recursion[Branch]:
        """The branch with the current equation in normal form."""
        pairs, record = _current(branch.agenda), branch.record
        for index, pair in enumerate(pairs):
            sides = list(pair.sides)
            for side in (1,) if pair.kind == "oriented" else (1, 2):
                steps: list[TraceStep] = []
                sides[side - 1] = yield self.rewriter.reducing(
                    self.rewriter.focus(sides[side - 1]), steps.append if record else None
                )
                for step in steps:
                    above = pair.position(side)
                    rewrites = [r._replace(position=above + r.position) for r in step.rewrites]
                    record = record and record.after(rewrites, {})
            if any(new is not old for new, old in zip(sides, pair.sides, strict=True)):
                normal = sides[0], sides[1]
                pairs[index] = pair._replace(sides=normal, skeletons=normal, waiting=None)
        return branch._replace(agenda=(*pairs, *branch.agenda[len(pairs) :]), record=record)

    def as_strict(self, pair: Pair) -> Pair:
        """Against a ground constructor term, every kind of equality is the strict one."""
        targets = {"join": pair.sides, "oriented": pair.sides[1:]}.get(pair.kind, ())
        is_strict = any(side.ground and self.values.is_value(side) for side in targets)
        return pair._replace(kind="strict") if is_strict else pair

    def offer(self, branch: Branch) -> Stream:
        while branch.agenda:
            first = branch.agenda[0]
            if first.equation == 1 and branch.steps_left is not None:
                return self.bounded(branch)
            if first.kind == "differ":
                return self.differing(branch)
            # A rule from a bare variable can rewrite constructors, so they decide nothing.
            if not self.system.variable_rules:
                first = self.as_strict(first)
            if first.kind != "strict" or self.system.variable_rules:
                return self.unifying(branch)
            pairs = [first, *_current(branch.agenda)[1:]]
            parts = self.values.decomposed(pairs)
            if parts is None:
                return FAIL
            remaining, values = parts
            accepted = branch.values
            for left, _ in values:
                accepted = accepted if left.ground else (left, accepted)
            agenda = (*remaining, *branch.agenda[len(pairs) :])
            after = self.unified(branch._replace(agenda=agenda, values=accepted), unify_all(values))
            if after is None:
                return FAIL
            branch = after
            if values and (branch.binds_calls or self.normalises):
                return Pause(partial(self.solve, branch))
            if remaining:
                return self.narrowing(branch)
        return branch.state.with_trace(branch.record) if branch.record else branch.state

    def unifying(self, branch: Branch) -> Stream:
        """A reflexive equation: its sides may unify now, and also after more steps."""
        pair = branch.agenda[0]
        if constructors_clash(self.system, *pair.sides):
            return FAIL
        unifier = unify(*pair.sides)
        if isinstance(unifier, Mismatch):
            return self.narrowing(branch)
        if self.is_matched_for_good(branch):
            rest = branch._replace(agenda=branch.agenda[1:])
            return Pause(lambda: self.solve(self.unified(rest, unifier)))
        solved = branch._replace(
            agenda=branch.agenda[1:],
            irreducible=tuple(dict.fromkeys((*branch.irreducible, *unifier))),
        )
        if pair.kind == "strict":
            solved = solved._replace(values=(pair.sides[0], branch.values), binds_calls=True)
        return (Pause(lambda: self.solve(self.unified(solved, unifier))), *self.narrowing(branch))

    def is_matched_for_good(self, branch: Branch) -> bool:
        """Whether a condition's pattern takes calls as they are, since they may have no end.

        They are narrowed where they are used, so more steps here would only repeat answers.
        """
        pair, *later = branch.agenda
        term, pattern = pair.sides
        if pair.kind != "oriented" or self.strategy.basic or not self.values.is_value(pattern):
            return False
        matcher = match(pattern, term)
        if not matcher or not self.may_not_end(App(SIDES, tuple(matcher.values()))):
            return False
        unknowns = branch.state.resolve(App(SIDES, branch.irreducible))
        patterns = (each.sides[1] for each in later if each.kind == "oriented")
        return matcher.keys().isdisjoint(variables(term, unknowns, *patterns))

    def bounded(self, branch: Branch) -> Stream:
        """Narrow a term while it has steps and may take them, and then bind the result to it."""
        if branch.steps_left and (
            steps := self.narrowing(branch._replace(steps_left=branch.steps_left - 1))
        ):
            return steps
        unifier = unify(*branch.agenda[0].sides)
        ended = self.unified(branch._replace(agenda=()), unifier)
        return self.offer(ended) if ended else FAIL

    def differing(self, branch: Branch) -> Stream:
        """`<>`: narrow until the sides are ground, or constructor terms to keep apart."""
        sides = branch.agenda[0].sides

        def decide(normal: Branch) -> Stream:
            left, right = normal.agenda[0].sides
            if left == right:
                return FAIL
            if self.rewriter.surely_differ(left, right):
                return Pause(partial(self.solve, normal._replace(agenda=normal.agenda[1:])))
            return self.keeping_apart(normal)

        if all(side.ground for side in sides):
            return _after(self.normalised(branch), decide)
        return self.keeping_apart(branch)

    def keeping_apart(self, branch: Branch) -> Stream:
        from nrw.engines.streams.disequality import dif

        both = App(SIDES, branch.agenda[0].sides)
        if not self.values.is_value(both):
            return self.narrowing(branch) or STUCK
        state = dif(*both.args)(branch.state)
        if not isinstance(state, State):
            return FAIL
        after = branch._replace(state=state, agenda=branch.agenda[1:], values=(both, branch.values))
        return Pause(partial(self.solve, after))

    def narrowing(self, branch: Branch) -> tuple[Stream, ...]:
        """One alternative for each of the strategy's steps in the first pair."""
        pair = branch.agenda[0]
        term = App(SIDES, pair.sides[:1] if pair.kind == "oriented" else pair.sides)
        skeleton = App(SIDES, pair.skeletons)
        if self.sharing:
            return tuple(
                Step(partial(self.take, branch, step, waiting))
                for step, waiting in shared_steps(self.system, term, pair.waiting)
            )
        steps = [NarrowingStep(tuple(p), r, s) for p, r, s in self.strategy(self.system, term)]
        return tuple(
            Step(partial(self.take, branch, step))
            for step in steps
            if step.position and (not self.strategy.basic or is_basic(skeleton, step.position))
        )

    def copies(self, agenda: Agenda, redex: Term) -> list[Position]:
        """Where a shared call occurs in the whole goal."""
        found = []
        for pair in agenda:
            for side, *below in occurrences(self.system, App(SIDES, pair.sides), redex):
                self.budget.check()
                found.append((*pair.position(side), *below))
        return sorted(found)

    def take(self, before: Branch, step: NarrowingStep, waiting: Waiting = None) -> Stream:
        position, rule, substitution = step
        own = set(variables(*rule.terms))
        bindings = {v: term for v, term in substitution.items() if v not in own}
        branch = self.bound(before, bindings)
        if branch is None:
            return FAIL
        pair, side, below = branch.agenda[0], position[0], position[1:]
        redex, matcher = matched(App(SIDES, pair.sides), position, rule)
        reduct = self.instance(rule.rhs, matcher)

        agenda = branch.agenda
        if self.sharing:
            agenda = (pair._replace(waiting=waiting), *agenda[1:])
            agenda = unpacked(agenda, replaced(packed(agenda), redex, reduct))
        else:
            pair = pair._replace(sides=_with(pair.sides, side, below, reduct))
            if self.strategy.basic:
                pair = pair._replace(skeletons=_with(pair.skeletons, side, below, rule.rhs))
            agenda = (pair, *agenda[1:])
        conditions = tuple(
            Pair(
                condition_kind(self.system, condition),
                (self.instance(condition.left, matcher), self.instance(condition.right, matcher)),
                (condition.left, condition.right),
                number,
            )
            for number, condition in enumerate(rule.conditions, branch.equations + 1)
        )
        record = branch.record
        if record:
            places = (
                self.copies(branch.agenda, redex) if self.sharing else [pair.position(side) + below]
            )
            source, values = original_rule(self.system, rule, matcher)
            rewrites = [Rewrite(p, source, values, None if conditions else ()) for p in places]
            record = record.after(rewrites, bindings, conditions)
        count = branch.equations + len(conditions)
        return self.solve(
            branch._replace(agenda=conditions + agenda, equations=count, record=record)
        )


def matched(term: Term, position: Position, rule: Rule) -> tuple[Term, dict[Var, Term]]:
    """The redex of a step whose substitution has been applied, and how the rule matches it."""
    try:
        redex = subterm_at(term, position)
    except IndexError:
        redex = None
    matcher = None if redex is None else match(rule.lhs, redex)
    if redex is None or matcher is None:
        raise NrwError(
            f"the strategy gave a step at {show_position(position)} whose substitution "
            f"does not make the subterm an instance of {rule.lhs!r}"
        )
    return redex, matcher


def _with(sides: tuple[Term, Term], side: int, position: Position, new: Term) -> tuple[Term, Term]:
    changed = replace_at(sides[side - 1], position, new)
    return (changed, sides[1]) if side == 1 else (sides[0], changed)
