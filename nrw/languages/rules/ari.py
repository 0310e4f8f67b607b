"""ARI, the S-expressions of the termination and confluence competitions."""

from __future__ import annotations

from collections.abc import Iterator

from nrw.errors import did_you_mean
from nrw.languages.rules import problems, slips
from nrw.languages.rules.prefix import name_of, read_name
from nrw.languages.rules.problems import ConditionKind, Problem, ProblemNotation
from nrw.languages.source import Source
from nrw.languages.tokens import END, Cursor, Lexicon, Token
from nrw.rules.rule import Condition
from nrw.rules.system import Declaration, System
from nrw.terms import Term

_LEXICON = Lexicon(
    {
        "bracket": r"[()]",
        "quoted": r"\|[^|]*+\|",
        "string": r'"(?:[^"\\]|\\(?s:.))*+"',
        "name": r'[^\s();|"][^\s();]*+',
    },
    skip=r"\s++|;.*+",
    faults={
        r"\|": "this quoted name is never closed: expected |",
        '"': 'this string is never closed: expected "',
    },
)
# A theory or a replacement map is refused where it is declared, so that it can be named.
_FORMATS = ("TRS", "MSTRS", "CTRS", "ETRS", "CSTRS", "CSCTRS")
_REFUSED_FORMATS = {
    "HIGHER-ORDER": problems.HIGHER_ORDER,
    "HRS": problems.HIGHER_ORDER,
    "LCTRS": "logically constrained rules (LCTRS) are not supported",
    "LCSTRS": "logically constrained higher-order rules (LCSTRS) are not supported",
    "PTRS": "probabilistic rules (PTRS) are not supported",
}
_FORMS = ("format", "fun", "sort", "rule", "meta-info", "infeasible?")


def read(source: Source) -> System:
    problem = Problem(ProblemNotation(bars=True))
    rules: list[tuple[Token, Cursor]] = []
    kind: ConditionKind = None
    has_format = False
    for cursor in _forms(source):
        opening, keyword = cursor.advance(), cursor.expect_kind("name", "format, fun or rule")
        if keyword.text == "format":
            kind, has_format = _format(cursor), True
        elif keyword.text == "fun":
            _function(cursor, problem)
        elif keyword.text == "rule":
            rules.append((opening, cursor))
        elif keyword.text == "infeasible?":
            problem.notices.append(source.notice(problems.INFEASIBILITY, keyword.start))
        elif keyword.text not in _FORMS:
            message = f"expected format, sort, fun or rule, found '{keyword.text}'"
            raise cursor.error(message + did_you_mean(keyword.text, _FORMS), keyword)
    if not has_format:
        raise source.error("expected (format TRS) or (format CTRS ...) in an ARI file", 0)
    for opening, cursor in rules:
        _rule(cursor, problem, kind, opening)
    hint = "; a constant is declared with (fun NAME 0)"
    return problem.system(source, slips.lone_variables(problem.rules, hint))


def _forms(source: Source) -> Iterator[Cursor]:
    """A cursor for each top-level list."""
    cursor = Cursor(source, _LEXICON.scan(source))
    while cursor.token.kind != END:
        form, depth = [cursor.expect("(", "'(' and then fun or rule")], 1
        while depth:
            token = cursor.advance()
            if token.kind == END:
                raise cursor.error("this '(' is never closed: expected ')'", form[0])
            if token.kind == "bracket":
                depth += 1 if token.text == "(" else -1
            form.append(token)
        yield Cursor(source, [*form, Token(END, "", form[-1].end)])


def _format(cursor: Cursor) -> ConditionKind:
    token = cursor.expect_kind("name", "a format such as TRS")
    name = token.text.upper()
    if name not in _FORMATS:
        unknown = f"the format {token.text} is not supported, only TRS, MSTRS and CTRS"
        raise cursor.error(_REFUSED_FORMATS.get(name, unknown), token)
    kind: ConditionKind = None
    if name.endswith("CTRS"):
        token = cursor.expect_kind("name", "oriented or join")
        if token.text.lower() not in ("oriented", "join"):
            raise cursor.error(problems.condition_refusal(token.text), token)
        kind = "join" if token.text.lower() == "join" else "oriented"
    while cursor.token.text in (":number", ":problem"):
        key, value = cursor.advance(), cursor.expect_kind("name", "a value")
        if key.text == ":number" and value.text != "1":
            raise cursor.error(problems.SEVERAL_SYSTEMS, key)
    cursor.expect(")")
    return kind


def _function(cursor: Cursor, problem: Problem) -> None:
    head = read_name(cursor, "the name of a symbol")
    name, source = name_of(head), cursor.source
    if cursor.token.text.isdigit() or cursor.token.text.startswith("-"):
        arity = cursor.advance()
        problem.declare_arity(name, arity.text, source, arity.start)
    else:
        *arguments, result = _sorts(cursor)
        problem.declare(name, Declaration(tuple(arguments), result), source, head.start)
    while not cursor.accept(")"):
        key = cursor.token
        if cursor.accept(":theory"):
            theory = read_name(cursor, "a theory").text
            raise cursor.error(f"{name} has the theory {theory}: {problems.THEORY}", key)
        cursor.expect(":replacement-map", "')'")
        cursor.expect("(")
        allowed = set()
        while not cursor.accept(")"):
            allowed.add(cursor.expect_kind("name", "a position or ')'").text)
        if allowed != {str(n + 1) for n in range(problem.arities[name][-1])}:
            raise cursor.error(problems.REPLACEMENT_MAP, key)


def _sorts(cursor: Cursor) -> list[str]:
    if not cursor.accept("("):
        return [name_of(read_name(cursor, "an arity or a sort"))]
    if not cursor.accept("→"):
        cursor.expect("->")
    sorts: list[str] = []
    while not (sorts and cursor.accept(")")):
        if cursor.token.text == "(":
            raise cursor.error(problems.HIGHER_ORDER)
        sorts.append(name_of(read_name(cursor, "a sort")))
    return sorts


def _rule(cursor: Cursor, problem: Problem, kind: ConditionKind, opening: Token) -> None:
    lhs, rhs = _term(cursor, problem), _term(cursor, problem)
    conditions = []
    while not cursor.accept(")"):
        key = cursor.token
        if cursor.accept(":cost"):
            if cursor.expect_kind("name", "a cost").text == "0":
                raise cursor.error(f":cost 0 marks a relative rule: {problems.RELATIVE}", key)
        elif cursor.accept(":index"):
            if not cursor.accept("1"):
                raise cursor.error(problems.SEVERAL_SYSTEMS, key)
        else:
            cursor.expect("(", "the ')' that ends the rule")
            cursor.expect("=", "a condition (= s t), or the ')' that ends the rule")
            if kind is None:
                raise cursor.error("a condition needs (format CTRS oriented) or join", key)
            conditions.append(Condition(_term(cursor, problem), _term(cursor, problem), kind))
            cursor.expect(")")
    problem.add_rule(lhs, rhs, conditions, cursor.source, opening.start)


def _term(cursor: Cursor, problem: Problem) -> Term:
    unfinished: list[tuple[Token, list[Term]]] = []
    while True:
        if cursor.accept("("):
            unfinished.append((read_name(cursor, "a function symbol"), []))
            continue
        if unfinished and cursor.accept(")"):
            head, args = unfinished.pop()
        else:
            head, args = read_name(cursor, "a term"), []
        term = problem.symbol_or_variable(cursor, head, tuple(args))
        if not unfinished:
            return term
        unfinished[-1][1].append(term)
