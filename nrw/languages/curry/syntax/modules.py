"""Modules: what they define, what they import, and so what a name stands for.

A bundled module is parsed one function at a time, when the function is first used. In those files
every function starts with its signature in column 1, and everything else comes before the first.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple, TypeAlias

from nrw.errors import Notice, did_you_mean
from nrw.languages.curry.syntax import catalogue, tree
from nrw.languages.curry.syntax.definitions import Definition, definitions
from nrw.languages.curry.syntax.module_parser import parse_module
from nrw.languages.curry.syntax.preprocessing import code_of
from nrw.languages.curry.syntax.tree import Data, Import, Item, Name, Synonym, Type
from nrw.languages.precedence import Operator, fixity
from nrw.languages.source import LIBRARY, Source

_SIGNATURE = re.compile(r"^\(?([^\s()]+)\)? +::", re.MULTILINE)
_INLINED = "\n-- Inlined"
"""In a bundled module, a call of a function below this line is replaced by its right side."""


class Constructor(NamedTuple):
    name: str
    module: Module
    fields: tuple[Type, ...]
    data: Data


class Function(NamedTuple):
    name: str
    module: Module

    @property
    def definition(self) -> Definition:
        return self.module.definition(self.name)


Entity: TypeAlias = Constructor | Function


class Module:
    def __init__(self, name: str, source: Source, text: tree.ModuleText, bundled: bool) -> None:
        self.name, self.source, self.bundled = name, source, bundled
        self.warnings: list[Notice] = []
        self.own: dict[str, Entity] = {}
        self.types: dict[str, Data | Synonym] = {}
        self.fixities: dict[str, Operator] = {}
        self.imports: list[tuple[Import, Module]] = []
        self.unavailable: list[Import] = []
        """Imports of modules that Curry systems have and nrw has not."""
        self.spans: dict[str, tuple[int, int]] = {}
        self.miscased = text.miscased
        self._exports = text.exports
        self._exported: dict[str, Entity | None] = {}
        self._definitions = definitions(text.declarations, source, self.warnings)
        self.own.update((name, Function(name, self)) for name in self._definitions)
        for declaration in text.declarations:
            self._declare(declaration)

    def _declare(self, declaration: object) -> None:
        if isinstance(declaration, Data | Synonym):
            self.add_type(declaration)
        elif isinstance(declaration, tree.Fixity):
            self.fixities.update((operator.name, operator) for operator in declaration.operators)
        elif isinstance(declaration, tree.PatternBinding):
            message = "a pattern can be bound only in let or where"
            raise self.source.error(message, declaration.at)
        elif isinstance(declaration, tree.Free):
            message = "free variables can be declared only in let or where"
            raise self.source.error(message, declaration.names[0].at)
        elif isinstance(declaration, tree.Signature):
            for name in declaration.names:
                if name.text not in self.own and not name.text.endswith("'default"):
                    hint = did_you_mean(name.text, self._definitions)
                    message = f"{name} has a signature but no rules{hint}"
                    self.warnings.append(self.source.notice(message, name.at))

    def add_type(self, declared: Data | Synonym) -> None:
        if self.types.setdefault(declared.name.text, declared) is not declared:
            raise self.source.error(f"the type {declared.name} is declared twice", declared.name.at)
        if isinstance(declared, Data):
            for name, fields in declared.constructors:
                if name.text in self.own:
                    has_rules = isinstance(self.own[name.text], Function)
                    fault = "also has rules" if has_rules else "is declared twice"
                    raise self.source.error(f"the constructor {name} {fault}", name.at)
                self.own[name.text] = Constructor(name.text, self, fields, declared)

    def definition(self, name: str) -> Definition:
        if name not in self._definitions:
            text = parse_module(self.source, frozenset(), *self.spans[name])
            self._definitions[name] = definitions(text.declarations, self.source, [])[name]
        return self._definitions[name]

    def is_inlined(self, name: str) -> bool:
        return self.bundled and 0 <= self._inlined_from < self.spans[name][0]

    @cached_property
    def _inlined_from(self) -> int:
        return self.source.text.find(_INLINED)

    def lookup(self, name: Name, source: Source) -> Entity | None:
        """A module's own names hide imported ones, and the program's hide the library's."""
        if tree.is_built_in(name.text):
            return built_in(name.text)
        if name.qualifier in ("", self.name) and name.text in self.own:
            return self.own[name.text]
        found = list(self._imported(name))
        yours = list({id(e): e for e in found if not e.module.bundled}.values())
        if len(yours) > 1:
            options = " or ".join(f"{entity.module.name}.{name.text}" for entity in yours)
            raise source.error(f"{name} is ambiguous: write {options}", name.at)
        if found:
            return (yours or found)[0]
        return next((m.own[name.text] for m in self._implicit(name) if name.text in m.own), None)

    def _imported(self, name: Name) -> Iterator[Entity]:
        for clause, module in self.imports:
            if name.qualifier == clause.alias if name.qualifier else not clause.qualified:
                entity = module.exported(name.text)
                if entity and (clause.items is None or _listed(entity, clause) != clause.hiding):
                    yield entity

    def _implicit(self, name: Name) -> Iterator[Module]:
        """The bundled modules that need no import."""
        if name.qualifier:
            if any(c.alias == name.qualifier and m.bundled for c, m in self.imports):
                yield bundled("Prelude")
            elif name.qualifier in catalogue.ALWAYS_VISIBLE:
                yield bundled(name.qualifier)
        elif not self.bundled:
            yield from map(bundled, catalogue.ALWAYS_VISIBLE[1:])

    def exported(self, name: str) -> Entity | None:
        if self._exports is None:
            return self.own.get(name)
        if name not in self._exported:
            self._exported[name] = next(self._exports_named(name, self._exports), None)
        return self._exported[name]

    def _exports_named(self, name: str, items: list[Item]) -> Iterator[Entity]:
        for item in items:
            qualifier = item.name.text if item.is_module else item.name.qualifier
            if item.is_module or item.members or item.name.text == name:
                entity = self.lookup(Name(name, item.name.at, qualifier), self.source)
                if entity and (item.is_module or _covers(item, entity)):
                    yield entity

    def visible_names(self) -> Iterator[str]:
        yield from self.own
        for clause, module in self.imports:
            for name in filter(module.exported, module.own):
                yield f"{clause.alias}.{name}" if clause.qualified else name
        for module in self._implicit(Name("", 0)):
            yield from module.own


def _covers(item: Item, entity: Entity) -> bool:
    if isinstance(entity, Function):
        return item.name.text == entity.name
    return item.name.text == entity.data.name.text and bool({"..", entity.name} & {*item.members})


def _listed(entity: Entity, clause: Import) -> bool:
    return any(
        _covers(item, entity) or (clause.hiding and item.name.text == entity.name)
        for item in clause.items or ()
    )


def fixity_of(entity: Entity | None, name: str) -> Operator:
    declared = entity.module.fixities.get(entity.name) if entity else None
    return declared or fixity(name, "infixl", 9)


def built_in(name: str) -> Entity:
    """The constructors of lists and tuples, which have no declaration to read."""
    prelude = bundled("Prelude")
    if name in prelude.own:
        return prelude.own[name]
    parameters = tuple(f"a{n}" for n in range(len(name) - 1 if "," in name else 0))
    fields = tuple(map(Type, parameters))
    data = Data(Name(name, 0), parameters, [(Name(name, 0), fields)], False)
    return Constructor(name, prelude, fields, data)


@cache
def bundled(name: str) -> Module:
    path = LIBRARY / "curry" / f"{name}.curry"
    source = Source(f"<{name}>", path.read_text("utf-8"))
    signatures = list(_SIGNATURE.finditer(source.text))
    starts = [*(found.start() for found in signatures), len(source.text)]
    text = parse_module(source, end=starts[0])
    module = Module(name, source, text, bundled=True)
    for found, end in zip(signatures, starts[1:], strict=True):
        module.spans[found[1]] = found.start(), end
        module.own[found[1]] = Function(found[1], module)
    if name == "Prelude":
        element = Type("a")
        cases = [(Name("[]", 0), ()), (Name(":", 0), (element, Type("[]", (element,))))]
        module.add_type(Data(Name("[]", 0), ("a",), cases, False))
    else:
        module.imports = [(clause, bundled(clause.module)) for clause in _imports(text)]
    return module


def _imports(text: tree.ModuleText) -> list[Import]:
    clauses = [clause for clause in text.declarations if isinstance(clause, Import)]
    if all(clause.module != "Prelude" for clause in clauses):
        clauses.append(Import("Prelude", 0, "Prelude"))
    return clauses


def load_modules(main: Source) -> list[Module]:
    """The program's own modules, the main one first."""
    loaded: dict[Path | None, Module] = {}
    _load(main, None, loaded, {})
    return list(reversed(loaded.values()))


def _load(
    source: Source,
    name: str | None,
    loaded: dict[Path | None, Module],
    importers: dict[Path | None, str],
) -> Module:
    source = code_of(source)
    text = parse_module(source)
    stem = Path(source.name).stem
    name = name or text.name or (stem if re.fullmatch(r"[A-Z]\w*", stem) else "Main")
    importers = {**importers, source.path: name}
    imports: list[tuple[Import, Module | None]] = []
    for clause in _imports(text):
        found = _find(clause, name, source)
        if isinstance(found, Source):
            if found.path in importers:
                cycle = list(importers.values())[list(importers).index(found.path) :]
                shown = " imports ".join([*cycle, cycle[0]])
                raise source.error(f"modules import each other: {shown}", clause.at)
            found = loaded.get(found.path) or _load(found, clause.module, loaded, importers)
            _check_items(clause, found, source)
        imports.append((clause, found))
    if miscased := _miscased(text, [module for _, module in imports if module]):
        text = parse_module(source, miscased)._replace(miscased=miscased)
    module = loaded[source.path] = Module(name, source, text, bundled=False)
    module.imports = [(clause, found) for clause, found in imports if found]
    module.unavailable = [clause for clause, found in imports if not found]
    return module


def _miscased(text: tree.ModuleText, imported: list[Module]) -> frozenset[str]:
    own = {d.name for d in text.declarations if isinstance(d, tree.Clause)}
    own |= {n.text for d in text.declarations if isinstance(d, Data) for n, _ in d.constructors}
    return text.miscased | {n for m in imported for n in m.miscased - own if m.exported(n)}


def _find(clause: Import, importer: str, source: Source) -> Source | Module | None:
    name = clause.module
    files = [name.replace(".", "/") + extension for extension in (".curry", ".lcurry")]
    if name != "Prelude" and (beside := source.include(files, clause.at)):
        return beside
    if name in catalogue.BUNDLED:
        return bundled(catalogue.BUNDLED[name])
    up = "../" * importer.count(".")
    if up and (from_top := source.include([up + file for file in files], clause.at)):
        return from_top
    if catalogue.is_elsewhere(name):
        return None
    hint = did_you_mean(name, catalogue.BUNDLED)
    message = f"module {name} not found: there is no {files[0]} beside this file{hint}"
    raise source.error(message, clause.at)


def _check_items(clause: Import, module: Module, source: Source) -> None:
    for item in clause.items or ():
        name = item.name
        if not (clause.hiding or name.looks_like_constructor or module.exported(name.text)):
            hint = did_you_mean(name.text, filter(module.exported, module.own))
            raise source.error(f"{module.name} does not export {name}{hint}", name.at)
