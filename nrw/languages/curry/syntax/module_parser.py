"""Modules, with the declarations that only the top level has, and goals."""

from __future__ import annotations

from itertools import chain, takewhile

from nrw.languages.curry.syntax import lexer, tree
from nrw.languages.curry.syntax.layout import OFFSIDE
from nrw.languages.curry.syntax.parser import Parser
from nrw.languages.curry.syntax.tree import Data, Declaration, Import, Item, Name, Synonym, Type
from nrw.languages.curry.syntax.type_parser import read_applied_type, read_atomic_types, read_type
from nrw.languages.source import Source
from nrw.languages.tokens import END, Token, describe
from nrw.trampoline import Recursion, trampoline


def parse_module(
    source: Source, miscased: frozenset[str] = frozenset(), start: int = 0, end: int | None = None
) -> tree.ModuleText:
    """A whole text, or the declarations between two offsets."""
    tokens = lexer.tokens(source, start)
    if end is not None:
        inside = takewhile(lambda token: token.start < end, tokens)
        tokens = chain(inside, [Token(END, "", end)])
    return trampoline(_ModuleParser(source, tokens, miscased).module())


def parse_goal(source: Source, miscased: frozenset[str]) -> tree.Expr:
    """An expression. A `where` after it becomes a `let` around it."""
    parser = Parser(source, lexer.tokens(source), miscased)
    goal = trampoline(parser.expression())
    if parser.accept("where"):
        goal = tree.Let(trampoline(parser.block(parser.declaration)), goal, goal.at)
    if parser.token.text == "=":
        raise parser.error("a goal is an expression: write =:= for an equation")
    parser.expect_kind(END, "the end of the goal")
    if parser.declared_miscased - miscased:
        return parse_goal(source, miscased | parser.declared_miscased)
    return goal


class _ModuleParser(Parser):
    __slots__ = ()

    def module(self) -> Recursion[tree.ModuleText]:
        name = exports = None
        if self.accept("module"):
            name = self._module_name()
            exports = self._items()
            self.expect("where")
        declarations = yield self.block(self._top_declaration)
        if self.token.kind == END:
            miscased = frozenset(self.declared_miscased)
            return tree.ModuleText(name, exports, [d for d in declarations if d], miscased)
        if self.token.text == "#":
            raise self.error("a preprocessor directive needs {-# LANGUAGE CPP #-} above it")
        hint = "; is it, or the line before it, indented wrongly?" if self.starts_line else ""
        raise self.error(f"unexpected {describe(self.token)}{hint}")

    def _module_name(self) -> str:
        return self.expect_kind("name", "the name of a module").text

    def _top_declaration(self) -> Recursion[Import | Data | Synonym | Declaration | None]:
        keyword = self.token.text
        if keyword in ("class", "instance"):
            raise self.error(f"{keyword} declarations are not supported: nrw has no type classes")
        if self.accept("import"):
            return self._import()
        if self.accept("default"):  # It only picks among numeric types.
            yield read_atomic_types(self)
            return None
        if self.accept("external"):
            self.expect("data")
            return Data(*self._type_head(), [], False)
        if self.accept("type"):
            head = self._type_head()
            self.expect("=")
            return Synonym(*head, (yield read_type(self)))
        declared: Data | Declaration = yield (
            self._data() if keyword in ("data", "newtype") else self.declaration()
        )
        if isinstance(declared, tree.PatternBinding):
            self._note_function(declared.pattern)
        return declared

    def _note_function(self, left: tree.Expr) -> None:
        """The top level binds no patterns, so one that seems to defines a miscased function."""
        heads = [left.function if isinstance(left, tree.Apply) else left]
        if isinstance(left, tree.Chain):
            heads = [item.name for item in left.items if isinstance(item, tree.Infix)]
        if heads and isinstance(heads[0], Name) and not tree.is_built_in(heads[0].text):
            self.declared(heads[0])

    def _import(self) -> Import:
        qualified = self.accept("qualified")
        at = self.token.start
        module = self._module_name()
        alias = self._module_name() if self.accept("as") else module
        return Import(module, at, alias, qualified, self.accept("hiding"), self._items())

    def _items(self) -> list[Item] | None:
        if not self.accept("("):
            return None
        items = []
        while not self.accept(")"):
            at = self.token.start
            if self.accept("module"):
                items.append(Item(Name(self._module_name(), at), is_module=True))
            else:
                items.append(Item(self._listed_name(), self._members()))
            if self.token.text != ")":
                self.expect(",", "',' or ')'")
        return items

    def _members(self) -> tuple[str, ...]:
        members: list[str] = []
        if self.accept("("):
            while not self.accept(")"):
                if members:
                    self.expect(",", "',' or ')'")
                members.append(".." if self.accept("..") else self._listed_name().text)
        return tuple(members)

    def _listed_name(self) -> Name:
        if not self.accept("("):
            return self.name(self.expect_kind("name", "a name"))
        name = self.name(self.expect_kind("operator", "an operator"))
        self.expect(")")
        return name

    def _type_head(self) -> tuple[Name, tuple[str, ...]]:
        if self.token.kind != "name" or not self.name(self.token).looks_like_constructor:
            raise self.expected("the name of a type, which starts with a capital letter")
        name, parameters = self.name(self.advance()), []
        while self.token.kind == "name" or self.token.text == "_":
            parameters.append(self.advance().text)
        return name, tuple(parameters)

    def _data(self) -> Recursion[Data]:
        is_newtype = self.advance().text == "newtype"
        data = Data(*self._type_head(), [], is_newtype)
        while self.accept("|" if data.constructors else "="):
            data.constructors.append((yield self._constructor()))
        if self.accept("deriving"):
            yield read_atomic_types(self)
        if self.token.kind not in (END, OFFSIDE) and self.token.text not in (";", "}"):
            raise self.expected("'|' or 'deriving'" if data.constructors else "'='")
        return data

    def _constructor(self) -> Recursion[tuple[Name, tuple[Type, ...]]]:
        first = self.token
        if first.text == "(" and self.peek().kind == "operator":
            name, fields = self._listed_name(), tuple((yield read_atomic_types(self)))
        else:
            left: Type = yield read_applied_type(self)
            if operator := self.operator():
                name, fields = operator, (left, (yield read_applied_type(self)))
            else:
                name, fields = self.name(first), left.args
        if self.token.text == "{":
            raise self.records_refused()
        if name.qualifier or name.text in ("(", "[", ":", "_"):
            raise self.source.error("expected the name of a constructor", name.at)
        if not name.looks_like_constructor:
            self.declared_miscased.add(name.text)
        return name, fields
