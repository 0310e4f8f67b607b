"""Instructions with labels, and the analysis of which registers a frame or a choice must save."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op

if TYPE_CHECKING:
    from nrw.engines.machine.runtime.interface import Runtime

T = TypeVar("T")
_LINEAR_SEARCH_UP_TO = 8


class Label:
    """A place in the code. Only a frame may lead back to an earlier one."""

    __slots__ = ("address", "live")

    def __init__(self) -> None:
        self.address = 0
        self.live: frozenset[int] | None = None


@dataclass(eq=False)
class Frame:
    """A return point: the result goes to a register, and the code goes on at a label."""

    result: int
    then: Label
    saved: Sequence[int] | None = None
    """By default, the registers that are live there."""
    header: int = 0


class _Live(NamedTuple):
    """Stands for the count and the numbers of the registers that are live at a label."""

    label: Label


class _Entry(NamedTuple):
    """Stands for the address of a symbol's code, which is filled in when it is compiled."""

    symbol: int


Target: TypeAlias = Label | int
_Operand: TypeAlias = int | Label | Frame | _Live | _Entry


class _Instruction(NamedTuple):
    words: Sequence[_Operand]
    uses: Iterable[int]
    defines: Iterable[int]
    goes_on: bool


class Assembler:
    """The code of one symbol."""

    def __init__(self, arity: int) -> None:
        self.arity = self.next_register = arity
        self._registers = arity
        self._items: list[_Instruction | Label] = []
        self._table_words = 0

    def register(self, count: int = 1) -> int:
        """The first of `count` unused registers."""
        self.next_register += count
        self._registers = max(self._registers, self.next_register)
        return self.next_register - count

    def free_registers_from(self, first: int) -> None:
        """A new path begins, on which only the registers before this one are in use."""
        self.next_register = first
        self._registers = max(self._registers, first)

    def place(self, label: Label, defines: Iterable[int] = ()) -> None:
        """`defines` are the registers that whoever jumps here has just filled."""
        self._items += (label, _Instruction((), (), defines, True))

    def emit(self, *words: _Operand, uses: Iterable[int] = (), defines: Iterable[int] = ()) -> None:
        self._items.append(_Instruction(words, uses, defines, True))

    def leave(self, *words: _Operand, uses: Iterable[int] = ()) -> None:
        """Emit an instruction that never goes on to the next."""
        self._items.append(_Instruction(words, uses, (), False))

    def table(self, words: Sequence[_Operand], uses: Iterable[int]) -> None:
        """The same for a long one that allocates next to nothing."""
        self._table_words += len(words)
        self._items.append(_Instruction(words, uses, (), False))

    def build(self, tag: int, header: int, arguments: Sequence[int]) -> int:
        result = self.register()
        code = {1: op.BUILD_1, 2: op.BUILD_2}.get(len(arguments), op.BUILD)
        self.emit(code, result, tag, header, *arguments, uses=arguments, defines=[result])
        return result

    def produce(self, code: int, *arguments: int) -> int:
        """Emit `code d r*`, and give d."""
        result = self.register()
        self.emit(code, result, *arguments, uses=arguments, defines=[result])
        return result

    def calculate(self, code: int, left: int, right: int, *rest: _Operand) -> int:
        """Emit `code d r r ...`, and give d."""
        result = self.register()
        self.emit(code, result, left, right, *rest, uses=[left, right], defines=[result])
        return result

    def require_same(self, left: int, right: int, otherwise: Target) -> None:
        self.emit(op.SAME, left, right, otherwise, uses=[left, right])

    def require_not(self, code: int, left: int, right: int, otherwise: Target) -> None:
        """The opposite of the test `code r r otherwise`."""
        fails = Label()
        self.emit(code, left, right, fails, uses=[left, right])
        self.leave(op.JUMP, otherwise)
        self.place(fails)

    def give(self, register: int, cost: int = 0) -> None:
        self.leave(op.RETURN, cost, register, uses=[register])

    def give_new(self, symbol: int, arguments: Sequence[int], cost: int = 0) -> None:
        header = layout.header(symbol, len(arguments))
        self.leave(op.RETURN_NEW, cost, header, *arguments, uses=arguments)

    def tail_call(self, symbol: int, arguments: Sequence[int], cost: int = 0) -> None:
        operands = self._call_operands(symbol, arguments, cost)
        code = {7: op.CALL_1, 9: op.CALL_2}.get(len(operands), op.CALL)
        self.leave(code, *operands, uses=arguments)

    def call_under(
        self, frame: Frame, symbol: int, arguments: Sequence[int], cost: int = 0
    ) -> None:
        operands = self._call_operands(symbol, arguments, cost)
        self.leave(op.PUSH_CALL, frame, *operands, uses=[*arguments, *(frame.saved or ())])
        self.place(frame.then)

    def call(self, symbol: int, arguments: Sequence[int], cost: int = 0) -> int:
        frame = Frame(self.register(), Label())
        self.call_under(frame, symbol, arguments, cost)
        return frame.result

    def _call_operands(self, symbol: int, arguments: Sequence[int], cost: int) -> list[_Operand]:
        """Order the moves so that none overwrites what another has still to read."""
        pending = {target: source for target, source in enumerate(arguments) if target != source}
        readers = Counter(pending.values())
        ready = [target for target in pending if not readers[target]]
        moves: list[int] = []
        while pending:
            if not ready:  # Only cycles are left, so each register has one reader.
                self.register(max(1, len(arguments) + 1 - self.next_register))
                target, spare = next(iter(pending)), self.next_register - 1
                moves += (spare, target)
                pending[next(t for t, source in pending.items() if source == target)] = spare
                ready.append(target)
            target = ready.pop()
            source = pending.pop(target)
            moves += (target, source)
            readers[source] -= 1
            if source in pending and not readers[source]:
                ready.append(source)
        return [cost, _Entry(symbol), symbol, len(arguments), len(moves) // 2, *moves]

    def case(
        self, register: int, base: int, targets: dict[int, Label], otherwise: Target, ref: Target
    ) -> None:
        is_wide = len(targets) > _LINEAR_SEARCH_UP_TO
        words: list[_Operand] = [op.WIDE_CASE if is_wide else op.CASE, register, base]
        words += (otherwise, ref, len(targets))
        # Among a few, constructors with arguments come first: they are the recursive cases.
        for key in sorted(targets, key=None if is_wide else lambda k: -(k & layout.TAG_MASK)):
            words += (key, targets[key])
        self.table([*words, 0], uses=[register])

    def evaluate(self, register: int, rigid: bool = False) -> None:
        again, done = Label(), Label()
        self.place(again)
        self.emit(op.EVAL, register, done, uses=[register])
        self.leave(op.FORCE, register, 0 if rigid else done, Frame(register, again))
        self.place(done)

    def try_else(self, alternative: Label, is_barrier: bool = False) -> None:
        self.emit(op.TRY, alternative, int(is_barrier), _Live(alternative))

    def place_alternative(self, alternative: Label) -> None:
        self.place(alternative)
        self.emit(op.RESTORE, _Live(alternative))

    def each_of(self, alternatives: Sequence[T]) -> Iterator[T]:
        """The code that is emitted for each item is where that of the one before backtracks to."""
        for alternative in alternatives[:-1]:
            following = Label()
            self.try_else(following)
            yield alternative
            self.place_alternative(following)
        yield from alternatives[-1:]

    def _find_live_registers(self) -> None:
        live: set[int] = set()
        for item in reversed(self._items):
            if isinstance(item, Label):
                item.live = frozenset(register for register in live if register >= 0)
                continue
            if not item.goes_on:
                live = set()
            for word in item.words:
                if type(word) is Label:
                    live.update(word.live or ())
                elif type(word) is Frame and word.then.live and word.saved is None:
                    live.update(word.then.live - {word.result})
            live.difference_update(item.defines)
            live.update(item.uses)

    def finish(self, runtime: Runtime) -> int:
        """Add the code to the machine, and give its address."""
        self._find_live_registers()
        start = runtime.code_size()
        code: list[int] = []
        holes: list[tuple[int, Label | Frame]] = []
        frames: dict[Frame, None] = {}
        for item in self._items:
            if isinstance(item, Label):
                item.address = start + len(code)
                continue
            for word in item.words:
                if isinstance(word, int):
                    code.append(word)
                elif isinstance(word, _Entry):
                    code.append(runtime.link(word.symbol, start + len(code)))
                elif isinstance(word, _Live):
                    live = sorted(word.label.live or ())
                    code += (len(live), *live)
                else:
                    holes.append((len(code), word))
                    code.append(0)
                    if isinstance(word, Frame):
                        frames[word] = None
        for frame in frames:
            if frame.saved is None:
                frame.saved = sorted((frame.then.live or frozenset()) - {frame.result})
            frame.header = layout.header(start + len(code), len(frame.saved) + 1)
            code += (frame.result, frame.then.address, *frame.saved)
        for index, hole in holes:
            code[index] = hole.address if isinstance(hole, Label) else hole.header
        runtime.add_code(code, self._registers + 1, len(code) - self._table_words)
        return start
