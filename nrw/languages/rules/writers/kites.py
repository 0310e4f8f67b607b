"""KiTES, in one file with all that it includes."""

from __future__ import annotations

from collections.abc import Iterator

from nrw.languages.rules.kites import KitesNotation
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
from nrw.rules.system import System
from nrw.terms import Term, Var

_NOTATION = KitesNotation()


def lines(system: System) -> Iterator[str]:
    names = distinct(all_symbols(system), _NOTATION.is_plain, _lower_case)

    def written(*terms: Term) -> list[str]:
        return texts(terms, names, distinct(all_variables(*terms), _is_variable, capitalised))

    yield from renamings("//", names)
    if sorts(system):
        yield "// The sorts are left out: KiTES has none."
    for rule in system.rules:
        if rule.conditions:
            raise cannot("KiTES", "conditional rules", rule)
        yield " --> ".join(written(*rule.terms))
    for term in system.terms:
        yield f"#instance {written(term)[0]}"


def _is_variable(name: str) -> bool:
    return (
        name not in ("_", "...") and name.isascii() and _NOTATION.spell_variable(Var(name)) == name
    )


def _lower_case(name: str) -> str:
    word = alphanumeric(name)
    return word[0].lower() + word[1:]
