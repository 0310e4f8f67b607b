"""Expressions, and the declarations that may be local."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from nrw.errors import NrwError
from nrw.languages.curry.syntax import lexer, tree
from nrw.languages.curry.syntax.layout import Layout
from nrw.languages.curry.syntax.tree import (
    Apply,
    Body,
    Chain,
    Declaration,
    Expr,
    Infix,
    Name,
    Qualifier,
)
from nrw.languages.curry.syntax.type_parser import read_type
from nrw.languages.precedence import fixity
from nrw.languages.source import Source
from nrw.languages.tokens import Token
from nrw.trampoline import Recursion

_ATOM_KINDS = frozenset({"name", "number", "character", "string"})
_ATOM_MARKS = frozenset({"(", "[", "_", "~"})
_KEYWORD_FORMS = frozenset({"\\", "let", "if", "case", "fcase", "do"})


def _joined(items: list[Expr | Infix]) -> Expr:
    first = items[0]
    if isinstance(first, Infix):
        return Chain(tuple(items), first.name.at)
    return first if len(items) == 1 else Chain(tuple(items), first.at)


class Parser(Layout):
    __slots__ = ("_miscased", "declared_miscased")

    def __init__(self, source: Source, tokens: Iterable[Token], miscased: frozenset[str]) -> None:
        super().__init__(source, tokens)
        self._miscased = miscased
        self.declared_miscased: set[str] = set()
        """If this has any that were not given, the text must be parsed again."""

    def name(self, token: Token) -> Name:
        qualifier, text = lexer.split_qualifier(token.text)
        return Name(text, token.start, qualifier, text in self._miscased)

    def expression(self, items: list[Expr | Infix] | None = None) -> Recursion[Expr]:
        """`items` are its operands and operators, if they have been read already."""
        whole = _joined(items or (yield self._chain()))
        if self.accept("::"):
            return tree.Typed(whole, (yield read_type(self)), whole.at)
        return whole

    def _chain(self, section: bool = False) -> Recursion[list[Expr | Infix]]:
        """Operands and operators. In a left section, the last is an operator."""
        items: list[Expr | Infix] = []
        while True:
            if self.token.text == "-":
                items.append(Infix(self.name(self.advance())))
            if self.token.text in _KEYWORD_FORMS:
                items.append((yield self._keyword_form()))
            else:
                atoms = yield self._atoms()
                items.append(Apply(atoms[0], (*atoms[1:],), atoms[0].at) if atoms[1:] else atoms[0])
            operator = self.operator()
            if operator is None:
                return items
            items.append(Infix(operator))
            if section and self.token.text == ")":
                return items

    def operator(self) -> Name | None:
        if self.token.kind == "operator":
            return self.name(self.advance())
        if not self.accept("`"):
            return None
        name = self.name(self.expect_kind("name", "a name between the backquotes"))
        self.expect("`")
        return name

    def _atoms(self) -> Recursion[list[Expr]]:
        atoms: list[Expr] = []
        while self.token.kind in _ATOM_KINDS or self.token.text in _ATOM_MARKS:
            atoms.append((yield self._atom()))
            if self.token.text == "{":
                raise self.records_refused()
        if not atoms and self.token.text.endswith("..") and self.token.kind == "operator":
            raise self.error(
                f"'{self.token.text}' is one operator; a range needs a space before .."
            )
        if not atoms:
            raise self.expected("an expression")
        if self.token.text == "\\":  # Older Curry systems took `findall \x -> ...`.
            atoms.append((yield self._keyword_form()))
        if self.token.text in _KEYWORD_FORMS:
            raise self.error(f"'{self.token.text}' needs parentheses around it to be an argument")
        return atoms

    def records_refused(self) -> NrwError:
        return self.error("record syntax is not supported: give the fields by position")

    def _atom(self) -> Recursion[Expr]:
        if self.token.kind not in _ATOM_KINDS and self.token.text not in _ATOM_MARKS:
            raise self.expected("a pattern")
        token = self.advance()
        at = token.start
        atom: Expr
        if token.kind == "name":
            atom = self.name(token)
            if self.accept("@"):
                atom = tree.As(atom, (yield self._atom()), at)
        elif token.kind == "number":
            atom = tree.Constant(lexer.number(token, self.source), at)
        elif token.kind == "character":
            atom = tree.Constant(lexer.unquoted(token, self.source), at)
        elif token.kind == "string":
            atom = tree.Text(lexer.unquoted(token, self.source), at)
        elif token.text == "_":
            atom = tree.Wildcard(at)
        elif token.text == "~":
            atom = tree.Lazy((yield self._atom()), at)
        else:
            atom = yield self._parenthesised(at) if token.text == "(" else self._bracketed(at)
            self._close(")" if token.text == "(" else "]", token)
        return atom

    def _close(self, bracket: str, opening: Token) -> None:
        if not self.token.text:
            message = f"this '{opening.text}' is never closed: expected '{bracket}'"
            if self.real.text == bracket:
                message = f"the '{bracket}' that closes this '{opening.text}' must be indented more"
            raise self.error(message, opening)
        self.expect(bracket)

    def _parenthesised(self, at: int) -> Recursion[Expr]:
        if self.token.text in (")", ","):
            size = 1
            while self.accept(","):
                size += 1
            return Name(tree.tuple_name(size), at)
        if (self.token.text != "-" or self.peek().text == ")") and (operator := self.operator()):
            if self.token.text == ")":
                return operator
            return tree.RightSection(operator, _joined((yield self._chain())), at)
        items = yield self._chain(section=True)
        if isinstance(items[-1], Infix):
            return Apply(items[-1].name, (_joined(items[:-1]),), at)
        parts: list[Expr] = [(yield self.expression(items))]
        while self.accept(","):
            parts.append((yield self.expression()))
        if len(parts) == 1:
            return parts[0]
        return Apply(Name(tree.tuple_name(len(parts)), at), tuple(parts), at)

    def _bracketed(self, at: int) -> Recursion[Expr]:
        if self.token.text == "]":
            return Name("[]", at)
        items: list[Expr] = [(yield self.expression())]
        if self.accept("|"):
            qualifiers = [(yield self._qualifier())]
            while self.accept(","):
                qualifiers.append((yield self._qualifier()))
            return tree.Comprehension(items[0], tuple(qualifiers), at)
        while self.accept(","):
            items.append((yield self.expression()))
        if len(items) <= 2 and self.accept(".."):
            last = None if self.token.text == "]" else (yield self.expression())
            return tree.Range(items[0], items[1] if items[1:] else None, last, at)
        return tree.ListOf(tuple(items), at)

    def _qualifier(self) -> Recursion[Qualifier]:
        if self.token.text == "let":
            at = self.advance().start
            declarations: list[Declaration] = yield self.block(self.declaration)
            self.allow_aligned("in")
            if not self.accept("in"):
                return declarations
            return tree.Let(declarations, (yield self.expression()), at)
        first: Expr = yield self.expression()
        return tree.Draw(first, (yield self.expression())) if self.accept("<-") else first

    def _keyword_form(self) -> Recursion[Expr]:
        keyword = self.advance()
        at = keyword.start
        if keyword.text == "\\":
            patterns = yield self._atoms()
            self.expect("->")
            return tree.Lambda(tuple(patterns), (yield self.expression()), at)
        if keyword.text == "let":
            declarations = yield self.block(self.declaration)
            return tree.Let(declarations, (yield self._after("in")), at)
        if keyword.text == "do":
            yield self.block(self._qualifier)
            return tree.Do(self.real.start, at)
        subject = yield self.expression()
        if keyword.text == "if":
            return tree.If(subject, (yield self._after("then")), (yield self._after("else")), at)
        self.expect("of")
        alternatives = yield self.block(self._alternative)
        if not alternatives:
            raise self.expected(f"an alternative, indented more than the line of '{keyword.text}'")
        return tree.Case(keyword.text == "fcase", subject, alternatives, at)

    def _after(self, keyword: str) -> Recursion[Expr]:
        self.allow_aligned(keyword)
        self.expect(keyword)
        return self.expression()

    def _alternative(self) -> Recursion[tree.Clause]:
        at = self.token.start
        pattern = _joined((yield self._chain()))
        return tree.Clause("", (pattern,), (yield self._body("->")), at)

    def _body(self, sign: str) -> Recursion[Body]:
        branches: list[tuple[Expr | None, Expr]] = []
        while self.accept("|"):
            guard = _joined((yield self._chain()))
            if self.token.text in (",", "<-"):
                raise self.error("a guard is one Boolean expression: join conditions with &&")
            self.expect(sign)
            branches.append((guard, (yield self.expression())))
        if not branches:
            self.expect(sign)
            branches.append((None, (yield self.expression())))
        where = (yield self.block(self.declaration)) if self.accept("where") else []
        return Body(tuple(branches), where)

    def declaration(self) -> Recursion[Declaration]:
        at = self.token.start
        if self.token.text in ("infix", "infixl", "infixr"):
            return self._fixity()
        if self.token.kind == "mark" and self.token.text not in _ATOM_MARKS:
            raise self.expected("a declaration")
        items: list[Expr | Infix] = yield self._chain()
        if self.token.text in (",", "::", "free", "external"):
            names = [self.declared(_joined(items))]
            while self.accept(","):
                names.append(self.declared((yield self._atom())))
            if self.accept("free"):
                return tree.Free(names)
            if self.accept("external"):
                return tree.External(names)
            self.expect("::", "'::' or 'free'")
            return tree.Signature(names, (yield read_type(self)))
        name, patterns = self._left_side(items)
        body = yield self._body("=")
        if name is None:
            return tree.PatternBinding(_joined(items), body, at)
        return tree.Clause(self.declared(name).text, patterns, body, at)

    def declared(self, name: Expr) -> Name:
        if not isinstance(name, Name) or name.qualifier or tree.is_built_in(name.text):
            raise self.source.error("expected the name of a function or a variable", name.at)
        if name.looks_like_constructor:
            self.declared_miscased.add(name.text)
        return name

    def _left_side(self, items: list[Expr | Infix]) -> tuple[Name | None, tuple[Expr, ...]]:
        """The function that a left side defines, or None for a pattern, and its arguments."""
        args: tuple[Expr, ...] = ()
        while True:
            for index, (before, item) in enumerate(pairwise(items), 1):
                binary = not isinstance(before, Infix)
                if binary and isinstance(item, Infix) and not item.name.is_constructor:
                    sides = _joined(items[:index]), _joined(items[index + 1 :])
                    return item.name, (*sides, *args)
            head = _joined(items)
            if not isinstance(head, Apply):
                return head if isinstance(head, Name) and not head.is_constructor else None, args
            args = (*head.args, *args)
            inner = head.function
            items = list(inner.items) if isinstance(inner, Chain) else [inner]

    def _fixity(self) -> tree.Fixity:
        keyword, level = self.advance().text, 9
        if self.token.kind == "number":
            if len(self.token.text) > 1:
                raise self.expected("a precedence from 0 to 9")
            level = int(self.advance().text)
        declared = tree.Fixity([])
        while not declared.operators or self.accept(","):
            operator = self.operator()
            if operator is None:
                raise self.expected("an operator")
            declared.operators.append(fixity(operator.text, keyword, level))
        return declared
