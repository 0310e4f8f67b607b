"""Code for one Prolog clause. Each variable lives in the register where it first appeared."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.compiler.assembler import Assembler, Label, Target
from nrw.engines.machine.compiler.lazy import CALCULATIONS
from nrw.engines.machine.compiler.program import Program, bottom_up, private
from nrw.engines.machine.requests import Calculation, comparison, evaluation
from nrw.rules import control
from nrw.rules.control import CUT, FAIL, arguments, conjunction, conjuncts
from nrw.terms import App, Lit, Symbol, Term, Var
from nrw.terms.term import occurrences
from nrw.trampoline import Recursion, trampoline


def _numbered(names: str, arity: int, numbers: Iterable[int]) -> dict[Symbol, int]:
    return {(name, arity): number for name, number in zip(names.split(), numbers, strict=True)}


_BINARY = r"+ - * // rem div mod / min max << >> /\ \/ xor"
_ON_FLOATS = "truncate floor ceiling float sqrt exp log sin cos atan"
OPERATIONS = {
    **_numbered(_BINARY, 2, range(layout.PLUS, layout.BIT_XOR + 1)),
    **_numbered("- abs +", 1, (layout.NEGATE, layout.ABSOLUTE, layout.IDENTITY)),
    **_numbered("** ^ gcd", 2, (layout.POWER, layout.POWER, layout.GCD)),
    **_numbered(_ON_FLOATS, 1, range(layout.TRUNCATE, layout.ARC_TANGENT + 1)),
}
_LESS, _EQUAL, _GREATER = layout.IS_LESS, layout.IS_EQUAL, layout.IS_GREATER
_RELATIONS = (_LESS, _GREATER, _LESS | _EQUAL, _GREATER | _EQUAL, _EQUAL, _LESS | _GREATER)
COMPARISONS = _numbered(r"< > =< >= =:= =\=", 2, _RELATIONS)
_ORDERINGS = _numbered("@< @> @=< @>=", 2, _RELATIONS[:4])
_NUMBER = layout.IS_INTEGER | layout.IS_FLOAT
_ATOMIC = _NUMBER | layout.IS_TEXT | layout.IS_NIL | layout.IS_ATOM
_TYPES = {
    ("var", 1): layout.IS_UNBOUND,
    ("nonvar", 1): _ATOMIC | layout.IS_COMPOUND,
    ("atom", 1): layout.IS_ATOM,
    ("number", 1): _NUMBER,
    ("integer", 1): layout.IS_INTEGER,
    ("float", 1): layout.IS_FLOAT,
    ("atomic", 1): _ATOMIC,
    ("compound", 1): layout.IS_COMPOUND,
    ("callable", 1): layout.IS_ATOM | layout.IS_COMPOUND,
}
_TESTS = {*COMPARISONS, *_ORDERINGS, *_TYPES, ("==", 2), ("\\==", 2), ("\\=", 2)}
_TESTS |= {("true", 0), ("fail", 0), ("false", 0)}
INLINE = _TESTS | {("=", 2), ("is", 2), ("\\+", 1), ("findall", 3), ("!", 0)}
"""The goals that need no call."""

_GUARDS = _TESTS | {("=", 2), ("is", 2)}
NOW, CUT_TO = (private("now"), 1), (private("cut to"), 1)
_AND, _OR, _IF, _SOFT_IF, _NOT = (",", 2), (";", 2), ("->", 2), ("*->", 2), ("\\+", 1)
_MAX_EXPRESSION_DEPTH = 50


def _is(term: Term, *symbols: Symbol) -> bool:
    return isinstance(term, App) and term.symbol in symbols


def _branches(goal: Term) -> list[Term]:
    """The goals along the right of a disjunction."""
    found = []
    while both := arguments(goal, *_OR):
        found.append(both[0])
        goal = both[1]
    return [*found, goal]


def _has_cut(body: Term) -> bool:
    pending = [body]
    while pending:
        goal = pending.pop()
        if goal == CUT:
            return True
        if isinstance(goal, App) and _is(goal, _AND, _OR, _IF, _SOFT_IF):
            pending += goal.args
    return False


@dataclass
class _Path:
    """One way through a clause: which variables have a register so far."""

    program: Program
    code: Assembler
    occurrences: Counter[Var]
    cost: int
    """The clause's step, until an instruction has counted it."""
    cut_level: int = 0
    registers: dict[Var, int] = field(default_factory=dict)
    maybe_loose: set[int] = field(default_factory=set)
    """The registers that may hold an unknown which is in no structure yet."""

    def fork(self) -> _Path:
        return replace(self, registers=dict(self.registers), maybe_loose=set(self.maybe_loose))

    def _at_hand(self, term: Term) -> int | None:
        if isinstance(term, App):
            return self.program.constant(term) if term.ground else None
        if term not in self.registers:
            self.registers[term] = self.code.produce(op.FRESH)
        return self.registers[term]

    def _make(self, term: App, args: list[int]) -> int:
        for register in sorted(self.maybe_loose.intersection(args)):
            self.code.emit(op.CAPTURE, register, uses=[register])
            self.maybe_loose.remove(register)
        return self.code.build(layout.STRUCT, self.program.header(term.symbol), args)

    def built(self, term: Term) -> int:
        if isinstance(term, Var) and term not in self.registers:
            self.registers[term] = self.code.produce(op.FRESH_LOOSE)
            self.maybe_loose.add(self.registers[term])
        return bottom_up(term, self._at_hand, self._make)

    def _is_new(self, term: Term) -> bool:
        return isinstance(term, Var) and term not in self.registers

    def unify(self, pairs: list[tuple[Term, int]]) -> None:
        """Unify patterns with registers, constants first so that a wrong clause fails early."""
        pending = sorted(pairs, key=lambda pair: isinstance(pair[0], App) and not pair[0].ground)
        for pattern, register in pending:
            if isinstance(pattern, Var) and self._is_new(pattern):
                self.registers[pattern] = register
            elif isinstance(pattern, Var) or pattern.ground:
                other = self.built(pattern)
                self.code.emit(op.UNIFY, register, other, uses=[register, other])
            else:
                pending += self._get(pattern, register)

    def _get(self, pattern: App, register: int) -> list[tuple[Term, int]]:
        parts, old, new, nested = [], [], [], []
        for arg in pattern.args:
            if arg.ground or arg in self.registers:
                old.append(self.built(arg))
                parts.append(old[-1] << 1)
                continue
            new.append(self.code.register())
            parts.append(new[-1] << 1 | 1)
            if isinstance(arg, Var):
                self.registers[arg] = new[-1]
            else:
                nested.append((arg, new[-1]))
        instruction = op.GET
        if len(parts) == 2:
            instruction = op.GET_OLD_OLD + 2 * (parts[0] & 1) + (parts[1] & 1)
            parts = [part >> 1 for part in parts]
        header, uses = self.program.header(pattern.symbol), [register, *set(old).difference(new)]
        self.code.emit(instruction, register, header, *parts, uses=uses, defines=new)
        return [*nested]

    def _calculate(self, operation: int, left: int, right: int, ask: Calculation) -> int:
        done, both = Label(), (left, right)
        instruction = CALCULATIONS.get(operation, op.CALCULATE)
        result = self.code.calculate(instruction, *both, operation, done)
        self.code.emit(op.ASK, self.program.calculation(ask), result, *both, uses=both)
        self.code.place(done)
        return result

    def _operand(self, term: Term, depth: int = 0) -> int:
        """A number, or a term that the instruction which uses it must evaluate."""
        if isinstance(term, Var) or term.symbol not in OPERATIONS or depth > _MAX_EXPRESSION_DEPTH:
            return self.built(term)
        args = [self._operand(arg, depth + 1) for arg in term.args]
        service = evaluation(self.program.system, term.symbol)
        return self._calculate(OPERATIONS[term.symbol], args[0], args[-1], service)

    def _number(self, term: Term) -> int:
        register = self._operand(term)
        if _is(term, *OPERATIONS) or (isinstance(term, Lit) and not isinstance(term.value, str)):
            return register
        service = evaluation(self.program.system, None)
        return self._calculate(layout.IDENTITY, register, register, service)

    def _require_outcome(
        self, outcome: int, relation: int, holds: Label, otherwise: Target
    ) -> None:
        equal = self.program.constant_word(layout.small(layout.IS_EQUAL))
        self.code.leave(op.COMPARE, outcome, equal, relation, holds, otherwise, uses=[outcome])
        self.code.place(holds)

    def test(self, goal: App, otherwise: Target) -> None:
        """Emit a goal that binds nothing."""
        code, symbol, holds = self.code, goal.symbol, Label()
        make = self._operand if symbol in COMPARISONS else self.built
        args = [make(arg) for arg in goal.args]
        if symbol in COMPARISONS:
            relation = COMPARISONS[symbol]
            code.emit(op.COMPARE, *args, relation, holds, otherwise, uses=args)
            service = comparison(self.program.system, symbol, relation)
            outcome = self._calculate(layout.ORDERING, args[0], args[1], service)
            self._require_outcome(outcome, relation, holds, otherwise)
        elif symbol in _ORDERINGS:
            outcome = code.produce(op.STANDARD_ORDER, *args)
            self._require_outcome(outcome, _ORDERINGS[symbol], holds, otherwise)
        elif symbol in _TYPES:
            code.emit(op.TYPE, *args, _TYPES[symbol], otherwise, uses=args)
        elif goal.name == "==":
            code.require_same(args[0], args[1], otherwise)
        elif args:
            instruction = op.SAME if goal.name == "\\==" else op.UNIFIABLE
            code.require_not(instruction, args[0], args[1], otherwise)
        elif goal.name != "true":
            code.leave(op.JUMP, otherwise)

    def _simple(self, goal: App) -> bool:
        """Emit a goal that needs no call and no choice, if this is one."""
        if goal.symbol in _TESTS:
            self.test(goal, op.FAIL_AT)
        elif goal.symbol == ("=", 2):
            left, right = goal.args
            if self._is_new(left) or (isinstance(right, Var) and not self._is_new(right)):
                left, right = right, left
            self.unify([(right, self.built(left))])
        elif goal.symbol == ("is", 2):
            self.unify([(goal.args[0], self._number(goal.args[1]))])
        elif goal.symbol == NOW:
            self.unify([(goal.args[0], self.code.produce(op.NOW))])
        elif goal == CUT or goal.symbol == CUT_TO:
            level = self.built(goal.args[0]) if goal.args else self.cut_level
            self.code.emit(op.CUT, level, uses=[level])
        else:
            return False
        return True

    def guard(self, head: list[tuple[Term, int]], goals: list[Term], otherwise: Label) -> None:
        """Unify and test, and if that fails, undo it and jump: no choice point is needed."""
        self.code.emit(op.GUARD, otherwise)
        self.unify(head)
        for goal in goals:
            assert isinstance(goal, App)
            self._simple(goal)
        self.code.emit(op.COMMIT)

    def _opaque(self, goal: Term) -> Recursion[None]:
        """Prove a goal whose cuts stay inside it."""
        outer_level = self.cut_level
        if _has_cut(goal):
            self.cut_level = self.code.produce(op.NOW)
        yield self.prove(goal, is_last=False)
        self.cut_level = outer_level

    def _findall(self, template: Term, goal: Term, results: Term) -> Recursion[None]:
        if control.as_body(goal) != goal:  # Its shape is known only when it is called.
            goal = App("call", (goal,))
        ended, inner = Label(), self.fork()
        self.code.try_else(ended, is_barrier=True)
        self.code.emit(op.OPEN_BAG, self.program.constant_word(layout.small(-1)))
        yield inner._opaque(goal)
        result = inner.built(template)
        self.code.leave(op.COLLECT, result, uses=[result])
        self.code.place_alternative(ended)
        self.unify([(results, self.code.produce(op.CLOSE_BAG))])

    def _condition(self, condition: Term, otherwise: Label, is_soft: bool) -> Recursion[bool]:
        """Gives whether `otherwise` is reached by backtracking, as a test or a guard only jumps."""
        tests = [g for g in conjuncts(condition) if isinstance(g, App) and g.symbol in _TESTS]
        if len(tests) == len(conjuncts(condition)):
            for test in tests:
                self.test(test, otherwise)
            return False
        if all(_is(goal, *_GUARDS) for goal in conjuncts(condition)):
            self.guard([], conjuncts(condition), otherwise)
            return False
        level = self.code.produce(op.NOW)
        self.code.try_else(otherwise, is_barrier=True)
        yield self._opaque(condition)
        self.code.emit(op.SOFT_CUT if is_soft else op.CUT, level, uses=[level])
        return True

    def _choice(self, goal: App, is_last: bool) -> Recursion[None]:
        if goal.symbol == _NOT:
            branches: list[Term] = [App("->", (goal.args[0], FAIL)), control.TRUE]
        else:
            branches = _branches(goal)
            if _is(branches[-1], _IF, _SOFT_IF):
                branches.append(FAIL)
            if not is_last:  # What is used afterwards must be in one register on all the paths.
                for variable, count in occurrences(goal).items():
                    if count < self.occurrences[variable]:
                        self.built(variable)
        joined, cost = Label(), 0
        for i, branch in enumerate(branches, 1):
            path, following, backtracks = self.fork(), Label(), i < len(branches)
            if isinstance(branch, App) and _is(branch, _IF, _SOFT_IF):
                backtracks = yield path._condition(branch.args[0], following, _is(branch, _SOFT_IF))
                branch = branch.args[1]
            elif backtracks:
                self.code.try_else(following)
            yield path.prove(branch, is_last)
            cost = max(cost, path.cost)
            if not is_last:
                self.code.leave(op.JUMP, joined)
            (self.code.place_alternative if backtracks else self.code.place)(following)
        self.code.place(joined)
        self.cost = cost

    def prove(self, body: Term, is_last: bool) -> Recursion[None]:
        goals = conjuncts(body)
        for i, goal in enumerate(goals, 1):
            ends = is_last and i == len(goals)
            if isinstance(goal, Var | Lit):
                goal = App("call", (goal,))
            if self._simple(goal):
                continue
            if goal.symbol == ("findall", 3):
                yield self._findall(*goal.args)
                continue
            if _is(goal, _OR, _IF, _SOFT_IF, _NOT):
                yield self._choice(goal, ends)
            else:
                args = [self.built(arg) for arg in goal.args]
                call = self.code.tail_call if ends else self.code.call
                call(self.program.symbol(goal.symbol), args, self.cost)
                self.cost = 0
            if ends:
                return
        if is_last:
            self.code.give(self.program.constant_word(layout.TRUE_WORD), self.cost)


def neck_cut(body: Term) -> int | None:
    """Which goal of a body is a cut with nothing but guards before it."""
    for i, goal in enumerate(conjuncts(body)):
        if not _is(goal, *_GUARDS):
            return i if goal == CUT else None
    return None


def compile_clause(
    program: Program,
    code: Assembler,
    head: list[tuple[Term, int]],
    body: Term,
    cost: int = 0,
    *,
    has_rivals: bool = False,
    otherwise: Label | None = None,
) -> None:
    """`head` pairs the patterns with their registers. Rivals are clauses that SELECT left open.

    A clause with a `neck_cut` may be told where to go `otherwise`, if it fails before that cut.
    """
    path = _Path(program, code, occurrences(body, *(pattern for pattern, _ in head)), cost)
    path.maybe_loose.update(range(code.arity))
    if otherwise:
        goals, cut = conjuncts(body), neck_cut(body) or 0
        path.guard(head, goals[:cut], otherwise)
        head, body = [], conjunction(goals[cut + 1 :])
    if body is not control.TRUE and _has_cut(body):
        path.cut_level = code.produce(op.LEVEL if has_rivals else op.NOW)
    path.unify(head)
    if body is control.TRUE:
        code.give(program.constant_word(layout.TRUE_WORD), cost)
    else:
        trampoline(path.prove(body, is_last=True))
