"""Derivations: the record of a reduction, or of the narrowing steps that led to an answer."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

from nrw.display import repr_html
from nrw.limits import poll
from nrw.rules.quoting import abridged, readable_names
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Position, Substitution, Term, Var, show_position, substitute

MOST_SYMBOLS_IN_A_STEP = 100_000

# A goal is written as one term: AND over its equations, each a relation over two sides.
AND = "&"


class Rewrite(NamedTuple):
    """One rule applied at one position."""

    position: Position
    rule: Rule
    matcher: Substitution
    """The value of each variable of the rule."""
    evidence: tuple[tuple[Sequence[TraceStep], Sequence[TraceStep]], ...] | None = ()
    """For each condition, the steps on its two sides. None if the conditions joined the goal."""


class TraceStep(NamedTuple):
    """Unknowns are bound, and then rules are applied at disjoint positions. Either may be none."""

    rewrites: tuple[Rewrite, ...]
    result: Term
    substitution: Substitution = MappingProxyType({})

    @property
    def positions(self) -> list[Position]:
        return [rewrite.position for rewrite in self.rewrites]

    def __reduce__(self) -> tuple[Any, ...]:
        return TraceStep, (self.rewrites, self.result, dict(self.substitution))


@dataclass(frozen=True, repr=False)
class Derivation(Sequence[TraceStep]):
    """Steps from a term, or from a goal, whose positions start with an equation and a side."""

    system: System
    start: Term
    steps: Sequence[TraceStep]
    is_goal: bool = False
    calls_only: bool = False
    """Each step shows one call and what it alone becomes, since no whole term was kept."""

    _repr_html_ = repr_html

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, index: Any) -> Any:
        return self.steps[index]

    def __repr__(self) -> str:
        return f"<Derivation of {len(self)} steps>"

    def __str__(self) -> str:
        lines = [self.show(self.start)]
        for step in self.steps:
            lines += [f"  {line}" for line in self.describe(step)]
            lines.append(self.show(step.result))
        return "\n".join(lines)

    @property
    def result(self) -> Term:
        return self.steps[-1].result if self.steps else self.start

    def with_sources(self) -> Iterator[tuple[Term, TraceStep]]:
        """Each step after the term that it starts from."""
        sources = [self.start, *(step.result for step in self.steps)]
        return zip(sources, self.steps, strict=False)

    @cached_property
    def _names(self) -> Mapping[Var, Term]:
        terms = [self.start]
        for step in self.steps:
            poll()
            terms += (*step.substitution, *step.substitution.values(), step.result)
            terms += (value for rewrite in step.rewrites for value in rewrite.matcher.values())
        return readable_names(*terms)

    def show(self, term: Term) -> str:
        """The start or a step's result, with each variable named alike in all the steps."""
        term = substitute(abridged(term, MOST_SYMBOLS_IN_A_STEP), self._names)
        return show_goal(self.system, term) if self.is_goal else self.system.notation.show(term)

    def _shown(self, substitution: Substitution, of_rule: bool) -> dict[str, str]:
        show, names = self.system.notation.show, self._names
        return {
            variable.name if of_rule else show(names.get(variable, variable)): show(
                substitute(abridged(value, MOST_SYMBOLS_IN_A_STEP), names)
            )
            for variable, value in substitution.items()
        }

    def _call(self, rewrite: Rewrite) -> str:
        return self.show(App(AND, (substitute(rewrite.rule.lhs, rewrite.matcher),)))

    def describe(self, step: TraceStep) -> list[str]:
        """The step's positions, rules and substitutions in words."""
        lines = []
        for rewrite in step.rewrites:
            place = self._call(rewrite) if self.calls_only else show_position(rewrite.position)
            line = f"at {place} by {rule_label(self.system, rewrite.rule)}: "
            line += self.system.notation.show_rule(rewrite.rule)
            if rewrite.matcher and not self.is_goal:
                line += f"  with {show_bindings(self._shown(rewrite.matcher, True))}"
            lines.append(line)
        if step.substitution:
            bindings = show_bindings(self._shown(step.substitution, False))
            lines.append(f"binding {bindings}" if lines else f"by unification {bindings}")
        return lines

    def as_json(self) -> list[dict[str, Any]]:
        rows = []
        for step in self.steps:
            poll()
            row: dict[str, Any] = {
                "positions": [list(position) for position in step.positions],
                "rules": [rule_number(self.system, r.rule) for r in step.rewrites],
                "result": self.show(step.result),
                "matchers": [self._shown(r.matcher, True) for r in step.rewrites],
            }
            if self.is_goal:
                row["substitution"] = self._shown(step.substitution, False)
            if self.calls_only:
                row |= {"positions": [], "call": self._call(step.rewrites[0])}
            rows.append(row)
        return rows


def rule_number(system: System, rule: Rule) -> int | None:
    """Which of the system's own rules this is, from 1. None for one from its library."""
    return next((n for n, own in enumerate(system.rules, 1) if own is rule), None)


def rule_label(system: System, rule: Rule) -> str:
    """`rule 2`, or `a rule of f` where the user's text has no such numbered rule."""
    kind = system.notation.rule_word
    number = rule_number(system, rule)
    if isinstance(rule.lhs, App) and not (number and system.notation.numbers_rules):
        return f"a {kind} of {rule.lhs.name.removeprefix('prim.')}"
    return f"{kind} {number}"


def step_label(system: System, rewrites: Sequence[Rewrite]) -> str:
    """The rules and the positions of one step, such as `rule 2 at 1.1`."""
    rules = ", ".join(dict.fromkeys(rule_label(system, r.rule) for r in rewrites))
    places = ", ".join(show_position(r.position) for r in rewrites if r.position)
    return f"{rules} at {places}" if places else rules


def show_bindings(bindings: Mapping[str, str]) -> str:
    return "{" + ", ".join(f"{name} -> {value}" for name, value in bindings.items()) + "}"


def show_goal(system: System, goal: Term) -> str:
    """A goal that is written as one term, in the system's notation."""
    assert isinstance(goal, App)
    return system.notation.show_goal(goal.args)
