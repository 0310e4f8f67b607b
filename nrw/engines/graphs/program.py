"""A system's functions, as what an evaluation does to call them: go down a definitional tree."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

from nrw.engines.graphs.evaluation import STEP, Evaluation, Next, most_general
from nrw.engines.graphs.graph import Args, Function
from nrw.engines.graphs.template import Template
from nrw.engines.graphs.threads import wait
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.rules.primitives import TRUE
from nrw.rules.system import System
from nrw.rules.trees import Branch, Case, Leaf, Or, Tree
from nrw.terms import App, Lit, Symbol, Term, Var

OnRule = Callable[[Evaluation, Leaf, Args], None]
"""Is told of each rule just before it is applied."""


class _Manner(NamedTuple):
    is_rigid: bool
    mismatch: Next
    """Failure, unless another rule is sure to apply: then the call has not failed."""


class Program:
    """Functions and right sides are prepared when they are first reached."""

    def __init__(
        self,
        system: System,
        primitive: Callable[[System, Symbol], Function],
        on_rule: OnRule | None = None,
        shared_in: Budget | None = None,
    ) -> None:
        self.system = system
        self.on_rule = on_rule
        self.shared_in, self.across_branches = shared_in, shared_in is not None
        self.templates: dict[Leaf, Template] = {}
        self._primitive = primitive
        self._functions: dict[Symbol, Function | None] = {}
        self._symbols: dict[Function | None, Symbol] = {}

    @cached_property
    def constructor_order(self) -> dict[Symbol, int]:
        return {symbol: rank for rank, symbol in enumerate(self.system.declarations)}

    def function(self, symbol: Symbol) -> Function | None:
        """None for a constructor."""
        if symbol not in self._functions:
            self._functions[symbol] = self._prepared(symbol)
            self._symbols[self._functions[symbol]] = symbol
        return self._functions[symbol]

    def symbol_of(self, function: Function) -> Symbol | None:
        """None for work that no call stands for, such as the rest of an encapsulated search."""
        return self._symbols.get(function)

    def _prepared(self, symbol: Symbol) -> Function | None:
        system = self.system
        if system.is_primitive(symbol):
            return self._primitive(system, symbol)
        if not system.is_defined(symbol):
            return None
        tree, rules = system.tree(symbol), system.rules_for(symbol)
        if not rules:
            return lambda evaluation, args: None
        if tree is None or any(rule.conditions for rule in rules):
            raise NrwError(f"{symbol[0]} needs linear constructor patterns and no conditions here")
        return partial(_descend, tree, _Manner(symbol in system.rigid, None))

    def are_same_head(self, one: App, other: App) -> bool:
        if one.name == other.name:
            return len(one.args) == len(other.args)
        by_value = self.system.language.compares_numbers_by_value
        return (
            isinstance(one, Lit)
            and isinstance(other, Lit)
            and by_value
            and one.value == other.value
        )


def _descend(tree: Tree, manner: _Manner, evaluation: Evaluation, slots: Args) -> Next:
    while isinstance(tree, Branch):
        demanded = slots[tree.slot]
        if not isinstance(demanded, App):
            return evaluation.then(demanded, _select, (tree, manner, slots))
        case = tree.cases.get((demanded.name, len(demanded.args)))
        if case is None and (case := _equal_number(evaluation, tree, demanded)) is None:
            return manner.mismatch
        tree, slots = case.tree, slots + demanded.args
    if isinstance(tree, Or):
        if tree.has_leaf:
            manner = _Manner(manner.is_rigid, [])
        return evaluation.choose(_go_on, [(each, manner, slots) for each in tree.alternatives])
    evaluation.then(TRUE, _contract, (tree, slots))
    return STEP


def _equal_number(evaluation: Evaluation, tree: Branch, head: App) -> Case | None:
    if not isinstance(head, Lit):
        return None
    is_same = partial(evaluation.program.are_same_head, head)
    return next((case for case in tree.cases.values() if is_same(case.example)), None)


def _go_on(evaluation: Evaluation, _: Term, at: tuple[Tree, _Manner, Args]) -> Next:
    return _descend(at[0], at[1], evaluation, at[2])


def _select(evaluation: Evaluation, head: Term, at: tuple[Branch, _Manner, Args]) -> Next:
    tree, manner, slots = at
    if type(head) is not Var:
        case = tree.cases.get((head.name, len(head.args))) or _equal_number(evaluation, tree, head)
        if case is None:
            return manner.mismatch
        return _descend(case.tree, manner, evaluation, slots + head.args)
    evaluation.then(head, _select, at)
    if manner.is_rigid:
        return wait(evaluation, head)
    return _guess(evaluation, head, [case.example for case in tree.cases.values()])


def _guess(evaluation: Evaluation, unknown: Var, examples: list[App]) -> Next:
    """Bind the unknown to each constructor in turn, and give that to the top frame."""
    if len(examples) == 1:
        return unknown if evaluation.bind(unknown, most_general(examples[0])) else []
    evaluation.graph = unknown
    branches = [(evaluation.copy(), most_general(example)) for example in examples]
    return [branch for branch, value in branches if branch.bind(unknown, value)]


def _contract(evaluation: Evaluation, _: Term, at: tuple[Leaf, Args]) -> Next:
    leaf, slots = at
    program = evaluation.program
    template = program.templates.get(leaf)
    if template is None:
        template = Template(leaf.rule.rhs, leaf.slots, leaf.slot_count, program.function)
        program.templates[leaf] = template
    if not template.is_pure:
        evaluation.note_impurity()
    if program.on_rule:
        program.on_rule(evaluation, leaf, slots)
    return template.start(evaluation, slots)
