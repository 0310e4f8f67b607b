"""Reads an integer numeral as a float where a signature or a data declaration says Float.

This is no inference: an expected type is only handed down, through arithmetic, constructors and
helpers. Arithmetic and comparison mix the two kinds of number, so this changes only what is shown.
"""

from __future__ import annotations

from contextlib import suppress

from nrw.languages.curry.syntax import tree
from nrw.languages.curry.syntax.modules import Constructor, Module
from nrw.languages.curry.syntax.symbols import Symbols, instantiated
from nrw.languages.curry.syntax.tree import Type
from nrw.rules import primitives
from nrw.rules.rule import Rule
from nrw.terms import App, Lit, Term, Var
from nrw.trampoline import Recursion, trampoline

_UNKNOWN = Type("_")
_ARITHMETIC = frozenset(
    {primitives.ADD[0], primitives.SUBTRACT[0], primitives.MULTIPLY[0], "prim.negate", "prim.abs"}
)


def _float(value: int | float | str, type: Type) -> int | float | str:
    if type.name == "Float" and isinstance(value, int):
        with suppress(OverflowError):
            return float(value)
    return value


def typed_clause(clause: tree.Clause, type: Type | None) -> tree.Clause:
    """The clause with floats for the numerals that stand for whole arguments of type Float."""
    patterns = list(clause.patterns)
    for index, pattern in enumerate(patterns):
        if type is None or type.name != "->":
            break
        if isinstance(pattern, tree.Constant):
            patterns[index] = tree.Constant(_float(pattern.value, type.args[0]), pattern.at)
        type = type.args[1]
    return clause._replace(patterns=tuple(patterns))


def typed_term(term: Term, type: Type, names: Symbols, module: Module) -> Term:
    return trampoline(_Expectations(names, module).term(term, type))


def typed_rules(
    functions: dict[str, list[Rule]], type: Type | None, names: Symbols, module: Module
) -> dict[str, list[Rule]]:
    """The rules of a function and of its helpers, each of which comes after its first caller."""
    if module.bundled or not any("Float" in m.source.text for m in names.modules):
        return functions
    expectations = _Expectations(names, module)
    typed: dict[str, list[Rule]] = {}
    root, rules = next(iter(functions.items()))
    assert isinstance(rules[0].lhs, App)
    expectations.results[root] = expectations.split(type or _UNKNOWN, len(rules[0].lhs.args))[1]
    pending = [root]
    for name in pending:
        result, known = expectations.results[name], len(expectations.met)
        typed[name] = [
            Rule(rule.lhs, trampoline(expectations.term(rule.rhs, result)), (), rule.place)
            for rule in functions[name]
        ]
        pending += [met for met in expectations.met[known:] if met in functions]
    return {name: typed.get(name, rules) for name, rules in functions.items()}


class _Expectations:
    def __init__(self, names: Symbols, module: Module) -> None:
        self._names, self._module = names, module
        self.results: dict[str, Type] = {}
        """The type expected of each helper where it was first met."""
        self.met: list[str] = []

    def split(self, type: Type, arity: int) -> tuple[list[Type], Type]:
        """The types of so many arguments, and that of the result."""
        parameters = []
        for _ in range(arity):
            type = self._names.expanded(type, self._module)
            parameter, type = type.args if type.name == "->" else (_UNKNOWN, _UNKNOWN)
            parameters.append(parameter)
        return parameters, type

    def term(self, term: Term, expected: Type) -> Recursion[Term]:
        if isinstance(term, Var):
            return term
        expected = self._names.expanded(expected, self._module)
        if isinstance(term, Lit):
            return Lit(_float(term.value, expected))
        args = []
        for arg, type in zip(term.args, self._argument_types(term, expected), strict=False):
            args.append((yield self.term(arg, type)))
        return App(term.name, tuple(args))

    def _argument_types(self, term: App, expected: Type) -> list[Type]:
        arity, entity = len(term.args), self._names.entities.get(term.name)
        if term.name in _ARITHMETIC:
            return [expected] * arity
        if isinstance(entity, Constructor):
            given = expected.args if expected.name == entity.data.name.text else ()
            arguments = dict(zip(entity.data.parameters, given, strict=False))
            return [instantiated(field, arguments) for field in entity.fields]
        if entity is None:
            if term.name not in self.results:
                self.results[term.name] = expected
                self.met.append(term.name)
            return [_UNKNOWN] * arity
        parameters, result = self.split(entity.definition.type or _UNKNOWN, arity)
        pairs = [(result, expected)]
        if result.name == expected.name:
            pairs += zip(result.args, expected.args, strict=False)
        arguments = {
            part.name: type for part, type in pairs if part.is_variable and part.name != "_"
        }
        return [instantiated(parameter, arguments) for parameter in parameters]
