"""Functions and expressions become rules and terms. Every method is a `Recursion`."""

from __future__ import annotations

import re
from functools import partial
from itertools import pairwise, takewhile

from nrw.languages.curry.builtins.values import list_term, string_term
from nrw.languages.curry.syntax import catalogue, floats, tree
from nrw.languages.curry.syntax.bindings import local_declarations
from nrw.languages.curry.syntax.cases import Alternative, first_match
from nrw.languages.curry.syntax.catalogue import Unsupported
from nrw.languages.curry.syntax.context import EMPTY, Context, LocalFunction, Scope, applied
from nrw.languages.curry.syntax.definitions import Definition, count, is_variable
from nrw.languages.curry.syntax.lexer import tokens
from nrw.languages.curry.syntax.lifting import free, primitive, value_set
from nrw.languages.curry.syntax.modules import Constructor, Function
from nrw.languages.curry.syntax.patterns import Patterns, has_calls
from nrw.languages.curry.syntax.tree import Body, Clause, Expr, Name, plain
from nrw.rules import primitives
from nrw.terms import App, Lit, Term, Var, fresh, substitute, variables
from nrw.trampoline import Recursion

_SET_FUNCTION = re.compile("set[1-7]")


class Translator(Context):
    def function(self, name: str, definition: Definition, scope: Scope) -> Recursion[None]:
        outer, self.owner = self.owner, name
        for clause in definition.clauses:
            yield self._rule(name, floats.typed_clause(clause, definition.type), scope)
        if definition.defaults:
            test = self.names.unique(f"{name}.applies")
            for clause in definition.clauses:
                guards = tuple((guard, Name("()", clause.at)) for guard, _ in clause.body.branches)
                yield self._rule(test, clause._replace(body=Body(guards, clause.body.where)), scope)
            for clause in definition.defaults:
                yield self._rule(name, clause, scope, unless=test)
        self.owner = outer

    def _rule(
        self, name: str, clause: Clause, scope: Scope, unless: str = "", eager: bool = False
    ) -> Recursion[None]:
        """With `unless`, the rule applies only where that function has no value."""
        reader = Patterns(self, scope, name, eager)
        patterns = []
        for pattern in clause.patterns:
            patterns.append((yield reader.read(pattern)))
        body = yield self.body(clause.body, reader.scope)
        if unless:
            values = value_set(fresh("_"), App(unless, tuple(patterns)))
            body = self.provided(self.names.prelude("null", values), body, clause.at)
        self.add_rule(name, patterns, reader.around(body, clause.at), clause.at)

    def body(
        self, body: Body, scope: Scope, otherwise: Term | None = None, rigid: bool = False
    ) -> Recursion[Term]:
        branches = partial(self._branches, body, otherwise, rigid or len(body.branches) > 1)
        if body.where:
            return local_declarations(self, body.where, scope, branches)
        return branches(scope)

    def _branches(
        self, body: Body, otherwise: Term | None, rigid: bool, scope: Scope
    ) -> Recursion[Term]:
        guarded: list[tuple[str, Term, Term, int]] = []
        for guard, expression in body.branches:
            test = primitives.TRUE if guard is None else (yield self.expression(guard, scope))
            name = self.helper("guard", rigid) if rigid and test != primitives.TRUE else ""
            value = yield self.expression(expression, scope)
            guarded.append((name, test, value, (guard or expression).at))
        for name, test, value, at in reversed(guarded):
            if test == primitives.TRUE:
                otherwise = value
            elif rigid:
                otherwise = self.branch(name, test, value, otherwise, at)
            else:
                otherwise = self.provided(test, value, at)
        assert otherwise is not None
        return otherwise

    def selections(
        self, pattern: Expr, whole: Term, parts: dict[str, Var], scope: Scope
    ) -> Recursion[list[tuple[Var, Term]]]:
        bindings: list[tuple[Var, Term]] = []
        at = pattern.at
        if has_calls(pattern) and len(parts) > 1:  # All the parts must come from one match.
            names = tuple(Name(name, at) for name in parts)
            together = tree.Apply(Name(tree.tuple_name(len(names)), at), names, at)
            match = self.helper("match")
            yield self._rule(match, Clause("", (pattern,), plain(together), at), scope, eager=True)
            bindings.append((matched := fresh("parts"), App(match, (whole,))))
            pattern, whole = together, matched
        for name, variable in parts.items():
            selector = self.local_name(f"select_{name}")
            clause = Clause("", (pattern,), plain(Name(name, at)), at)
            yield self._rule(selector, clause, scope, eager=True)
            bindings.append((variable, App(selector, (whole,))))
        return bindings

    def goal(self, goal: Expr, scope: Scope, reported: dict[str, Var]) -> Recursion[Term]:
        if not isinstance(goal, tree.Let):
            return self.expression(goal, scope)
        body = partial(self.goal, goal.body, reported=reported)
        return local_declarations(self, goal.declarations, scope, body, reported)

    def expression(self, node: Expr, scope: Scope, extra: tuple[Term, ...] = ()) -> Recursion[Term]:
        backwards: list[Expr] = []
        while True:
            if isinstance(node, tree.Chain):
                node = self.grouped(node, scope)
            elif isinstance(node, tree.Apply):
                backwards += reversed(node.args)
                node = node.function
            elif len(backwards) >= 2 and self._bundled_name(node, scope) == "$":
                node = backwards.pop()
            else:
                break
        if backwards and isinstance(node, tree.Constant | tree.Text | tree.ListOf):
            raise self.source.error("this is not a function, but it is given an argument", node.at)
        head = None if not isinstance(node, Name) else self._head(node, scope)
        is_set = isinstance(head, Function) and head.module.bundled
        is_set = is_set and isinstance(node, Name) and bool(_SET_FUNCTION.fullmatch(node.text))
        args = []
        for arg in backwards[-2::-1] if is_set else reversed(backwards):
            args.append((yield self.expression(arg, scope)))
        term: Term
        if is_set and backwards and isinstance(head, Function):
            term = yield self._set_function(head, backwards[-1], (*args, *extra), scope)
        elif isinstance(node, Name):
            term = yield self._call(node, head, (*args, *extra))
        else:
            term = applied((yield self._form(node, scope)), (*args, *extra))
        return term

    def _bundled_name(self, node: Expr, scope: Scope) -> str | None:
        head = self._head(node, scope) if isinstance(node, Name) else None
        return head.name if isinstance(head, Function) and head.module.bundled else None

    def _head(self, name: Name, scope: Scope) -> Term | LocalFunction | Constructor | Function:
        if name.qualifier == "Prim" and self.module.bundled:
            return LocalFunction(f"prim.{name.text}", 3)
        return (None if name.qualifier else scope.get(name.text)) or self.entity(name, scope)

    def _call(
        self,
        name: Name,
        head: Term | LocalFunction | Constructor | Function | None,
        args: tuple[Term, ...],
    ) -> Recursion[Term]:
        if isinstance(head, Constructor):
            if len(args) > len(head.fields):
                takes = count(len(head.fields), "argument")
                raise self.source.error(f"{name} takes {takes}, but is given {len(args)}", name.at)
            return App(self.names.name(head), args)
        if isinstance(head, Function):
            arity = head.definition.arity
            if len(args) >= arity and head.module.is_inlined(head.name):
                return applied((yield self._inlined(head, args)), args[arity:])
            head = LocalFunction(self.names.name(head), arity)
        if isinstance(head, LocalFunction):
            return applied(App(head.name, args[: head.arity]), args[head.arity :])
        assert head is not None
        self.used.update(variables(head))
        return applied(head, args)

    def _inlined(self, function: Function, args: tuple[Term, ...]) -> Recursion[Term]:
        [clause] = function.definition.clauses
        holders = {p.text: fresh() for p in clause.patterns if isinstance(p, Name)}
        library = Translator(self.names, function.module, function.module.source, self.root)
        template = yield library.body(clause.body, EMPTY.update(holders))
        return substitute(template, dict(zip(holders.values(), args, strict=False)))

    def _set_function(
        self, combinator: Function, function: Expr, args: tuple[Term, ...], scope: Scope
    ) -> Recursion[Term]:
        arity = combinator.definition.arity - 1
        if len(args) < arity:  # A helper waits for the rest, so that they are left outside too.
            name, parameters = self.helper("set"), tuple(fresh("x") for _ in range(arity))
            body = yield self._set_function(combinator, function, parameters, scope)
            self.add_rule(name, parameters, body, function.at)
            return App(name, args)
        search = fresh("_")
        outer = tuple(primitive(primitives.OUTER, search, arg) for arg in args[:arity])
        values = value_set(search, (yield self.expression(function, scope, outer)))
        wrapper = self.names.name(combinator.module.own["Values"])
        return applied(App(wrapper, (values,)), args[arity:])

    def _form(self, node: Expr, scope: Scope) -> Recursion[Term]:
        term: Term
        match node:
            case tree.Constant():
                term = Lit(node.value)
            case tree.Text():
                term = string_term(node.value)
            case tree.Wildcard():
                term = free([unknown := fresh("_")], unknown)
            case tree.Negation():
                term = App("prim.negate", ((yield self.expression(node.operand, scope)),))
            case tree.ListOf():
                term = list_term((yield self._each(node.items, scope)))
            case tree.Typed():
                term = self.typed((yield self.expression(node.expression, scope)), node.type)
            case tree.Lambda():
                name = self.helper("lambda")
                yield self._rule(name, Clause("", node.patterns, plain(node.body), node.at), scope)
                term = App(name)
            case tree.Let():
                body = partial(self.expression, node.body)
                term = yield local_declarations(self, node.declarations, scope, body)
            case tree.If():
                name = self.helper("if", rigid=True)
                parts = node.condition, node.consequent, node.alternative
                test, yes, no = yield self._each(parts, scope)
                term = self.branch(name, test, yes, no, node.at)
            case tree.RightSection():
                term = yield self._section(node, scope)
            case tree.Range():
                term = yield self._range(node, scope)
            case tree.Comprehension():
                term = yield self._comprehension(node, 0, primitives.NIL, scope)
            case tree.Case():
                term = yield self._case(node, scope)
            case tree.Do():
                raise self._do_refused(node)
            case _:
                raise self.source.error("@ and ~ can be used only in a pattern", node.at)
        return term

    def _each(self, nodes: tuple[Expr, ...], scope: Scope) -> Recursion[list[Term]]:
        terms = []
        for node in nodes:
            terms.append((yield self.expression(node, scope)))
        return terms

    def _do_refused(self, node: tree.Do) -> Unsupported:
        inside = takewhile(lambda token: token.start < node.end, tokens(self.source, node.at))
        action = next((f" (with {t.text})" for t in inside if t.text in catalogue.IO), "")
        message = f"do notation{action} is not supported: nrw has no IO or other monads"
        return Unsupported(message, self.source.place(node.at))

    def _section(self, node: tree.RightSection, scope: Scope) -> Recursion[Term]:
        name, left = self.helper("section"), fresh("x")
        operand = yield self.expression(node.operand, scope)
        right = operand if isinstance(operand, Lit) else fresh("y")
        body = yield self.expression(node.operator, scope, (left, right))
        self.add_rule(name, [left] if right is operand else [right, left], body, node.at)
        return App(name, () if right is operand else (operand,))

    def _range(self, node: tree.Range, scope: Scope) -> Recursion[Term]:
        given = (b for b in (node.first, node.second, node.last) if b is not None)
        bounds = yield self._each(tuple(given), scope)
        numeric = any(isinstance(b, Lit) and not isinstance(b.value, str) for b in bounds)
        kind = "From" + "Then" * (node.second is not None) + "To" * (node.last is not None)
        return self.names.prelude(("count" if numeric else "enum") + kind, *bounds)

    def _comprehension(
        self, node: tree.Comprehension, index: int, rest: Term, scope: Scope
    ) -> Recursion[Term]:
        """The elements that the qualifiers from `index` on give, followed by the list `rest`."""
        if index == len(node.qualifiers):
            return App(primitives.CONS, ((yield self.expression(node.element, scope)), rest))
        qualifier = node.qualifiers[index]
        term: Term
        if isinstance(qualifier, list):
            inner = partial(self._comprehension, node, index + 1, rest)
            term = yield local_declarations(self, qualifier, scope, inner)
        elif isinstance(qualifier, tree.Draw):
            term = yield self._draw(node, index, qualifier, rest, scope)
        else:
            name, test = self.helper("if", rigid=True), (yield self.expression(qualifier, scope))
            kept = yield self._comprehension(node, index + 1, rest, scope)
            term = self.branch(name, test, kept, rest, qualifier.at)
        return term

    def _draw(
        self, node: tree.Comprehension, index: int, draw: tree.Draw, rest: Term, scope: Scope
    ) -> Recursion[Term]:
        name, pattern = self.helper("each"), draw.pattern
        source = yield self.expression(draw.source, scope)
        head, tail = fresh(pattern.text if isinstance(pattern, Name) else "x"), fresh("rest")
        again = App(name, (tail,))
        alternatives: list[Alternative] = [
            (pattern, lambda inner, _: self._comprehension(node, index + 1, again, inner)),
            (tree.Wildcard(pattern.at), lambda inner, _: _ready(again)),
        ]
        body = yield first_match(self, head, alternatives, scope)
        self.add_rule(name, [primitives.NIL], rest, pattern.at)
        self.add_rule(name, [App(primitives.CONS, (head, tail))], body, pattern.at)
        return App(name, (source,))

    def _case(self, node: tree.Case, scope: Scope) -> Recursion[Term]:
        subject = yield self.expression(node.scrutinee, scope)
        if node.flexible:
            name = self.helper("fcase")
            for clause in node.alternatives:
                yield self._rule(name, clause, scope)
            return App(name, (subject,))
        for before, clause in pairwise(node.alternatives):
            if is_variable(before.patterns[0]) and before.body.branches[0][0] is None:
                message = "this alternative is never taken: the one before it matches everything"
                self.warnings.append(self.source.notice(message, clause.at))
        alternatives: list[Alternative] = [
            (clause.patterns[0], partial(self.body, clause.body, rigid=True))
            for clause in node.alternatives
        ]
        term: Term = yield first_match(self, subject, alternatives, scope)
        return term


def _ready(term: Term) -> Recursion[Term]:
    yield from ()
    return term
