"""Python values as terms, and back."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import unification
from cons.core import ConsPair
from multipledispatch import Dispatcher
from unification.core import _reify, _unify, construction_sentinel

from nrw.errors import NrwError
from nrw.languages.literals import finite_text
from nrw.relations.dialects import EMPTY_TUPLE, PRIVATE, PYTHON
from nrw.rules.dialect import Dialect
from nrw.rules.notation import Notation
from nrw.rules.system import System
from nrw.terms import App, Lit, Symbol, Term, Var, fresh
from nrw.trampoline import Recursion, trampoline

F = TypeVar("F", bound=Callable[..., Any])

MAX_PEANO = 10_000_000


class String(str):
    """A Prolog string, or a Curry character. A plain `str` is a name."""

    __slots__ = ()


class Struct:
    """A symbol applied to Python values: `Struct("suc", x)`."""

    __slots__ = ("args", "name")

    def __init__(self, name: str, /, *args: Any) -> None:
        self.name = name
        self.args = args

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Struct):
            return NotImplemented
        converter = Converter(PYTHON)
        return converter.term(self) == converter.term(other)

    def __hash__(self) -> int:
        return hash((self.name, len(self.args)))

    def __repr__(self) -> str:
        pieces: list[str] = []
        pending: list[Struct | str] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, Struct):
                pieces.append(f"Struct({item.name!r}")
                pending.append(")")
                for arg in reversed(item.args):
                    pending += (arg if isinstance(arg, Struct) else repr(arg), ", ")
            else:
                pieces.append(item)
        return "".join(pieces)


def _unify_structs(one: Struct, other: Struct, state: Any) -> Iterator[Any]:
    yield one.name == other.name and _unify(one.args, other.args, state)


def _reify_struct(struct: Struct, state: Any) -> Recursion[None]:
    args = yield _reify(struct.args, state)
    yield construction_sentinel
    yield Struct(struct.name, *args)


_unify.add((Struct, Struct, Mapping), _unify_structs)
_reify.add((Struct, Mapping), _reify_struct)

_encoders = Dispatcher("encoder")
_decoders: dict[str, Dispatcher] = {}


def encoder(*types: type) -> Callable[[F], F]:
    """Register what turns a value of these types into a simpler one, often a `Struct`."""
    register: Callable[[F], F] = _encoders.register(types)
    return register


def decoder(name: str, *types: type) -> Callable[[F], F]:
    """Register what makes a value of a term with this name, whose arguments have these types."""
    register: Callable[[F], F] = _decoders.setdefault(name, Dispatcher(name)).register(*types)
    return register


def is_variable(value: object) -> bool:
    return unification.Var in type(value).__mro__


def _pair(first: Any, rest: Any) -> Any:
    pair = object.__new__(ConsPair)  # Its own constructor is ten times slower.
    pair.car, pair.cdr = first, rest
    return pair


@dataclasses.dataclass
class Objects:
    """The classes and the values without parts that have become terms, so that they come back."""

    names: dict[object, str] = dataclasses.field(default_factory=dict)
    values: dict[str, Any] = dataclasses.field(default_factory=dict)
    builders: dict[Symbol, Callable[..., Any]] = dataclasses.field(default_factory=dict)


_objects: WeakKeyDictionary[Notation, Objects] = WeakKeyDictionary()
"""Those of one program, with or without more predicates."""


class Converter:
    """Converts both ways, and remembers the variables that it met.

    `outer` is a state of kanren's, whose bindings are applied on the way in.
    """

    def __init__(
        self,
        dialect: Dialect,
        outer: Mapping[Any, Any] | None = None,
        objects: Objects | None = None,
    ) -> None:
        self.dialect = dialect
        self.outer: Mapping[Any, Any] = {} if outer is None else outer
        self.variables: dict[Any, Var] = {}
        self._kanren: dict[Var, Any] = {}
        objects = objects or Objects()
        self._names, self._objects, self._builders = objects.names, objects.values, objects.builders

    def term(self, value: Any) -> Term:
        return self._leaf(value) or trampoline(self._term(value, {}))

    def _leaf(self, value: Any) -> Term | None:
        kind, dialect = type(value), self.dialect
        if kind is bool:
            return App(dialect.true if value else dialect.false)
        if kind is float or kind is String or (kind is int and dialect.has_integers):
            return Lit(str(value) if kind is String else value)
        if kind is str and (dialect.has_atoms or (value, 0) in dialect.symbols):
            return App(value)
        if is_variable(value) and value not in self.outer:
            plain = unification.var(value.token) if kind is not unification.Var else value
            if plain not in self.variables:
                self.variables[plain] = fresh()
                self._kanren[self.variables[plain]] = plain
            return self.variables[plain]
        return None

    def _terms(self, values: Sequence[Any], done: dict[int, Any]) -> Recursion[tuple[Term, ...]]:
        terms = []
        for value in values:
            terms.append(self._leaf(value) or (yield self._term(value, done)))
        return tuple(terms)

    def _term(self, value: Any, done: dict[int, Any]) -> Recursion[Term]:
        if id(value) not in done:
            done[id(value)] = None
            done[id(value)] = value, (yield self._new_term(value, done))
        elif done[id(value)] is None:
            raise NrwError("a value that contains itself is not a term")
        term: Term = done[id(value)][1]
        return term

    def _new_term(self, value: Any, done: dict[int, Any]) -> Recursion[Term]:
        dialect, kind = self.dialect, type(value)
        simpler = self._simpler(value)
        if simpler is not value:
            only: Term = (yield self._terms([simpler], done))[0]
            return only
        if kind is Struct:
            return App(value.name, (yield self._terms(value.args, done)))
        if kind is ConsPair:
            return App(dialect.cons, (yield self._terms([value.car, value.cdr], done)))
        if kind is tuple and dialect is not PYTHON:
            return App(dialect.tuple_name(len(value)), (yield self._terms(value, done)))
        if kind is list or kind is tuple:
            chain = App(dialect.nil if kind is list else EMPTY_TUPLE)
            for item in reversed((yield self._terms(value, done))):
                chain = App(dialect.cons, (item, chain))
            return chain
        if kind is int:
            return self._numeral(value)
        if isinstance(value, App | Var):
            return value
        name, parts, build = self._record(value)
        if build is None:
            return App(self._name(value))
        self._builders[name, len(parts)] = build
        return App(name, (yield self._terms(parts, done)))

    def _simpler(self, value: Any) -> Any:
        if is_variable(value):
            return self.outer[value]
        if encode := _encoders.dispatch(type(value)):
            return encode(value)
        if type(value) is str:
            return [String(character) for character in value]
        return self.value(value) if isinstance(value, App) and self.dialect is PYTHON else value

    def _numeral(self, number: int) -> Term:
        if self.dialect.peano is None or number < 0:
            text = finite_text(number)
            return App(text) if (text, 0) in self.dialect.symbols else Lit(number)
        if number > MAX_PEANO:
            raise NrwError(f"a number written with successors is at most {MAX_PEANO:,}")
        zero, successor = self.dialect.peano
        term = App(zero)
        for _ in range(number):
            term = App(successor, (term,))
        return term

    def _record(self, value: Any) -> tuple[str, list[Any], Any]:
        """The name and parts of a value, and what builds it from them: None if it has none."""
        kind = type(value)
        if kind is dict:
            keys = self._objects[self._name(frozenset(value))]
            parts = [value[key] for key in keys]
            return (
                self._name(keys) + "{}",
                parts,
                lambda *values: dict(zip(keys, values, strict=True)),
            )
        if dataclasses.is_dataclass(kind):
            fields = [field.name for field in dataclasses.fields(value) if field.init]
        elif isinstance(value, tuple) and hasattr(value, "_fields"):
            fields = list(value._fields)
        else:
            return "", [], None
        name = self._name(kind) + "()" if self.dialect is PYTHON else self.dialect.class_name(kind)
        parts = [getattr(value, field) for field in fields]
        return name, parts, lambda *values: kind(**dict(zip(fields, values, strict=True)))

    def _name(self, value: Any) -> str:
        """A name that equal values share."""
        key: object = type(value), frozenset(value) if isinstance(value, set) else value
        try:
            hash(key)
        except TypeError:
            key = id(value)
        if key not in self._names:
            self._names[key] = f"<{type(value).__name__} {len(self._names) + 1}>"
            if self.dialect is PYTHON:
                self._names[key] = PRIVATE + self._names[key]
            self._objects[self._names[key]] = value
        return self._names[key]

    def value(self, term: Term) -> Any:
        return trampoline(self._value(term, {}))

    def _constant(self, term: Term) -> Any:
        if isinstance(term, Var):
            if term not in self._kanren:
                self._kanren[term] = unification.var()
                self.variables[self._kanren[term]] = term
            return self._kanren[term]
        if isinstance(term, Lit):
            return String(term.value) if isinstance(term.value, str) else term.value
        name, dialect = term.name, self.dialect
        if name in (dialect.true, dialect.false):
            return name == dialect.true
        if name in (dialect.nil, EMPTY_TUPLE):
            return [] if name == dialect.nil else ()
        if dialect.peano and name == dialect.peano[0]:
            return 0
        if not dialect.has_integers and name.isascii() and name.isdigit() and len(name) < 100:
            return int(name)
        return self._objects[name] if name in self._objects else self._built(name, [])

    def _value(self, term: Term, done: dict[int, Any]) -> Recursion[Any]:
        if isinstance(term, Var) or not term.args:
            return self._constant(term)
        if id(term) not in done:
            parts, is_list = [], term.symbol == (self.dialect.cons, 2)
            rest: Term = term
            while is_list and isinstance(rest, App) and rest.symbol == term.symbol:
                first, rest = rest.args
                parts.append(first)
            values = []
            for part in [*parts, rest] if is_list else term.args:
                is_leaf = isinstance(part, Var) or not part.args
                values.append(self._constant(part) if is_leaf else (yield self._value(part, done)))
            done[id(term)] = self._list(values) if is_list else self._built(term.name, values)
        return done[id(term)]

    def _list(self, values: list[Any]) -> Any:
        end = values.pop()
        if not self.dialect.has_atoms and end == [] and {String} == set(map(type, values)):
            return "".join(values)
        if type(end) is list or (type(end) is tuple and self.dialect is PYTHON):
            return type(end)(values)
        for value in reversed(values):
            end = _pair(value, end)
        return end

    def _built(self, name: str, values: list[Any]) -> Any:
        dialect = self.dialect
        if name in _decoders and (decode := _decoders[name].dispatch(*map(type, values))):
            return decode(*values)
        if build := self._builders.get((name, len(values))):
            return build(*values)
        if dialect is not PYTHON and name == dialect.tuple_name(len(values)):
            return tuple(values)
        if dialect.peano and name == dialect.peano[1] and [*map(type, values)] == [int]:
            return values[0] + 1
        return Struct(name, *values) if values else name


def converter_for(system: System | None) -> Converter:
    """A new one for the system's language, or else for Prolog."""
    if system is None:
        return Converter(Dialect())
    objects = _objects.setdefault(system.notation, Objects())
    return Converter(system.language.dialect(system), objects=objects)


def to_term(value: Any, system: System | None = None) -> Term:
    """The term for a Python value, in the system's language or else in Prolog."""
    return converter_for(system).term(value)


def from_term(term: Term, system: System | None = None) -> Any:
    """The Python value for a term of the system's language or else of Prolog."""
    return converter_for(system).value(term)
