"""The declarations of a `let` or `where`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable

from nrw.languages.curry.syntax import tree
from nrw.languages.curry.syntax.context import Context, LocalFunction, Scope
from nrw.languages.curry.syntax.definitions import definitions
from nrw.languages.curry.syntax.lifting import free, let, primitive
from nrw.languages.curry.syntax.patterns import binders
from nrw.languages.curry.syntax.tree import Declaration, Name
from nrw.rules import primitives
from nrw.terms import Term, Var, fresh
from nrw.trampoline import Recursion


def local_declarations(
    translator: Context,
    declarations: list[Declaration],
    scope: Scope,
    body: Callable[[Scope], Recursion[Term]],
    reported: dict[str, Var] | None = None,
) -> Recursion[Term]:
    """The body under the declarations. In a goal, the free variables go to `reported`."""
    defined = definitions(declarations, translator.source, translator.warnings)
    variables = {name.text: fresh(name.text) for name in _variables(translator, declarations)}
    unknowns = [n.text for d in declarations if isinstance(d, tree.Free) for n in d.names]
    if reported is not None:
        for name in unknowns:
            if name not in reported:
                variables[name] = reported[name] = Var(name)
        unknowns = [name for name in unknowns if variables[name] is not reported[name]]
    fixities = {o.name: o for d in declarations if isinstance(d, tree.Fixity) for o in d.operators}
    functions = {
        name: LocalFunction(translator.local_name(name), definition.arity, fixities.get(name))
        for name, definition in defined.items()
        if definition.arity
    }
    scope = scope.update(variables).update(functions)
    values: list[tuple[Var, Term]] = []
    for name, definition in defined.items():
        if name in functions:
            yield translator.function(functions[name].name, definition, scope)
        else:
            value = yield translator.body(definition.clauses[0].body, scope)
            values.append((variables[name], translator.typed(value, definition.type)))
    for binding in declarations:
        if isinstance(binding, tree.PatternBinding):
            whole = fresh("whole")
            values.append((whole, (yield translator.body(binding.body, scope))))
            parts = {name.text: variables[name.text] for name in binders(binding.pattern)}
            values += yield translator.selections(binding.pattern, whole, parts, scope)
            translator.used.add(whole)
    layers, cyclic = _ordered(translator, values)
    term: Term = yield body(scope)
    for variable, value in cyclic:
        term = primitive(primitives.LETREC, variable, value, term)
    term = free([variable for variable, _ in cyclic], term)
    for layer in reversed(layers):
        term = let(layer, term)
    return free([variables[name] for name in unknowns], term)


def _variables(translator: Context, declarations: list[Declaration]) -> list[Name]:
    names: list[Name] = []
    functions: set[str] = set()
    for declaration in declarations:
        if isinstance(declaration, tree.Free):
            names += declaration.names
        elif isinstance(declaration, tree.PatternBinding):
            names += binders(declaration.pattern)
        elif isinstance(declaration, tree.External):
            message = "only a top-level function can be external"
            raise translator.source.error(message, declaration.names[0].at)
        elif isinstance(declaration, tree.Clause) and declaration.patterns:
            functions.add(declaration.name)
        elif isinstance(declaration, tree.Clause):
            names.append(Name(declaration.name, declaration.at))
    for name in names:
        if name.text in functions:
            message = f"the local variable {name} is declared twice; a choice is written with ?"
            raise translator.source.error(message, name.at)
        functions.add(name.text)
    return names


def _ordered(
    translator: Context, values: list[tuple[Var, Term]]
) -> tuple[list[list[tuple[Var, Term]]], list[tuple[Var, Term]]]:
    """Layers of values that need only earlier layers, and then those that a cycle holds up."""
    bound = dict(values)
    if translator.used.isdisjoint(bound):
        return [values], []
    waiting: Counter[Var] = Counter()
    users: defaultdict[Var, list[Var]] = defaultdict(list)
    for variable, value in values:
        for needed in translator.helpers.mentioned(value) & bound.keys():
            waiting[variable] += 1
            users[needed].append(variable)
    layers = []
    ready = [variable for variable in bound if not waiting[variable]]
    while ready:
        layers.append([(variable, bound[variable]) for variable in ready])
        freed = [user for variable in ready for user in users[variable]]
        waiting.subtract(freed)
        ready = [user for user in dict.fromkeys(freed) if not waiting[user]]
    return layers, [(variable, value) for variable, value in values if waiting[variable]]
