"""Random Curry expressions that mix sharing, choice, waiting and sets, on both engines."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw

SYSTEM = nrw.parse(
    """
import Control.Search.SetFunctions
data N = Z | S N
work n = if n <= 0 then 1 else work (n - 1) + 1
near x = x ? x + 1
positive x | x > 0 = x
final (_ ++ [x]) = x
count Z = 0
count (S Z) = 1
twice f x = f (f x)
""",
    "curry",
)
SHAPES = [
    "({0} ? {1})",
    "({0} + {1})",
    "(let v{3} = {0} in v{3} * {1} + v{3})",
    "(if {0} < {1} then {2} else 0)",
    "(work (mod {0} 9))",
    "(near {0})",
    "(positive {0})",
    "(const {0} {1})",
    "(final [{0}, {1}])",
    "(twice (+ {0}) {1})",
    "(sum (sortValues (set1 near {0})))",
    "(if isEmpty (set1 positive {0}) then {1} else {2})",
    "(let w{3} free in (w{3} + {0} > 1 & w{3} =:= {1}) &> w{3})",
    "(sum (take 3 (let c{3} = {0} : map (+ {1}) c{3} in c{3})))",
]


def expressions(leaves):
    return st.recursive(
        st.sampled_from(leaves),
        lambda e: st.builds(str.format, st.sampled_from(SHAPES), e, e, e, st.integers(0, 99)),
        max_leaves=7,
    )


def outcome(goal, engine, search, max_steps):
    run = nrw.solve(SYSTEM, goal, engine=engine, search=search, max_steps=max_steps)
    return sorted(map(str, run)), run.summary.status


@given(
    expressions(["0", "1", "(work 40)", "(count n)"]),
    expressions(["0", "2", "a", "(count n)"]),
    expressions(["1", "a", "b", "b"]),
    st.sampled_from(["fair", "fair", "dfs", "bfs", "iddfs"]),
    st.booleans(),
)
def test_the_engines_agree(a, b, result, search, is_stressed):
    goal = f"let {{ a = {a}; b = {b} }} in (0 ? 1, {result}, a, b) where n free"
    expected = outcome(goal, "relational", "dfs", 5000)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NRW_STRESS", "1" * is_stressed)
        if expected[1] == "exhausted":
            assert outcome(goal, "machine", search, 10**7) == expected
