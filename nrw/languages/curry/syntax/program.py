"""A Curry program's rules, function by function, with its data declarations."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from nrw.errors import NrwError
from nrw.languages.curry.syntax.modules import Function, Module
from nrw.languages.curry.syntax.notation import CurryNotation
from nrw.languages.curry.syntax.tree import Data, Type
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.trampoline import Recursion, trampoline


class CurryFunction(NamedTuple):
    module: str
    name: str
    """As in the source. In the rules it is qualified if another module's name hides it."""
    signature: str | None
    """Without its context."""
    rules: tuple[Rule, ...]
    helpers: Mapping[str, tuple[Rule, ...]]
    """The functions lifted out of it: local ones, lambdas, `case`, `if`, guards and `let`."""


class CurryType(NamedTuple):
    module: str
    name: str
    parameters: tuple[str, ...]
    constructors: Mapping[str, tuple[str, ...]]
    """The types of each constructor's arguments, by the constructor's name in the rules."""
    synonym_for: str | None = None


class CurryProgram(NamedTuple):
    functions: Mapping[str, CurryFunction]
    """By their names in the rules, in source order and the main module's first."""
    types: tuple[CurryType, ...]


def curry_program(system: System) -> CurryProgram:
    """The functions and types of a system that was read from Curry, those it imports included."""
    if not isinstance(system.notation, CurryNotation):
        raise NrwError(f"{system.name} is not a Curry program")
    linker = system.notation.linker
    functions = {}
    for name, helpers in linker.helpers.items():
        function = linker.names.entities[name]
        assert isinstance(function, Function)
        type = function.definition.type
        functions[name] = CurryFunction(
            function.module.name,
            function.name,
            _text(type) if type else None,
            tuple(linker.rules[name]),
            {helper: tuple(linker.rules[helper]) for helper in helpers},
        )

    def described(module: Module, name: str) -> CurryType:
        declared = module.types[name]
        if not isinstance(declared, Data):
            return CurryType(module.name, name, declared.parameters, {}, _text(declared.type))
        constructors = {
            linker.names.name(module.own[constructor.text]): tuple(map(_text, fields))
            for constructor, fields in declared.constructors
        }
        return CurryType(module.name, name, declared.parameters, constructors)

    types = [described(module, name) for module in linker.names.modules for name in module.types]
    return CurryProgram(functions, tuple(types))


def _text(type: Type) -> str:
    return trampoline(_written(type, 2))


def _written(type: Type, loosest: int) -> Recursion[str]:
    """An atom is of level 0, an application of level 1 and a function type of level 2."""
    name, args = type.name, type.args
    if name == "->":
        level, text = 2, f"{(yield _written(args[0], 1))} -> {(yield _written(args[1], 2))}"
    else:
        brackets = name[0] in "[("
        parts = []
        for arg in args:
            parts.append((yield _written(arg, 2 if brackets else 0)))
        level = int(bool(args) and not brackets)
        text = name[0] + ", ".join(parts) + name[-1] if brackets else " ".join([name, *parts])
    return f"({text})" if level > loosest else text
