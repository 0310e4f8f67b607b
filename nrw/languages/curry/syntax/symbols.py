"""Gives each function and constructor of a program a name of its own in the rules."""

from __future__ import annotations

from collections import Counter
from copy import copy

from nrw.languages.curry.builtins.functions import FUNCTIONS, SHOW, about_types
from nrw.languages.curry.syntax.modules import (
    Constructor,
    Entity,
    Function,
    Module,
    built_in,
    bundled,
)
from nrw.languages.curry.syntax.tree import Data, Synonym, Type
from nrw.rules import primitives
from nrw.rules.system import Declaration
from nrw.terms import App, Symbol, Term


class Symbols:
    """The first entity to ask for a name gets it, and a later one is qualified by its module."""

    def __init__(self, modules: list[Module]) -> None:
        self.modules = modules
        self.entities: dict[str, Entity] = {}
        self.declarations: dict[Symbol, Declaration] = {}
        self._names: dict[tuple[str, str], str] = {}
        self._taken = {name for name, _ in (*primitives.ALL, *FUNCTIONS, *about_types({}), SHOW)}
        self._numbers: Counter[str] = Counter()
        prelude = bundled("Prelude")
        for fixed in ("True", "LT", "[]"):
            self.name(prelude.own[fixed])
        for module in modules:
            for entity in module.own.values():
                self.name(entity)
        for other in (built_in("()"), built_in("(,)"), prelude.own["Just"], prelude.own["Left"]):
            self.name(other)

    def fork(self) -> Symbols:
        """A copy for a goal to add to."""
        twin = copy(self)
        vars(twin).update({field: copy(value) for field, value in vars(self).items()})
        return twin

    def name(self, entity: Entity) -> str:
        key = entity.module.source.name, entity.name
        if key not in self._names:
            if isinstance(entity, Function):
                self._claim(entity)
            else:
                for name, fields in entity.data.constructors:
                    self._declare(Constructor(name.text, entity.module, fields, entity.data))
        return self._names[key]

    def _claim(self, entity: Entity) -> str:
        name = entity.name
        name = self.unique(f"{entity.module.name}.{name}" if name in self._taken else name)
        self._names[entity.module.source.name, entity.name] = name
        self.entities[name] = entity
        return name

    def _declare(self, constructor: Constructor) -> None:
        module = constructor.module
        sorts = tuple(self._sort(field, module) for field in constructor.fields)
        sort = self._sort(Type(constructor.data.name.text), module)
        self.declarations[self._claim(constructor), len(sorts)] = Declaration(sorts, sort, True)

    def _sort(self, type: Type, module: Module) -> str | None:
        name = self.expanded(type, module).name
        if Type(name).is_variable:
            return None
        owner = self._owner(name, module)
        hidden = owner is not None and owner is not self._owner(name, self.modules[0])
        return f"{owner.name}.{name}" if owner and hidden else name

    def _owner(self, type_name: str, module: Module) -> Module | None:
        nearby = (module, *(() if module.bundled else self.modules), bundled("Prelude"))
        return next((m for m in nearby if type_name in m.types), None)

    def type_declaration(self, type_name: str, module: Module) -> Data | Synonym | None:
        owner = self._owner(type_name, module)
        return owner.types[type_name] if owner else None

    def expanded(self, type: Type, module: Module) -> Type:
        """The type with no synonym at its root."""
        seen = set()
        while isinstance(synonym := self.type_declaration(type.name, module), Synonym):
            if type.name in seen:
                break
            seen.add(type.name)
            type = instantiated(synonym.type, dict(zip(synonym.parameters, type.args)))  # noqa: B905
        return type

    def unique(self, name: str) -> str:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return name

    def numbered(self, stem: str, from_second: bool = False) -> str:
        self._numbers[stem] += 1
        number = self._numbers[stem]
        return self.unique(stem if from_second and number == 1 else f"{stem}{number}")

    def prelude(self, name: str, *args: Term) -> App:
        return App(self.name(bundled("Prelude").own[name]), args)

    def family(self, constructor: str) -> list[Symbol]:
        """All the constructors of this one's type."""
        entity = self.entities[constructor]
        assert isinstance(entity, Constructor)
        source = entity.module.source.name
        return [(self._names[source, n.text], len(f)) for n, f in entity.data.constructors]


def instantiated(type: Type, arguments: dict[str, Type], depth: int = 8) -> Type:
    """Types only guide the reading of numerals, so a variable below `depth` may stay as it is."""
    if not type.args or not depth or not arguments:
        return arguments.get(type.name, type)
    return Type(type.name, tuple(instantiated(arg, arguments, depth - 1) for arg in type.args))
