"""Any system as plain rewrite rules, as far as its meaning can be kept."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from nrw.errors import NrwError
from nrw.rules import control, primitives
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.terms import App, Lit, Symbol, Term, Var, fold, symbols

_UNIFY = ("=", 2)
_PRIMITIVES = {
    primitives.APPLY: "higher-order application",
    primitives.LETREC: "a recursive let",
    primitives.UNIFY: "=:=",
    primitives.MATCH: "a functional pattern",
    primitives.BOTH: "&",
    primitives.EQUAL: "==",
    primitives.VALUES: "encapsulated search",
    primitives.OUTER: "a set function",
}


def first_order(system: System, terms: Sequence[Term]) -> System:
    """The rules, with those they use from a library, and with `terms` as the system's own.

    Literals become constants, and a clause becomes a conditional rule from its head to `true`.
    Built-in operations are refused by name.
    """
    if system.semantics == "rewriting":
        rules = list(system.rules)
    elif system.semantics == "clauses":
        rules = _clauses_as_rules(system)
    else:
        rules = _functions_as_rules(system, terms)

    def plain(term: Term) -> Term:
        return fold(term, lambda variable: variable, constant)

    def constant(old: App, args: Sequence[Term]) -> Term:
        if not isinstance(old, Lit):
            return App(old.name, tuple(args))
        name = system.notation.show(old)
        if (name, 0) in signature:
            raise NrwError(f"the literal {name} and the symbol of that name would become one")
        return App(name)

    signature = set(symbols(*(term for rule in rules for term in rule.terms), *terms))
    rules = [
        Rule(
            plain(rule.lhs),
            plain(rule.rhs),
            tuple(Condition(plain(c.left), plain(c.right), c.kind) for c in rule.conditions),
            rule.place,
        )
        for rule in rules
    ]
    own = tuple(map(plain, terms))
    if system.semantics == "rewriting":
        return replace(system, rules=rules, terms=own)
    return System(rules, own, name=system.name)


def _refusal(feature: str, rule: Rule) -> NrwError:
    return NrwError(f"{feature} cannot be expressed in first-order rewrite rules", rule.place)


def _functions_as_rules(system: System, terms: Sequence[Term]) -> list[Rule]:
    rules = list(system.rules)
    included = set(system.definitions)
    # The list grows as it is walked. A library's rule is blamed on the rule that called it.
    pending = [*rules, *(Rule(term, term) for term in terms)]
    for rule in pending:
        for symbol in symbols(*rule.terms):
            if system.is_primitive(symbol):
                builtin = f"the built-in {symbol[0].removeprefix('prim.')}"
                raise _refusal(_PRIMITIVES.get(symbol, builtin), rule)
            if symbol not in included and system.is_defined(symbol):
                included.add(symbol)
                used = [replace(r, place=rule.place) for r in system.rules_for(symbol)]
                rules += used
                pending += used
    return rules


def _clauses_as_rules(system: System) -> list[Rule]:
    clauses = list(system.rules)
    included = set(system.definitions)
    rules: list[Rule] = []
    for clause in clauses:  # The list grows as it is walked.
        goals = list(_goals(clause))
        for symbol in (goal.symbol for goal in goals):
            if symbol not in included:
                included.add(symbol)
                clauses += (replace(c, place=clause.place) for c in _used(system, symbol, clause))
        conditions = tuple(Condition(goal, control.TRUE) for goal in goals)
        rules.append(Rule(clause.lhs, control.TRUE, conditions, clause.place))
    for rule in rules:
        atoms = [rule.lhs, *(condition.left for condition in rule.conditions)]
        data = symbols(*(arg for atom in atoms if isinstance(atom, App) for arg in atom.args))
        for name, arity in filter(included.__contains__, data):
            raise _refusal(f"{name}/{arity} as both a predicate and data", rule)
    return rules


def _used(system: System, symbol: Symbol, caller: Rule) -> Sequence[Rule]:
    if symbol == _UNIFY:
        return [Rule(App("=", (Var("X"), Var("X"))), control.TRUE)]
    name = "the cut" if symbol == ("!", 0) else f"the built-in {symbol[0]}/{symbol[1]}"
    if symbol in control.CONTROL or symbol in system.predicates:
        raise _refusal(name, caller)
    if not system.rules_for(symbol):
        raise _refusal(f"a call of {symbol[0]}/{symbol[1]}, which has no clauses,", caller)
    return system.rules_for(symbol)


def _goals(clause: Rule) -> Iterator[App]:
    pending = [clause.rhs]
    while pending:
        goal = pending.pop()
        if isinstance(goal, Var):
            raise _refusal("a variable as a goal", clause)
        if goal.symbol == (",", 2):
            pending += reversed(goal.args)
        elif goal != control.TRUE:
            yield goal
