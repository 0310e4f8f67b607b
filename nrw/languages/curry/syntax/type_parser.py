"""Types. They are read in full and never checked."""

from __future__ import annotations

from nrw.languages.curry.syntax.layout import Layout
from nrw.languages.curry.syntax.lexer import split_qualifier
from nrw.languages.curry.syntax.tree import Type, tuple_name
from nrw.trampoline import Recursion


def read_type(cursor: Layout) -> Recursion[Type]:
    """A type, without its quantifiers and its context."""
    if cursor.accept("forall"):
        while cursor.token.kind == "name":
            cursor.advance()
        cursor.expect(".")
    applied: Type = yield read_applied_type(cursor)
    if cursor.accept("=>"):
        return (yield read_type(cursor))  # type: ignore[no-any-return]
    if cursor.accept("->"):
        return Type("->", (applied, (yield read_type(cursor))))
    return applied


def read_applied_type(cursor: Layout) -> Recursion[Type]:
    atoms: list[Type] = yield read_atomic_types(cursor)
    if not atoms:
        raise cursor.expected("a type")
    return Type(atoms[0].name, (*atoms[0].args, *atoms[1:]))


def read_atomic_types(cursor: Layout) -> Recursion[list[Type]]:
    atoms: list[Type] = []
    while True:
        if cursor.token.kind == "name" or cursor.token.text == "_":
            atoms.append(Type(split_qualifier(cursor.advance().text)[1]))
        elif cursor.accept("["):
            element = () if cursor.token.text == "]" else ((yield read_type(cursor)),)
            cursor.expect("]")
            atoms.append(Type("[]", element))
        elif cursor.accept("("):
            parts: list[Type] = []
            while not cursor.accept(")"):
                if parts:
                    cursor.expect(",", "',' or ')'")
                parts.append((yield read_type(cursor)))
            atoms.append(parts[0] if len(parts) == 1 else Type(tuple_name(len(parts)), (*parts,)))
        else:
            return atoms
