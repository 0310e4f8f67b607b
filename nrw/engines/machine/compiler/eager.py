"""Code for innermost reduction: arguments are normal forms, and the first rule that applies wins.

Rewriting by the first rule is a function, so equal subterms of a right side and its conditions are
computed once, and so is a condition that consecutive rules begin with.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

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
from nrw.engines.machine.compiler.program import Program, bottom_up, data_subterms
from nrw.errors import NrwError
from nrw.rules.rule import Condition, Rule
from nrw.rules.trees import Branch, Leaf, Tree, definitional_tree
from nrw.terms import App, Symbol, Term, Var, fresh, repeated_variable, variables
from nrw.trampoline import Recursion, trampoline

# A deeper subterm becomes a function of its own, which bounds what a frame has to save.
_MAX_DEPTH = 40


@dataclass
class _Body:
    program: Program
    code: Assembler
    registers: dict[Var, int]
    known: Known
    data: set[int]
    cost: int = 0

    def _call(self, symbol: int, args: list[int]) -> int:
        cost, self.cost = self.cost, 0
        return self.code.call(symbol, args, cost)

    def _outlined(self, term: App) -> int:
        parameters = list(self.registers)
        if len(parameters) > _MAX_DEPTH:  # Only then is it worth walking the term.
            parameters = [v for v in variables(term) if v in self.registers]
        registers = {variable: i for i, variable in enumerate(parameters)}
        symbol = self.program.anonymous(
            len(parameters),
            lambda code: _Body(self.program, code, registers, {}, self.data).give(term),
        )
        return self._call(symbol, [self.registers[variable] for variable in parameters])

    def value(self, term: Term, depth: int = 0) -> int:
        if isinstance(term, Var) and term in self.registers:
            return self.registers[term]
        if isinstance(term, Var) or id(term) in self.data:
            return self.program.constant(term)
        if depth > _MAX_DEPTH:
            return self._outlined(term)
        args = [self.value(arg, depth + 1) for arg in term.args]
        if not self.program.system.is_defined(term.symbol):
            return construct(self.program, self.code, term, args, self.known)
        key = (term.name, tuple(args))
        if key not in self.known:
            self.known[key] = self._call(self.program.symbol(term.symbol), args)
        return self.known[key]

    def give(self, term: Term) -> None:
        if isinstance(term, Var) or id(term) in self.data:
            self.code.give(self.value(term), self.cost)
            return
        args = [self.value(arg) for arg in term.args]
        symbol = self.program.symbol(term.symbol)
        if (term.name, tuple(args)) in self.known:
            self.code.give(self.known[term.name, tuple(args)], self.cost)
        elif self.program.system.is_defined(term.symbol):
            self.code.tail_call(symbol, args, self.cost)
        else:
            self.code.give_new(symbol, args, self.cost)

    def _match(self, pattern: Term, register: int, otherwise: Target) -> None:
        pending = [(pattern, register)]
        while pending:
            pattern, register = pending.pop()
            if isinstance(pattern, Var):
                if self.registers.setdefault(pattern, register) != register:
                    self.code.require_same(self.registers[pattern], register, otherwise)
            elif pattern.ground:
                self.code.require_same(self.program.constant(pattern), register, otherwise)
            else:
                base, matched = self.code.register(len(pattern.args)), Label()
                slots = range(base, base + len(pattern.args))
                self.code.case(register, base, {self.program.key(pattern): matched}, otherwise, 0)
                self.code.place(matched, defines=slots)
                pending += zip(pattern.args, slots, strict=True)

    def require(self, condition: Condition, otherwise: Target) -> Known:
        """Test a condition, and give what is known whether or not it holds."""
        left = self.value(condition.left)
        right = left if condition.kind == "oriented" else self.value(condition.right)
        known = dict(self.known)
        if condition.kind == "oriented":
            self._match(condition.right, left, otherwise)
        elif condition.kind == "join":
            self.code.require_same(left, right, otherwise)
        else:
            self.code.require_not(op.SAME, left, right, otherwise)
        return known


def _linear(rule: Rule) -> Rule:
    """The rule with its repeated variables made into conditions."""
    if repeated_variable(rule.lhs) is None:
        return rule
    seen: set[Var] = set()
    repeats: list[Condition] = []

    def renamed(term: Term) -> Term | None:
        if not isinstance(term, Var):
            return term if term.ground else None
        if term not in seen:
            seen.add(term)
            return term
        repeats.append(Condition(term, fresh(), "join"))
        return repeats[-1].right

    lhs = bottom_up(rule.lhs, renamed, lambda term, args: App(term.name, tuple(args)))
    return replace(rule, lhs=lhs, conditions=(*repeats, *rule.conditions))


def _apply_rule(
    program: Program, code: Assembler, leaf: Leaf, known: Known, otherwise: Target
) -> Known:
    """Gives what is known if the rule does not apply."""
    rule = leaf.rule
    data = data_subterms(rule.terms[1:], program.system.is_defined)
    body = _Body(program, code, dict(leaf.slots), matched_terms(leaf) | known, data)
    for i, condition in enumerate(rule.conditions):
        after = body.require(condition, otherwise)
        known = known if i else after
    body.cost = 1
    body.give(rule.rhs)
    return known


def _match(program: Program, code: Assembler, tree: Tree, otherwise: Target) -> Recursion[None]:
    code.free_registers_from(tree.slot_count)
    if isinstance(tree, Branch):
        labels = dispatch(program, code, tree, otherwise, op.FAIL_AT)
        for child in placed_cases(code, tree, labels):
            yield _match(program, code, child, otherwise)
        return
    alternatives = [tree] if isinstance(tree, Leaf) else tree.alternatives
    known: Known = {}
    for alternative in alternatives:
        following = otherwise if alternative is alternatives[-1] else Label()
        if isinstance(alternative, Leaf):
            known = _apply_rule(program, code, alternative, known, following)
        else:
            yield _match(program, code, alternative, following)
            known = {}
            code.free_registers_from(tree.slot_count)
        if isinstance(following, Label) and following is not otherwise:
            code.place(following)


def compile_eagerly(program: Program, code: Assembler, symbol: Symbol) -> None:
    rules = [_linear(rule) for rule in program.system.rules_for(symbol)]
    tree = definitional_tree(rules, lambda _: False)
    if tree is None:
        raise NrwError(f"the machine cannot reduce {symbol[0]}: it has no rules")
    stuck = Label()
    trampoline(_match(program, code, tree, stuck))
    code.place(stuck)
    give_itself(program, code, symbol)


def reduce_term(program: Program, code: Assembler, term: Term) -> None:
    """Answer with the term's normal form."""
    data = data_subterms([term], program.system.is_defined)
    start = program.anonymous(0, lambda inner: _Body(program, inner, {}, {}, data).give(term))
    code.call_under(Frame(code.register(), Label()), start, [])
    code.leave(op.ANSWER, uses=[0])
