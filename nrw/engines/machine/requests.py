"""What the machine asks Python to do: built-ins, users' predicates, and unusual arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.errors import NrwError
from nrw.rules.control import Thrown
from nrw.rules.system import Function, Predicate, System
from nrw.terms import App, Lit, Symbol, Term, Var, fresh

if TYPE_CHECKING:
    from nrw.engines.machine.runtime.interface import Runtime

Calculation: TypeAlias = Callable[[Term, Term], Term]
Service: TypeAlias = Callable[["Server", list[int]], None]
"""Gets the words of a call's arguments, and tells the machine how to go on."""
_END: Sequence[Term] = []


def evaluation(system: System, symbol: Symbol | None) -> Calculation:
    """Apply an arithmetic function, or without one evaluate the first operand."""

    def evaluate(left: Term, right: Term) -> Term:
        expression = App(symbol[0], (left, right)[: symbol[1]]) if symbol else left
        (solution,) = system.predicates["is", 2](fresh(), expression)
        assert solution is not None
        return solution[0]

    return evaluate


def comparison(system: System, symbol: Symbol, relation: int) -> Calculation:
    """Gives an outcome that is in the relation if, and only if, the comparison holds."""

    def compare(left: Term, right: Term) -> Term:
        outcomes = relation if list(system.predicates[symbol](left, right)) else ~relation
        return Lit(outcomes & -outcomes)

    return compare


class _Enumeration(NamedTuple):
    """A Python predicate that may have more solutions."""

    solutions: Iterator[Sequence[Term] | None]
    arguments: list[Term]
    unknowns: list[Var]
    again: int


class Server:
    """Serves the requests of one run."""

    def __init__(
        self, runtime: Runtime, services: Sequence[Service], calculations: Sequence[Calculation]
    ) -> None:
        self.runtime, self.services, self.calculations = runtime, services, calculations
        self.enumerations: dict[int, _Enumeration] = {}
        self._tidy_at = 1000

    def serve(self) -> None:
        runtime = self.runtime
        address, (instruction, number, *operands) = runtime.instruction(5)
        try:
            if instruction == op.PYTHON:
                self.services[number](self, [runtime.register(i) for i in range(operands[0])])
            else:
                terms = runtime.read([runtime.register(r) for r in operands[1:]], {})
                result = self.calculations[number](*terms)
                runtime.set_register(operands[0], runtime.load(result, {}))
                runtime.go_to(address + 5)
        except Thrown as thrown:
            self._catch(thrown)
        except NrwError:
            if not runtime.abandon_look_ahead():
                raise

    def _catch(self, thrown: Thrown) -> None:
        runtime = self.runtime
        while runtime.unwind():
            if runtime.unify(runtime.register(1), runtime.load(thrown.ball, {})):
                runtime.enter(runtime.symbol("call", 1))
                return
        raise thrown

    def unify(
        self, solution: Sequence[Term], old: list[Term], words: list[int], unknowns: dict[Var, int]
    ) -> None:
        runtime = self.runtime
        for new_term, old_term, word in zip(solution, old, words, strict=True):
            if new_term is not old_term and not runtime.unify(
                word, runtime.load(new_term, unknowns)
            ):
                runtime.go_to(op.FAIL_AT)
                return
        runtime.give(layout.TRUE_WORD)

    def enumerate(self, enumeration: _Enumeration, packed: int) -> None:
        """Take the next solution. `packed` has the words of the arguments, then of the unknowns."""
        runtime = self.runtime
        solution = next(enumeration.solutions, _END)
        runtime.go_to(op.FAIL_AT)
        if solution is _END:
            return
        self._forget_dead_enumerations()
        serial = runtime.next_serial()
        self.enumerations[serial] = enumeration
        runtime.leave_choice(enumeration.again, runtime.pack([layout.small(serial), packed]))
        if solution is not None:
            words, arity = runtime.unpack(packed), len(enumeration.arguments)
            unknowns = dict(zip(enumeration.unknowns, words[arity:], strict=True))
            self.unify(solution, enumeration.arguments, words[:arity], unknowns)

    def _forget_dead_enumerations(self) -> None:
        """A cut drops choice points without a word to Python."""
        if len(self.enumerations) > self._tidy_at:
            alive = self.runtime.open_serials()
            if alive is not None:
                self.enumerations = {s: e for s, e in self.enumerations.items() if s in alive}
            self._tidy_at = 1000 + 2 * len(self.enumerations) + len(alive or ())


def call_predicate(predicate: Predicate, server: Server, words: list[int]) -> None:
    """The instruction after this one must ask for `next_solution`."""
    unknowns: dict[Var, int] = {}
    arguments = server.runtime.read(words, unknowns)
    solutions = predicate(*arguments)
    if isinstance(solutions, list | tuple) and len(solutions) == 1 and solutions[0] is not None:
        server.unify(solutions[0], arguments, words, unknowns)
    else:
        address, _ = server.runtime.instruction(0)
        enumeration = _Enumeration(iter(solutions), arguments, [*unknowns], address + 3)
        server.enumerate(enumeration, server.runtime.pack([*words, *unknowns.values()]))


def next_solution(server: Server, words: list[int]) -> None:
    serial, packed = server.runtime.unpack(words[0])
    server.enumerate(server.enumerations.pop(serial >> 3), packed)


def throw(system: System, server: Server, words: list[int]) -> None:
    raise system.language.thrown(*server.runtime.read(words, {}))


def call_function(function: Function, server: Server, words: list[int]) -> None:
    result = function(*server.runtime.read(words, {}))
    if result is None:
        server.runtime.go_to(op.NO_VALUE_AT)
    else:
        server.runtime.give(server.runtime.load(result, {}))
