"""What the translation of one top-level function or goal keeps, and how it finds names."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from immutables import Map

from nrw.errors import Notice, NrwError, Place, did_you_mean
from nrw.languages.curry.syntax import catalogue, floats, tree
from nrw.languages.curry.syntax.catalogue import Unsupported
from nrw.languages.curry.syntax.definitions import Definition
from nrw.languages.curry.syntax.lifting import Helpers, is_small, primitive
from nrw.languages.curry.syntax.modules import Entity, Module, fixity_of
from nrw.languages.curry.syntax.symbols import Symbols
from nrw.languages.curry.syntax.tree import Body, Chain, Expr, Infix, Name, Type
from nrw.languages.precedence import NEGATION, Expression, Operator
from nrw.languages.source import Source
from nrw.rules import primitives
from nrw.terms import App, Term, Var
from nrw.trampoline import Recursion


class LocalFunction(NamedTuple):
    name: str
    arity: int
    fixity: Operator | None = None


Scope: TypeAlias = "Map[str, Term | LocalFunction]"
EMPTY: Scope = Map()


class PatternCall(NamedTuple):
    """A rule of `function` has a call of `callee` in a pattern."""

    function: str
    callee: str
    place: Place


class Context(ABC):
    """Patterns, `case` and `let` hold expressions, and translate them by the abstract methods."""

    def __init__(self, names: Symbols, module: Module, source: Source, root: str) -> None:
        self.names, self.module, self.source, self.root = names, module, source, root
        self.owner = root
        """The named function that is being translated, after which its helpers are named."""
        self.helpers = Helpers(names)
        self.used: set[Var] = set()
        self.pattern_calls: list[PatternCall] = []
        self.warnings: list[Notice] = []

    @abstractmethod
    def function(self, name: str, definition: Definition, scope: Scope) -> Recursion[None]:
        """Add the function's rules under this name."""

    @abstractmethod
    def body(self, body: Body, scope: Scope) -> Recursion[Term]:
        """A right side, with its guards and its `where`."""

    @abstractmethod
    def expression(self, node: Expr, scope: Scope, extra: tuple[Term, ...] = ()) -> Recursion[Term]:
        """The expression, applied to the terms `extra`."""

    @abstractmethod
    def selections(
        self, pattern: Expr, whole: Term, parts: dict[str, Var], scope: Scope
    ) -> Recursion[list[tuple[Var, Term]]]:
        """Bindings that match `whole` against the pattern only when one of the parts is needed."""

    def typed(self, term: Term, type: Type | None) -> Term:
        return floats.typed_term(term, type, self.names, self.module) if type else term

    def entity(self, name: Name, scope: Scope) -> Entity:
        found = self.module.lookup(name, self.source)
        if found is None:
            raise self._unknown(name, scope)
        return found

    def _unknown(self, name: Name, scope: Scope) -> NrwError:
        place = self.source.place(name.at)
        if reason := catalogue.why_unsupported(name.text):
            return Unsupported(reason, place)
        suspects = [
            clause.module
            for clause in self.module.unavailable
            if name.qualifier in ("", clause.alias)
            and (clause.hiding or clause.items is None or _may_list(clause.items, name))
        ]
        if suspects:
            modules = " or ".join(suspects)
            message = f"{name} is not defined; it may be from {modules}, which is not supported"
            return Unsupported(message, place)
        known = {*scope, *self.module.visible_names()}
        qualified = sorted(other for other in known if other.endswith(f".{name}"))
        hint = f"; did you mean {qualified[0]}?" if qualified else did_you_mean(str(name), known)
        if self.source is not self.module.source and name.text[0].islower():
            advice = f"declare it with 'where {name} free'"
            hint = (
                f"{hint} If it is an unknown, {advice}" if hint else f"; to solve for it, {advice}"
            )
        return NrwError(f"{name} is not defined{hint}", place)

    def grouped(self, chain: Chain, scope: Scope) -> Expr:
        """The chain as applications of its operators."""
        names: dict[int, Name] = {}

        def build(operator: Operator, at: int, operands: tuple[Expr, ...]) -> Expr:
            if operator is not NEGATION:
                return tree.Apply(names[at], operands, at)
            [operand] = operands
            if isinstance(operand, tree.Constant) and not isinstance(operand.value, str):
                return tree.Constant(-operand.value, at)
            return tree.Negation(operand, at)

        expression = Expression(self.source, build, strict=True)
        for item in chain.items:
            if not isinstance(item, Infix):
                expression.operand(item)
            elif expression.wants_operand:
                expression.operator(NEGATION, item.name.at)
            else:
                names[item.name.at] = item.name
                expression.operator(self._fixity(item.name, scope), item.name.at)
        return expression.finish()

    def _fixity(self, name: Name, scope: Scope) -> Operator:
        local = None if name.qualifier else scope.get(name.text)
        if isinstance(local, LocalFunction) and local.fixity:
            return local.fixity
        return fixity_of(None if local else self.entity(name, scope), name.text)

    def helper(self, kind: str, rigid: bool = False) -> str:
        name = self.names.numbered(f"{self.owner}.{kind}")
        if rigid:
            self.helpers.rigid.add(name)
        return name

    def local_name(self, name: str) -> str:
        return self.names.numbered(f"{self.root}.{name}", from_second=True)

    def add_rule(self, name: str, patterns: Sequence[Term], body: Term, at: int) -> None:
        self.helpers.add(name, patterns, body, self.source.place(at))

    def branch(self, name: str, test: Term, yes: Term, no: Term | None, at: int) -> Term:
        """A call of the helper `name`, which tells True from False."""
        self.add_rule(name, [primitives.TRUE], yes, at)
        if no is not None:
            self.add_rule(name, [primitives.FALSE], no, at)
        return App(name, (test,))

    def provided(self, condition: Term, body: Term, at: int) -> Term:
        """The body if the condition is, or can be made, True."""
        if is_small(body):
            return self.names.prelude("cond", condition, body)
        return self.branch(self.helper("guard"), condition, body, None, at)


def _may_list(items: list[tree.Item], name: Name) -> bool:
    return any(i.name.text == name.text or (i.members and name.is_constructor) for i in items)


def applied(function: Term, args: Sequence[Term]) -> Term:
    for arg in args:
        function = primitive(primitives.APPLY, function, arg)
    return function
