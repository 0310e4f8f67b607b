"""Evaluates lazily with sharing, which gives call-time choice.

There is no backtracking. An `Evaluation` follows one path, given as the choices to make, and notes
the paths that it passed by. Each of those is later evaluated from the start.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from typing import TypeAlias

from nrw.rules.query import Equation
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.study.oracle.effort import HOLDS, Fuel, Outcome, OutOfFuel
from nrw.study.oracle.graph import Node, Undecided, build, copy, differ, follow, nodes_below
from nrw.terms import App, Lit, Term, Var
from nrw.trampoline import Recursion, trampoline

Path: TypeAlias = tuple[bool, ...]
Scope: TypeAlias = defaultdict[Var, Node]

_FIRST_ALLOWANCE = 100


class Failed(Exception):
    """This path has no value. What it demands failed `distance` searches further out."""

    def __init__(self, distance: int = 0) -> None:
        self.distance = distance


class WrongRule(Failed):
    """It chose a rule that does not match, where another is sure to. So the call has not failed."""


class _Postponed(Exception):
    """This path has had its turn."""


def new_scope() -> Scope:
    return defaultdict(lambda: Node("free"))


class Evaluation:
    """One path through the evaluation of a left-linear constructor system."""

    def __init__(self, system: System, path: Path, spend: Callable[[], None], share: bool = True):
        self.system, self.spend, self.share = system, spend, share
        self.taken: list[bool] = []
        self.passed_by: list[Path] = []
        self._path = path

    def chooses_first(self) -> bool:
        if len(self.taken) < len(self._path):
            self.taken.append(self._path[len(self.taken)])
        else:
            self.passed_by.append((*self.taken, False))
            self.taken.append(True)
        return self.taken[-1]

    def force(self, node: Node) -> Recursion[Node]:
        """Evaluate to a constructor or an unknown."""
        while (node := follow(node)).kind == "call":
            self.spend()
            node.become((yield self.unfold(node)))
        return node

    def normalise(self, root: Node) -> Recursion[Node]:
        pending = [root]
        while pending:
            self.spend()
            pending += reversed((yield self.force(pending.pop())).args)
        return follow(root)

    def unfold(self, call: Node) -> Recursion[Node]:
        """Apply a rule, having evaluated what all the rules still in question look at."""
        rules = list(self.system.rules_for(call.symbol))
        is_covered = False
        while True:
            viable = [(rule, fit) for rule in rules if (fit := _fit(rule, call)) is not None]
            if not viable:
                raise WrongRule if is_covered else Failed
            rules = [rule for rule, _ in viable]
            scope, wanted = viable[0][1]
            by_all = [node for node in wanted if all(node in fit[1] for _, fit in viable)]
            if unevaluated := [node for node in by_all if node.kind == "call"]:
                yield self.force(unevaluated[0])
            elif len(rules) > 1:
                is_covered = is_covered or not all(fit[1] for _, fit in viable)
                rules = rules[:1] if self.chooses_first() else rules[1:]
            elif wanted:
                if call.symbol in self.system.rigid:
                    raise Undecided
                unknown, pattern = next(iter(wanted.items()))
                literal = pattern if isinstance(pattern, Lit) else None
                unknown.become(
                    Node("value", pattern.name, [Node("free") for _ in pattern.args], literal)
                )
            else:
                break
        for condition in rules[0].conditions:
            if condition.kind == "differ":
                raise Undecided
            yield self.unify(self.build(condition.left, scope), self.build(condition.right, scope))
        return self.build(rules[0].rhs, scope)

    def build(self, term: Term, scope: Scope) -> Node:
        return build(self.system, term, lambda variable: self._use(scope[variable]))

    def _use(self, node: Node) -> Node:
        return node if self.share else copy(node, self.spend, unknowns=False)

    def unify(self, left: Node, right: Node) -> Recursion[None]:
        pending = [(left, right)]
        while pending:
            self.spend()
            left, right = pending.pop()
            yield self.force(left)
            right = yield self.force(right)
            left = yield self.force(left)
            if right.kind == "free":
                left, right = right, left
            if left.kind != "free":
                if differ(left, right):
                    raise Failed
                pending += zip(reversed(left.args), reversed(right.args), strict=True)
            elif left is not right:
                yield self.normalise(right)
                if left.kind != "free":
                    pending.append((left, right))
                elif left in nodes_below(right):
                    raise Failed
                else:
                    left.become(right)

    def prove(self, equations: Sequence[Equation]) -> Recursion[Term]:
        scope = new_scope()
        for left, right, _ in equations:
            yield self.unify(self.build(left, scope), self.build(right, scope))
        return HOLDS


def _fit(rule: Rule, call: Node) -> tuple[Scope, dict[Node, App]] | None:
    """What the rule's variables stand for and which nodes it waits for, or None if it clashes."""
    assert isinstance(rule.lhs, App)
    scope = new_scope()
    wanted: dict[Node, App] = {}
    pending = list(zip(reversed(rule.lhs.args), reversed(call.args), strict=True))
    while pending:
        pattern, node = pending.pop()
        node = follow(node)
        if isinstance(pattern, Var):
            scope[pattern] = node
        elif node.kind != "value":
            wanted.setdefault(node, pattern)
        elif differ(pattern, node):
            return None
        else:
            pending += zip(reversed(pattern.args), reversed(node.args), strict=True)
    return scope, wanted


def explore(
    start: Callable[[Path, Callable[[], None]], tuple[Evaluation, Recursion[Term]]], fuel: Fuel
) -> Outcome:
    """The values of all paths. Paths take turns, so that one without end hides no other."""
    values: dict[Term, None] = {}
    exact = True
    paths: deque[tuple[Path, int]] = deque([((), _FIRST_ALLOWANCE)])
    turn_ends = 0

    def spend() -> None:
        fuel.spend()
        if fuel.used > turn_ends and (paths or evaluation.passed_by):
            raise _Postponed

    while paths:
        path, allowance = paths.popleft()
        turn_ends = fuel.used + allowance
        evaluation, work = start(path, spend)
        paths_after: list[tuple[Path, int]] = []
        try:
            values[trampoline(work)] = None
        except Failed:
            pass
        except Undecided:
            exact = False
        except _Postponed:
            paths_after.append((max(path, tuple(evaluation.taken), key=len), allowance * 4))
        except OutOfFuel:
            return Outcome(tuple(values), False)
        if HOLDS in values:
            return Outcome((HOLDS,), True)
        paths += [(other, allowance) for other in evaluation.passed_by] + paths_after
    return Outcome(tuple(values), exact)
