"""Prolog's goals, and answers as `writeq` prints them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from nrw.languages.prolog.builtins.errors import IsoError
from nrw.languages.prolog.builtins.operators import ARGUMENT
from nrw.languages.prolog.builtins.reflection import is_built_in
from nrw.languages.prolog.builtins.registry import Program
from nrw.languages.prolog.builtins.writer import Style, symbol_text, term_text
from nrw.languages.prolog.syntax.bodies import as_goal
from nrw.languages.prolog.syntax.parser import Parser
from nrw.languages.source import from_text
from nrw.rules.control import TRUE, arguments, conjuncts
from nrw.rules.notation import Notation
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import Symbol, Term, Var, variables

_RIGHT_OF_EQUALS = 699


class PrologNotation(Notation):
    arrow = ":-"
    rule_word = "clause"
    can_read = True

    def __init__(self, program: Program) -> None:
        self.program = program
        self._style = Style(program.operators)

    def show(self, term: Term) -> str:
        return term_text(term, self._style)

    def show_binding(self, term: Term) -> str:
        return term_text(term, self._style, _RIGHT_OF_EQUALS)

    def _argument(self, term: Term) -> str:
        return term_text(term, self._style, ARGUMENT)

    def show_rule(self, rule: Rule) -> str:
        # The reader makes nameless variables for `_`, and for the lists of a grammar rule.
        unnamed = [variable for variable in variables(*rule.terms) if variable.serial]
        numbers = count()
        rule = rule.substituted(
            {v: Var("_" if v.name == "_" else f"_{v.name}{next(numbers)}") for v in unnamed}
        )
        body = ", ".join(map(self._argument, conjuncts(rule.rhs)))
        return self._argument(rule.lhs) + ("." if rule.rhs == TRUE else f" :- {body}.")

    def show_disequality(self, left: Term, right: Term) -> str:
        return f"dif({self._argument(left)}, {self._argument(right)})"

    def show_goal(self, parts: Sequence[Term]) -> str:
        return ", ".join(map(self.show, parts)) or "true"

    def show_symbol(self, symbol: Symbol) -> str:
        return symbol_text(symbol)

    def is_reserved(self, symbol: Symbol) -> bool:
        return is_built_in(self.program, symbol)

    def read_term(self, text: str, system: System) -> tuple[System, Term]:
        return system, Parser(from_text(text, "<term>"), self.program).read_all()

    def read_query(self, text: str, system: System) -> Query:
        source = from_text(text, "<goal>")
        parser = Parser(source, self.program)
        term = parser.read_all()
        try:
            goal = as_goal(prompted[0] if (prompted := arguments(term, "?-", 1)) else term)
        except IsoError as error:
            raise source.error(f"this is not a goal ({error.message})", 0) from None
        unknowns = tuple(v for name, v in parser.variables.items() if not name.startswith("_"))
        return Query(system, unknowns, expression=goal)
