"""The properties that are read off the rules, one rule at a time. Each `no` has its witness.

They judge `system.rules`. To judge the functions that a goal reaches, with the library's among
them, pass `system.restricted_to(*goal.terms)`.
"""

from __future__ import annotations

from nrw.rules.finding import YES, Finding
from nrw.rules.quoting import quote, quote_all, quote_rule, symbol_name
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Term, Var, repeated_variable, symbols, variables


def _blame(system: System, rule: Rule, fault: str) -> Finding:
    return Finding("no", f"{fault} {quote_rule(system, rule)}", rules=(rule,))


def constructors_clash(system: System, left: Term, right: Term) -> bool:
    """Whether the two have different constructors at a position with only constructors above."""
    if system.variable_rules:
        return False
    seen: set[tuple[int, int]] = set()
    pending = [(left, right)]
    while pending:
        left, right = pending.pop()
        if left is right or isinstance(left, Var) or isinstance(right, Var):
            continue
        if system.is_defined(left.symbol) or system.is_defined(right.symbol):
            continue
        if left.symbol != right.symbol:
            return True
        if (id(left), id(right)) not in seen:
            seen.add((id(left), id(right)))
            pending.extend(zip(left.args, right.args, strict=True))
    return False


def left_linear(system: System) -> Finding:
    """No left side has a variable twice."""
    for rule in system.rules:
        if variable := repeated_variable(rule.lhs):
            return _blame(system, rule, f"{quote(system, variable)} is repeated on the left of")
    return YES


def _normal(system: System, direction: int, relation: str) -> Finding:
    for rule in system.rules:
        variable: Var | None = None
        pending = [rule.lhs]
        while pending:
            node = pending.pop()
            if isinstance(node, Var):
                variable = variable or node
            elif variable:
                part, name = quote_all(system, node, variable)
                return _blame(system, rule, f"{part} stands {relation} the variable {name} in")
            else:
                pending.extend(node.args[::-direction])
    return YES


def left_normal(system: System) -> Finding:
    """No left side has a symbol to the right of a variable."""
    return _normal(system, 1, "after")


def right_normal(system: System) -> Finding:
    """No left side has a symbol to the left of a variable, other than above it."""
    return _normal(system, -1, "before")


def constructor_based(system: System) -> Finding:
    """Every left side is a function applied to constructor terms."""
    for rule in system.rules:
        if not isinstance(rule.lhs, App):
            return _blame(system, rule, "a bare variable is the left side of")
        for symbol in filter(system.is_defined, symbols(*rule.lhs.args)):
            fault = f"the function {symbol_name(symbol)} is inside the left side of"
            return _blame(system, rule, fault)
    return YES


def no_extra_variables(system: System) -> Finding:
    """Every variable of a right side or a condition is on the left too."""
    for rule in system.rules:
        for variable in rule.extra_variables:
            return _blame(system, rule, f"{quote(system, variable)} is not on the left of")
    return YES


def unconditional(system: System) -> Finding:
    for rule in system.rules:
        if rule.conditions:
            return _blame(system, rule, "there is a condition in")
    return YES


def no_new_variable_on_the_right(system: System) -> Finding:
    for rule in system.rules:
        for variable in variables(rule.lhs, rule.rhs)[len(variables(rule.lhs)) :]:
            return _blame(system, rule, f"{quote(system, variable)} is not on the left of")
    return YES


def has_sorts(system: System) -> bool:
    return any(declared.sort for declared in system.declarations.values())
