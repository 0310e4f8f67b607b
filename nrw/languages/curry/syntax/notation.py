"""Curry programs as systems, and the goals and terms that go with them."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, partial

from nrw.languages.curry.builtins.functions import FUNCTIONS, SHOW, about_types
from nrw.languages.curry.builtins.values import string_term
from nrw.languages.curry.language import CURRY
from nrw.languages.curry.syntax.linking import Goal, Linker
from nrw.languages.curry.syntax.module_parser import parse_goal
from nrw.languages.curry.syntax.modules import load_modules
from nrw.languages.curry.syntax.printing import Printer
from nrw.languages.curry.syntax.tree import tuple_name
from nrw.languages.source import Source, from_text
from nrw.rules.notation import Notation
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Term


def read(source: Source) -> System:
    linker = Linker(load_modules(source))
    names = [n for function, helpers in linker.helpers.items() for n in (function, *helpers)]
    notation = CurryNotation(linker)
    declarations = linker.names.declarations
    return System(
        [rule for name in names for rule in linker.rules[name]],
        notation=notation,
        language=CURRY,
        declarations=declarations,
        library=linker.library,
        functions={**FUNCTIONS, **about_types(declarations), SHOW: partial(_show, notation)},
        rigid=frozenset(linker.rigid),
        name=source.name,
        warnings=list(dict.fromkeys(linker.warnings)),
    )


def _show(notation: Notation, value: Term) -> Term:
    return string_term(notation.show(value))


class CurryNotation(Notation):
    arrow = "="
    numbers_rules = False
    can_read = True
    variable_letter = "x"

    def __init__(self, linker: Linker) -> None:
        self.linker = linker

    @cached_property
    def _printer(self) -> Printer:
        return Printer(self.linker.names)

    def show(self, term: Term) -> str:
        return self._printer.term(term)

    def show_rule(self, rule: Rule) -> str:
        return self._printer.rule(rule)

    def show_disequality(self, left: Term, right: Term) -> str:
        return self._printer.disequality(left, right)

    def tuple_name(self, length: int) -> str:
        return tuple_name(length)

    def show_open_call(self, call: App) -> str:
        unknowns = ", ".join(map(self.show, call.args))
        return f"{self.show(call)} where {unknowns} free" if unknowns else self.show(call)

    def read_term(self, text: str, system: System) -> tuple[System, Term]:
        system, goal = self._read(from_text(text, "<term>"), system)
        return system, goal.term

    def read_query(self, text: str, system: System) -> Query:
        system, goal = self._read(from_text(text, "<goal>"), system)
        reported = tuple(unknown for unknown in goal.unknowns if not unknown.name.startswith("_"))
        return CURRY.with_expression(Query(system, reported), goal.term)

    def _read(self, source: Source, system: System) -> tuple[System, Goal]:
        linker = self.linker.fork()
        goal = linker.goal(parse_goal(source, linker.names.modules[0].miscased), source)
        linker.refuse_unsupported(goal.term)
        notation = CurryNotation(linker)
        extended = replace(
            system,
            rules=(*system.rules, *goal.rules),
            notation=notation,
            declarations={**system.declarations, **linker.names.declarations},
            library={**linker.library, **system.library},
            rigid=system.rigid | linker.rigid,
        )
        return extended, goal
