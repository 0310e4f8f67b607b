"""The rules of one list of declarations, gathered function by function."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from nrw.errors import Notice, did_you_mean
from nrw.languages.curry.syntax import tree
from nrw.languages.curry.syntax.tree import Clause, Type
from nrw.languages.source import Source

_DEFAULT = "'default"


class Definition(NamedTuple):
    """An external function has no clauses."""

    at: int
    arity: int
    clauses: list[Clause]
    defaults: list[Clause]
    type: Type | None


def definitions(
    declarations: Iterable[object], source: Source, warnings: list[Notice]
) -> dict[str, Definition]:
    declared = list(declarations)
    types = {n.text: d.type for d in declared if isinstance(d, tree.Signature) for n in d.names}
    found: dict[str, Definition] = {}
    previous = ""
    for declaration in declared:
        if isinstance(declaration, tree.External):
            for external in declaration.names:
                found[external.text] = Definition(external.at, 0, [], [], None)
        elif isinstance(declaration, Clause):
            name, arity = declaration.name.removesuffix(_DEFAULT), len(declaration.patterns)
            if name not in found:
                found[name] = Definition(declaration.at, arity, [], [], types.get(name))
            elif arity != found[name].arity:
                raise source.error(
                    f"this rule of {name} has {count(arity, 'argument')}, but the one on line "
                    f"{source.place(found[name].at).line} has {found[name].arity}",
                    declaration.at,
                )
            elif name == declaration.name:
                warnings += _slips(declaration, found[name], previous, source)
            rules = found[name].clauses if name == declaration.name else found[name].defaults
            rules.append(declaration)
            previous = name
    for name, definition in found.items():
        if definition.defaults and not definition.clauses:
            hint = did_you_mean(name, found.keys() - {name})
            raise source.error(f"{name} has a default rule and no other{hint}", definition.at)
    return found


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _slips(clause: Clause, earlier: Definition, previous: str, source: Source) -> list[Notice]:
    if previous != clause.name:
        message = (
            f"{clause.name} also has rules from line {source.place(earlier.at).line}; "
            "all of them make one function"
        )
    elif _catches_all(clause) and any(map(_tests_number, earlier.clauses[-1:])):
        message = (
            f"this rule of {clause.name} also applies where the one before it does, since Curry "
            "tries every rule; for the first match only, use guards or case"
        )
    else:
        return []
    return [source.notice(message, clause.at)]


def _catches_all(clause: Clause) -> bool:
    return clause.body.branches[0][0] is None and all(map(is_variable, clause.patterns))


def _tests_number(clause: Clause) -> bool:
    return any(isinstance(p, tree.Constant) and isinstance(p.value, int) for p in clause.patterns)


def is_variable(pattern: tree.Expr) -> bool:
    if isinstance(pattern, tree.Name):
        return not pattern.is_constructor and not pattern.qualifier
    return isinstance(pattern, tree.Wildcard)
