"""How a right side is turned into a graph."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from nrw.engines.graphs.evaluation import Evaluation, Next
from nrw.engines.graphs.graph import Function, Graph, Thunk, constructed
from nrw.terms import App, Symbol, Term, Var, fresh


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
        self._extras: list[tuple[int, str]] = []
        self._code: list[tuple[int, Function | None, str, Sequence[int]]] = []
        # Only data is looked up here. One call written twice is two calls, even as one object.
        data = {id(variable): slot for variable, slot in slots.items()}
        constants: dict[int, Term] = {}
        with_calls: set[int] = set()
        results: list[int] = []
        pending, target = [(term, False)], slot_count - 1
        while pending:
            node, ready = pending.pop()
            if id(node) in data:
                results.append(data[id(node)])
                continue
            if isinstance(node, App) and node.args and not ready:
                pending.append((node, True))
                pending.extend([(arg, False) for arg in reversed(node.args)])
                continue
            target += 1
            if isinstance(node, Var):
                self._extras.append((target, node.name))
            else:
                args = [results.pop() for _ in node.args][::-1]
                function = function_of(node.symbol)
                if function is None and all(arg in constants for arg in args):
                    constants[target] = node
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
        self._registers = {index: constants[index] for index in used if index in constants}

    def start(self, evaluation: Evaluation, slots: Sequence[Graph]) -> Next:
        """Build the graph. A call at its root needs no thunk, and is started at once."""
        registers: dict[int, Graph] = dict(enumerate(slots))
        registers.update(self._registers)
        for target, name in self._extras:
            registers[target] = fresh(name)
        owner, read = evaluation.owner, registers.__getitem__
        for target, function, name, indices in self._code:
            args = tuple(map(read, indices))
            registers[target] = (
                Thunk(function, args, owner) if function else constructed(name, args)
            )
        if self._tail_call is None:
            return registers[self._result]
        _, function, _, indices = self._tail_call
        assert function is not None
        return function(evaluation, tuple(map(read, indices)))
