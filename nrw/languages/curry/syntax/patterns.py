"""Patterns become linear constructor terms, and conditions for whatever else they say."""

from __future__ import annotations

from collections.abc import Iterator

from nrw.languages.curry.builtins.values import list_term, string_term
from nrw.languages.curry.syntax import tree
from nrw.languages.curry.syntax.context import Context, PatternCall, Scope
from nrw.languages.curry.syntax.definitions import count, is_variable
from nrw.languages.curry.syntax.lifting import free, let, primitive
from nrw.languages.curry.syntax.modules import Constructor, built_in
from nrw.languages.curry.syntax.tree import Expr, Name
from nrw.rules import primitives
from nrw.terms import App, Lit, Term, Var, fresh
from nrw.trampoline import Recursion


def _parts(pattern: Expr) -> Iterator[Expr | tree.Infix]:
    """A pattern's subpatterns and operators, from left to right."""
    pending: list[Expr | tree.Infix] = [pattern]
    while pending:
        part = pending.pop()
        yield part
        if isinstance(part, tree.Apply):
            pending += reversed(part.args)
            head = part.function
            pending.append(tree.Infix(head) if isinstance(head, Name) else head)
        elif isinstance(part, tree.Chain | tree.ListOf):
            pending += reversed(part.items)
        elif isinstance(part, tree.As):
            pending += part.pattern, part.name
        elif isinstance(part, tree.Lazy):
            pending.append(part.pattern)
        elif isinstance(part, tree.Typed):
            pending.append(part.expression)


def binders(pattern: Expr) -> list[Name]:
    names = [part for part in _parts(pattern) if isinstance(part, Name) and is_variable(part)]
    return list({name.text: name for name in names}.values())


def has_calls(pattern: Expr) -> bool:
    return any(isinstance(p, tree.Infix) and not p.name.is_constructor for p in _parts(pattern))


class Patterns:
    """Reads the patterns of one rule of `function`, or with no function one `case` alternative."""

    def __init__(
        self, translator: Context, scope: Scope, function: str | None, eager: bool = False
    ) -> None:
        self._translator, self._outer, self._function = translator, scope, function
        self._eager = eager
        """Whether the constructor of a newtype is matched like any other."""
        self._bound: dict[str, Term] = {}
        self._unknowns: dict[str, Var] = {}
        self._anonymous: list[Var] = []
        self._values: list[tuple[Var, Term]] = []
        self._calls: list[tuple[Term, Term]] = []
        self.equations: list[tuple[Term, Term]] = []

    @property
    def scope(self) -> Scope:
        return self._outer.update(self._bound)

    def around(self, body: Term, at: int) -> Term:
        """The body, under all that the terms alone do not say."""
        if self._function is not None:
            for left, right in reversed(self.equations):
                body = self._translator.provided(primitive(primitives.UNIFY, left, right), body, at)
        if self._calls:
            # One match, so that a variable is seen to repeat across the patterns.
            sides = [self._tupled(side) for side in zip(*self._calls, strict=True)]
            body = self._translator.provided(primitive(primitives.MATCH, *sides), body, at)
        for binding in reversed(self._values):
            body = let([binding], body)
        return free([*self._unknowns.values(), *self._anonymous], body)

    def _tupled(self, terms: tuple[Term, ...]) -> Term:
        if len(terms) == 1:
            return terms[0]
        return App(self._translator.names.name(built_in(tree.tuple_name(len(terms)))), terms)

    def read(self, pattern: Expr, in_call: bool = False) -> Recursion[Term]:
        if isinstance(pattern, tree.Chain):
            pattern = self._translator.grouped(pattern, self._outer)
        term: Term
        if isinstance(pattern, tree.Wildcard):
            term = fresh("_")
            self._anonymous += [term] * in_call
        elif isinstance(pattern, Name) and is_variable(pattern):
            term = self._variable(pattern.text, in_call)
        elif isinstance(pattern, Name | tree.Apply):
            term = yield self._application(pattern, in_call)
        elif isinstance(pattern, tree.Constant):
            term = Lit(pattern.value)
        elif isinstance(pattern, tree.Text):
            term = string_term(pattern.value)
        elif isinstance(pattern, tree.ListOf):
            term = list_term((yield self._each(pattern.items, in_call)))
        elif isinstance(pattern, tree.As):
            term = yield self.read(pattern.pattern, in_call)
            if in_call:
                self._values.append((variable := fresh(pattern.name.text), term))
                term = variable
            self._bind(pattern.name.text, term)
        elif isinstance(pattern, tree.Lazy) and not in_call:
            term = yield self._lazy(pattern.pattern)
        elif isinstance(pattern, tree.Typed):
            term = yield self.read(pattern.expression, in_call)
        else:
            raise self._translator.source.error("this is not a pattern", pattern.at)
        return term

    def _each(self, patterns: tuple[Expr, ...], in_call: bool) -> Recursion[list[Term]]:
        terms = []
        for pattern in patterns:
            terms.append((yield self.read(pattern, in_call)))
        return terms

    def _variable(self, name: str, in_call: bool) -> Var:
        if in_call and name in self._unknowns:
            return self._unknowns[name]
        variable = fresh(name)
        if in_call:
            self._unknowns[name] = variable
        self._bind(name, variable)
        return variable

    def _bind(self, name: str, term: Term) -> None:
        first = self._bound.setdefault(name, term)
        if first is not term:
            self.equations.append((first, term))

    def _lazy(self, pattern: Expr) -> Recursion[Term]:
        whole = fresh("whole")
        self._translator.used.add(whole)
        parts = {name.text: self._variable(name.text, False) for name in binders(pattern)}
        self._values += yield self._translator.selections(pattern, whole, parts, self._outer)
        return whole

    def _application(self, pattern: Name | tree.Apply, in_call: bool) -> Recursion[Term]:
        translator = self._translator
        head: Expr = pattern
        args: tuple[Expr, ...] = ()
        while isinstance(head, tree.Apply):
            args = (*head.args, *args)
            head = head.function
        if not isinstance(head, Name):
            raise translator.source.error("this is not a pattern", head.at)
        if not head.is_constructor:
            term: Term = yield self._call(head, args, in_call)
            return term
        constructor = translator.entity(head, self._outer)
        if not isinstance(constructor, Constructor):
            raise translator.source.error(f"{head} is not a constructor", head.at)
        arity = len(constructor.fields)
        if len(args) > arity or (len(args) < arity and not in_call):
            message = f"{head} takes {count(arity, 'argument')}, but this pattern gives {len(args)}"
            raise translator.source.error(message, head.at)
        lazy = constructor.data.is_newtype and not (in_call or self._eager)
        if lazy and all(map(is_variable, args)):
            whole: Term = yield self._lazy(pattern)
            return whole
        return App(translator.names.name(constructor), tuple((yield self._each(args, in_call))))

    def _call(self, head: Name, args: tuple[Expr, ...], in_call: bool) -> Recursion[Term]:
        translator = self._translator
        if self._function is None:
            message = f"{head} is a function, and case takes no functional pattern: use fcase"
            raise translator.source.error(message, head.at)
        terms = yield self._each(args, True)
        call: Term = yield translator.expression(head, self._outer, tuple(terms))
        callee = call
        while isinstance(callee, App) and callee.symbol == primitives.APPLY:
            callee = callee.args[0]
        place = translator.source.place(head.at)
        if isinstance(callee, App):
            translator.pattern_calls.append(PatternCall(self._function, callee.name, place))
        if in_call:
            return call
        self._calls.append((call, argument := fresh("arg")))
        return argument
