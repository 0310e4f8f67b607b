"""Whether every function has a rule for all constructor arguments of the right sorts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import count, zip_longest
from typing import TypeAlias

from nrw.limits import Budget
from nrw.rules.finding import YES, Finding
from nrw.rules.quoting import quote
from nrw.rules.system import System
from nrw.terms import (
    App,
    Lit,
    Mismatch,
    Symbol,
    Term,
    Var,
    fresh,
    repeated_variable,
    subterms,
    unifiable,
    unify_all,
)
from nrw.trampoline import Recursion, trampoline

_Sort: TypeAlias = str | None
_Row: TypeAlias = tuple[Term, ...]
_ANY = Var("_")


def _argument_sorts(system: System, symbol: Symbol) -> tuple[_Sort, ...]:
    declared = system.declarations.get(symbol)
    return declared.argument_sorts if declared else (None,) * symbol[1]


def _sort(system: System, symbol: Symbol) -> _Sort:
    declared = system.declarations.get(symbol)
    return declared.sort if declared else None


def has_sorts(system: System) -> bool:
    return any(declared.sort for declared in system.declarations.values())


def _are_well_sorted(system: System, *equations: tuple[Term, Term]) -> bool:
    """Whether equations that share their variables fit the declarations."""
    # Sorts are inferred by unification: a declared sort is a constant, an unknown one a variable.
    unstated: dict[int, Var] = {}

    def sort_of(term: Term) -> Term:
        if isinstance(term, Var):
            return term
        sort = _sort(system, term.symbol)
        return App(sort) if sort else unstated.setdefault(id(term), fresh())

    demands = [(sort_of(left), sort_of(right)) for left, right in equations]
    for node in subterms(App("", tuple(side for sides in equations for side in sides))):
        if isinstance(node, App):
            wanted = zip(node.args, _argument_sorts(system, node.symbol), strict=True)
            demands += [(sort_of(arg), App(sort)) for arg, sort in wanted if sort]
    return not isinstance(unify_all(demands), Mismatch)


def _sorts_hold(system: System, goal: Sequence[Term]) -> bool:
    def as_equations(terms: Sequence[Term]) -> list[tuple[Term, Term]]:
        return list(zip_longest(terms[::2], terms[1::2], fillvalue=fresh()))

    groups = [goal, *(rule.terms for rule in system.rules)]
    return has_sorts(system) and all(_are_well_sorted(system, *as_equations(g)) for g in groups)


def _uncovered(
    rows: list[_Row],
    sorts: tuple[_Sort, ...],
    constructors: Callable[[_Sort], list[App]],
    sorts_below: Callable[[Symbol], tuple[_Sort, ...]],
    budget: Budget | None,
) -> Recursion[_Row | None]:
    """Constructor patterns of these sorts that no row unifies with, if there are any."""
    if budget:
        budget.check()
    if not rows:
        return tuple(fresh("X") for _ in sorts)
    if any(all(isinstance(part, Var) for part in row) for row in rows):
        return None
    headed: dict[Symbol, list[_Row]] = {}
    rest = [row[1:] for row in rows if isinstance(row[0], Var)]
    for row in rows:
        if isinstance(row[0], App):
            headed.setdefault(row[0].symbol, []).append(row[0].args + row[1:])
    wanted = constructors(sorts[0]) if headed else []
    absent = next((example for example in wanted if example.symbol not in headed), None)
    if absent or not wanted:
        found = yield _uncovered(rest, sorts[1:], constructors, sorts_below, budget)
        if found is None:
            return None
        return (
            _applied(absent, [fresh("X") for _ in absent.args]) if absent else fresh("X"),
            *found,
        )
    for example in wanted:
        arity = len(example.args)
        below = headed[example.symbol] + [(_ANY,) * arity + row for row in rest]
        inner = sorts_below(example.symbol) + sorts[1:]
        found = yield _uncovered(below, inner, constructors, sorts_below, budget)
        if found is not None:
            return (_applied(example, found[:arity]), *found[arity:])
    return None


def _applied(example: App, args: Sequence[Term]) -> App:
    return App(example.name, tuple(args)) if args else example


def _constructors(system: System, goal: Sequence[Term]) -> list[App]:
    """An example of each constructor. Where there are numbers, there is one that no rule names."""
    terms = App("", (*goal, *(term for rule in system.rules for term in rule.terms)))
    found = {symbol: App(symbol[0], (_ANY,) * symbol[1]) for symbol in system.declarations}
    found |= {part.symbol: part for part in list(subterms(terms))[1:] if isinstance(part, App)}
    if any(isinstance(example, Lit) for example in found.values()):
        another = next(literal for literal in map(Lit, count()) if literal.symbol not in found)
        found[another.symbol] = another
    return [example for symbol, example in found.items() if not system.is_defined(symbol)]


def total(system: System, *goal: Term, budget: Budget | None = None) -> Finding:
    """Some rule applies to every call on ground constructor terms.

    The constructors are those of the system and of `goal`, the sides of its equations in order.
    Declared sorts restrict the calls, unless a rule or the goal breaks them.
    """
    examples, is_sorted = _constructors(system, goal), _sorts_hold(system, goal)

    @cache
    def constructors(sort: _Sort) -> list[App]:
        return [c for c in examples if not sort or _sort(system, c.symbol) in (None, sort)]

    def sorts_below(symbol: Symbol) -> tuple[_Sort, ...]:
        return _argument_sorts(system, symbol) if is_sorted else (None,) * symbol[1]

    if any(not rule.conditions for rule in system.variable_rules):
        return YES
    verdict = YES
    for symbol, rules in system.definitions.items():
        sure = [r.lhs for r in rules if not r.conditions and not repeated_variable(r.lhs)]
        rows = [lhs.args for lhs in sure if isinstance(lhs, App)]
        gap = trampoline(_uncovered(rows, sorts_below(symbol), constructors, sorts_below, budget))
        if gap is None:
            continue
        call = App(symbol[0], gap)
        if not any(unifiable(call, rule.lhs) for rule in (*rules, *system.variable_rules)):
            return Finding("no", f"no rule applies to {quote(system, call)}", rules=tuple(rules))
        doubt = f"only a condition or a repeated variable could cover {quote(system, call)}"
        verdict = verdict and Finding("unknown", doubt)
    return verdict
