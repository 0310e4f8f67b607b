"""Deciding the conditions of a rule whose left side has matched.

A condition is first tried on normal forms. Where that fails and the functions involved may have
several results, all the reducts are searched. Every method here is a recursion for `pausing`.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations, product
from typing import NamedTuple, Protocol, TypeAlias

from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.rewriting.derivation import Rewrite, TraceStep
from nrw.rewriting.focus import Focus
from nrw.rules.properties import constructors_clash
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.rules.trees import has_linear_pattern
from nrw.terms import (
    App,
    Mismatch,
    Symbol,
    Term,
    Var,
    fold,
    match,
    positioned_subterms,
    replace_at,
    substitute,
    subterms,
    symbols,
    unifiable,
    unify,
    variables,
)
from nrw.trampoline import Recursion

Bindings: TypeAlias = dict[Var, Term]
Sides: TypeAlias = tuple[Sequence[TraceStep], Sequence[TraceStep]]
Proof: TypeAlias = tuple[Bindings, tuple[Sides, ...]]
Then: TypeAlias = Callable[[Bindings, Sides], Recursion[bool]]
"""Goes on from a condition that holds. True means that no more proofs are wanted."""


class _Task(NamedTuple):
    """What stays the same through all the conditions of one rule."""

    rule: Rule
    every: bool
    trace: bool
    nesting: int


class Rewriting(Protocol):
    """What conditions need of the `Rewriter` that asks about them."""

    system: System
    budget: Budget

    def step(self) -> None: ...

    def is_known_normal(self, term: Term) -> bool: ...

    def focus(self, term: Term) -> Focus: ...

    def rewrites_at_root(
        self, term: Term, *, trace: bool, nesting: int
    ) -> Recursion[list[Rewrite]]: ...

    def reducing(
        self,
        focus: Focus,
        trace: Callable[[TraceStep], None] | None,
        until: Callable[[Focus], bool] | None,
        nesting: int,
    ) -> Recursion[Term]: ...


def height(term: Term) -> int:
    """The depth of the lowest symbol."""
    return fold(term, lambda _: -1, lambda _, below: 1 + max(below, default=-1))


def _exclusive(system: System, one: Condition, other: Condition) -> bool:
    """Whether the two cannot both hold, given that every term has at most one normal form."""
    if "differ" in (one.kind, other.kind):
        return one.kind != other.kind and {one.left, one.right} == {other.left, other.right}
    return one.left == other.left and constructors_clash(system, one.right, other.right)


def _compete(system: System, one: Rule, other: Rule) -> bool:
    unifier = unify(one.lhs, other.lhs)
    if isinstance(unifier, Mismatch):
        return False
    one, other = one.substituted(unifier), other.substituted(unifier)
    pairs = product(one.conditions, other.conditions)
    return one.rhs != other.rhs and not any(_exclusive(system, *pair) for pair in pairs)


def has_plain_conditions(system: System, rule: Rule) -> bool:
    """Whether only constructor patterns, right of oriented conditions, bind extra variables."""
    bound = set(variables(rule.lhs))
    for condition in rule.conditions:
        if not bound.issuperset(variables(condition.left)):
            return False
        if condition.kind != "oriented":
            if not bound.issuperset(variables(condition.right)):
                return False
        elif system.is_constructor_term(condition.right):
            bound.update(variables(condition.right))
        else:
            return False
    return bound.issuperset(variables(rule.rhs))


def single_valued(system: System) -> Callable[[Term], bool]:
    """A quick test that no two rules that a term reaches can give it different results."""

    @cache
    def own(symbol: Symbol) -> bool:
        rules = [rule.renamed() for rule in system.rules_for(symbol)]
        return all(
            has_linear_pattern(rule, system.is_defined) and has_plain_conditions(system, rule)
            for rule in rules
        ) and not any(_compete(system, *pair) for pair in combinations(rules, 2))

    @cache
    def reached(symbol: Symbol) -> bool:
        return all(map(own, system.reachable(App(symbol[0], (Var("X"),) * symbol[1]))))

    return lambda term: not system.variable_rules and all(map(reached, symbols(term)))


def _extended(bindings: Bindings, pattern: Term, term: Term) -> Bindings | None:
    found = match(pattern, term)
    if found is None or any(bindings.get(v, value) != value for v, value in found.items()):
        return None
    return found | bindings


class _Reducts:
    """The reducts of a term, breadth first, each with the step that first reached it."""

    def __init__(self, term: Term) -> None:
        self.reached: dict[Term, tuple[Term, TraceStep] | None] = {term: None}
        self.open = deque([term])

    def grow(self, rewriter: Rewriting, task: _Task) -> Recursion[list[Term]]:
        new: list[Term] = []
        term = self.open.popleft()
        for position, part in positioned_subterms(term):
            rewriter.budget.check()
            found = yield rewriter.rewrites_at_root(part, trace=task.trace, nesting=task.nesting)
            for rewrite in found:
                rewriter.step()
                reduct = replace_at(term, position, substitute(rewrite.rule.rhs, rewrite.matcher))
                if reduct not in self.reached:
                    step = TraceStep((rewrite._replace(position=position),), reduct)
                    self.reached[reduct] = term, step
                    new.append(reduct)
                yield None
        self.open += new
        return new

    def steps_to(self, term: Term) -> list[TraceStep]:
        steps = []
        while link := self.reached[term]:
            term, step = link
            steps.append(step)
        return steps[::-1]


class Conditions:
    """The part of a `Rewriter` that decides conditions."""

    def __init__(self, rewriter: Rewriting, is_innermost: bool, for_instances: bool) -> None:
        self._rewriter = rewriter
        self._is_innermost = is_innermost
        self._system = rewriter.system
        self._for_instances = for_instances
        self._passed_over_a_rule = False

    @cached_property
    def _single_valued(self) -> Callable[[Term], bool]:
        return single_valued(self._system)

    @cached_property
    def _looks_for_calls(self) -> bool:
        """Whether a left side or a condition tests for a call, which reducing it would hide."""
        rules = self._system.rules
        patterns = [arg for rule in rules if isinstance(rule.lhs, App) for arg in rule.lhs.args]
        patterns += [c.right for rule in rules for c in rule.conditions if c.kind == "oriented"]
        return not all(map(self._system.is_constructor_term, patterns))

    def proofs(
        self, rule: Rule, matcher: Bindings, first: bool, trace: bool, nesting: int
    ) -> Recursion[list[Proof]]:
        """The ways to make all the conditions hold, or just the first."""
        found: list[Proof] = []
        # A search through reducts that may want a call must also get the unreduced bindings.
        every = not first and nesting > 1 and self._looks_for_calls
        task = _Task(rule, every, trace, nesting)

        def from_(index: int, bindings: Bindings, evidence: tuple[Sides, ...]) -> Recursion[bool]:
            if index == len(rule.conditions):
                found.append((bindings, evidence))
                return first

            def then(extended: Bindings, sides: Sides) -> Recursion[bool]:
                return from_(index + 1, extended, (*evidence, sides))

            self._rewriter.budget.check()
            yield None
            done: bool = yield self._prove(task, index, bindings, then)
            return done

        yield from_(0, matcher, ())
        return found

    def _prove(self, task: _Task, index: int, bindings: Bindings, then: Then) -> Recursion[bool]:
        condition, *later = task.rule.conditions[index:]
        left, right = condition.left, condition.right
        free_left, free_right = (
            [v for v in variables(s) if v not in bindings] for s in (left, right)
        )
        if condition.kind in ("join", "strict") and free_left and not free_right:
            return self._oriented(task, right, left, later, bindings, lambda b, s: then(b, s[::-1]))
        if free_left or (free_right and condition.kind == "differ"):
            return self._cannot_guess(task.rule, (free_left or free_right)[0])
        if condition.kind == "oriented" or free_right:
            return self._oriented(task, left, right, later, bindings, then)
        return self._compared(task, condition, bindings, then)

    def _cannot_guess(self, rule: Rule, variable: Var) -> Recursion[bool]:
        if not self._for_instances:
            raise NrwError(
                f"rewriting cannot guess the extra variable {variable.name} in a condition of "
                f"{self._system.notation.show_rule(rule)}; solve can",
                rule.place,
            )
        self._passed_over_a_rule = True
        yield None
        return False

    def _unreduced(self, term: Term, bindings: Bindings) -> Iterator[Term]:
        """The values of the term's variables that may still have a redex."""
        if not self._is_innermost:
            values = (bindings[v] for v in variables(term) if v in bindings)
            yield from (value for value in values if not self._rewriter.is_known_normal(value))

    def _has_one_result(self, term: Term, bindings: Bindings) -> bool:
        if self._system.language.promises_confluence:
            return True
        return all(map(self._single_valued, (term, *self._unreduced(term, bindings))))

    def _sees_values(self, condition: Condition, bindings: Bindings) -> bool:
        """Whether a condition that holds still does once its variables' values are reduced."""
        if not self._has_one_result(App("", (condition.left, condition.right)), bindings):
            return False
        wanted = (condition.right, *self._unreduced(condition.right, bindings))
        return condition.kind != "oriented" or all(map(self._system.is_constructor_term, wanted))

    def _reduced(
        self, task: _Task, term: Term, until: Callable[[Focus], bool] | None = None
    ) -> Recursion[tuple[Term, list[TraceStep]]]:
        steps: list[TraceStep] = []
        focus = self._rewriter.focus(term)
        if not (until and until(focus)):
            record = steps.append if task.trace else None
            term = yield self._rewriter.reducing(focus, record, until, task.nesting)
        return term, steps

    def _settled_early(
        self, pattern: Term, bindings: Bindings, later: Sequence[Condition]
    ) -> Callable[[Focus], bool] | None:
        """For a lazy strategy, the test that a term is reduced as far as the pattern needs."""
        tested_later = variables(*(c.right for c in later if c.kind == "oriented"))
        if self._is_innermost or isinstance(pattern, Var):
            return None
        if any(v in tested_later for v in variables(pattern)):
            return None
        depth = height(pattern)
        return lambda focus: (
            len(focus.parents) <= depth
            and (
                _extended(bindings, pattern, focus.whole) is not None
                or constructors_clash(self._system, pattern, focus.whole)
            )
        )

    def _oriented(
        self,
        task: _Task,
        left: Term,
        pattern: Term,
        later: Sequence[Condition],
        bindings: Bindings,
        then: Then,
    ) -> Recursion[bool]:
        term = substitute(left, bindings)
        parts = (pattern, *self._unreduced(pattern, bindings))
        binds = any(isinstance(node, Var) and node not in bindings for node in subterms(pattern))
        tried: list[Bindings] = []
        if all(map(self._system.is_constructor_term, parts)):
            until = self._settled_early(pattern, bindings, later)
            value, steps = yield self._reduced(task, term, until)
            if (extended := _extended(bindings, pattern, value)) is not None:
                if (yield then(extended, (steps, ()))):
                    return True
                if not binds:
                    return False
                tried.append(extended)
            see_values = (self._sees_values(condition, bindings) for condition in later)
            needs_more = tried and (task.every or not all(see_values))
            if not needs_more and self._has_one_result(left, bindings):
                return False
        reducts, new = _Reducts(term), [term]
        while True:
            for reduct in new:
                extended = _extended(bindings, pattern, reduct)
                if extended is not None and extended not in tried:
                    if (yield then(extended, (reducts.steps_to(reduct), ()))):
                        return True
                    if not binds:
                        return False
            if not reducts.open:
                return False
            new = yield reducts.grow(self._rewriter, task)

    def _compared(
        self, task: _Task, condition: Condition, bindings: Bindings, then: Then
    ) -> Recursion[bool]:
        left, right = substitute(condition.left, bindings), substitute(condition.right, bindings)
        is_lazy = not self._is_innermost
        sides: Sides | None = (), ()
        if not (condition.kind == "join" and is_lazy and left == right):
            one, left_steps = yield self._reduced(task, left)
            other, right_steps = yield self._reduced(task, right)
            sides = left_steps, right_steps
            if condition.kind == "differ":
                sides = sides if self.differ(one, other) else None
            elif one != other:
                sides = None
                if not self._has_one_result(App("", (condition.left, condition.right)), bindings):
                    sides = yield self._common_reduct(task, left, right)
        return sides is not None and bool((yield then(bindings, sides)))

    def differ(self, one: Term, other: Term) -> bool:
        if not self._for_instances or (
            one.ground and other.ground and not self._passed_over_a_rule
        ):
            return one != other
        return all(map(self._system.is_constructor_term, (one, other))) and not unifiable(
            one, other
        )

    def _common_reduct(self, task: _Task, left: Term, right: Term) -> Recursion[Sides | None]:
        lefts, rights = _Reducts(left), _Reducts(right)
        while lefts.open or rights.open:
            for side, opposite in ((lefts, rights), (rights, lefts)):
                for reduct in (yield side.grow(self._rewriter, task)) if side.open else ():
                    if reduct in opposite.reached:
                        return lefts.steps_to(reduct), rights.steps_to(reduct)
        return None
