"""Curry as plain rewrite rules, for other tools and for the strategies that know no primitive."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from nrw.errors import NrwError
from nrw.rules import primitives
from nrw.rules.language import PLAIN_RULES, Manner, not_first_order
from nrw.rules.primitives import APPLY, BOTH, FAILED, TRUE, UNIFY
from nrw.rules.query import Equation, Query
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, symbols

_FEATURES = {
    APPLY: "higher-order application",
    UNIFY: "=:=",
    BOTH: "&",
    primitives.MATCH: "a functional pattern",
    primitives.EQUAL: "==",
    primitives.LETREC: "a recursive let",
    primitives.VALUES: "encapsulated search",
    primitives.OUTER: "a set function",
}
# The strategies do take `=:=` and `&` in a guard or a goal.
_BEYOND_STRATEGIES = {
    **_FEATURES,
    **{symbol: f"{_FEATURES[symbol]} inside an expression" for symbol in (UNIFY, BOTH)},
    **dict.fromkeys((primitives.COMPARE, primitives.BELOW, primitives.AT_MOST), "comparison"),
    **{
        (f"prim.{name}", 2): "arithmetic"
        for name in ("add", "subtract", "multiply", "div", "mod", "quot", "rem")
    },
}


def _feature(symbol: Symbol, names: Mapping[Symbol, str]) -> str:
    return names.get(symbol, f"the built-in {symbol[0].removeprefix('prim.')}")


def _is_prelude(system: System, term: Term, *names: str) -> bool:
    is_binary = isinstance(term, App) and term.name in names and len(term.args) == 2
    return is_binary and isinstance(term, App) and term.symbol not in system.definitions


def _conjuncts(system: System, test: Term, *connectives: str) -> Iterator[Term]:
    pending = [test]
    while pending:
        term = pending.pop()
        if isinstance(term, App) and _is_prelude(system, term, *connectives):
            pending += term.args[::-1]
        else:
            yield term


def _is_unification(term: Term) -> bool:
    return isinstance(term, App) and term.symbol == UNIFY


def _guards(system: System, body: Term) -> tuple[list[Term], Term]:
    """The tests that must be True, and the expression behind them."""
    tests: list[Term] = []
    while isinstance(body, App) and _is_prelude(system, body, "cond", "&>"):
        tests += _conjuncts(system, body.args[0], BOTH[0], "&&")
        body = body.args[1]
    return tests, body


def _conditional(system: System, rule: Rule, unifies: bool, always: bool) -> Rule:
    """The rule with its guards as conditions."""
    tests, body = _guards(system, rule.rhs)
    if not tests or not (always or any(map(_is_unification, tests))):
        return rule
    conditions = tuple(
        Condition(test.args[0], test.args[1], "strict")
        if unifies and isinstance(test, App) and _is_unification(test)
        else Condition(test, TRUE)
        for test in tests
    )
    return Rule(rule.lhs, body, conditions, rule.place)


def _applications(system: System, terms: list[Term]) -> Iterator[Rule]:
    """Rules that give each partial application in the terms its next argument."""
    arities = dict([*system.declarations, *system.reachable(*terms)])
    fewest: dict[str, int] = {}
    for name, given in symbols(*terms):
        fewest[name] = min(given, fewest.get(name, given))
    for name, given in fewest.items():
        for count in range(given, arities.get(name, 0)):
            args = tuple(Var(f"x{n}") for n in range(1, count + 2))
            yield Rule(App(APPLY[0], (App(name, args[:-1]), args[-1])), App(name, args))


def _as_rules(system: System, terms: tuple[Term, ...], unifies: bool, always: bool) -> System:
    """The program's rules keep their numbers. Those of the library that are reached follow."""
    reached = system.reachable(*terms)
    bundled = [r for s in reached if s not in system.definitions for r in system.rules_for(s)]
    rules = [_conditional(system, rule, unifies, always) for rule in (*system.rules, *bundled)]
    used = [*terms]
    used += (
        t for r in rules if isinstance(r.lhs, App) and r.lhs.symbol in reached for t in r.terms
    )
    plain = replace(system, rules=rules, library={})
    for symbol in plain.reachable(*terms):
        if plain.is_primitive(symbol) and symbol not in (APPLY, FAILED):
            raise NrwError(
                f"this reaches {_feature(symbol, _BEYOND_STRATEGIES)}, which has no rewrite "
                "rules; give it to `nrw solve`, whose default strategy evaluates all of Curry"
            )
    if APPLY in reached:
        return replace(plain, rules=[*rules, *_applications(system, used)])
    return plain


def for_rewriting(system: System, term: Term) -> System:
    """The rewrite system to reduce a Curry expression in, or a refusal."""
    return replace(_as_rules(system, (term,), False, True), language=PLAIN_RULES, functions={})


def as_equations(query: Query, manner: Manner) -> tuple[Query, Term]:
    """A Curry expression as strict equations, and the term that is its value once they hold."""
    system, value, normalises = query.system, query.value, manner.normalises
    assert query.expression is not None and value is not None
    tests, body = _guards(system, query.expression)
    result: Term = value
    if all(map(_is_unification, last := list(_conjuncts(system, body, BOTH[0])))):
        tests, result = tests + last, TRUE
    equations = [
        Equation(test.args[0], test.args[1])
        if isinstance(test, App) and _is_unification(test)
        else Equation(test, TRUE)
        for test in tests
    ]
    equations += [Equation(body, value)] if result is value else []
    plain = Query(system, query.unknowns, tuple(equations))
    rules = _as_rules(system, plain.terms, not normalises, normalises or not manner.is_lazy)
    return replace(plain, system=rules), result


def is_exact(query: Query) -> bool:
    """Whether `as_equations` has only unconditional rules that mean just what they do in Curry."""
    if query.expression is None:
        return False
    try:
        plain, _ = as_equations(query, Manner(is_lazy=True))
    except NrwError:
        return False
    reached = plain.system.reachable(*plain.terms)
    has_conditions = any(rule.conditions for s in reached for rule in plain.system.rules_for(s))
    return not has_conditions and APPLY not in reached and query.system.rigid.isdisjoint(reached)


def functions_as_rules(system: System, terms: Sequence[Term]) -> list[Rule]:
    """All the program's rules as they are, and those of the library that it or the terms call."""
    rules = list(system.rules)
    included = set(system.definitions)
    # The list grows as it is walked. A library's rule is blamed on the rule that called it.
    pending = [*rules, *(Rule(term, term) for term in terms)]
    for rule in pending:
        for symbol in symbols(*rule.terms):
            if system.is_primitive(symbol):
                raise not_first_order(_feature(symbol, _FEATURES), rule)
            if symbol not in included and system.is_defined(symbol):
                included.add(symbol)
                used = [replace(r, place=rule.place) for r in system.rules_for(symbol)]
                rules += used
                pending += used
    return rules
