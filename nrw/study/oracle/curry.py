"""Gives the lazy evaluator the primitives of functional-logic programs."""

from __future__ import annotations

from collections.abc import Callable

from nrw.errors import NrwError
from nrw.rules import primitives as prim
from nrw.rules.system import System
from nrw.study.oracle.choice import Evaluation, Failed, Path, new_scope
from nrw.study.oracle.graph import Node, Undecided, application, copy, differ, follow, ground_term
from nrw.terms import Lit, Term
from nrw.trampoline import Recursion, trampoline

_LARGEST_BITS = 1 << 14
_MORE_VALUES = "$more values"


class _NeededOutside(Exception):
    """The search inside a set function cannot go on until its argument is evaluated further."""

    def __init__(self, node: Node) -> None:
        self.node = node


class CurryEvaluation(Evaluation):
    """Wherever a primitive would wait for an unknown, the path is undecided."""

    def __init__(
        self,
        system: System,
        path: Path,
        spend: Callable[[], None],
        share: bool = True,
        encapsulated: bool = False,
    ) -> None:
        super().__init__(system, path, spend, share)
        self._encapsulated = encapsulated
        self._searches: dict[Node, tuple[Node, list[Path]]] = {}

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

    def unfold(self, call: Node) -> Recursion[Node]:
        if call.name == _MORE_VALUES:
            return self._next_value(call)
        if call.symbol in prim.ALL:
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
                left, right = (yield self._known(args[0])), (yield self._known(args[1]))
                if not {left.name, right.name} <= {prim.TRUE.name, prim.FALSE.name}:
                    raise Undecided
                return self._truth(left.name == right.name == prim.TRUE.name)
            case prim.EQUAL:
                return self._truth((yield self._first_difference(*args)) is None)
            case prim.COMPARE:
                sign = yield self._compare(*args)
                return self._constant((prim.LESS, prim.EQUAL_TO, prim.GREATER)[sign + 1])
            case prim.BELOW:
                return self._truth((yield self._compare(*args)) < 0)
            case prim.AT_MOST:
                return self._truth((yield self._compare(*args)) <= 0)
            case prim.VALUES if not self._encapsulated:
                return self._more_values(_private_copy(args[0], self.spend), [()])
            case prim.OUTER if self._encapsulated:
                return self._from_outside(follow(args[0]))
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

    def _more_values(self, expression: Node, paths: list[Path]) -> Node:
        rest = Node("call", _MORE_VALUES)
        self._searches[rest] = expression, paths
        return rest

    def _next_value(self, call: Node) -> Recursion[Node]:
        if call not in self._searches:  # A copy, made inside another search or for want of sharing.
            raise Undecided
        expression, paths = self._searches.pop(call)
        while paths:
            inside = CurryEvaluation(self.system, paths[-1], self.spend, self.share, True)
            try:
                value = trampoline(inside._value_of(_private_copy(expression, self.spend)))
            except _NeededOutside as needed:
                yield self._known(needed.node)
            except Failed:
                paths[-1:] = inside.passed_by
            else:
                paths[-1:] = inside.passed_by
                rest = self._more_values(expression, paths)
                return Node("value", prim.CONS, [self._constant(value), rest])
        return self._constant(prim.NIL)

    def _from_outside(self, node: Node) -> Node:
        if node.kind != "value":
            raise _NeededOutside(node)
        args = [Node("call", prim.OUTER[0], [arg]) for arg in node.args]
        return Node("value", node.name, args, node.literal)


def _private_copy(root: Node, spend: Callable[[], None]) -> Node:
    """A copy of all but the arguments of a set function, which stay shared with the outside."""
    return copy(root, spend, unknowns=True, up_to=prim.OUTER)
