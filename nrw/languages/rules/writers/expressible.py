"""Questions that several writers ask before they write."""

from __future__ import annotations

from nrw.errors import NrwError
from nrw.languages.rules.writers.names import all_symbols
from nrw.rules.rule import Rule
from nrw.rules.system import System


def cannot(target: str, feature: str, rule: Rule) -> NrwError:
    return NrwError(f"{target} cannot express {feature}", rule.place)


def condition_kind(system: System, target: str) -> str | None:
    """`oriented` or `join`, for a format that has one kind for all its conditions."""
    kind = None
    for rule in system.rules:
        for condition in rule.conditions:
            if condition.kind == "differ":
                raise cannot(target, "the condition <>", rule)
            if kind not in (None, condition.kind):
                raise cannot(target, "oriented and join conditions in one system", rule)
            kind = condition.kind
    return kind


def sorts(system: System) -> list[str]:
    """The sorts in order of appearance, or none unless every symbol has all of its own."""
    found: dict[str, None] = {}
    for symbol in all_symbols(system):
        declared = system.declarations.get(symbol)
        for sort in (*declared.argument_sorts, declared.sort) if declared else (None,):
            if sort is None:
                return []
            found[sort] = None
    return list(found)
