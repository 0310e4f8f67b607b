"""A Maude functional module, with a `reduce` command for each of the file's terms."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from pathlib import PurePath

from nrw.languages.rules.sorts import variable_sorts
from nrw.languages.rules.writers.expressible import cannot, sorts
from nrw.languages.rules.writers.names import (
    all_symbols,
    all_variables,
    alphanumeric,
    capitalised,
    distinct,
    renamings,
    texts,
)
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, variables

# An underscore would make an operator mixfix. Three stars or hyphens start a comment.
_LEGAL = re.compile(r"[a-zA-Z0-9][a-zA-Z0-9'-]*|(?!---|\*\*\*|->\Z|~>\Z)[-+*/<>^%@!?~$#&]+")
_SORT = re.compile(r"(?!Universal\Z)[A-Za-z][A-Za-z0-9]*")
_UNSORTED = "Term"
# Names of symbols never hold a full stop, so these are free.
_DIFFER = """\
  sort Nrw-Answer .
  ops nrw.yes nrw.no : -> Nrw-Answer [ctor] .
  op nrw.differ : Universal Universal -> Nrw-Answer [poly (1 2) special
    (id-hook EqualitySymbol
     term-hook equalTerm (nrw.no) term-hook notEqualTerm (nrw.yes))] ."""


def lines(system: System) -> Iterator[str]:
    names = distinct(all_symbols(system), _LEGAL.fullmatch, _hyphenated)
    of_sort = distinct({sort: sort for sort in sorts(system)}, _SORT.fullmatch, capitalised)
    groups = [*(rule.terms for rule in system.rules), *((term,) for term in system.terms)]
    sorted_variables = [_sorted_variables(system, terms, of_sort) for terms in groups]
    # Maude declares variables for the whole module, so one name has one sort.
    of_variable = distinct(
        {key: key[0] for group in sorted_variables for key in group.values()},
        re.compile("[a-zA-Z][a-zA-Z0-9']*").fullmatch,
        capitalised,
        set(names.values()).__contains__,
    )
    written = [
        texts(terms, names, {variable: of_variable[key] for variable, key in group.items()})
        for terms, group in zip(groups, sorted_variables, strict=True)
    ]

    yield from renamings("--- Here", names)
    yield "set include BOOL off ."
    yield f"fmod NRW-{alphanumeric(PurePath(system.name).stem.strip('<>')).upper()} is"
    yield from (f"  sort {sort} ." for sort in of_sort.values() or [_UNSORTED])
    yield from _operators(system, names, of_sort)
    if any(c.kind == "differ" for rule in system.rules for c in rule.conditions):
        yield _DIFFER
    yield from (f"  var {name} : {sort} ." for (_, sort), name in of_variable.items())
    for rule, sides in zip(system.rules, written, strict=False):
        yield _equation(system, rule, sides)
    yield "endfm"
    yield "set include BOOL on ."
    yield from (f"red {term} ." for [term] in written[len(system.rules) :])


def _hyphenated(name: str) -> str:
    plain = name.replace("_", "-")
    return plain if plain[:1].isalnum() and _LEGAL.fullmatch(plain) else alphanumeric(name)


def _sorted_variables(
    system: System, terms: tuple[Term, ...], of_sort: Mapping[str, str]
) -> dict[Var, tuple[str, str]]:
    found = variable_sorts(terms, system.declarations) if of_sort else {}
    default = next(iter(of_sort.values()), _UNSORTED)
    own = distinct(all_variables(*terms), bool)
    return {v: (name, of_sort.get(found.get(v) or "", default)) for v, name in own.items()}


def _operators(
    system: System, names: Mapping[Symbol, str], of_sort: Mapping[str, str]
) -> Iterator[str]:
    for symbol, name in names.items():
        listed = [_UNSORTED] * (symbol[1] + 1)
        if of_sort:
            arguments, result, _ = system.declarations[symbol]
            listed = [of_sort[str(sort)] for sort in (*arguments, result)]
        attributes = "" if system.is_defined(symbol) else " [ctor]"
        yield f"  op {name} : {' '.join([*listed[:-1], '->', listed[-1]])}{attributes} ."


def _equation(system: System, rule: Rule, sides: list[str]) -> str:
    if not isinstance(rule.lhs, App):
        raise cannot("Maude", "a variable as a left side", rule)
    bound = set(variables(rule.lhs))

    def require_bound(*terms: Term) -> None:
        for variable in variables(*terms):
            if variable not in bound:
                raise cannot("A Maude equation", f"the extra variable {variable.name}", rule)

    conditions = []
    for condition, left, right in zip(rule.conditions, sides[2::2], sides[3::2], strict=True):
        require_bound(condition.left)
        if condition.kind == "oriented":
            if not system.is_constructor_term(condition.right):
                raise cannot("Maude", "an oriented condition with a function on its right", rule)
            bound.update(variables(condition.right))
            conditions.append(
                f"{left} = {right}" if condition.right.ground else f"{right} := {left}"
            )
        else:
            require_bound(condition.right)
            differ = f"nrw.differ({left}, {right}) = nrw.yes"
            conditions.append(differ if condition.kind == "differ" else f"{left} = {right}")
    require_bound(rule.rhs)
    if not conditions:
        return f"  eq {sides[0]} = {sides[1]} ."
    return f"  ceq {sides[0]} = {sides[1]} if " + " /\\ ".join(conditions) + " ."
