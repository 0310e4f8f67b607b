"""REC, the many-sorted specifications of the Rewrite Engines Competition."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from nrw.errors import did_you_mean
from nrw.languages.rules.prefix import read_term
from nrw.languages.rules.problems import Problem, ProblemNotation
from nrw.languages.rules.slips import MAX_WARNINGS
from nrw.languages.source import Source
from nrw.languages.tokens import END, Cursor, Lexicon, Token
from nrw.rules.language import Language
from nrw.rules.rule import Condition
from nrw.rules.system import Declaration, System
from nrw.terms import Term, Var

_SECTIONS = ("SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "END-SPEC")
_LETTER = r"""[\w'"]"""
_LEXICON = Lexicon(
    {
        "sign": r"[(),;:=]|<>|≠",
        "keyword": rf"(?:REC-SPEC|{'|'.join(_SECTIONS)}|and-if)(?!{_LETTER})",
        "meta": rf"META(?!{_LETTER})(?s:.*?)(?:END-META|(?=END-SPEC)|\Z)",
        "name": rf"\w{_LETTER}*+",
        "arrow": r"-?->|[→⟶]",
    },
    skip=r"\s++|[#%].*+",
)
_IMPORTS_IN_COMMENT = re.compile(r"[ \t]*#[ \t]*imports[ \t]")


class Rec(Language):
    promises_confluence = True
    default_reduction = "leftmost-innermost"


def read(source: Source) -> System:
    reader = _Reader(source)
    reader.read_file(source)
    return reader.problem.system(source, language=Rec())


class _Reader:
    """One specification and its imports, which share their declarations."""

    def __init__(self, source: Source) -> None:
        self.problem = Problem(ProblemNotation(variable_letter="X"))
        self.seen = {source.path}
        self.variables: set[str] = set()
        self.undeclared: set[str] = set()

    def read_file(self, source: Source) -> None:
        cursor = Cursor(source, _LEXICON.scan(source))
        for imported in _imports(cursor):
            if imported.path not in self.seen:
                self.seen.add(imported.path)
                self.read_file(imported)
        own_variables: set[str] = set()
        while not cursor.accept("END-SPEC"):
            if cursor.token.text not in _SECTIONS:
                raise cursor.expected(f"{', '.join(_SECTIONS[:-1])} or END-SPEC")
            section = cursor.advance().text
            while cursor.token.kind not in ("keyword", END):
                self.read_entry(section, cursor, own_variables)
        cursor.expect_kind(END, "nothing after END-SPEC")

    def read_entry(self, section: str, cursor: Cursor, own_variables: set[str]) -> None:
        source, start = cursor.source, cursor.token.start
        term = partial(read_term, cursor, partial(self.build, source, own_variables), (",", ";"))
        if cursor.token.kind == "meta":
            cursor.advance()
            message = "the META program is not run, so what it would add to this section is missing"
            if section != "EVAL":
                raise source.error(f"a META program in {section} is not supported", start)
            self.problem.notices.append(source.notice(message, start))
        elif section == "SORTS":
            cursor.expect_kind("name", "a sort")
        elif section == "VARS":
            names = [cursor.expect_kind("name", "a variable").text, *_names(cursor)]
            cursor.expect(":", "':' and the sort of the variables")
            cursor.expect_kind("name", "a sort")
            own_variables.update(names)
            self.variables.update(names)
        elif section == "RULES":
            lhs = term()
            if not cursor.accept("="):
                cursor.expect_kind("arrow", "'->' after the left side of a rule")
            rhs = term()
            conditions: list[Condition] = []
            while _starts_condition(cursor, "and-if" if conditions else "if"):
                left, differs = term(), cursor.accept("<>") or cursor.accept("≠")
                if not differs:
                    cursor.expect("=", "'=' or '<>' in a condition")
                conditions.append(Condition(left, term(), "differ" if differs else "join"))
            self.problem.add_rule(lhs, rhs, conditions, source, start)
        elif section == "EVAL":
            self.problem.terms.append(term())
            self.problem.check_sorts((self.problem.terms[-1],), source, start)
        else:
            name = cursor.expect_kind("name", "the name of a symbol").text
            cursor.expect(":", f"':' and the sorts of {name}")
            arguments = tuple(_names(cursor))
            cursor.expect_kind("arrow", "a sort or '->'")
            sort = cursor.expect_kind("name", "a sort").text
            self.problem.declare(
                name, Declaration(arguments, sort, section == "CONS"), source, start
            )

    def build(
        self, source: Source, own_variables: set[str], head: Token, args: tuple[Term, ...]
    ) -> Term:
        name, known = head.text, self.problem.arities
        if not args and (name in own_variables or (name in self.variables and name not in known)):
            return Var(name)
        if name not in known and name not in self.undeclared:
            self.undeclared.add(name)
            if len(self.undeclared) <= MAX_WARNINGS:
                hint = did_you_mean(name, [*known, *sorted(self.variables)])
                message = f"{name} is not declared, and is read as a symbol{hint}"
                self.problem.notices.append(source.notice(message, head.start))
                self.problem.sorts_hold = False
        return self.problem.application(name, args, source, head.start)


def _names(cursor: Cursor) -> Iterator[str]:
    while cursor.token.kind == "name":
        yield cursor.advance().text


def _starts_condition(cursor: Cursor, keyword: str) -> bool:
    """`if(` starts the next rule instead, since no term starts with a bracket."""
    return cursor.token.text == keyword and cursor.peek().text != "(" and cursor.accept(keyword)


def _imports(cursor: Cursor) -> Iterator[Source]:
    """Read the first line, and the files that it names."""
    source = cursor.source
    cursor.expect("REC-SPEC")
    title = cursor.expect_kind("name", "the name of the specification")
    if cursor.accept(":"):
        while cursor.token.kind == "name":
            name = cursor.advance()
            found = _find(source, name.text, name.start)
            if found is None:
                raise cursor.error(f"cannot find {name.text.lower()}.rec beside this file", name)
            yield found
    elif not source.depth and (comment := _IMPORTS_IN_COMMENT.match(source.text, title.end)):
        # The collection's shared parts say only in a comment what they need to stand alone.
        for word in re.findall(r"\w+", source.text[comment.end() :].partition("\n")[0]):
            if found := _find(source, word, comment.end()):
                yield found


def _find(source: Source, name: str, offset: int) -> Source | None:
    stems = (name.lower(), name, name.upper())
    return source.include([stem + end for end in (".rec", ".REC") for stem in stems], offset)
