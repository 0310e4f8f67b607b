"""KiTES: rules `f(X, a) --> g(X)`, with `#include` and `#instance`."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

from nrw.errors import did_you_mean
from nrw.languages.rules import slips
from nrw.languages.rules.prefix import (
    QUOTED,
    UNCLOSED_QUOTE,
    Arities,
    PrefixNotation,
    name_of,
    read_term,
)
from nrw.languages.source import LIBRARY, Source
from nrw.languages.tokens import END, Cursor, Lexicon, Token
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Term, Var, fresh

_LETTER = r"[\w'′\u0300-\u036f]"
NAME = re.compile(rf"\w{_LETTER}*+(?:-{_LETTER}++)*+")
_BUNDLED = LIBRARY / "kites"

_LEXICON = Lexicon(
    {
        "name": NAME.pattern,
        "sign": r"[()&]|=:=|==?",
        "arrow": r"--?>|[→⟶]",
        "quoted": QUOTED,
        "include": r"""#include\b[ \t]*+(?:"[^"\n]*"|<[^>\n]*>|(?:(?!//|/\*)[^\s,])*+)""",
        "instance": r"#instance\b",
    },
    skip=r"[\s,]++|//.*+|/\*(?s:.*?)\*/",
    faults={
        r"/\*": "this comment is never closed: expected */",
        "#": "expected #include or #instance; a comment starts with //",
        "%|--(?!-*>)": "unexpected character; a comment starts with //, and the arrow is -->",
        r"[.;]\s*$|[.;][ \t]*\n": "unexpected character: nothing ends a rule",
        **UNCLOSED_QUOTE,
    },
)


def is_variable_name(name: str) -> bool:
    return name[0] == "_" or name[0].isupper()


class KitesNotation(PrefixNotation):
    """Capitalised names are variables, and commas are white space."""

    name_letters = r"\w'-"
    separators = ()

    def is_plain(self, name: str) -> bool:
        return bool(NAME.fullmatch(name)) and not is_variable_name(name) and "′" not in name

    def spell_variable(self, variable: Var) -> str:
        name = super().spell_variable(variable)
        if name == "..." or (NAME.fullmatch(name) and is_variable_name(name)):  # An abridged part.
            return name
        return "_" + re.sub(r"\W", lambda odd: f"'{ord(odd[0])}'", name)

    def lexicon(self, known: Arities) -> Lexicon:
        return _LEXICON

    def classify(self, cursor: Cursor, head: Token, args: tuple[Term, ...], known: Arities) -> Term:
        return _build(cursor, head, args)

    def doubt(self, term: App, known: Arities) -> str | None:
        if not term.args and slips.VARIABLE_LIKE.fullmatch(term.name):
            return f"{term.name} is a constant; for an unknown, write {term.name.capitalize()}"
        hint = did_you_mean(term.name, known) if len(term.name) > 1 else ""
        if hint and (term.args or len(term.name) > 3):
            return f"{term.name} is in no rule, so it is a constructor{hint}"
        return None


def _build(cursor: Cursor, head: Token, args: tuple[Term, ...]) -> Term:
    if head.kind == "quoted":
        return App(name_of(head), args)
    name = head.text.replace("′", "'")
    if not is_variable_name(name):
        return App(name, args)
    if args:
        message = f"{name} is a variable and takes no arguments; a function starts in lower case"
        raise cursor.error(message, head)
    return fresh("_") if name == "_" else Var(name)


def read(source: Source) -> System:
    rules: list[slips.Written] = []
    instances = _read_file(source, rules, {source.path})
    warnings = slips.first_warnings(
        slips.lone_variables(rules, "; start its name with _ if that is meant"),
        slips.dropped_variables(rules),
        slips.mixed_arities(rules),
        slips.constants_like_variables(rules, "write {capital}"),
        slips.extended_library(rules),
    )
    return System(
        [written.rule for written in rules],
        tuple(instances),
        KitesNotation(),
        name=source.name,
        warnings=warnings,
    )


def _read_file(source: Source, rules: list[slips.Written], seen: set[object]) -> list[Term]:
    """Add a file's rules, with those it includes in their place, and give its own instances."""
    cursor = Cursor(source, _LEXICON.scan(source))
    term = partial(read_term, cursor, partial(_build, cursor), ())
    instances: list[Term] = []
    while (first := cursor.token).kind != END:
        if first.kind == "include":
            included = _included(source, cursor.advance())
            if included.path not in seen:
                seen.add(included.path)
                _read_file(included, rules, seen)
        elif cursor.accept("#instance"):
            instances.append(term())
        elif first.text == ")":
            raise cursor.error("expected a rule, found a ')' that closes nothing")
        else:
            lhs = term()
            cursor.expect_kind("arrow", "'-->' after the left side of a rule")
            rule = Rule(lhs, term(), place=source.place(first.start))
            rules.append(slips.Written(rule, source, first.start))
    return instances


def _included(source: Source, directive: Token) -> Source:
    written = directive.text.removeprefix("#include").lstrip()
    name, start = written.strip('"<>').replace("\\", "/"), directive.end - len(written)
    if not name:
        raise source.error("expected the name of a file after #include", start)
    bundled = name.lower().removeprefix("./").removeprefix("lib/").removesuffix(".trs") + ".trs"
    found = source.include([name, f"{name}.trs"], start)
    found = found or replace(source, folder=None).include([bundled], start, _BUNDLED)
    if found is None:
        hint = did_you_mean(bundled, (path.name for path in _BUNDLED.iterdir()))
        raise source.error(f"cannot find {name} beside this file or in the library{hint}", start)
    return found
