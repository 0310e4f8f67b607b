"""What the competitions' formats share: the notation of goals, the signature, and refusals."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, TypeAlias

from nrw.errors import Notice, NrwError, did_you_mean
from nrw.languages.rules import slips
from nrw.languages.rules.prefix import (
    QUOTED,
    UNCLOSED_QUOTE,
    Arities,
    PrefixNotation,
    name_of,
    quote,
    wrong_arity,
)
from nrw.languages.rules.sorts import variable_sorts, without_sorts
from nrw.languages.source import Source
from nrw.languages.tokens import Cursor, Lexicon, Token
from nrw.rules.language import PLAIN_RULES, Language
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import Declaration, System
from nrw.terms import App, Symbol, Term, Var

ConditionKind: TypeAlias = Literal["oriented", "join"] | None

MAX_ARITY = 100_000

THEORY = "equational theories are not supported"
REPLACEMENT_MAP = "context-sensitive rewriting with a replacement map is not supported"
RELATIVE = "relative rules are not supported"
HIGHER_ORDER = "higher-order rules are not supported"
SEVERAL_SYSTEMS = "commutation problems, which hold several systems, are not supported"
INFEASIBILITY = "the infeasibility question is left out; the rules are read"

_UNBOUND = re.compile(r"_(?:G?\d+)?")
_SYMBOL = re.compile(r'[^\s(),;"][^\s(),;]*')
_UNKNOWN = re.compile(r'[^\s(),;=&"][^\s(),;=&]*+')


def strategy_refusal(strategy: str) -> str:
    return (
        f"rewriting restricted to the strategy {strategy} is not supported;"
        " remove the restriction, and choose a strategy with --strategy"
    )


def condition_refusal(kind: str) -> str:
    return f"{kind} conditions are not supported, only oriented and join ones"


class ProblemNotation(PrefixNotation):
    """`f(a, x)`, where the unknowns are the names that are not in the signature."""

    arrow = "->"
    separators = (",", ";")

    def __init__(self, variable_letter: str = "x", bars: bool = False) -> None:
        """With `bars`, a name may be quoted as `|name|`."""
        super().__init__()
        self.variable_letter, self._bars = variable_letter, bars

    def is_plain(self, name: str) -> bool:
        return bool(_SYMBOL.fullmatch(name)) and not _UNBOUND.fullmatch(name)

    def spell_variable(self, variable: Var) -> str:
        name = super().spell_variable(variable)
        return name if _UNKNOWN.fullmatch(name) else quote(name)

    def lexicon(self, known: Arities) -> Lexicon:
        with_signs = (n for n in known if _SYMBOL.fullmatch(n) and not _UNKNOWN.fullmatch(n))
        return _goal_lexicon(tuple(with_signs), self._bars)

    def classify(self, cursor: Cursor, head: Token, args: tuple[Term, ...], known: Arities) -> Term:
        name = name_of(head)
        if name in known and (args or not _UNBOUND.fullmatch(head.text)):
            return App(name, args)
        if args:
            message = f"{head.text} is not in the signature, and an unknown takes no arguments"
            raise cursor.error(message + did_you_mean(name, known), head)
        return Var(name)


@lru_cache(maxsize=4)
def _goal_lexicon(with_signs: tuple[str, ...], bars: bool) -> Lexicon:
    """`=` and `&` end a name, except in the symbols that have them."""
    declared = [rf"{re.escape(name)}(?![^\s(),;])" for name in with_signs]
    kinds = {
        "quoted": QUOTED + (r"|\|[^|]*\|" if bars else ""),
        "name": "|".join([*declared, _UNKNOWN.pattern]),
        "sign": "[(),;&]|=:=|==?",
    }
    return Lexicon(kinds, faults=UNCLOSED_QUOTE)


@dataclass
class Problem:
    """A system that is being read."""

    notation: ProblemNotation = field(default_factory=ProblemNotation)
    declarations: dict[Symbol, Declaration] = field(default_factory=dict)
    arities: dict[str, list[int]] = field(default_factory=dict)
    rules: list[slips.Written] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    sorts_hold: bool = True

    def declare(self, name: str, declared: Declaration, source: Source, offset: int) -> None:
        symbol = name, len(declared.argument_sorts)
        if symbol not in self.declarations:
            self.declarations[symbol] = declared
            self.arities.setdefault(name, []).append(symbol[1])
        elif self.declarations[symbol][:2] != declared[:2]:
            message = f"{name} is declared again with other sorts, and is read as one symbol"
            self._drop_sorts(message, source, offset)

    def declare_arity(self, name: str, digits: str, source: Source, offset: int) -> None:
        if not re.fullmatch("[0-9]{1,9}", digits) or int(digits) > MAX_ARITY:
            message = f"expected the arity of {name}, a number up to {MAX_ARITY:,}"
            raise source.error(message, offset)
        self.declare(name, Declaration((None,) * int(digits)), source, offset)

    def application(self, name: str, args: tuple[Term, ...], source: Source, offset: int) -> App:
        """The term, if its symbol is declared with this arity or not at all."""
        if name in self.arities and len(args) not in self.arities[name]:
            raise source.error(wrong_arity(name, self.arities[name], len(args)), offset)
        return App(name, args)

    def symbol_or_variable(self, cursor: Cursor, head: Token, args: tuple[Term, ...]) -> Term:
        """For the formats in which every name that is not declared is a variable."""
        name = name_of(head)
        if name in self.arities:
            return self.application(name, args, cursor.source, head.start)
        if args:
            message = f"{name} has arguments but is not declared{did_you_mean(name, self.arities)}"
            raise cursor.error(message, head)
        return Var(name)

    def add_rule(
        self, lhs: Term, rhs: Term, conditions: list[Condition], source: Source, offset: int
    ) -> None:
        rule = Rule(lhs, rhs, tuple(conditions), source.place(offset))
        self.rules.append(slips.Written(rule, source, offset))

    def check_sorts(self, terms: tuple[Term, ...], source: Source, offset: int) -> None:
        try:
            variable_sorts(terms, self.declarations)
        except NrwError as error:
            self._drop_sorts(error.message, source, offset)

    def _drop_sorts(self, why: str, source: Source, offset: int) -> None:
        """Sorts that the rules break would make the analyses unsound."""
        if self.sorts_hold:
            self.notices.append(source.notice(f"{why}; all sorts are ignored", offset))
        self.sorts_hold = False

    def system(
        self, source: Source, *warnings: Iterator[Notice], language: Language = PLAIN_RULES
    ) -> System:
        if any(declared.sort for declared in self.declarations.values()):
            for rule, written_in, start in self.rules:
                self.check_sorts(rule.terms, written_in, start)
        return System(
            [written.rule for written in self.rules],
            tuple(self.terms),
            self.notation,
            language,
            declarations=self.declarations if self.sorts_hold else without_sorts(self.declarations),
            name=source.name,
            warnings=slips.first_warnings(
                iter(self.notices), slips.mixed_arities(self.rules), *warnings
            ),
        )
