"""The graphs that are evaluated, and how a right side is turned into one.

A call is always a `Thunk`, so an `App` in a graph is always a constructor, and a ground one is
already a value. Two references to one thunk share its evaluation, and so its choices.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from nrw.terms import App, Symbol, Term, Var, fresh

Graph: TypeAlias = Any
"""An App whose arguments are graphs, a Var, a Thunk or a Matched."""

Function: TypeAlias = Callable[[Any, tuple[Graph, ...]], Any]
"""Starts a call in an evaluation, and gives what that does next."""


class Owner:
    """A stretch of one branch without a choice. No other branch can see the thunks made in it."""

    __slots__ = ("level",)

    def __init__(self, level: int) -> None:
        self.level = level
        """How many encapsulated searches it is inside."""


class Thunk:
    """A call. Its owner writes its value in place; any other branch keeps that in its own heap."""

    __slots__ = ("args", "function", "owner", "value")
    ground = False

    def __init__(self, function: Function, args: tuple[Graph, ...], owner: Owner) -> None:
        self.function = function
        self.args = args
        self.owner = owner
        self.value: Graph | int | None = None
        """While it is being evaluated, 1 more than the level of the evaluation that does it."""


class Matched:
    """What a variable of a functional pattern is bound to: its unevaluated part of the argument.

    The mark tells a later match that the variable has come round again.
    """

    __slots__ = ("argument",)

    def __init__(self, argument: Graph) -> None:
        self.argument = argument


class Failure:
    """The outcome, and then the value, of a call that fails in a set function's argument."""

    __slots__ = ("distance",)

    def __init__(self, distance: int) -> None:
        self.distance = distance
        """How many encapsulated searches further out it happened."""


class Template:
    """A term, flattened once so that building its graph is one loop over registers."""

    __slots__ = ("_code", "_extras", "_registers", "_result", "_tail_call", "is_pure")

    def __init__(
        self,
        term: Term,
        slots: Mapping[Var, int],
        slot_count: int,
        function_of: Callable[[Symbol], Function | None],
    ) -> None:
        registers: list[Term | None] = []
        self._extras: list[tuple[int, str]] = []
        self._code: list[tuple[int, Function | None, str, Sequence[int]]] = []
        # Only data is looked up here. One call written twice is two calls, even as one object.
        data = {id(variable): slot for variable, slot in slots.items()}
        constants: set[int] = set()
        with_calls: set[int] = set()
        results: list[int] = []
        pending = [(term, False)]
        while pending:
            node, ready = pending.pop()
            if id(node) in data:
                results.append(data[id(node)])
                continue
            if isinstance(node, App) and node.args and not ready:
                pending.append((node, True))
                pending.extend([(arg, False) for arg in reversed(node.args)])
                continue
            target = slot_count + len(registers)
            registers.append(None)
            if isinstance(node, Var):
                self._extras.append((target, node.name))
            else:
                args = [results.pop() for _ in node.args][::-1]
                function = function_of(node.symbol)
                if function is None and constants.issuperset(args):
                    registers[-1] = node
                    constants.add(target)
                else:
                    self._code.append((target, function, node.name, args))
                if function is not None or not with_calls.isdisjoint(args):
                    with_calls.add(target)
            if target not in with_calls:
                data[id(node)] = target
            results.append(target)
        self._result = results[0]
        self.is_pure = not self._extras
        """A new unknown belongs to the branch that makes it."""
        is_call = self._code and self._code[-1][1] is not None and self._code[-1][0] == results[0]
        self._tail_call = self._code.pop() if is_call else None
        # A constant's own parts need no register, and a large one would be copied at each step.
        used = {self._result, *(arg for *_, args in self._code for arg in args)}
        used.update(self._tail_call[3] if self._tail_call else ())
        self._registers = {index: registers[index - slot_count] for index in used & constants}

    def start(self, evaluation: Any, slots: Sequence[Graph]) -> Any:
        """Build the graph. A call at its root needs no thunk, and is started at once."""
        registers: dict[int, Graph] = dict(enumerate(slots))
        registers.update(self._registers)
        for target, name in self._extras:
            registers[target] = fresh(name)
        owner, read = evaluation.owner, registers.__getitem__
        for target, function, name, indices in self._code:
            args = tuple(map(read, indices))
            registers[target] = Thunk(function, args, owner) if function else App(name, args)
        if self._tail_call is None:
            return registers[self._result]
        _, function, _, indices = self._tail_call
        assert function is not None
        return function(evaluation, tuple(map(read, indices)))
