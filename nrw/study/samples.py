"""Small random rewrite systems with goals, made so that most are confluent and terminating."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from hypothesis import strategies as st

from nrw.rules.query import Equation
from nrw.rules.rule import Rule
from nrw.terms import App, Symbol, Term, Var, size, substitute, subterms, variables

_CONSTRUCTORS: Sequence[Symbol] = (("zero", 0), ("suc", 1), ("nil", 0), ("pair", 2))
_FUNCTIONS = "fgh"
_NAMES = "XYZUVW"
_MOST_SPLITS, _DEPTH = 3, 2


class Sample(NamedTuple):
    rules: tuple[Rule, ...]
    goal: tuple[Equation, ...]


@st.composite
def samples(draw: st.DrawFn) -> Sample:
    """Each function may call the earlier ones, and itself on a smaller argument."""
    constructors = _CONSTRUCTORS[: draw(st.integers(2, len(_CONSTRUCTORS)))]
    functions: list[Symbol] = []
    rules: list[Rule] = []
    for name in _FUNCTIONS[: draw(st.integers(1, len(_FUNCTIONS)))]:
        function = name, draw(st.sampled_from((1, 2, 2, 0, 3)))
        rules += _definition(draw, function, constructors, functions)
        functions.append(function)
    goal = [_equation(draw, constructors, functions)]
    if _rarely(draw):
        goal.append(_equation(draw, constructors, functions))
    return Sample(tuple(map(_tidy, rules)), tuple(goal))


def _rarely(draw: st.DrawFn) -> bool:
    return draw(st.sampled_from((False, False, False, False, True)))


def _term(draw: st.DrawFn, symbols: Sequence[Symbol], leaves: Sequence[Term], depth: int) -> Term:
    roots = [symbol for symbol in symbols if depth or not symbol[1]]
    root = draw(st.sampled_from([*leaves, *roots]))
    if isinstance(root, Var | App):
        return root
    return App(root[0], tuple(_term(draw, symbols, leaves, depth - 1) for _ in range(root[1])))


def _definition(
    draw: st.DrawFn, function: Symbol, constructors: Sequence[Symbol], earlier: Sequence[Symbol]
) -> list[Rule]:
    """The cases of a definitional tree, now and then with one missing or one more."""
    numbers = count()

    def applied(symbol: Symbol) -> App:
        return App(symbol[0], tuple(Var(f"V{next(numbers)}") for _ in range(symbol[1])))

    def rule(lhs: Term) -> Rule:
        leaves = [*variables(lhs), *_smaller_calls(lhs)]
        return Rule(lhs, _term(draw, [*constructors, *earlier], leaves, _DEPTH))

    cases: list[Term] = [applied(function)]
    for _ in range(draw(st.integers(0, _MOST_SPLITS))):
        if places := [(n, v) for n, case in enumerate(cases) for v in variables(case)]:
            n, split = draw(st.sampled_from(places))
            cases[n : n + 1] = [substitute(cases[n], {split: applied(c)}) for c in constructors]
    if _rarely(draw):
        cases = [case for case in cases if not draw(st.booleans())] or cases[:1]
    rules = [rule(case) for case in cases]
    if _rarely(draw):  # An overlap that agrees.
        general = draw(st.sampled_from(rules))
        special = {v: _term(draw, constructors, [v], 1) for v in variables(general.lhs)}
        rules.append(general.substituted(special))
    if _rarely(draw):  # Any left side: overlapping, not linear, or with calls in it.
        leaves = [Var(name) for name in _NAMES[:2]]
        args = (_term(draw, [*constructors, *earlier], leaves, 1) for _ in range(function[1]))
        kept = [old for old in rules if draw(st.booleans())]
        rules = [*kept, rule(App(function[0], tuple(args)))]
    return rules


def _smaller_calls(lhs: Term) -> list[Term]:
    assert isinstance(lhs, App)
    return [
        App(lhs.name, (*lhs.args[:n], part, *lhs.args[n + 1 :]))
        for n, arg in enumerate(lhs.args)
        for part in subterms(arg)
        if isinstance(part, Var) and size(arg) > 1
    ]


def _equation(
    draw: st.DrawFn, constructors: Sequence[Symbol], functions: Sequence[Symbol]
) -> Equation:
    """A strict equation, or one with a ground constructor term on its right."""
    unknowns = [Var(name) for name in _NAMES[:3]]
    symbols = [*functions, *functions, *constructors]
    name, arity = draw(st.sampled_from(functions))
    left = App(name, tuple(_term(draw, symbols, unknowns, _DEPTH) for _ in range(arity)))
    if draw(st.booleans()):
        return Equation(left, _term(draw, symbols, unknowns, _DEPTH))
    return Equation(left, _term(draw, constructors, [], _DEPTH), strict=draw(st.booleans()))


def _tidy(rule: Rule) -> Rule:
    names = (name + str(n or "") for n in count() for name in _NAMES)
    return rule.substituted(dict(zip(variables(rule.lhs), map(Var, names), strict=False)))
