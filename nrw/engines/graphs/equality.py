"""The operations that go through two graphs head by head: `=:=`, `=:<=`, `==` and `compare`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from nrw.engines.graphs.evaluation import Evaluation, Next, most_general
from nrw.engines.graphs.graph import Graph, Matched
from nrw.engines.graphs.normal import normalise
from nrw.engines.graphs.threads import wait_in
from nrw.errors import NrwError
from nrw.rules.primitives import EQUAL_TO, FALSE, GREATER, LESS, TRUE
from nrw.terms import App, Lit, Term, Var, occurs

_SomePairs: TypeAlias = tuple[Graph, Graph, "Pairs"]
Pairs: TypeAlias = _SomePairs | None
"""What is still to do: a left side, a right side, and the other pairs."""
_Decide: TypeAlias = Callable[[Evaluation, Term, Term, Pairs], Next]


def _with_arguments(left: App, right: App, rest: Pairs) -> Pairs:
    for one, other in zip(left.args[::-1], right.args[::-1], strict=True):
        rest = (one, other, rest)
    return rest


def _heads(evaluation: Evaluation, decide: _Decide, pairs: _SomePairs) -> Next:
    """Evaluate both sides of the first pair, and give their heads to `decide`."""
    return evaluation.then(pairs[0], _left_known, (decide, pairs))


def _left_known(evaluation: Evaluation, left: Term, work: tuple[_Decide, _SomePairs]) -> Next:
    decide, (_, right, rest) = work
    if isinstance(right, App):
        return decide(evaluation, left, right, rest)
    return evaluation.then(right, _right_known, (decide, left, rest))


def _right_known(evaluation: Evaluation, right: Term, work: tuple[_Decide, Term, Pairs]) -> Next:
    decide, left, rest = work
    if type(left) is Var and evaluation.is_settled(left):  # Evaluating the right side bound it.
        return _heads(evaluation, decide, (left, right, rest))
    return decide(evaluation, left, right, rest)


def _unknown_first(left: Term, right: Term) -> tuple[Var, Term]:
    """Of two unknowns the younger is bound, which keeps chains short."""
    if type(right) is Var and (type(left) is not Var or right.serial > left.serial):
        return right, left
    assert type(left) is Var
    return left, right


def unify(evaluation: Evaluation, pairs: Pairs) -> Next:
    return _heads(evaluation, _unify_heads, pairs) if pairs else TRUE


def _unify_heads(evaluation: Evaluation, left: Term, right: Term, rest: Pairs) -> Next:
    if left is right and (left.ground or type(left) is Var):
        return unify(evaluation, rest)
    if type(left) is not Var and type(right) is not Var:
        if not evaluation.program.are_same_head(left, right):
            return None
        return unify(evaluation, _with_arguments(left, right, rest))
    unknown, other = _unknown_first(left, right)
    if other.ground or type(other) is Var:
        return unify(evaluation, rest) if evaluation.bind(unknown, other) else None
    evaluation.then(other, _bind_to_value, (unknown, (left, right, rest)))
    return normalise(evaluation, other, unknown)


def _bind_to_value(evaluation: Evaluation, value: Term, work: tuple[Var, _SomePairs]) -> Next:
    unknown, pairs = work
    if evaluation.is_settled(unknown):
        return unify(evaluation, pairs)
    if occurs(unknown, value, evaluation.state.substitution) or not evaluation.bind(unknown, value):
        return None
    return unify(evaluation, pairs[2])


def match(evaluation: Evaluation, pairs: Pairs) -> Next:
    if not pairs:
        return TRUE
    pattern, argument, rest = pairs
    evaluation.then(pattern, _match_rest, rest)
    # A frame whose data is a `Matched` is given a `Matched` as it is, and not its argument.
    return evaluation.then(pattern, _pattern_known, Matched(argument))


def _match_rest(evaluation: Evaluation, outcome: Term, rest: Pairs) -> Next:
    if outcome is not TRUE:
        assert isinstance(outcome, App)
        pattern, argument = outcome.args
        assert isinstance(pattern, App) and isinstance(argument, App)
        rest = _with_arguments(pattern, argument, rest)
    return match(evaluation, rest)


def _pattern_known(evaluation: Evaluation, pattern: Term | Matched, matched: Matched) -> Next:
    """Gives True, or the pair of two constructors whose arguments are still to be matched."""
    if type(pattern) is Matched:
        return unify(evaluation, (pattern.argument, matched.argument, None))
    if type(pattern) is not Var:
        return evaluation.then(matched.argument, _argument_known, pattern)
    if _without_indirection(evaluation, matched.argument) is not pattern:
        evaluation.bind_lazily(pattern, matched)
    return TRUE


def _without_indirection(evaluation: Evaluation, graph: Graph) -> Graph:
    while type(graph) is Var and type(graph := evaluation.state.walk(graph)) is Var:
        bound = evaluation.heap.get(graph)
        if type(bound) is not Matched:
            break
        graph = bound.argument
    return graph


def _argument_known(evaluation: Evaluation, argument: Term, pattern: App) -> Next:
    if type(argument) is Var:
        unknown, argument = argument, most_general(pattern)
        if not evaluation.bind(unknown, argument):
            return None
    is_same = evaluation.program.are_same_head(pattern, argument)
    return App("", (pattern, argument)) if is_same else None


def equal(evaluation: Evaluation, pairs: Pairs) -> Next:
    return _heads(evaluation, _equal_heads, pairs) if pairs else TRUE


def _equal_heads(evaluation: Evaluation, left: Term, right: Term, rest: Pairs) -> Next:
    if type(left) is not Var and type(right) is not Var:
        if not evaluation.program.are_same_head(left, right):
            return FALSE
        return equal(evaluation, _with_arguments(left, right, rest))
    if left is right:
        return equal(evaluation, rest)
    unknown, other = _unknown_first(left, right)
    evaluation.then(other, _equal_or_not, (unknown, rest))
    if type(other) is App and not other.ground:
        evaluation.comparisons += 1
        evaluation.then(other, compared, evaluation.state.bindings)
    return normalise(evaluation, other)


def compared(evaluation: Evaluation, value: Term, bindings_before: object) -> Next:
    evaluation.comparisons -= 1
    evaluation.lost_case |= evaluation.state.bindings is not bindings_before
    return value


def _equal_or_not(evaluation: Evaluation, value: Term, work: tuple[Var, Pairs]) -> Next:
    unknown, rest = work
    if evaluation.is_settled(unknown) or value is unknown:
        return equal(evaluation, (unknown, value, rest))
    if occurs(unknown, value, evaluation.state.substitution):
        return FALSE
    same, different = evaluation.copy(), evaluation.copy()
    branches = []
    if same.bind(unknown, value):
        same.graph = equal(same, rest)
        branches.append(same)
    if different.keep_apart(unknown, value):
        different.graph = FALSE
        branches.append(different)
    return branches or None


def compare(evaluation: Evaluation, pairs: Pairs) -> Next:
    return _heads(evaluation, _compare_heads, pairs) if pairs else EQUAL_TO


def _compare_again(evaluation: Evaluation, _: Term, pairs: Pairs) -> Next:
    return compare(evaluation, pairs)


def _compare_heads(evaluation: Evaluation, left: Term, right: Term, rest: Pairs) -> Next:
    if type(left) is Var:
        return wait_in(evaluation, left, _compare_again, (left, right, rest))
    if type(right) is Var:
        return wait_in(evaluation, right, _compare_again, (left, right, rest))
    program = evaluation.program
    if program.are_same_head(left, right):
        return compare(evaluation, _with_arguments(left, right, rest))
    one, other = (
        head.value if isinstance(head, Lit) else program.constructor_order.get(head.symbol)
        for head in (left, right)
    )
    if type(left) is type(right):
        if isinstance(one, int | float) and isinstance(other, int | float):
            return LESS if one < other else GREATER
        if isinstance(one, str) and isinstance(other, str):
            return LESS if one < other else GREATER
    raise NrwError(f"cannot compare {_describe(evaluation, left, right)}")


def _describe(evaluation: Evaluation, *heads: App) -> str:
    show = evaluation.program.system.notation.show
    outlines = [App(h.name, (Var("_"),) * len(h.args)) if h.args else h for h in heads]
    return " with ".join(map(show, outlines))
