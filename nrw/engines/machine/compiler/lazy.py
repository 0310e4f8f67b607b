"""Code for needed and weakly needed narrowing: a call runs until its root is a constructor."""

from __future__ import annotations

from dataclasses import dataclass

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.compiler.assembler import Assembler, Frame, Label, Target
from nrw.engines.machine.compiler.matching import (
    Known,
    construct,
    dispatch,
    give_itself,
    matched_terms,
    placed_cases,
)
from nrw.engines.machine.compiler.program import Program, bottom_up, data_subterms, private
from nrw.errors import NrwError
from nrw.rules import primitives
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Tree
from nrw.terms import App, Symbol, Term, Var, fresh, symbols
from nrw.trampoline import Recursion, trampoline

OPERATIONS = {
    primitives.ADD: layout.PLUS,
    primitives.SUBTRACT: layout.MINUS,
    primitives.MULTIPLY: layout.TIMES,
    primitives.DIV: layout.FLOOR_DIVIDE,
    primitives.MOD: layout.MODULO,
    primitives.QUOT: layout.QUOTIENT,
    primitives.REM: layout.REMAINDER,
}
RELATIONS = {
    primitives.EQUAL: layout.IS_EQUAL,
    primitives.BELOW: layout.IS_LESS,
    primitives.AT_MOST: layout.IS_LESS | layout.IS_EQUAL,
}
CALCULATIONS = {layout.PLUS: op.ADD, layout.MINUS: op.SUBTRACT}
_MAX_STRICT_DEPTH = 24


def general_case(symbol: Symbol) -> Symbol:
    """The function that does a primitive's work where its instruction does not."""
    return private(symbol[0]), symbol[1]


@dataclass
class _RightSide:
    program: Program
    system: System
    code: Assembler
    registers: dict[Var, int]
    known: Known
    data: set[int]
    cost: int
    """The rule's step, until an instruction has counted it."""

    def _primitive(self, term: Term) -> Symbol | None:
        is_primitive = isinstance(term, App) and self.system.is_primitive(term.symbol)
        return term.symbol if isinstance(term, App) and is_primitive else None

    def _at_hand(self, term: Term) -> int | None:
        if isinstance(term, Var):
            if term not in self.registers:
                self.registers[term] = self.code.produce(op.FRESH)
            return self.registers[term]
        return self.program.constant(term) if id(term) in self.data else None

    def _make(self, term: App, args: list[int]) -> int:
        if not self.system.is_defined(term.symbol):
            return construct(self.program, self.code, term, args, self.known)
        header = self.program.header(term.symbol)
        if self._primitive(term) not in OPERATIONS:
            return self.code.build(layout.REF, header, args)
        return self.code.calculate(op.SPECULATE, args[0], args[1], OPERATIONS[term.symbol], header)

    def delayed(self, term: Term) -> int:
        return bottom_up(term, self._at_hand, self._make)

    def _arguments(self, call: App, depth: int) -> list[int]:
        """The argument that the callee evaluates first is evaluated here, and so never built."""
        tree = self.system.tree(call.symbol)
        first = tree.slot if isinstance(tree, Branch) else None
        if self._primitive(call) in (primitives.APPLY, primitives.UNIFY, primitives.RIGID):
            first = 0
        ready = {}
        if first is not None and isinstance(call.args[first], App):
            ready[first] = self.evaluated(call.args[first], depth + 1)
        return [ready[i] if i in ready else self.delayed(arg) for i, arg in enumerate(call.args)]

    def _inline(self, call: App, depth: int) -> int:
        left, right = call.args
        if id(left) not in self.data and self._calls_function(right):
            # The left may make a choice. Built before it, the call is shared by all its branches.
            delayed, right = self.delayed(right), fresh()
            self.registers[right] = delayed
        args = [self.evaluated(left, depth + 1), self.evaluated(right, depth + 1)]
        done = Label()
        if call.symbol in RELATIONS:
            instruction, operand = op.ORDER, RELATIONS[call.symbol]
        else:
            operand = OPERATIONS[call.symbol]
            instruction = CALCULATIONS.get(operand, op.CALCULATE)
        result = self.code.calculate(instruction, args[0], args[1], operand, done)
        general = self.program.symbol(general_case(call.symbol))
        self.code.call_under(Frame(result, done), general, args)
        return result

    def _calls_function(self, term: Term) -> bool:
        is_inline = (*OPERATIONS, *RELATIONS).__contains__
        return any(self.system.is_defined(s) and not is_inline(s) for s in symbols(term))

    def _is_inline(self, term: Term) -> bool:
        return self._primitive(term) in OPERATIONS or self._primitive(term) in RELATIONS

    def evaluated(self, term: Term, depth: int) -> int:
        if isinstance(term, App) and not self.system.is_defined(term.symbol):
            return self.delayed(term)
        if isinstance(term, Var) or depth > _MAX_STRICT_DEPTH:
            register = self.delayed(term)
            self.code.evaluate(register)
            return register
        if self._is_inline(term):
            return self._inline(term, depth)
        args = self._arguments(term, depth)
        cost, self.cost = self.cost, 0
        return self.code.call(self.program.symbol(term.symbol), args, cost)

    def give(self, term: Term) -> None:
        while isinstance(term, App) and self._primitive(term) == primitives.SEQ:
            self.evaluated(term.args[0], 0)
            term = term.args[1]
        if isinstance(term, Var) or id(term) in self.data:
            self.code.give(self.delayed(term), self.cost)
        elif self._is_inline(term):
            self.code.give(self._inline(term, 0), self.cost)
        elif self.system.is_defined(term.symbol):
            args = self._arguments(term, 0)
            self.code.tail_call(self.program.symbol(term.symbol), args, self.cost)
        else:
            args = [self.delayed(arg) for arg in term.args]
            self.code.give_new(self.program.symbol(term.symbol), args, self.cost)


def _bind_to_each(program: Program, code: Assembler, branch: Branch, labels: list[Label]) -> None:
    for (example, _), label in code.each_of([*zip(branch.cases.values(), labels, strict=True)]):
        if example.args:
            slots = range(branch.slot_count, branch.slot_count + len(example.args))
            parts = [slot << 1 | 1 for slot in slots]
            code.emit(op.GET, branch.slot, program.key(example), *parts, uses=[branch.slot])
        else:
            code.emit(op.UNIFY, branch.slot, program.constant(example), uses=[branch.slot])
        code.leave(op.JUMP, label)


def compile_rules(
    program: Program,
    code: Assembler,
    symbol: Symbol,
    system: System,
    *,
    cost: int = 1,
    may_be_stuck: bool = False,
) -> None:
    """If it `may_be_stuck`, a call that no rule matches is its own value, and does not fail."""
    root = system.tree(symbol)
    if root is None or any(rule.conditions for rule in system.rules_for(symbol)):
        raise NrwError(f"the machine cannot narrow {symbol[0]}: it has no definitional tree")
    stuck = Label()
    has_sets = system.is_primitive(primitives.OUTER)
    otherwise: Target = stuck if may_be_stuck else op.NO_VALUE_AT if has_sets else op.FAIL_AT
    is_flexible = not may_be_stuck and symbol not in system.rigid

    def match(tree: Tree, is_covered: bool) -> Recursion[None]:
        """Where it `is_covered` by a rule that is sure to apply, a mismatch fails no call."""
        code.free_registers_from(tree.slot_count)
        if isinstance(tree, Leaf):
            rhs = tree.rule.rhs
            data = data_subterms([rhs], system.is_defined)
            registers = dict(tree.slots)
            _RightSide(program, system, code, registers, matched_terms(tree), data, cost).give(rhs)
        elif isinstance(tree, Branch):
            again, force, narrow = Label(), Label(), Label()
            code.place(again)
            labels = dispatch(program, code, tree, op.FAIL_AT if is_covered else otherwise, force)
            code.place(force)
            code.leave(op.FORCE, tree.slot, narrow if is_flexible else 0, Frame(tree.slot, again))
            if is_flexible:
                code.place(narrow)
                _bind_to_each(program, code, tree, labels)
            for child in placed_cases(code, tree, labels):
                yield match(child, is_covered)
        else:
            for alternative in code.each_of(tree.alternatives):
                yield match(alternative, has_sets and (is_covered or tree.has_leaf))

    trampoline(match(root, False))
    if may_be_stuck:
        code.place(stuck)
        give_itself(program, code, symbol)
