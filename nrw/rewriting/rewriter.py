"""Rewriting on plain terms: redexes, steps, and reduction by a strategy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise
from typing import Any, Literal, TypeAlias, TypeVar

from nrw.errors import NrwError
from nrw.limits import Budget, LimitReached
from nrw.rewriting.conditions import Conditions, height
from nrw.rewriting.derivation import Rewrite, TraceStep
from nrw.rewriting.focus import Focus
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Position,
    Symbol,
    Term,
    Var,
    fresh,
    is_left_of,
    match,
    repeated_variable,
    replace_at,
    show_position,
    substitute,
    subterm_at,
)
from nrw.trampoline import Recursion, trampoline

T = TypeVar("T")
Order: TypeAlias = Callable[[App], Iterable[Position]]
"""The places below a node that a walk visits, in order. They include all its arguments."""
Selection: TypeAlias = Callable[["Rewriter", Term], Iterable[Position]]
Recorder: TypeAlias = Callable[[TraceStep], None]

_STEPS_BETWEEN_FORGETTING = 100_000
_FREE_NESTING = 1000


@dataclass(frozen=True)
class ReductionStrategy:
    """A function from a rewriter and a term to the disjoint redexes to contract in one step."""

    select: Selection
    name: str
    kind: Literal["innermost", "outermost"] | None = None
    """A promise that it takes only such redexes, and finishes a subterm in which it has started
    before it looks elsewhere. It is then shown just the part of the term around the last step."""
    refusal: Callable[[System], str | None] = lambda system: None
    """Why it does not apply to a system."""
    normalises: Callable[[System], object] = lambda system: False
    """Whether it finds every normal form of this inductively sequential system."""

    def __call__(self, rewriter: Rewriter, term: Term) -> Iterable[Position]:
        return self.select(rewriter, term)


def reduction_strategy(**traits: Any) -> Callable[[Selection], ReductionStrategy]:
    """Make a strategy of a function. The traits are the fields of `ReductionStrategy`."""

    def named(select: Selection) -> ReductionStrategy:
        name = getattr(select, "__name__", "custom").replace("_", "-")
        return ReductionStrategy(select, **{"name": name, **traits})

    return named


def as_reduction_strategy(plugin: Selection) -> ReductionStrategy:
    return plugin if isinstance(plugin, ReductionStrategy) else reduction_strategy()(plugin)


def left_to_right(node: App) -> list[Position]:
    return [(index,) for index in range(1, len(node.args) + 1)]


def right_to_left(node: App) -> list[Position]:
    return [(index,) for index in range(len(node.args), 0, -1)]


_EAGER = ReductionStrategy(lambda r, t: islice(r.innermost(t), 1), "default", "innermost")
_LAZY = ReductionStrategy(lambda r, t: r.outermost(t), "default", "outermost")


class _Undecided(BaseException):
    """Takes a strategy off the Python stack while a condition is evaluated. It is asked again."""

    def __init__(self, term: Term) -> None:
        self.term = term


class Rewriter:
    """A system's rewrite relation. At a redex, the first rule whose conditions hold is applied.

    Variables in a term count as constants. If `for_instances`, they are unknowns: a step is taken
    only if it is valid whatever they turn out to be. The strategy evaluates conditions too.
    """

    def __init__(
        self,
        system: System,
        budget: Budget | None = None,
        strategy: Selection | None = None,
        *,
        for_instances: bool = False,
    ) -> None:
        self.system = system
        self.budget = budget or Budget()
        default = _EAGER if system.language.default_reduction == "leftmost-innermost" else _LAZY
        self.strategy = as_reduction_strategy(strategy or default)
        self._conditions = Conditions(self, self.strategy.kind == "innermost", for_instances)
        self._rules: dict[Symbol | None, Sequence[tuple[Rule, list[Var]]]] = {}
        # Both are keyed by id, and hold the term so that the id stays its own.
        self._normal: dict[int, Term] = {}
        self._decided: dict[int, tuple[Term, Rewrite | None]] = {}
        self._asking_strategy = False
        self._steps = 0

    def _rules_at(self, term: Term) -> Sequence[tuple[Rule, list[Var]]]:
        """The rules that may match at the root, in order, each with its extra variables."""
        symbol = (term.name, len(term.args)) if isinstance(term, App) else None
        found = self._rules.get(symbol)
        if found is None:
            rules = self.system.rules_for(symbol) if symbol else ()
            if self.system.variable_rules:
                wanted = {id(rule) for rule in (*rules, *self.system.variable_rules)}
                rules = [rule for rule in self.system.rules if id(rule) in wanted]
            found = self._rules[symbol] = [(rule, rule.extra_variables) for rule in rules]
        return found

    def rewrites_at_root(
        self, term: Term, *, first: bool = False, trace: bool = False, nesting: int = 0
    ) -> Recursion[list[Rewrite]]:
        """Every way, or just the first, in which a rule applies to the whole term."""
        limit = self.budget.max_steps
        if limit is not None and nesting > max(limit, _FREE_NESTING):
            # Conditions can call each other for ever without any rule being applied.
            raise LimitReached("step-limit")
        found: list[Rewrite] = []
        for rule, extra in self._rules_at(term):
            matcher = match(rule.lhs, term)
            if matcher is None:
                continue
            proofs = yield self._conditions.proofs(rule, matcher, first, trace, nesting + 1)
            for bindings, evidence in proofs:
                chosen = {v: bindings.get(v) or fresh(v.name) for v in extra}
                found.append(Rewrite((), rule, matcher | chosen, evidence))
            if first and found:
                break
        return found

    def _first_rewrite(self, term: Term) -> Rewrite | None:
        known = self._decided.get(id(term))
        if known:
            return known[1]
        for rule, extra in self._rules_at(term):
            matcher = match(rule.lhs, term)
            if matcher is None:
                continue
            if not rule.conditions:
                for variable in extra:
                    matcher[variable] = fresh(variable.name)
                rewrite: Rewrite | None = Rewrite((), rule, matcher)
            elif self._asking_strategy:
                raise _Undecided(term)
            else:
                rewrite = next(iter(trampoline(self.rewrites_at_root(term, first=True))), None)
            self._decided[id(term)] = term, rewrite
            return rewrite
        return None

    def is_redex(self, term: Term) -> bool:
        """Whether a rule applies at the root."""
        return self._first_rewrite(term) is not None

    def is_normal(self, term: Term) -> bool:
        """Whether no rule applies anywhere."""
        return next(self.outermost(term), None) is None

    def surely_differ(self, one: Term, other: Term) -> bool:
        """Whether two normal forms satisfy `<>`."""
        return self._conditions.differ(one, other)

    def is_known_normal(self, term: Term) -> bool:
        return id(term) in self._normal

    def redexes(self, term: Term, order: Order = left_to_right) -> Iterator[Position]:
        """The position of every redex, each before those inside it."""
        return self._walk(term, order, "all")

    def outermost(self, term: Term, order: Order = left_to_right) -> Iterator[Position]:
        """The positions of the redexes that are inside no other."""
        return self._walk(term, order, "outermost")

    def innermost(self, term: Term, order: Order = left_to_right) -> Iterator[Position]:
        """The positions of the redexes that contain no other."""
        return self._walk(term, order, "innermost")

    def _walk(self, term: Term, order: Order, wanted: str) -> Iterator[Position]:
        normal, found = self._normal, 0
        path: list[int] = []
        stack: list[tuple[Term, Iterator[Position], int, int]] = []
        entering: Term | None = term
        while True:
            if entering is not None and id(entering) not in normal:
                before = found
                if wanted != "innermost" and self._first_rewrite(entering):
                    found += 1
                    yield tuple(path)
                    self.budget.check()
                if found == before or wanted == "all":
                    below = order(entering) if isinstance(entering, App) and entering.args else ()
                    stack.append((entering, iter(below), len(path), before))
            if not stack:
                return
            node, places, depth, before = stack[-1]
            del path[depth:]
            place = next(places, None)
            if place is not None:
                path += place
                entering = node
                for index in place:
                    entering = entering.args[index - 1]  # type: ignore[union-attr]
                continue
            entering = None
            stack.pop()
            if found != before:
                continue
            if wanted == "innermost" and self._first_rewrite(node):
                found += 1
                yield tuple(path)
                self.budget.check()
            else:
                normal[id(node)] = node
                if not len(normal) % 4096:
                    self.budget.check()

    def rewrites(self, term: Term) -> Iterator[Rewrite]:
        """Every redex with every rule that applies there: from left to right, then rule by rule."""
        for position in self.redexes(term):
            for rewrite in trampoline(self.rewrites_at_root(subterm_at(term, position))):
                yield rewrite._replace(position=position)

    def successors(self, term: Term) -> Iterator[tuple[Position, Rule, Term]]:
        """Every step from the term, with its result."""
        return ((r.position, r.rule, contract(term, r)) for r in self.rewrites(term))

    def rewrite_at(self, term: Term, *positions: Position) -> Term:
        """The term after a step at each of the positions in turn."""
        for position in positions:
            term = contract(term, self._rewrite_at(term, position, "cannot rewrite at"))
        return term

    def _rewrite_at(self, term: Term, position: Position, complaint: str) -> Rewrite:
        try:
            rewrite = self._first_rewrite(subterm_at(term, position))
        except IndexError:
            rewrite = None
        if rewrite is None:
            raise NrwError(f"{complaint} {show_position(position)}, where there is no redex")
        return Rewrite(position, *rewrite[1:])

    def _selected(self, term: Term) -> list[Rewrite]:
        name = self.strategy.name
        try:
            positions = sorted(map(tuple, self.strategy.select(self, term)))
            rewrites = [self._rewrite_at(term, p, f"the strategy {name} chose") for p in positions]
        except (NrwError, LimitReached, MemoryError):
            raise
        except Exception as error:
            raise NrwError(f"the strategy {name} failed: {error!r}") from error
        if not positions and not self.is_normal(term):
            raise NrwError(f"the strategy {name} chose no redex in a term that has one")
        if len(positions) > 1 and not all(is_left_of(*pair) for pair in pairwise(positions)):
            raise NrwError(f"the strategy {name} chose redexes that are not disjoint")
        return rewrites

    def asking(
        self, question: Callable[[Term], T], term: Term, trace: bool = False, nesting: int = 0
    ) -> Recursion[T]:
        """The answer to a question about redexes, with a pause at each step inside a condition."""
        decided: dict[int, tuple[Term, Rewrite | None]] = {}
        while True:
            outer = self._decided, self._asking_strategy
            self._decided, self._asking_strategy = decided, True
            try:
                return question(term)
            except _Undecided as undecided:
                call = undecided.term
            finally:
                self._decided, self._asking_strategy = outer
            found = yield self.rewrites_at_root(call, first=True, trace=trace, nesting=nesting)
            decided[id(call)] = call, found[0] if found else None

    def next_step(self, term: Term) -> list[Rewrite]:
        """What the strategy would do next. Nothing, if the term is a normal form."""
        return trampoline(self.asking(self._selected, term))

    @cached_property
    def _reach(self) -> int:
        """How far below its root a left side looks."""
        return max((height(rule.lhs) for rule in self.system.rules), default=0)

    @cached_property
    def _watchful(self) -> frozenset[Symbol]:
        """The functions whose calls a change at any depth can turn into redexes."""
        return frozenset(
            symbol
            for symbol, rules in self.system.definitions.items()
            if any(rule.conditions or repeated_variable(rule.lhs) for rule in rules)
        )

    def focus(self, term: Term) -> Focus:
        return Focus(term, self._watchful)

    def _widen(self, focus: Focus) -> None:
        """Move up until the focus holds every redex that the strategy may choose next."""
        if self.strategy.kind == "innermost":
            return
        if self.strategy.kind is None or self.system.variable_rules:
            focus.rise_to(0)
            return
        parents = focus.parents
        near = range(max(0, len(parents) - self._reach), len(parents))
        depth = next((d for d in near if self._rules_at(parents[d])), len(parents))
        watchful = focus.first_watchful
        focus.rise_to(depth if watchful is None else min(depth, watchful))

    def reducing(
        self,
        focus: Focus,
        trace: Recorder | None = None,
        until: Callable[[Focus], bool] | None = None,
        nesting: int = 0,
    ) -> Recursion[Term]:
        """Reduce to a normal form, for `pausing`. At a limit, `focus` holds the term reached."""
        while True:
            rewrites = yield from self.asking(
                self._selected, focus.subterm, trace is not None, nesting
            )
            if rewrites:
                self._take(focus, rewrites, trace)
                if until and until(focus):
                    return focus.whole
                yield None
            elif focus.parents:
                focus.rise_to(len(focus.parents) - 1)
            else:
                return focus.subterm
            self._widen(focus)

    def _take(self, focus: Focus, rewrites: list[Rewrite], trace: Recorder | None) -> None:
        above = focus.position if trace is not None else ()
        first, last = rewrites[0].position, rewrites[-1].position
        common = next(
            (n for n, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), len(first)
        )
        focus.descend(first[:common])
        taken = 0
        try:
            for position, rule, matcher, _ in rewrites:
                self.step()
                reduct = substitute(rule.rhs, matcher)
                focus.subterm = replace_at(focus.subterm, position[common:], reduct)
                taken += 1
        finally:
            if trace is not None and taken:
                done = tuple(r._replace(position=above + r.position) for r in rewrites[:taken])
                trace(TraceStep(done, focus.whole))

    def step(self) -> None:
        """Count a step. Now and then forget the normal forms seen, most of which are garbage."""
        self.budget.step()
        self._steps += 1
        if not self._steps % _STEPS_BETWEEN_FORGETTING:
            self._normal.clear()

    def normal_form(self, term: Term) -> Term:
        """Reduce by the strategy. Only the budget ends a reduction that has no end."""
        return trampoline(self.reducing(self.focus(term)))


def contract(term: Term, rewrite: Rewrite) -> Term:
    """The term after one of its `Rewriter.rewrites`."""
    return replace_at(term, rewrite.position, substitute(rewrite.rule.rhs, rewrite.matcher))
