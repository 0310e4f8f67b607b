"""Terms written `f(a, b)` and goals made of them, for all the languages of rewrite systems."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import TypeAlias

from nrw.errors import Notice
from nrw.languages.source import from_text
from nrw.languages.tokens import END, Cursor, Lexicon, Token
from nrw.rules.notation import Notation
from nrw.rules.query import Equation, Query
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Lit, Term, Var, fresh, prefix_text, symbols, variables
from nrw.terms.term import occurrences

Build: TypeAlias = Callable[[Token, tuple[Term, ...]], Term]
"""Makes a term from a name and its arguments, or raises an error at the name."""
Arities: TypeAlias = Mapping[str, list[int]]

QUOTED = r'"(?:[^"\\\n]|\\.)*+"'
UNCLOSED_QUOTE = {'"': 'this quoted name is never closed: expected "'}


def read_term(cursor: Cursor, build: Build, separators: tuple[str, ...] = (",",)) -> Term:
    """Read from tokens of the kinds `name` and `quoted`. With no separators, none is needed."""
    unfinished: list[tuple[Token, list[Term]]] = []
    while True:
        if cursor.token.kind not in ("name", "quoted"):
            if unfinished and not separators:
                raise cursor.expected(f"a term or {_closing(cursor, unfinished[-1][0])}")
            raise cursor.expected("a term like f(a, b)" if cursor.token.text == "(" else "a term")
        head = cursor.advance()
        if cursor.accept("(") and not cursor.accept(")"):
            unfinished.append((head, []))
            continue
        term = build(head, ())
        while unfinished and cursor.accept(")"):
            head, args = unfinished.pop()
            term = build(head, (*args, term))
        if not unfinished:
            return term
        unfinished[-1][1].append(term)
        if separators:
            if cursor.token.text not in separators:
                raise cursor.expected(f"',' or {_closing(cursor, unfinished[-1][0])}")
            cursor.advance()


def read_name(cursor: Cursor, wanted: str) -> Token:
    return cursor.advance() if cursor.token.kind == "quoted" else cursor.expect_kind("name", wanted)


def _closing(cursor: Cursor, head: Token) -> str:
    line = cursor.source.place(head.start).line
    here = line == cursor.source.place(cursor.token.start).line
    return f"the ')' that closes {head.text}(" + ("" if here else f" of line {line}")


def quote(name: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", name).replace("\n", r"\n") + '"'


def name_of(token: Token) -> str:
    if token.kind != "quoted":
        return token.text
    if token.text[0] == "|":
        return token.text[1:-1]
    return re.sub(r"\\(.)", lambda m: "\n" if m[1] == "n" else m[1], token.text[1:-1])


def count(number: int, noun: str = "argument") -> str:
    return f"{number or 'no'} {noun}{'' if number == 1 else 's'}"


def wrong_arity(name: str, known: list[int], given: int) -> str:
    wanted = " or ".join([*map(str, known[:-1]), count(known[-1])])
    return f"{name} takes {wanted}, but has {given or 'none'} here"


@lru_cache(maxsize=4)
def _arities(system: System) -> Arities:
    known: dict[str, list[int]] = {}
    for name, arity in dict.fromkeys([*system.signature, *symbols(*system.terms)]):
        known.setdefault(name, []).append(arity)
    return known


class PrefixNotation(Notation):
    """A subclass says how names are written, and which of them are unknowns."""

    can_read = True
    separators: tuple[str, ...] = (",",)

    def __init__(self) -> None:
        self._spelt: dict[str, str] = {}

    def is_plain(self, name: str) -> bool:
        """Whether a symbol's name reads back without quotes."""
        raise NotImplementedError

    def spell_variable(self, variable: Var) -> str:
        if not variable.serial:
            return variable.name
        return repr(variable) if variable.name.strip("_") else f"_G{variable.serial}"

    def lexicon(self, known: Arities) -> Lexicon:
        raise NotImplementedError

    def classify(self, cursor: Cursor, head: Token, args: tuple[Term, ...], known: Arities) -> Term:
        """The variable or the application that a name in a goal stands for."""
        raise NotImplementedError

    def doubt(self, term: App, known: Arities) -> str | None:
        """A warning about a symbol that is new in a goal, if it looks like a slip."""
        return None

    def _spell(self, term: Term) -> str:
        if isinstance(term, Var):
            return self.spell_variable(term)
        spelt = self._spelt.get(term.name)
        if spelt is None:
            name = repr(term.value) if isinstance(term, Lit) else term.name
            spelt = self._spelt[term.name] = name if self.is_plain(name) else quote(name)
        return spelt

    def prefix_spelling(self) -> Callable[[Term], str]:
        return self._spell

    def show(self, term: Term) -> str:
        return prefix_text(term, self._spell)

    def show_rule(self, rule: Rule) -> str:
        lone = [v for v, n in occurrences(*rule.terms).items() if n == 1 and v.name == "_"]
        return super().show_rule(rule.substituted(dict.fromkeys(lone, Var("_"))) if lone else rule)

    def read_term(self, text: str, system: System) -> tuple[System, Term]:
        reader = _GoalReader(self, text, "<term>", system)
        term = reader.term()
        reader.cursor.expect_kind(END, "the end of the term")
        return reader.warned_system(), term

    def read_query(self, text: str, system: System) -> Query:
        reader = _GoalReader(self, text, "<goal>", system)
        equations = [reader.equation()]
        while reader.cursor.accept("&"):
            equations.append(reader.equation())
        reader.cursor.expect_kind(END, "'&' or the end of the goal")
        used = variables(*(side for left, right, _ in equations for side in (left, right)))
        unknowns = tuple(v for v in used if not v.name.startswith("_"))
        return Query(reader.warned_system(), unknowns, tuple(equations))


class _GoalReader:
    def __init__(self, notation: PrefixNotation, text: str, name: str, system: System) -> None:
        self.notation, self.system, self.known = notation, system, _arities(system)
        source = from_text(text, name)
        self.cursor = Cursor(source, notation.lexicon(self.known).scan(source))
        self.new_symbols: dict[str, Notice | None] = {}

    def term(self) -> Term:
        return read_term(self.cursor, self._build, self.notation.separators)

    def equation(self) -> Equation:
        left = self.term()
        strict = self.cursor.accept("=:=")
        if not strict:
            self.cursor.expect("=", "'=:=' or '=', as a goal is an equation")
        return Equation(left, self.term(), strict)

    def warned_system(self) -> System:
        notices = list(filter(None, self.new_symbols.values()))
        if not notices:
            return self.system
        return replace(self.system, warnings=(*self.system.warnings, *notices))

    def _build(self, head: Token, args: tuple[Term, ...]) -> Term:
        term = self.notation.classify(self.cursor, head, args, self.known)
        if isinstance(term, Var):
            return fresh("_") if term.name == "_" else term
        if term.name in self.known:
            if len(args) not in self.known[term.name]:
                message = wrong_arity(head.text, self.known[term.name], len(args))
                raise self.cursor.error(message, head)
        elif term.name not in self.new_symbols:
            doubt = self.notation.doubt(term, self.known)
            notice = self.cursor.source.notice(doubt, head.start) if doubt else None
            self.new_symbols[term.name] = notice
        return term
