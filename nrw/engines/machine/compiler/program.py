"""A system as the machine holds it: symbols, constants, and code that is made on demand."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.compiler.assembler import Assembler, Frame
from nrw.engines.machine.requests import Calculation, Service
from nrw.rules import control, primitives
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, fold

if TYPE_CHECKING:
    from nrw.engines.machine.runtime.interface import Runtime

T = TypeVar("T")


def private(name: str) -> str:
    """A name that no text can spell, as it holds a lone surrogate."""
    return "\udfff" + name


_FIXED_ARITIES = {
    **{layout.RESUME: 3, layout.CONS: 2, layout.OUTER: 2, layout.FAILURE: 1, layout.DONE: 1},
    **dict.fromkeys(range(layout.STUCK, layout.STRICT_EQUAL + 1), 2),
}
CLAUSE_NAMES = {layout.NIL: control.NIL.name, layout.CONS: control.CONS}
PRIMITIVE_NAMES = {
    layout.NIL: primitives.NIL.name,
    layout.CONS: primitives.CONS,
    layout.TRUE: primitives.TRUE.name,
    layout.FALSE: primitives.FALSE.name,
    layout.LESS: primitives.LESS.name,
    layout.EQUAL: primitives.EQUAL_TO.name,
    layout.GREATER: primitives.GREATER.name,
    layout.OUTER: primitives.OUTER[0],
    layout.STRICT_EQUAL: primitives.UNIFY[0],
}


def fixed_name(symbol: int) -> str:
    """The name of a symbol with a fixed number, where the language has none for it."""
    return private(str(symbol))


class Program:
    """`compile_symbol` writes the code of any symbol that was not given its own by `routine`.

    `names` are those of the symbols with a fixed number that the system uses.
    """

    def __init__(
        self,
        runtime: Runtime,
        system: System,
        compile_symbol: Callable[[Program, Assembler, Symbol], None],
        names: Mapping[int, str],
    ) -> None:
        self.runtime = runtime
        self.system = system
        self.services: list[Service] = []
        self.calculations: list[Calculation] = []
        self._compile_symbol = compile_symbol
        self._writers: dict[int, Callable[[Assembler], None]] = {}
        self._routines: dict[object, int] = {}
        self._constants: dict[int, int] = {}
        self._landmarks: dict[int, Frame] = {}
        runtime.add_code(list(op.PROLOGUE), 0, 0)
        for symbol in range(layout.STRICT_EQUAL + 1):
            runtime.new_symbol(names.get(symbol, fixed_name(symbol)), _FIXED_ARITIES.get(symbol, 0))

    def symbol(self, symbol: Symbol) -> int:
        return self.runtime.symbol(*symbol)

    def header(self, symbol: Symbol) -> int:
        return layout.header(self.symbol(symbol), symbol[1])

    def key(self, term: App) -> int:
        """What CASE compares to find terms with this root."""
        return self.header(term.symbol) if term.args else self.runtime.static_word(term)

    def constant_word(self, word: int) -> int:
        if word not in self._constants:
            self._constants[word] = self.runtime.add_constant(word)
        return self._constants[word]

    def constant(self, data: Term) -> int:
        """The register of a term with no call in it. A variable is taken for a constant."""
        return self.constant_word(self.runtime.static_word(data))

    def service(self, service: Service) -> int:
        self.services.append(service)
        return len(self.services) - 1

    def calculation(self, calculation: Calculation) -> int:
        self.calculations.append(calculation)
        return len(self.calculations) - 1

    def anonymous(self, arity: int, write: Callable[[Assembler], None]) -> int:
        """A new symbol whose code `write` makes if it is ever called."""
        symbol = self.runtime.new_symbol(None, arity)
        self._writers[symbol] = write
        return symbol

    def routine(self, arity: int, write: Callable[[Program, Assembler], None]) -> int:
        """The one anonymous symbol of this writer."""
        if write not in self._routines:
            self._routines[write] = self.anonymous(arity, lambda code: write(self, code))
        return self._routines[write]

    def landmark(self, landmark: int, frame: Frame) -> Frame:
        self._landmarks[landmark] = frame
        return frame

    def compile(self, symbol: int) -> None:
        name, arity = self.runtime.symbol_key(symbol)
        code = Assembler(arity)
        if symbol in self._writers:
            self._writers.pop(symbol)(code)
        else:
            assert isinstance(name, str)
            self._compile_symbol(self, code, (name, arity))
        self.runtime.set_entry(symbol, code.finish(self.runtime))
        while self._landmarks:
            landmark, frame = self._landmarks.popitem()
            self.runtime.set_landmark(landmark, frame.header)


def data_subterms(terms: Sequence[Term], is_call: Callable[[Symbol], bool]) -> set[int]:
    """The ids of the subterms that hold no variable and no call."""
    found: set[int] = set()

    def is_data(term: App, arguments_are: Sequence[bool]) -> bool:
        if all(arguments_are) and not is_call(term.symbol):
            found.add(id(term))
        return id(term) in found

    for term in terms:
        fold(term, lambda _: False, is_data)
    return found


def bottom_up(
    term: Term, known: Callable[[Term], T | None], make: Callable[[App, list[T]], T]
) -> T:
    """Fold a term from left to right, making each occurrence of what is not `known` anew."""
    results: list[T] = []
    pending: list[tuple[Term, bool]] = [(term, False)]
    while pending:
        node, is_ready = pending.pop()
        result = None if is_ready else known(node)
        if result is None:
            assert isinstance(node, App)
            if not is_ready:
                pending += [(node, True), *((arg, False) for arg in reversed(node.args))]
                continue
            first = len(results) - len(node.args)
            result = make(node, results[first:])
            del results[first:]
        results.append(result)
    return results[0]
