"""Gives the lazy evaluator the primitives of functional-logic programs."""

from __future__ import annotations

from collections.abc import Callable

from nrw.errors import NrwError
from nrw.rules import primitives as prim
from nrw.rules.system import System
from nrw.study.oracle.choice import Evaluation, Failed, Path, WrongRule, new_scope
from nrw.study.oracle.graph import Node, Undecided, application, copy, differ, follow, ground_term
from nrw.terms import Lit, Term
from nrw.trampoline import Recursion, trampoline

_LARGEST_BITS = 1 << 14
_DEEPEST = 40
"""Searches and their arguments nest on Python's stack, since their failures must be caught."""
_MORE_VALUES, _FAILURE = "$more values", "$failure"


class _NeededOutside(Exception):
    """The search inside a set function cannot go on until its argument is evaluated further."""

    def __init__(self, scope: Node, node: Node) -> None:
        self.scope, self.node = scope, node


def _failure_of(node: Node) -> int:
    assert node.literal
    return int(node.literal.value)


class CurryEvaluation(Evaluation):
    """Wherever a primitive would wait for an unknown, the path is undecided."""

    def __init__(
        self,
        system: System,
        path: Path,
        spend: Callable[[], None],
        share: bool = True,
        scopes: tuple[Node, ...] = (),
    ) -> None:
        super().__init__(system, path, spend, share)
        self._scopes = scopes
        """Of the searches that this is inside, the innermost first."""
        self._depth = 0
        self._being_forced: list[Node] = []
        self._searches: dict[Node, tuple[Node, Node, list[Path], bool]] = {}

    def evaluate(self, expression: Term) -> Recursion[Term]:
        value: Term = yield self._value_of(self.build(expression, new_scope()))
        return value

    def _value_of(self, node: Node) -> Recursion[Term]:
        return ground_term((yield self.normalise(node)), self.spend)

    def _constant(self, term: Term) -> Node:
        return self.build(term, new_scope())

    def _truth(self, holds: bool) -> Node:
        return self._constant(prim.TRUE if holds else prim.FALSE)

    def _known(self, node: Node) -> Recursion[Node]:
        head: Node = yield self.force(node)
        if head.kind == "free":
            raise Undecided
        return head

    def force(self, node: Node) -> Recursion[Node]:
        self._being_forced.append(node)
        head: Node = yield super().force(node)
        self._being_forced.pop()
        return head

    def unfold(self, call: Node) -> Recursion[Node]:
        if call.name == _FAILURE:
            raise Failed(_failure_of(call))
        if call.symbol in prim.ALL or call.name == _MORE_VALUES:
            return self._primitive(call)
        if self.system.is_primitive(call.symbol):
            return self._python_function(call)
        return super().unfold(call)

    def _python_function(self, call: Node) -> Recursion[Node]:
        arguments = []
        for argument in call.args:
            arguments.append((yield self._value_of(argument)))
        try:
            result = self.system.functions[call.symbol](*arguments)
        except NrwError:
            raise Undecided from None
        if result is None:
            raise Failed
        number = result.value if isinstance(result, Lit) else None
        if isinstance(number, int) and number.bit_length() > _LARGEST_BITS:
            raise Undecided
        return self._constant(result)

    def _primitive(self, call: Node) -> Recursion[Node]:
        args = call.args
        match call.symbol:
            case prim.FAILED:
                raise Failed
            case prim.APPLY:
                function = yield self._known(args[0])
                if function.literal:
                    raise Undecided
                return application(self.system, function.name, [*function.args, args[1]])
            case prim.SEQ:
                yield self.force(args[0])
                return args[1]
            case prim.RIGID:
                yield self._known(args[0])
                return args[0]
            case prim.NORMAL:
                yield self.normalise(args[0])
                return args[0]
            case prim.LETREC:
                follow(args[0]).become(args[1])
                return args[2]
            case prim.UNIFY:
                yield self.unify(*args)
                return self._truth(True)
            case prim.MATCH:
                yield self._match(*args)
                return self._truth(True)
            case prim.BOTH:
                for side in args:
                    if (yield self._known(side)).name != prim.TRUE.name:
                        raise Failed
                return self._truth(True)
            case prim.EQUAL:
                return self._truth((yield self._first_difference(*args)) is None)
            case prim.COMPARE:
                sign = yield self._compare(*args)
                return self._constant((prim.LESS, prim.EQUAL_TO, prim.GREATER)[sign + 1])
            case prim.BELOW:
                return self._truth((yield self._compare(*args)) < 0)
            case prim.AT_MOST:
                return self._truth((yield self._compare(*args)) <= 0)
            case _ if call.name == _MORE_VALUES:
                return self._next_value(call)
            case prim.VALUES:
                scope = follow(args[0])
                return self._more_values(scope, self._private_copy(scope, args[1]), [()], False)
            case prim.OUTER if follow(args[0]) in self._scopes:
                return self._from_outside(follow(args[0]), follow(args[1]))
        raise Undecided

    def _match(self, pattern: Node, argument: Node) -> Recursion[None]:
        """Unknowns of the pattern are bound last, when it is known which of them repeat."""
        pending = [(pattern, argument)]
        parts: list[tuple[Node, Node]] = []
        while pending:
            self.spend()
            pattern, argument = pending.pop()
            pattern = yield self.force(pattern)
            if pattern.kind == "free":
                parts.append((pattern, argument))
            else:
                argument = yield self.force(argument)
                if argument.kind == "free":
                    unknowns = [Node("free") for _ in pattern.args]
                    argument.become(Node("value", pattern.name, unknowns, pattern.literal))
                    argument = follow(argument)
                if differ(pattern, argument):
                    raise Failed
                pending += zip(reversed(pattern.args), reversed(argument.args), strict=True)
            if not pending:
                pending = [pair for pair in parts if pair[0].kind != "free"]
                parts = [pair for pair in parts if pair[0].kind == "free"]
        repeats = []
        for unknown, part in parts:
            if unknown.kind != "free":
                repeats.append((unknown, part))
            elif follow(part) is not unknown:
                unknown.become(part)
        for unknown, part in repeats:
            yield self.unify(unknown, part)

    def _first_difference(self, left: Node, right: Node) -> Recursion[tuple[Node, Node] | None]:
        pending = [(left, right)]
        while pending:
            self.spend()
            left, right = pending.pop()
            left, right = (yield self._known(left)), (yield self._known(right))
            if differ(left, right):
                return left, right
            pending += zip(reversed(left.args), reversed(right.args), strict=True)
        return None

    def _compare(self, left: Node, right: Node) -> Recursion[int]:
        difference = yield self._first_difference(left, right)
        if difference is None:
            return 0
        left, right = difference
        if left.literal and right.literal:
            one, other = left.literal.value, right.literal.value
            if isinstance(one, str) != isinstance(other, str) or one != one or other != other:
                raise Undecided
            return -1 if sorted([one, other])[0] == one else 1
        order = list(self.system.declarations)
        if left.symbol not in order or right.symbol not in order:
            raise Undecided
        return -1 if order.index(left.symbol) < order.index(right.symbol) else 1

    def _more_values(self, scope: Node, expression: Node, paths: list[Path], has_any: bool) -> Node:
        rest = Node("call", _MORE_VALUES)
        self._searches[rest] = scope, expression, paths, has_any
        return rest

    def _next_value(self, call: Node) -> Node:
        if call not in self._searches:  # A copy, made inside another search or for want of sharing.
            raise Undecided
        scope, expression, paths, has_any = self._searches.pop(call)
        scopes, farthest = (scope, *self._scopes), 0
        while paths:
            inside = CurryEvaluation(self.system, paths[-1], self.spend, self.share, scopes)
            try:
                inside._depth = self._deeper()
                value = trampoline(inside._value_of(self._private_copy(scope, expression)))
            except _NeededOutside as needed:
                if needed.scope is not scope:
                    raise
                self._evaluate_argument(needed.node)
            except Failed as failure:
                paths[-1:] = inside.passed_by
                farthest = max(farthest, failure.distance)
            else:
                paths[-1:] = inside.passed_by
                rest = self._more_values(scope, expression, paths, True)
                return Node("value", prim.CONS, [self._constant(value), rest])
        if farthest and not has_any:
            raise Failed(farthest - 1)
        return self._constant(prim.NIL)

    def _deeper(self) -> int:
        if self._depth == _DEEPEST:
            raise Undecided
        return self._depth + 1

    def _evaluate_argument(self, node: Node) -> None:
        """If it fails, the path goes on, and each call that failed with it stays failed."""
        around, self._being_forced, self._depth = self._being_forced, [], self._deeper()
        try:
            trampoline(self._known(node))
        except WrongRule:
            raise
        except Failed as failure:
            for call in map(follow, self._being_forced):
                call.become(Node("call", _FAILURE, literal=Lit(failure.distance)))
        self._being_forced, self._depth = around, self._depth - 1

    def _from_outside(self, scope: Node, node: Node) -> Node:
        if node.name == _FAILURE:
            raise Failed(self._scopes.index(scope) + 1 + _failure_of(node))
        if node.kind != "value":
            raise _NeededOutside(scope, node)
        args = [Node("call", prim.OUTER[0], [scope, arg]) for arg in node.args]
        return Node("value", node.name, args, node.literal)

    def _private_copy(self, scope: Node, root: Node) -> Node:
        """A copy of all but the arguments of the open searches, which stay shared with outside."""
        scopes = (scope, *self._scopes)

        def is_argument(node: Node) -> bool:
            return node.symbol == prim.OUTER and follow(node.args[0]) in scopes

        return copy(root, self.spend, unknowns=True, is_shared=is_argument)
