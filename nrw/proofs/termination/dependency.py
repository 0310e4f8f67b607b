"""Dependency pairs: a system terminates if no cycle of calls can be gone round for ever."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import compress
from typing import NamedTuple, TypeAlias

from nrw.limits import Budget
from nrw.proofs.checkers.orders import Order, Projection
from nrw.proofs.checkers.termination import ByCalls, Call, Step
from nrw.proofs.effort import UNFINISHED, Unfinished, attempt
from nrw.proofs.termination.choices import Choices, orient, same
from nrw.proofs.termination.lpo import find_filtered_path_order
from nrw.proofs.termination.model import Model
from nrw.proofs.termination.polynomials import find_interpretation
from nrw.rules.index import Index
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Term, Var, fresh, repeated_variable, subterms, symbols, unifiable
from nrw.trampoline import Recursion, trampoline

_Search: TypeAlias = Callable[[Sequence[Rule], Sequence[Rule], Budget], Order | None]


@dataclass(eq=False)
class Pair:
    """A call on the right side of a rule."""

    rule: Rule
    caller: App
    callee: App
    outline: App
    """The callee with a new variable for each part that rewriting could change."""
    followers: list[Pair] = field(default_factory=list)

    @property
    def marked(self) -> Rule:
        """As a rule whose roots an order may treat apart from the same symbols further down."""
        caller, callee = (App(side.name + "#", side.args) for side in (self.caller, self.callee))
        return Rule(caller, callee)


class Decrease(NamedTuple):
    """In this order nothing in a cycle grows, and the pairs `removed` decrease."""

    order: Order
    removed: Sequence[Pair]


def _pairs(model: Model, budget: Budget) -> list[Pair]:
    index = Index((rule.lhs, rule) for rule in model.rules)
    defined = {rule.lhs.symbol for rule in model.rules if isinstance(rule.lhs, App)}
    found: dict[tuple[Term, Term], Pair] = {}

    def outline(term: Term, rule: Rule, finished: set[Term]) -> Recursion[Term]:
        if isinstance(term, Var):
            return fresh()
        budget.check()
        args = []
        for arg in term.args:
            args.append((yield outline(arg, rule, finished)))
        shape = App(term.name, tuple(args))
        if term.symbol in defined and term not in finished:
            assert isinstance(rule.lhs, App)
            found.setdefault((rule.lhs, term), Pair(rule, rule.lhs, term, shape))
        may_change = term.symbol in model.opaque or any(index.unifying(shape))
        return fresh() if may_change else shape

    for rule in model.rules:
        # In a smallest endless term, what lies below the root is known to terminate.
        trampoline(outline(rule.rhs, rule, set(list(subterms(rule.lhs))[1:])))
    pairs = list(found.values())
    callers = Index((pair.caller, pair) for pair in pairs)
    linear = {pair for pair in pairs if repeated_variable(pair.caller) is None}
    for pair in pairs:
        budget.check()
        candidates = callers.unifying(pair.outline)
        pair.followers = [p for p in candidates if p in linear or unifiable(pair.outline, p.caller)]
    return pairs


def _postorder(
    start: Pair, edges: Mapping[Pair, Sequence[Pair]], seen: set[Pair], budget: Budget
) -> Iterator[Pair]:
    path = [] if start in seen else [(start, iter(edges[start]))]
    seen.add(start)
    while path:
        following = next((pair for pair in path[-1][1] if pair not in seen), None)
        if following:
            seen.add(following)
            path.append((following, iter(edges[following])))
        else:
            budget.check()
            yield path.pop()[0]


def _components(pairs: Sequence[Pair], budget: Budget) -> list[tuple[Pair, ...]]:
    """The strongly connected components, by Kosaraju's passes. None leads to an earlier one."""
    rank = {pair: number for number, pair in enumerate(pairs)}
    forward: dict[Pair, list[Pair]] = {}
    backward: dict[Pair, list[Pair]] = {pair: [] for pair in pairs}
    for pair in pairs:
        budget.check()
        forward[pair] = [follower for follower in pair.followers if follower in rank]
        for follower in forward[pair]:
            backward[follower].append(pair)
    seen: set[Pair] = set()
    order = [done for pair in pairs for done in _postorder(pair, forward, seen, budget)]
    seen.clear()
    components = (list(_postorder(pair, backward, seen, budget)) for pair in reversed(order))
    return [tuple(sorted(c, key=rank.__getitem__)) for c in components if c]


def _cycles(pairs: Sequence[Pair], budget: Budget) -> list[tuple[Pair, ...]]:
    """The components that hold a cycle, in the order of the source."""
    cyclic = {c[0]: c for c in _components(pairs, budget) if len(c) > 1 or c[0] in c[0].followers}
    return [cyclic[pair] for pair in pairs if pair in cyclic]


def _find_projection(pairs: Sequence[Rule], _: Sequence[Rule], budget: Budget) -> Projection | None:
    choices = Choices(budget)

    def argument(call: Term) -> Term:
        assert isinstance(call, App)
        return call.args[choices.of("argument", call.symbol, range)]

    def decreases(pair: Rule, strictly: bool) -> bool:
        whole, part = argument(pair.lhs), argument(pair.rhs)
        return not strictly if same(whole, part) else any(same(s, part) for s in subterms(whole))

    if not all(isinstance(side, App) and side.args for pair in pairs for side in pair.terms):
        return None
    return Projection(choices.all_of("argument")) if orient(choices, decreases, pairs, ()) else None


class _Cycle(NamedTuple):
    pairs: tuple[Pair, ...]
    searches: list[_Search]
    """Those that have not yet failed for good."""


class DependencyProof:
    """A proof in progress. It is finished when no cycle is open."""

    def __init__(self, model: Model, budget: Budget) -> None:
        self._opaque, self._budget = model.opaque, budget
        self._rules = System(model.rules).definitions
        self.decreases: dict[tuple[Pair, ...], Decrease] = {}
        self._pairs = _pairs(model, budget)
        self._open = self._split(self._pairs)

    @property
    def open_pairs(self) -> list[Pair]:
        return [pair for cycle in self._open for pair in cycle.pairs]

    @property
    def may_succeed(self) -> bool:
        return all(cycle.searches for cycle in self._open)

    def _split(self, pairs: Sequence[Pair]) -> list[_Cycle]:
        searches: list[_Search] = [_find_projection, find_interpretation, find_filtered_path_order]
        return [_Cycle(cycle, searches.copy()) for cycle in _cycles(pairs, self._budget)]

    def _usable(self, pairs: Sequence[Pair]) -> list[Rule] | None:
        """The rules that may rewrite the arguments of the calls, or None if a primitive may."""
        reached = dict.fromkeys(symbols(*(arg for pair in pairs for arg in pair.callee.args)))
        rules: list[Rule] = []
        queue = list(reached)
        for symbol in queue:
            for rule in self._rules.get(symbol, ()):
                rules.append(rule)
                new = [called for called in symbols(rule.rhs) if called not in reached]
                reached.update(dict.fromkeys(new))
                queue += new
        return rules if self._opaque.isdisjoint(reached) else None

    def advance(self, steps: int) -> None:
        """Work on every open cycle, with so many steps for each search."""
        pending, self._open = self._open[::-1], []
        while pending:
            cycle = pending.pop()
            if decrease := self._find_decrease(cycle, steps):
                self.decreases[cycle.pairs] = decrease
                pending += self._split(_without(cycle.pairs, decrease.removed))[::-1]
            else:
                self._open.append(cycle)

    def _find_decrease(self, cycle: _Cycle, steps: int) -> Decrease | None:
        marked = [pair.marked for pair in cycle.pairs]
        for search in list(cycle.searches):
            usable = [] if search is _find_projection else self._usable(cycle.pairs)
            order: Order | Unfinished | None = None
            if usable is not None:
                allowed = steps + 20 * (len(marked) + len(usable))
                order = attempt(partial(search, marked, usable), allowed, self._budget)
            if order is UNFINISHED:
                continue
            if order:
                results = (order.compare(rule.lhs, rule.rhs, self._budget) for rule in marked)
                if removed := list(compress(cycle.pairs, (result == ">" for result in results))):
                    return Decrease(order, removed)
            cycle.searches.remove(search)
        return None

    def finished(self) -> ByCalls:
        """The proof, once no cycle is open. It begins with the calls that lead to no others."""
        numbers = {pair: number for number, pair in enumerate(self._pairs)}
        steps: list[Step] = []
        pending = _components(self._pairs, self._budget)
        while pending:
            component = pending.pop()
            order, removed = self.decreases.get(component, (None, component))
            steps.append(
                Step([numbers[p] for p in component], order, [numbers[p] for p in removed])
            )
            pending += _components(_without(component, removed), self._budget)
        return ByCalls([Call(p.caller, p.callee, p.outline) for p in self._pairs], steps)


def _without(pairs: Sequence[Pair], removed: Sequence[Pair]) -> list[Pair]:
    gone = set(removed)
    return [pair for pair in pairs if pair not in gone]
