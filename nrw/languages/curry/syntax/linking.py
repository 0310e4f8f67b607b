"""Translates a program, or a goal, together with the bundled functions that it reaches."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from copy import copy
from typing import NamedTuple

from nrw.errors import Notice, NrwError
from nrw.languages.curry.builtins.functions import UNSUPPORTED
from nrw.languages.curry.builtins.values import string_term
from nrw.languages.curry.syntax import tree
from nrw.languages.curry.syntax.catalogue import Unsupported
from nrw.languages.curry.syntax.context import EMPTY, PatternCall
from nrw.languages.curry.syntax.floats import typed_rules
from nrw.languages.curry.syntax.lifting import primitive, with_readable_variables
from nrw.languages.curry.syntax.modules import Function, Module
from nrw.languages.curry.syntax.symbols import Symbols
from nrw.languages.curry.syntax.translation import Translator
from nrw.languages.source import Source
from nrw.rules.rule import Rule
from nrw.terms import App, Symbol, Term, Var, fresh, symbols
from nrw.trampoline import trampoline


class Goal(NamedTuple):
    term: Term
    unknowns: tuple[Var, ...]
    rules: list[Rule]


class Linker:
    def __init__(self, modules: list[Module]) -> None:
        self.names = Symbols(modules)
        self.rules: dict[str, list[Rule]] = {}
        """Those of every function and helper translated so far."""
        self.helpers: dict[str, list[str]] = {}
        """For each of the program's own functions, in order."""
        self.library: dict[Symbol, list[Rule]] = {}
        self.rigid: set[Symbol] = set()
        self.refusals: dict[str, NrwError] = {}
        self.warnings: list[Notice] = [notice for module in modules for notice in module.warnings]
        self._pattern_calls: list[PatternCall] = []
        for module in modules:
            for entity in module.own.values():
                if isinstance(entity, Function):
                    name, *helpers = self._translate(entity)
                    self.helpers[name] = helpers
        self._link([rule.rhs for rules in self.rules.values() for rule in rules])

    def fork(self) -> Linker:
        twin = copy(self)
        vars(twin).update({field: copy(value) for field, value in vars(self).items()})
        twin.names = self.names.fork()
        return twin

    def goal(self, goal: tree.Expr, source: Source) -> Goal:
        module, root = self.names.modules[0], self.names.numbered("goal", from_second=True)
        translator = Translator(self.names, module, source, root)
        unknowns: dict[str, Var] = {}
        translator.add_rule(root, [], trampoline(translator.goal(goal, EMPTY, unknowns)), 0)
        functions = self._finish(translator, None)
        term = functions.pop(root)[0].rhs
        rules = [rule for helper in self._keep(functions, translator) for rule in helper]
        self._link([term, *(rule.rhs for rule in rules)])
        return Goal(term, tuple(unknowns.values()), rules)

    def _translate(self, function: Function) -> list[str]:
        """Returns its name and its helpers' names."""
        name, module, definition = self.names.name(function), function.module, function.definition
        translator = Translator(self.names, module, module.source, name)
        try:
            if not definition.clauses:
                message = f"{function.name} is external, and external functions are not supported"
                raise Unsupported(message, module.source.place(definition.at))
            trampoline(translator.function(name, definition, EMPTY))
        except Unsupported as refusal:
            self.refusals[name] = NrwError(refusal.message, refusal.place)
            translator = Translator(self.names, module, module.source, name)
            body = primitive(UNSUPPORTED, string_term(refusal.message))
            ignored = [fresh("_") for _ in range(definition.arity)]
            translator.add_rule(name, ignored, body, definition.at)
        functions = self._finish(translator, definition.type)
        kept = self._keep(functions, translator)
        if module.bundled:
            self.library.update((_symbol(rules), rules) for rules in kept)
        return list(functions)

    def _finish(self, translator: Translator, type: tree.Type | None) -> dict[str, list[Rule]]:
        self.warnings += translator.warnings
        self._pattern_calls += translator.pattern_calls
        functions = translator.helpers.lifted(translator.root)
        return typed_rules(functions, type, self.names, translator.module)

    def _keep(self, functions: dict[str, list[Rule]], translator: Translator) -> list[list[Rule]]:
        for name, rules in functions.items():
            self.rules[name] = [with_readable_variables(rule) for rule in rules]
            if name in translator.helpers.rigid:
                self.rigid.add(_symbol(rules))
        return [self.rules[name] for name in functions]

    def _link(self, terms: list[Term]) -> None:
        while terms:
            mentioned, terms = symbols(*terms), []
            for name, _ in mentioned:
                entity = self.names.entities.get(name)
                if isinstance(entity, Function) and name not in self.rules:
                    terms += [rule.rhs for n in self._translate(entity) for rule in self.rules[n]]
        self._check_strata()

    def _reached(self, starts: Iterable[str]) -> dict[str, str]:
        """The functions that these call, nearest first, each with a caller; a start has none."""
        callers = {name: "" for name in starts if name in self.rules}
        pending = deque(callers)
        while pending:
            caller = pending.popleft()
            for name, _ in symbols(*(rule.rhs for rule in self.rules[caller])):
                if name in self.rules and name not in callers:
                    callers[name] = caller
                    pending.append(name)
        return callers

    def _check_strata(self) -> None:
        """A function must not be defined by a pattern whose evaluation needs that function."""
        reached: dict[str, dict[str, str]] = {}
        for function, callee, place in self._pattern_calls:
            if callee not in reached:
                reached[callee] = self._reached([callee])
            if function in reached[callee]:
                path = [function]
                while path[-1] != callee:
                    path.append(reached[callee][path[-1]])
                raise NrwError(
                    f"the program is not stratified: a pattern of {function} calls {callee}, whose "
                    f"meaning depends on {function} ({' -> '.join([function, *path[::-1]])})",
                    place,
                )
        self._pattern_calls = []

    def refuse_unsupported(self, term: Term) -> None:
        if self.refusals:
            for name in self._reached(name for name, _ in symbols(term)):
                if refusal := self.refusals.get(name):
                    raise NrwError(refusal.message, refusal.place)


def _symbol(rules: list[Rule]) -> Symbol:
    assert isinstance(rules[0].lhs, App)
    return rules[0].lhs.symbol
