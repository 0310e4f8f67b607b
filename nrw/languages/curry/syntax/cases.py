"""`case`: the first match, as rigid helpers whose rules do not overlap.

Neighbouring alternatives that test the same value share one helper. Where they all fail, the
search goes on with a join for the alternatives after them, so each is translated only once.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from nrw.languages.curry.syntax import tree
from nrw.languages.curry.syntax.context import Context, Scope
from nrw.languages.curry.syntax.lifting import let, primitive
from nrw.languages.curry.syntax.patterns import Patterns
from nrw.rules import primitives
from nrw.terms import App, Lit, Symbol, Term, Var, fresh, variables
from nrw.trampoline import Recursion

Alternative: TypeAlias = tuple[tree.Expr, Callable[[Scope, Term | None], Recursion[Term]]]
"""A pattern, and how to translate its right side given what follows if its guards fail."""


class _Row(NamedTuple):
    tests: list[tuple[Var, App]]
    """The values still to be tested, the leftmost last."""
    aliases: list[tuple[Var, Term]]
    body: Term
    otherwise: App | None
    at: int


def first_match(
    translator: Context,
    subject: Term,
    alternatives: Sequence[Alternative],
    scope: Scope,
) -> Recursion[Term]:
    rows: list[_Row] = []
    patterns: list[Term] = []
    for number, (pattern, right_side) in enumerate(alternatives, 1):
        reader = Patterns(translator, scope, None)
        patterns.append((yield reader.read(pattern)))
        otherwise = translator.helpers.new_join() if number < len(alternatives) else None
        body = yield right_side(reader.scope, otherwise)
        for sides in reversed(reader.equations):
            translator.used.update(variables(*sides))
            name, test = translator.helper("if", rigid=True), primitive(primitives.EQUAL, *sides)
            body = translator.branch(name, test, body, otherwise, pattern.at)
        rows.append(_Row([], [], reader.around(body, pattern.at), otherwise, pattern.at))
    matcher = _Matcher(translator)
    spread = matcher.is_needless_tuple(subject, patterns)
    parts = subject.args if spread and isinstance(subject, App) else (subject,)
    holders = [_holder(part) for part in parts]
    for row, term in zip(rows, patterns, strict=True):
        if not spread:
            matcher.push(row, holders, [term])
        elif isinstance(term, App):
            matcher.push(row, holders, term.args)
    return let(list(zip(holders, parts, strict=True)), (yield matcher.match(rows, None)))


def _holder(like: Term) -> Var:
    return fresh(like.name if isinstance(like, Var) else "value")


class _Matcher:
    def __init__(self, translator: Context) -> None:
        self._translator = translator

    def is_needless_tuple(self, subject: Term, patterns: list[Term]) -> bool:
        """Whether the subject is a tuple that is built only to be taken apart."""
        if not isinstance(subject, App) or subject.name != tree.tuple_name(len(subject.args)):
            return False
        used = self._translator.used
        return all(
            p not in used if isinstance(p, Var) else p.symbol == subject.symbol for p in patterns
        )

    def push(self, row: _Row, holders: Sequence[Var], patterns: Sequence[Term]) -> None:
        for holder, pattern in zip(reversed(holders), reversed(patterns), strict=True):
            if isinstance(pattern, App):
                row.tests.append((holder, pattern))
            elif pattern in self._translator.used:
                row.aliases.append((pattern, holder))

    def match(self, rows: list[_Row], rest: Term | None) -> Recursion[Term]:
        runs = groupby(rows, lambda row: row.tests[-1][0] if row.tests else id(row))
        *earlier, last = [list(run) for _, run in runs]
        term: Term = yield self._run(last, rest)
        for run in reversed(earlier):
            term = yield self._run(run, self._join(self._translator.helpers.new_join(), term, run))
        return term

    def _join(self, join: App, rest: Term, rows: list[_Row]) -> App:
        translator = self._translator
        place = translator.source.place(rows[-1].at)
        translator.helpers.define_join(join, rest, translator.owner, place)
        return join

    def _run(self, rows: list[_Row], rest: Term | None) -> Recursion[Term]:
        first = rows[0]
        if not first.tests:
            if first.otherwise:
                self._join(first.otherwise, rest or primitive(primitives.FAILED), rows)
            return let(first.aliases, first.body)
        value = first.tests[-1][0]
        groups: dict[Symbol, list[_Row]] = {}
        for row in rows:
            groups.setdefault(row.tests[-1][1].symbol, []).append(row)
        examples = [group[0].tests[-1][1] for group in groups.values()]
        family = self._family(examples, rows)
        compared = not family and rest is not None
        name = "" if compared else self._translator.helper("case", rigid=True)
        branches: list[tuple[App, Term, int]] = []
        for example, group in zip(examples, groups.values(), strict=True):
            holders = [_holder(arg) for arg in example.args]
            for row in group:
                self.push(row, holders, row.tests.pop()[1].args)
            pattern = App(example.name, tuple(holders)) if holders else example
            branches.append((pattern, (yield self.match(group, rest)), group[0].at))
        if compared:
            return self._comparisons(value, branches, rest)
        for pattern, body, at in branches:
            self._translator.add_rule(name, [pattern], body, at)
        for missing, arity in family:
            if rest is not None and (missing, arity) not in groups:
                pattern = App(missing, tuple(fresh("_") for _ in range(arity)))
                self._translator.add_rule(name, [pattern], rest, rows[-1].at)
        return App(name, (value,))

    def _family(self, examples: list[App], rows: list[_Row]) -> list[Symbol]:
        """The constructors of the type that is tested, or none if it is tested for literals."""
        first = examples[0]
        family = [] if isinstance(first, Lit) else self._translator.names.family(first.name)
        members = set(family)
        for row in rows:
            pattern = row.tests[-1][1]
            if not (pattern.symbol in members if family else isinstance(pattern, Lit)):
                message = "this pattern is not of the same type as an earlier one"
                raise self._translator.source.error(message, row.at)
        return family

    def _comparisons(
        self, value: Var, branches: list[tuple[App, Term, int]], rest: Term | None
    ) -> Term:
        """Only the first comparison can meet an unknown, and it waits."""
        names = [self._translator.helper("case", rigid=True) for _ in branches]
        for name, (literal, body, at) in zip(reversed(names), reversed(branches), strict=True):
            known = primitive(primitives.RIGID, value) if name == names[0] else value
            test = primitive(primitives.EQUAL, known, literal)
            rest = self._translator.branch(name, test, body, rest, at)
        assert rest is not None
        return rest
