"""WST and COPS, the older format of the competitions: `(VAR x y) (RULES l -> r ...)`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from nrw.errors import did_you_mean
from nrw.languages.rules import problems, slips
from nrw.languages.rules.prefix import QUOTED, UNCLOSED_QUOTE, Build, name_of, read_name, read_term
from nrw.languages.rules.problems import ConditionKind, Problem
from nrw.languages.source import Source
from nrw.languages.tokens import END, Cursor, Lexicon, Token, bracket_end
from nrw.rules.rule import Condition
from nrw.rules.system import Declaration, System
from nrw.terms import App, Term, Var

NAME = re.compile(r'(?:(?!-?->|==)[^\s(),"|→⟶])++')

_LEXICON = Lexicon(
    {
        # No term starts with a bracket, so a sign just before one is a function symbol.
        "name": rf"(?:->|==|\|++)(?=\()|{NAME.pattern}",
        "sign": r"[(),|]|==|-><-|(?:->|→)=(?!\()",
        "arrow": r"-?->|[→⟶]",
        "quoted": QUOTED,
    },
    faults=UNCLOSED_QUOTE,
)
_READ = ("VAR", "SIG", "RULES", "CONDITIONTYPE", "STRATEGY", "THEORY", "PROBLEM", "CONDITION")
_REFUSED = {
    "EQUATIONS": problems.THEORY,
    "REPLACEMENT-MAP": problems.REPLACEMENT_MAP,
    "FUN": problems.HIGHER_ORDER,
}
_OPENING = re.compile(r"\s*+(?:(\()\s*+([^\s()]*+)|\Z)")
_LATER_SECTION = re.compile(rf"\((?:{'|'.join([*_READ, *_REFUSED])})\s|\Z")


def read(source: Source) -> System:
    problem = Problem()
    declared: set[str] | None = None
    kind: ConditionKind = None
    rule_sections = []
    for keyword, cursor in _sections(source, problem):
        if keyword == "VAR":
            declared = (declared or set()) | _variables(cursor)
        elif keyword == "SIG":
            _signature(cursor, problem)
        elif keyword == "RULES":
            rule_sections.append(cursor)
        elif keyword == "CONDITIONTYPE":
            kind = _condition_kind(cursor)
        else:
            _restriction(keyword, cursor, problem)
    if not rule_sections:
        raise source.error("expected a (RULES ...) section", len(source.text.rstrip()))
    for cursor in rule_sections:
        if source.name.lower().endswith(".srs") or (declared is None and _starts_word(cursor)):
            _string_rules(cursor, problem)
        elif declared is None and any(d.sort for d in problem.declarations.values()):
            _rules(cursor, partial(problem.symbol_or_variable, cursor), problem, kind)
        else:
            _rules(cursor, partial(_build, cursor, problem, declared or set()), problem, kind)
    undeclared = slips.constants_like_variables(
        problem.rules, "list {name} in (VAR ...)", problem.arities
    )
    return problem.system(source, slips.lone_variables(problem.rules, ""), undeclared)


def _sections(source: Source, problem: Problem) -> Iterator[tuple[str, Cursor]]:
    """The sections that matter. The format lets any other hold a comment."""
    text, start = source.text, 0
    while True:
        opening = _OPENING.match(text, start)
        if opening is None:
            raise Cursor(source, _LEXICON.scan(source, start)).expected(
                "a section like (RULES ...)"
            )
        if not opening[1]:
            return
        keyword, end = opening[2], bracket_end(text, opening.start(1), "(", ")")
        if keyword in _REFUSED:
            raise source.error(_REFUSED[keyword], opening.start(2))
        if keyword in _READ:
            yield keyword, Cursor(source, _LEXICON.scan(source, opening.end()))
        elif keyword != "COMMENT" and (hint := did_you_mean(keyword.upper(), _READ)):
            message = f"the section {keyword} is taken for a comment{hint}"
            problem.notices.append(source.notice(message, opening.start(2)))
        if keyword == "COMMENT" and (end is None or not _OPENING.match(text, end)):
            # Prose has brackets that do not pair up.
            end = next(_LATER_SECTION.finditer(text, opening.end())).start()
        if end is None and keyword != "RULES":
            raise source.error("this '(' is never closed: expected ')'", opening.start(1))
        start = len(text) if end is None else end  # Reading the rules finds the exact place.


def _variables(cursor: Cursor) -> set[str]:
    names = set()
    while cursor.token.text != ")":
        names.add(name_of(read_name(cursor, "a variable or ')'")))
        cursor.accept(",")
    return names


def _signature(cursor: Cursor, problem: Problem) -> None:
    while cursor.token.text != ")":
        cursor.expect("(", "a declaration such as (f 2), or ')'")
        head, words = read_name(cursor, "the name of a symbol"), []
        while cursor.token.kind == "name":
            words.append(cursor.advance())
        if len(words) == 1 and cursor.token.text == ")":
            problem.declare_arity(name_of(head), words[0].text, cursor.source, words[0].start)
        else:
            cursor.expect_kind("arrow", "an arity, or sorts with '->'")
            sorts = Declaration(tuple(w.text for w in words), read_name(cursor, "a sort").text)
            problem.declare(name_of(head), sorts, cursor.source, head.start)
        cursor.expect(")")


def _condition_kind(cursor: Cursor) -> ConditionKind:
    token = cursor.expect_kind("name", "ORIENTED or JOIN")
    if token.text.upper() not in ("ORIENTED", "JOIN"):
        raise cursor.error(problems.condition_refusal(token.text), token)
    return "join" if token.text.upper() == "JOIN" else "oriented"


def _restriction(keyword: str, cursor: Cursor, problem: Problem) -> None:
    """Refuse a section that would change what the rules mean."""
    if keyword == "CONDITION":
        problem.notices.append(cursor.source.notice(problems.INFEASIBILITY, cursor.token.start))
        return
    cursor.accept("(")
    word = cursor.token.text.upper()
    if word in (")", "FULL", "INFEASIBILITY"):
        return
    if cursor.token.kind != "name":
        raise cursor.expected(f"a name after {keyword}")
    if keyword == "THEORY":
        raise cursor.error(f"this declares the theory {word}: {problems.THEORY}")
    if keyword == "PROBLEM":
        unknown = f"the problem {word} is not supported"
        raise cursor.error(problems.SEVERAL_SYSTEMS if word == "COMMUTATION" else unknown)
    if word == "CONTEXTSENSITIVE":
        raise cursor.error(f"{word}: {problems.REPLACEMENT_MAP}")
    raise cursor.error(problems.strategy_refusal(word))


def _build(
    cursor: Cursor, problem: Problem, declared: set[str], head: Token, args: tuple[Term, ...]
) -> Term:
    name = name_of(head)
    if name not in declared:
        return problem.application(name, args, cursor.source, head.start)
    if args:
        raise cursor.error(f"the variable {name} has arguments: {problems.HIGHER_ORDER}", head)
    return Var(name)


def _arrow(cursor: Cursor) -> None:
    if cursor.token.text in ("->=", "→="):
        raise cursor.error(f"->= marks a relative rule: {problems.RELATIVE}")
    cursor.expect_kind("arrow", "'->' after the left side of a rule")


def _more_rules(cursor: Cursor) -> bool:
    if cursor.token.kind == END or cursor.token.text == "(":
        raise cursor.expected("a rule, or the ')' that closes (RULES")
    return cursor.token.text != ")"


def _rules(cursor: Cursor, build: Build, problem: Problem, kind: ConditionKind) -> None:
    while _more_rules(cursor):
        start, lhs = cursor.token.start, read_term(cursor, build)
        _arrow(cursor)
        rhs = read_term(cursor, build)
        conditions: list[Condition] = []
        while cursor.accept("," if conditions else "|"):
            conditions.append(_condition(cursor, build, kind))
        cursor.accept(",")
        problem.add_rule(lhs, rhs, conditions, cursor.source, start)


def _condition(cursor: Cursor, build: Build, kind: ConditionKind) -> Condition:
    left, sign = read_term(cursor, build), cursor.token
    if cursor.accept("-><-"):
        kind = "join"
    elif not cursor.accept("=="):
        cursor.expect_kind("arrow", "'==' in a condition")
        kind = kind or "oriented"
    if kind is None:
        raise cursor.error("'==' needs (CONDITIONTYPE ORIENTED) or (CONDITIONTYPE JOIN)", sign)
    return Condition(left, read_term(cursor, build), kind)


def _starts_word(cursor: Cursor) -> bool:
    return cursor.token.kind == cursor.peek().kind == "name" and cursor.peek().text.isalnum()


def _string_rules(cursor: Cursor, problem: Problem) -> None:
    """`a b -> c, ...`, in which each letter is a function of one argument."""
    while _more_rules(cursor):
        start, lhs = cursor.token.start, _word(cursor)
        _arrow(cursor)
        problem.add_rule(lhs, _word(cursor), [], cursor.source, start)
        if cursor.token.text != ")":
            cursor.expect(",", "',' or ')' after a string rule")


def _word(cursor: Cursor) -> Term:
    letters = []
    while cursor.token.kind == "name":
        letters.append(cursor.advance().text)
    term: Term = Var("x")
    for letter in reversed(letters):
        term = App(letter, (term,))
    return term
