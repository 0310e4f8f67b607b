"""How a system's terms and goals are read and printed. Each language has a subclass."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from nrw.errors import NrwError
from nrw.rules.rule import RELATIONS, Rule
from nrw.terms import App, Symbol, Term

if TYPE_CHECKING:
    from nrw.rules.query import Query
    from nrw.rules.system import System


class Notation:
    """The notation of rules built in Python: it prints `f(a, X)` and reads nothing."""

    arrow = "-->"
    rule_word = "rule"
    numbers_rules = True
    """Whether the rules stand in the user's text one by one, so that a trace can count them."""
    can_read = False
    variable_letter = "X"
    """Starts the name of a variable that nrw makes up."""
    name_letters = r"\w'"
    """Those of a name that needs no quotes, as the inside of a regular expression's `[...]`."""

    def show(self, term: Term) -> str:
        return str(term)

    def show_binding(self, term: Term) -> str:
        """The term as the right side of `X = ...`."""
        return self.show(term)

    def prefix_spelling(self) -> Callable[[Term], str] | None:
        """If `show` is `prefix_text`, the `spell` that it passes."""
        return None

    def show_rule(self, rule: Rule) -> str:
        conditions = " and ".join(
            f"{self.show(c.left)} {RELATIONS[c.kind]} {self.show(c.right)}" for c in rule.conditions
        )
        text = f"{self.show(rule.lhs)} {self.arrow} {self.show(rule.rhs)}"
        return f"{text} if {conditions}" if conditions else text

    def show_disequality(self, left: Term, right: Term) -> str:
        return f"dif({self.show(left)}, {self.show(right)})"

    def tuple_name(self, length: int) -> str:
        """Of the tuples in a disequality that is about several unknowns at once."""
        return "f"

    def show_goal(self, parts: Sequence[Term]) -> str:
        """A goal in a trace: its equations, each a relation over two sides, or its other parts."""
        return " & ".join(
            f" {part.name} ".join(map(self.show, part.args))
            if isinstance(part, App) and part.name in RELATIONS.values() and len(part.args) == 2
            else self.show(part)
            for part in parts
        )

    def show_open_call(self, call: App) -> str:
        """The goal that asks for a call whose arguments are all unknowns."""
        return self.show(call)

    def show_symbol(self, symbol: Symbol) -> str:
        return f"{symbol[0]}/{symbol[1]}"

    def is_reserved(self, symbol: Symbol) -> bool:
        """Whether the language has taken the name, so that no predicate may be added under it."""
        return False

    def read_term(self, text: str, system: System) -> tuple[System, Term]:
        """The term, and the system with any rules that the term itself brought."""
        raise NrwError(f"{system.name} has no notation to read a term in")

    def read_query(self, text: str, system: System) -> Query:
        raise NrwError(f"{system.name} has no notation to read a goal in")
