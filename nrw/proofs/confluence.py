"""Confluence: proved by orthogonality or by Newman's lemma, and refuted by two normal forms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from heapq import heappop, heappush

from nrw.limits import Budget
from nrw.proofs import overlapping
from nrw.proofs.checkers import confluence as checker
from nrw.proofs.critical import CriticalPair, critical_pairs
from nrw.proofs.effort import DEFAULT_SECONDS, UNFINISHED, attempt, bounded, settled, within
from nrw.proofs.termination import terminates
from nrw.proofs.termination.model import beyond_rewriting, with_library
from nrw.rewriting.rewriter import Rewriter
from nrw.rules import properties
from nrw.rules.finding import REJECTED, Finding
from nrw.rules.index import Index
from nrw.rules.quoting import is_larger, quote_all, quote_rule
from nrw.rules.system import System
from nrw.terms import Term, fold, fresh, match, size, substitute

_FIRST_STEPS = 100
_EXPLORING_STEPS = 1000
_LARGEST_TERM_EXPLORED = 200
_SHARE_FOR_TERMINATION = 0.7


def confluent(
    system: System,
    *,
    timeout: float = DEFAULT_SECONDS,
    max_steps: int | None = None,
    budget: Budget | None = None,
) -> Finding:
    """Whether any two reducts of a term have a common reduct.

    The answer is `unknown` after `timeout` or `max_steps` of search, or when `budget` ends.
    """
    own = within(budget, timeout, max_steps)

    def termination() -> Finding:
        share = (timeout - own.seconds) * _SHARE_FOR_TERMINATION
        return terminates(system, timeout=share, max_steps=max_steps, budget=own)

    return confluence_given(termination, system, own)


def confluence_given(termination: Callable[[], Finding], system: System, budget: Budget) -> Finding:
    """`confluent`, for a caller that has its own way to know whether the system terminates."""
    if not system.language.rewrites:
        return Finding("unknown", "Prolog clauses are not rewrite rules")
    return settled(
        "confluent", system, lambda: bounded(partial(_decide, system, termination), budget)
    )


def _obstacle(system: System) -> str:
    """Why critical pairs do not tell the whole story, if they do not."""
    if (feature := beyond_rewriting(system)) is not None:
        return feature.reason
    for rule in system.variable_rules:
        return f"a bare variable is the left side of {quote_rule(system, rule)}"
    if system.language.has_call_time_choice:
        patterns = properties.constructor_based(system) and properties.left_linear(system)
        if not patterns:
            return patterns.reason
    return (properties.unconditional(system) and properties.no_extra_variables(system)).reason


def _yes(reason: str, is_checked: bool) -> Finding:
    """Orthogonality and termination have passed their checkers. This is for the other premises."""
    return Finding("yes", reason) if is_checked else REJECTED


def _decide(system: System, termination: Callable[[], Finding], budget: Budget) -> Finding:
    system = with_library(system)
    obstacle = _obstacle(system)
    if not obstacle and overlapping.weakly_orthogonal(system, budget):
        weakly = "" if overlapping.orthogonal(system, budget) else "weakly "
        return _yes(f"the system is {weakly}orthogonal", checker.is_plain(system))
    may_be_stable = obstacle and not system.language.has_built_ins
    is_stable = may_be_stable and checker.is_right_stable(system, budget)
    if is_stable and overlapping.orthogonal(system, budget):
        reason = "the system is orthogonal, and its conditions properly oriented and right-stable"
        return Finding("yes", reason)

    refuter = _Refuter(system)
    pairs, unjoined = [], []
    for pair in refuter.pairs(budget):
        pairs.append(pair)
        ends = attempt(partial(refuter.normal_forms, pair), _FIRST_STEPS, budget)
        if ends is UNFINISHED or ends[0] != ends[1]:
            unjoined.append(pair)
            if ends is not UNFINISHED and all(map(refuter.is_final, ends)):
                return refuter.witness(pair, *ends)
    if (found := refuter.explore(unjoined, _FIRST_STEPS, budget)) is not None:
        return found

    if not obstacle and (terminating := termination()):
        for pair in unjoined:
            left, right = refuter.normal_forms(pair, budget)
            if left != right:
                if refuter.is_final(left) and refuter.is_final(right):
                    return refuter.witness(pair, left, right)
                top, one, other = quote_all(system, pair.peak, left, right)
                return Finding("unknown", f"{top} gives {one} and {other}, which are not values")
        reason = "the system terminates, and every critical pair is joinable"
        return _yes(reason, checker.is_locally_confluent(system, budget))
    for steps in (_FIRST_STEPS, _EXPLORING_STEPS):
        if (found := refuter.explore(pairs, steps, budget)) is not None:
            return found
    if obstacle:
        return Finding("unknown", obstacle)
    seen = "no critical pair has two normal forms in reach"
    seen = seen if unjoined else "every critical pair is joinable"
    ending = "does not terminate" if terminating.answer == "no" else "is not known to terminate"
    return Finding("unknown", f"{seen}, but the system {ending} and is not weakly orthogonal")


class _Refuter:
    """Rewrites with the unconditional rules, and trusts a normal form only if it is final."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._plain = System([rule for rule in system.rules if not rule.conditions])
        self._left_sides = Index((rule.lhs, rule.lhs) for rule in system.rules)

    def is_final(self, term: Term) -> bool:
        if self._system.language.has_call_time_choice:
            return self._system.is_constructor_term(term)
        return not fold(term, self._has_redex, self._has_redex)

    def _has_redex(self, node: Term, below: Sequence[bool] = ()) -> bool:
        """Whether some left side matches here or below, whatever the conditions."""
        return any(below) or any(
            match(s, node) is not None for s in self._left_sides.matching(node)
        )

    def pairs(self, budget: Budget) -> Iterator[CriticalPair]:
        """Those with two different sides. An extra variable makes a rule overlap itself."""
        for rule in self._plain.rules:
            if extra := rule.extra_variables:
                other = substitute(rule.rhs, {variable: fresh(variable.name) for variable in extra})
                yield CriticalPair(rule.rhs, other, rule.lhs, (), rule, rule)
        yield from (pair for pair in critical_pairs(self._plain, budget) if not pair.is_trivial)

    def normal_forms(self, pair: CriticalPair, budget: Budget) -> tuple[Term, Term]:
        rewriter = Rewriter(self._plain, budget)
        return rewriter.normal_form(pair.left), rewriter.normal_form(pair.right)

    def explore(self, pairs: Sequence[CriticalPair], steps: int, budget: Budget) -> Finding | None:
        """Try every order of steps from each pair, smallest terms first."""
        for pair in pairs:
            found = attempt(partial(self._two_normal_forms, pair), steps, budget)
            if isinstance(found, Finding):
                return found
        return None

    def _two_normal_forms(self, pair: CriticalPair, budget: Budget) -> Finding | None:
        rewriter = Rewriter(self._plain, budget)
        queue: list[tuple[int, int, Term]] = []
        seen: set[Term] = set()
        finals: list[Term] = []
        reducts: Iterable[Term] = (pair.left, pair.right, pair.peak)
        while True:
            for term in reducts:
                budget.step()
                if term not in seen and not is_larger(term, _LARGEST_TERM_EXPLORED):
                    seen.add(term)
                    heappush(queue, (size(term), len(seen), term))
            if not queue:
                return None
            term = heappop(queue)[2]
            reducts = [reduct for _, _, reduct in rewriter.successors(term)]
            if not reducts and self.is_final(term):
                finals.append(term)
                if len(finals) == 2:
                    return self.witness(pair, *finals)

    def witness(self, pair: CriticalPair, one: Term, other: Term) -> Finding:
        top, first, second = quote_all(self._system, pair.peak, one, other)
        is_one_step = pair.outer is pair.inner and not pair.position
        blamed = (pair.outer,) if is_one_step else (pair.outer, pair.inner)
        rules = " and ".join(quote_rule(self._system, rule) for rule in dict.fromkeys(blamed))
        reason = f"{top} has the two normal forms {first} and {second}"
        return Finding("no", reason, (f"from {rules}",), blamed)
