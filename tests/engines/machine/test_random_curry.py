"""Random Curry goals that mix sharing, choice, failure, waiting, disequalities and sets.

The engines must agree with each other, and with the oracle wherever that can judge.
"""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nrw
from nrw.study.oracle.judge import Oracle
from support.tally import at_least, tally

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
orTwo x = x ? 2
twoOr x = 2 ? x
total s = foldValues (+) 0 s
place x ys = x : ys
place x (y : ys) = y : place x ys
upTo n | n > 0 = upTo (n - 1)
upTo n = n
sign 0 = 0
sign n | n > 1 = 1
sign'default _ = 2
besides c = w /= c &> w where w free
unlike a b = w /= a && w /= b && w /= LT where w free
""",
    "curry",
)
PLAIN = [
    "{0} ? {1}",
    "{0} + {1}",
    "let v = {0} in v * {1} + v",
    "if {0} < {1} then {2} else 0",
    "work (mod {0} 9)",
    "near {0}",
    "positive {0}",
    "const {0} {1}",
    "final [{0}, {1}]",
    "twice (+ {0}) {1}",
    "head (place {0} [{1}])",
    "upTo (mod {0} 3)",
    "sum (take 3 (let c = {0} : map (+ {1}) c in c))",
    "({0} > 0 & {1} < 2) &> {2}",
    "{0} =:= {1} &> {2}",
]
SETS = [
    "sum (sortValues (set1 near {0}))",
    "if isEmpty (set1 positive {0}) then {1} else {2}",
    "total (set1 orTwo {0})",
    "chooseValue (set1 twoOr {0})",
    "total (set1 anyOf [{0}, {1}])",
    "total (set2 (\\p q -> positive p ? q + 1) {0} {1})",
    "total (set1 (\\p -> {0} + p) {1})",
    "total (set1 (+ {0}) {1})",
    "total (set1 (\\p -> total (set1 orTwo p) ? p) {0})",
    "length (sortValues (set1 (\\p -> positive (total (set1 orTwo p) - 2)) {0}))",
    "sum (map (total . set1 (orTwo . (+ {0}))) [{1}])",
    "sign {0}",
    "sum (allValues {0})",
]
WAITING = [
    "let w free in (w + {0} > 1 & w =:= {1}) &> w",
    "let w free in (total (set1 orTwo (positive w)) > 2 & w =:= {0}) &> w",
    "let w free in (w /= {0} & w =:= {1}) &> w",
    "let w = chooseValue (set1 besides {0}) in w =:= {1} &> w",
    "length (sortValues (set2 unlike EQ (compare {0} {1})))",
]


@st.composite
def expressions(draw, shapes, leaves, depth):
    if not depth or not draw(st.sampled_from([True, True, True, False])):
        return draw(st.sampled_from(leaves))
    shape = draw(st.sampled_from(shapes))
    part = expressions(shapes, leaves, depth - 1)
    parts = [draw(part) if f"{{{i}}}" in shape else "" for i in range(3)]
    return f"({shape.format(*parts)})"


def goals(shapes, *leaves):
    leaves = ["1", "0", "(0 ? 1)", "2", *leaves]
    return st.builds(
        "let {{ a = {}; b = {} }} in ({}, {})".format,
        expressions(shapes, leaves, 1),
        expressions(shapes, ["a", *leaves, "failed"], 2),
        expressions(shapes, ["b", "a", *leaves, "failed"], 3),
        st.sampled_from(["a", "b", "()"]),
    )


def outcome(goal, engine, search, max_steps):
    run = nrw.solve(SYSTEM, goal, engine=engine, search=search, max_steps=max_steps)
    return sorted(map(str, run)), run.summary


def tally_kinds(goal, found, summary):
    if found and summary.steps >= 5:
        sets = goal.count("set") + goal.count("sign")
        tally(answered=True, several=len(set(found)) > 1, sets=sets, several_sets=sets > 1)
        tally(failure="failed" in goal or "positive" in goal, conjunction=" & " in goal)
        tally(disequality=any(word in goal for word in ("/=", "besides", "unlike")))


@at_least(answered=50, several=25, sets=35, several_sets=25, failure=25, disequality=10)
@settings(max_examples=2 * settings.default.max_examples)
@given(
    goals([*PLAIN, *SETS, *WAITING], "(count n)", "(work 40)"),
    st.sampled_from(["fair", "fair", "dfs", "bfs", "iddfs"]),
    st.booleans(),
)
def test_the_engines_agree(goal, search, is_stressed):
    goal += " where n free"
    expected, reference = outcome(goal, "relational", "dfs", 3000)
    if reference.status == "exhausted":
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("NRW_STRESS", "1" * is_stressed)
            found, summary = outcome(goal, "machine", search, 10**7)
        assert (found, summary.status) == (expected, "exhausted")
        assert summary.complete == reference.complete
        tally_kinds(goal, found, reference)


@at_least(answered=40, several=20, sets=30, several_sets=20, failure=20, conjunction=3)
@settings(max_examples=2 * settings.default.max_examples)
@given(goals([*PLAIN, *SETS]), st.sampled_from(["relational", "machine"]))
def test_the_engines_agree_with_the_oracle(goal, engine):
    query = SYSTEM.notation.read_query(goal, SYSTEM)
    judged = Oracle(query, call_time=True).outcome((), 20_000)
    if judged.exact:
        found, summary = outcome(goal, engine, "fair", 10**6)
        assert set(found) == set(map(query.system.notation.show, judged.values))
        tally_kinds(goal, found, summary)
