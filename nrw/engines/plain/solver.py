"""How each kind of equation is solved on plain terms. They are solved one at a time."""

from __future__ import annotations

from functools import cache, partial

from nrw.engines.plain.agenda import Branch, Pair
from nrw.engines.plain.normaliser import after, has_normal_bindings, normalised
from nrw.engines.plain.stepper import Stepper
from nrw.engines.steps import SIDES
from nrw.engines.strategy import NarrowingStep, Waiting
from nrw.engines.streams.disequality import differ
from nrw.engines.streams.stream import FAIL, STUCK, Pause, Step, Stream
from nrw.limits import Budget
from nrw.rewriting.rewriter import Rewriter, Selection
from nrw.rules.properties import constructors_clash
from nrw.terms import App, Mismatch, Symbol, fresh, match, symbols, unify, unify_all, variables
from nrw.trampoline import Recursion

_STEPS_FOR_A_PROOF = 10_000


class Solver:
    def __init__(self, stepper: Stepper, budget: Budget, normalise: Selection | None) -> None:
        self.stepper, self.system, self.values = stepper, stepper.system, stepper.values
        self.normalises = normalise is not None
        self.rewriter = Rewriter(self.system, budget, normalise, for_instances=True)
        self.may_not_end = cache(self._may_not_end)

    def _may_not_end(self, symbol: Symbol) -> bool:
        """Whether this is a function that is not quickly proved to terminate."""
        from nrw.proofs.termination import terminates

        if not self.system.is_defined(symbol):
            return False
        reached = self.system.restricted_to(App(symbol[0], (fresh(),) * symbol[1]))
        return not terminates(reached, max_steps=_STEPS_FOR_A_PROOF, budget=self.rewriter.budget)

    def solve(self, branch: Branch | None) -> Stream:
        """Go on from a step: test the bindings, normalise if asked to, and offer the next steps."""
        if branch is None:
            return FAIL
        if not branch.binds_calls and not self.normalises:
            return self.offer(branch)
        return after(self.prepared(branch), lambda ready: self.offer(ready) if ready else FAIL)

    def prepared(self, branch: Branch) -> Recursion[Branch | None]:
        if branch.binds_calls and not (
            yield has_normal_bindings(self.rewriter, self.values, branch)
        ):
            return None
        if self.normalises:
            branch = yield normalised(self.rewriter, branch)
        return branch

    def narrowing(self, branch: Branch) -> tuple[Stream, ...]:
        """One alternative for each of the strategy's steps."""
        return tuple(Step(partial(self.take, branch, *each)) for each in self.stepper.steps(branch))

    def take(self, branch: Branch, step: NarrowingStep, waiting: Waiting | None) -> Stream:
        return self.solve(self.stepper.take(branch, step, waiting))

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
            pairs = [first, *branch.current[1:]]
            parts = self.values.decomposed(pairs)
            if parts is None:
                return FAIL
            remaining, values = parts
            accepted = branch.values
            for left, _ in values:
                accepted = accepted if left.ground else (left, accepted)
            agenda = (*remaining, *branch.agenda[len(pairs) :])
            rest = branch._replace(agenda=agenda, values=accepted)
            if (solved := self.stepper.unified(rest, unify_all(values))) is None:
                return FAIL
            branch = solved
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
            return Pause(lambda: self.solve(self.stepper.unified(rest, unifier)))
        solved = branch._replace(
            agenda=branch.agenda[1:],
            irreducible=tuple(dict.fromkeys((*branch.irreducible, *unifier))),
        )
        if pair.kind == "strict":
            solved = solved._replace(values=(pair.sides[0], branch.values), binds_calls=True)
        return (
            Pause(lambda: self.solve(self.stepper.unified(solved, unifier))),
            *self.narrowing(branch),
        )

    def is_matched_for_good(self, branch: Branch) -> bool:
        """Whether a condition's pattern takes calls as they are, since they may have no end.

        They are narrowed where they are used, so more steps here would only repeat answers.
        """
        pair, *later = branch.agenda
        term, pattern = pair.sides
        if (
            pair.kind != "oriented"
            or self.stepper.strategy.basic
            or not self.values.is_value(pattern)
        ):
            return False
        matcher = match(pattern, term)
        if not matcher or not any(map(self.may_not_end, symbols(*matcher.values()))):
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
        ended = self.stepper.unified(branch._replace(agenda=()), unifier)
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
            return after(normalised(self.rewriter, branch), decide)
        return self.keeping_apart(branch)

    def keeping_apart(self, branch: Branch) -> Stream:
        both = App(SIDES, branch.agenda[0].sides)
        if not self.values.is_value(both):
            return self.narrowing(branch) or STUCK
        state = differ(branch.state, *branch.agenda[0].sides)
        if state is None:
            return FAIL
        rest = branch._replace(state=state, agenda=branch.agenda[1:], values=(both, branch.values))
        return Pause(partial(self.solve, rest))
