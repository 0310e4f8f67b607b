"""Code that finds a predicate's clauses: by the first argument, and then by cheap filters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.compiler.assembler import Assembler, Label
from nrw.engines.machine.compiler.bodies import COMPARISONS, compile_clause, neck_cut
from nrw.engines.machine.compiler.program import Program
from nrw.rules import control
from nrw.rules.control import conjuncts
from nrw.rules.rule import Rule
from nrw.terms import App, Lit, Term, Var

_INLINE_UP_TO = 16
_PAGE = 64
_MAX_COPIES = 8
"""A clause with a variable first argument is listed under every key. Past this growth, no index."""


def _arguments(clause: Rule) -> tuple[Term, ...]:
    return clause.lhs.args if isinstance(clause.lhs, App) else ()


def _key(program: Program, term: Term) -> int | None:
    """Boxed numbers have no key of their own, and are not indexed."""
    if isinstance(term, Var):
        return None
    key = program.key(term)
    return None if key & layout.TAG_MASK == layout.STRUCT else key


def _guard(program: Program, clause: Rule) -> list[int]:
    """A filter for the comparison that a body starts with, if it needs only arguments."""
    places: dict[Term, int] = {a: i for i, a in enumerate(_arguments(clause)) if isinstance(a, Var)}
    goal = conjuncts(clause.rhs)[0]
    if isinstance(goal, Var) or goal.symbol not in COMPARISONS:
        return []
    if not all(isinstance(side, Lit) or side in places for side in goal.args):
        return []
    sides = [places[side] if side in places else program.constant(side) for side in goal.args]
    return [COMPARISONS[goal.symbol], *sides]


class _Predicate:
    def __init__(self, program: Program, clauses: Sequence[Rule], cost: int) -> None:
        self.program, self.clauses, self.cost = program, clauses, cost
        self.arity = len(_arguments(clauses[0]))
        self.keys = [_key(program, _arguments(c)[0]) if self.arity else None for c in clauses]
        """Of the first arguments."""
        self._symbols: dict[int, int] = {}

    def _rival(self, number: int, code: Assembler) -> None:
        head, body = self._head(number, is_indexed=False), self.clauses[number].rhs
        compile_clause(self.program, code, head, body, self.cost, has_rivals=True)

    def _candidate(self, number: int, skip: int) -> list[int]:
        clause = self.clauses[number]
        if number not in self._symbols:
            self._symbols[number] = self.program.anonymous(self.arity, partial(self._rival, number))
        filters = [] if clause.rhs is control.TRUE else _guard(self.program, clause)
        for i, arg in enumerate(_arguments(clause)[skip:], skip):
            if (key := _key(self.program, arg)) is not None:
                filters += (0, i, key)
        return [op.RETRY, self._symbols[number], len(filters) // 3, *filters]

    def _head(self, number: int, is_indexed: bool) -> list[tuple[Term, int]]:
        head = [(arg, i) for i, arg in enumerate(_arguments(self.clauses[number]))]
        first = head[0][0] if is_indexed else None
        if isinstance(first, App) and self.keys[number] is not None:
            head[:1] = [(arg, self.arity + i) for i, arg in enumerate(first.args)]
        return head

    def select(self, code: Assembler, numbers: Sequence[int], unpacked: int | None) -> None:
        """Try these clauses. If CASE has matched the first argument, it `unpacked` so many."""
        is_indexed, is_small = unpacked is not None, len(self.clauses) <= _INLINE_UP_TO
        while True:
            code.free_registers_from(self.arity + (unpacked or 0))
            body = self.clauses[numbers[0]].rhs if is_small and len(numbers) > 1 else control.TRUE
            if neck_cut(body) is None:
                break
            head, otherwise = self._head(numbers[0], is_indexed), Label()
            compile_clause(self.program, code, head, body, self.cost, otherwise=otherwise)
            code.place(otherwise)
            numbers = numbers[1:]
        if not numbers:
            code.leave(op.FAIL)
        elif len(numbers) == 1 and is_small:
            head, body = self._head(numbers[0], is_indexed), self.clauses[numbers[0]].rhs
            compile_clause(self.program, code, head, body, self.cost)
        else:
            words = [op.SELECT, self.arity]
            for number in numbers:
                words += self._candidate(number, skip=int(is_indexed))
            code.table([*words, 0], uses=())

    def scan(self, code: Assembler) -> None:
        self.select(code, range(len(self.clauses)), None)

    def _later(self, code: Assembler, write: Callable[[Assembler], None]) -> None:
        code.tail_call(self.program.anonymous(self.arity, write), range(self.arity))

    def index(
        self, buckets: list[tuple[int, list[int]]], unindexed: list[int], code: Assembler
    ) -> None:
        """Branch on the first argument. A large table's pages are compiled as they are needed."""
        size = 1 if len(buckets) <= _PAGE else _PAGE
        pages = {Label(): buckets[i : i + size] for i in range(0, len(buckets), size)}
        labels = {key: label for label, page in pages.items() for key, _ in page}
        otherwise, unbound = Label(), Label()
        code.case(0, self.arity, labels, otherwise, unbound)
        for label, page in pages.items():
            code.place(label)
            if size > 1:
                self._later(code, partial(self.index, page, unindexed))
                continue
            first = _arguments(self.clauses[page[0][1][0]])[0]
            unpacked = len(first.args) if isinstance(first, App) else 0
            self.select(code, sorted(page[0][1] + unindexed), unpacked)
        code.place(otherwise)
        self.select(code, unindexed, 0)
        code.place(unbound)
        if len(self.clauses) > _INLINE_UP_TO:
            self._later(code, self.scan)
        else:
            self.scan(code)


def compile_predicate(
    program: Program, code: Assembler, clauses: Sequence[Rule], cost: int
) -> None:
    predicate = _Predicate(program, clauses, cost)
    buckets: dict[int, list[int]] = {}
    unindexed: list[int] = []
    for number, key in enumerate(predicate.keys):
        (unindexed if key is None else buckets.setdefault(key, [])).append(number)
    copies = len(buckets) * (len(unindexed) + 1)
    if len(clauses) > 1 and 0 < copies <= _MAX_COPIES * len(clauses):
        predicate.index(list(buckets.items()), unindexed, code)
    else:
        predicate.scan(code)
