"""Asks the strategy for a branch's steps, checks them, and takes them.

The conditions of a rule join the goal, ahead of the equation in which the rule was applied, so
nothing is done with its right side until they hold.
"""

from __future__ import annotations

from collections.abc import Iterable
from operator import eq

from nrw.engines.plain.agenda import Agenda, Branch, Pair, as_term, packed, unpacked
from nrw.engines.plain.copies import occurrences, replaced
from nrw.engines.plain.values import Values
from nrw.engines.plugins import blaming
from nrw.engines.steps import SIDES
from nrw.engines.strategy import NarrowingStep, NarrowingStrategy, Waiting, unfolded
from nrw.errors import NrwError
from nrw.rewriting.derivation import Rewrite
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Mismatch,
    Position,
    Substitution,
    Term,
    Var,
    are_variants,
    match,
    replace_at,
    show_position,
    substitute,
    subterm_at,
    variables,
)


class Stepper:
    def __init__(
        self, system: System, strategy: NarrowingStrategy, name: str, shares: bool
    ) -> None:
        self.system, self.strategy, self.name, self.shares = system, strategy, name, shares
        self.values = Values(system)

    def instance(self, term: Term, matcher: Substitution) -> Term:
        return self.values.instance(term, matcher) if self.shares else substitute(term, matcher)

    def bound(self, branch: Branch, bindings: Substitution) -> Branch | None:
        if not bindings:
            return branch
        state = branch.state.unify_all(bindings.items())
        if state is None:
            return None
        return branch._replace(
            state=state,
            agenda=unpacked(branch.agenda, substitute(packed(branch.agenda), bindings)),
            binds_calls=branch.binds_calls or not all(map(self.values.is_value, bindings.values())),
        )

    def unified(self, branch: Branch, unifier: Substitution | Mismatch) -> Branch | None:
        if isinstance(unifier, Mismatch):
            return None
        after = self.bound(branch, unifier)
        if after and after.record and unifier:
            return after._replace(record=after.record.after((), unifier))
        return after

    def steps(self, branch: Branch) -> list[tuple[NarrowingStep, Waiting | None]]:
        """The strategy's steps in the first pair."""
        pair = branch.agenda[0]
        term = App(SIDES, pair.sides[:1] if pair.kind == "oriented" else pair.sides)
        with blaming(f"{self.name} failed"):
            if pair.waiting:
                position, resume, outer = pair.waiting
                found = list(unfolded(resume(subterm_at(term, position)), position, outer))
            else:
                found = list(unfolded(self.strategy.steps(self.system, term)))
        if self.strategy.basic:
            skeleton = App(SIDES, pair.skeletons)
            found = [each for each in found if _is_basic(skeleton, each[0].position)]
        return [each for each in found if each[0].position]

    def take(self, before: Branch, step: NarrowingStep, waiting: Waiting | None) -> Branch | None:
        position, rule, substitution = step
        source, own = self._source(rule), set(variables(*rule.terms))
        if not all(variable.serial for variable in own):
            raise self._fault(rule, " itself; use rule.renamed()")
        bindings = {v: term for v, term in substitution.items() if v not in own}
        branch = self.bound(before, bindings)
        if branch is None:
            return None
        pair, side, below = branch.agenda[0], position[0], position[1:]
        redex, matcher = _matched(App(SIDES, pair.sides), position, rule)
        reduct = self.instance(rule.rhs, matcher)
        conditions = tuple(
            Pair(
                condition.kind,
                (self.instance(condition.left, matcher), self.instance(condition.right, matcher)),
                (condition.left, condition.right),
                number,
            )
            for number, condition in enumerate(rule.conditions, branch.equations + 1)
        )
        record = branch.record
        if record:
            here = [pair.position(side) + below]
            values = match(App("", source.terms), substitute(App("", rule.terms), matcher)) or {}
            rewrites = [
                Rewrite(place, source, values, None if conditions else ())
                for place in (self._copies(branch.agenda, redex) if self.shares else here)
            ]
            record = record.after(rewrites, bindings, as_term(conditions).args)
        if self.strategy.basic:
            pair = pair._replace(skeletons=_with(pair.skeletons, side, below, rule.rhs))
        if self.shares:
            agenda = (pair._replace(waiting=waiting), *branch.agenda[1:])
            agenda = unpacked(agenda, replaced(packed(agenda), redex, reduct))
        else:
            pair = pair._replace(sides=_with(pair.sides, side, below, reduct))
            agenda = (pair, *branch.agenda[1:])
        count = branch.equations + len(conditions)
        return branch._replace(agenda=conditions + agenda, equations=count, record=record)

    def _source(self, renamed: Rule) -> Rule:
        """The system's rule of which this is a variant. Any other could give a wrong answer."""
        own = self.system.rules_for(renamed.lhs.symbol) if isinstance(renamed.lhs, App) else ()
        rules, whole = (*own, *self.system.variable_rules), App("", renamed.terms)
        for rule in sorted(rules, key=lambda rule: rule.place != renamed.place):
            kinds = ([c.kind for c in each.conditions] for each in (rule, renamed))
            if are_variants(App("", rule.terms), whole) and eq(*kinds):
                return rule
        raise self._fault(renamed, ", which is not one of the rules")

    def _fault(self, rule: Rule, why: str) -> NrwError:
        return NrwError(f"{self.name} gave a step with {self.system.notation.show_rule(rule)}{why}")

    def _copies(self, agenda: Agenda, redex: Term) -> list[Position]:
        """Where a shared call occurs in the whole goal."""
        found = []
        for pair in agenda:
            for side, *below in occurrences(self.system, App(SIDES, pair.sides), redex):
                found.append((*pair.position(side), *below))
        return sorted(found)


def _is_basic(skeleton: Term, position: Iterable[int]) -> bool:
    for index in position:
        if isinstance(skeleton, Var) or index > len(skeleton.args):
            return False
        skeleton = skeleton.args[index - 1]
    return isinstance(skeleton, App)


def _matched(term: Term, position: Position, rule: Rule) -> tuple[Term, dict[Var, Term]]:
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
