"""The statements that the verdict on a Curry goal rests on."""

import re
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nrw
from nrw.languages.curry.analysis.exactness import PLAIN_MODULES, statement
from nrw.languages.curry.syntax.modules import bundled
from nrw.languages.source import LIBRARY
from nrw.rules import primitives
from nrw.terms import App, match, substitute
from support.curry import run
from support.tally import at_least, tally

MODULES = sorted(path.stem for path in (LIBRARY / "curry").glob("*.curry"))
PROGRAM = nrw.parse(
    """
import Control.Search.SetFunctions
import qualified Control.AllValues as V
import Test.Prop

data T = A | B | C
coin = 0 ? 1
keep x _ = x
isA A = True
fromA A = B
turn A = B
turn B = C
turn C = A
orA x = x ? A
guarded x | isA x = C
branch x = if isA x then B else C
other x | x /= A = x
final (_ ++ [x]) = x
first (x : _) = x
size [] = 0
size (_ : xs) = 1 + size xs
onlyA A = A
onlyA'default _ = C
someValue x = x
""",
    "curry",
)


def everything_in(module):
    names = [n if re.match(r"\w", n) else f"({n})" for n in bundled(module).spans]
    system = nrw.parse(f"import {module}\neverything = [{', '.join(names)}]", "curry")
    return system, system.reachable(App("everything"))


@pytest.mark.parametrize("module", MODULES)
def test_every_bundled_function_has_a_statement(module):
    system, reached = everything_in(module)
    assert len(reached) > len(bundled(module).spans)
    assert [symbol for symbol in reached if statement(system, symbol) is None] == []
    assert (primitives.VALUES not in reached) == (module in PLAIN_MODULES)


def test_every_primitive_has_a_statement():
    every = [*primitives.ALL, *PROGRAM.functions]
    assert [symbol for symbol in every if statement(PROGRAM, symbol) is None] == []


def test_a_function_that_says_nothing_is_doubted():
    system = replace(PROGRAM, functions={**PROGRAM.functions, ("turn", 1): lambda value: value})
    search = run(system, "turn A")
    assert len(list(search)) == 1
    assert "turn, which is not known" in search.summary.reason


def summary(goal, **options):
    search = run(PROGRAM, goal, **options)
    list(search)
    assert search.summary.status == "exhausted"
    return search.summary


@pytest.mark.parametrize(
    ("goal", "culprit"),
    [
        ("V.oneValue coin", "oneValue"),
        ("V.someValue coin", "someValue"),
        ("map selectValue [set0 coin]", "selectValue"),
        ("foldValues const 0 (set0 coin)", "foldValues"),
        ("flip foldValues 0 (-) (set0 coin)", "foldValues"),
        ("minValueBy (\\_ _ -> EQ) (set0 coin)", "minValueBy"),
        ("isFail (isA x) where x free", "bound an unknown"),
        ("allValues (isEmpty (set1 id (isA x))) where x free", "bound an unknown"),
        ("sortValues (set1 orA (fromA x)) where x free", "narrow"),
        ("map (sortValues . set1 orA) [fromA x] where x free", "narrow"),
    ],
)
def test_what_may_lose_a_solution_is_named(goal, culprit):
    found = summary(goal)
    assert not found.complete
    assert culprit in found.reason


@pytest.mark.parametrize(
    "goal",
    [
        "someValue (allValues coin)",
        "(length (allValues coin), size (allValues coin), sum (map (+ 1) (allValues coin)))",
        "(first (allValues coin), take 1 (findall (=:= coin)))",
        "(chooseValue (set0 coin), minValue (set0 coin), isFail coin)",
        "(foldValues (+) 0 (set0 coin), sortValuesBy (>=) (set0 coin))",
        "(coin <~> (1 ? 0), coin #< 3, 1 -=- head [1])",
        "x =:= sortValues (set1 orA (turn A)) where x free",
        "x =:= B &> sortValues (set1 anyOf [x, A]) where x free",
        "onlyA (turn x) where x free",
        "isEmpty (set1 isA (turn x)) &> x where x free",
    ],
)
def test_what_loses_nothing_is_complete(goal):
    assert summary(goal).complete


@pytest.mark.parametrize(
    ("strategy", "complete"), [("innermost", False), ("standard", True), ("lazy", True)]
)
def test_failed_is_a_partial_function(strategy, complete):
    system = nrw.parse("keep x _ = x", "curry")
    for goal, expected in (("keep 1 failed", complete), ("keep 1 2", True)):
        search = run(system, goal, strategy=strategy)
        assert bool(list(search)) == search.summary.complete == expected


PLAIN = ["turn {0}", "keep {0} {1}", "fromA {0}", "guarded {0}", "branch {0}", "fst ({0}, {1})"]
BUILT_IN = [
    *PLAIN,
    *("{0} ? {1}", "other {0}", "onlyA {0}", "final [{0}, {1}]", "{0} `seq` {1}", "succ {0}"),
    *("{0} =:= {1} &> {2}", "(isA {0} & isA {1}) &> {2}", "if {0} == {1} then {2} else A"),
    *("max {0} {1}", "ensureNotFree {0}", "id $!! {0}", "head (nub [{0}, {1}])"),
    *("[{0}] =:<= [{1}] &> {2}", "let r = {0} : r in r !! 1", "fromJust (lookup A [(A, {0})])"),
    *("chooseValue (set1 orA {0})", "maxValue (set1 turn {0})", "selectValue (set1 orA {0})"),
    *("isEmpty (set1 isA {0}) &> {1}", "if isFail {0} then A else B", "anyOf (allValues {0})"),
    *("if valueOf A (set1 orA {0}) then B else C", "foldValues min C (set2 (?) {0} {1})"),
]
INSTANCES = list(product("ABC", repeat=2))


def calls(shapes):
    def around(parts):
        filled = st.builds(str.format, st.sampled_from(shapes), parts, parts, parts)
        return filled.map("({})".format)

    leaves = st.sampled_from(["x", "y", "x", "A", "B", "x", "failed"])
    return around(leaves | around(leaves | around(leaves)))


def covers(answer, instance):
    found = match(App("", (answer["x"], answer["y"], answer.value)), instance)
    if found is None:
        return False
    sides = [[substitute(side, found) for side in pair] for pair in answer.constraints]
    return not any(left == right for left, right in sides)


def check_against_instances(system, call, **options):
    try:
        search = run(system, f"{call} where x, y free", max_steps=3000, **options)
        answers = list(search)
    except nrw.NrwError:  # These strategies refuse some programs.
        assert options
        return
    tally(doubted=not search.summary.complete)
    if search.summary.complete:
        solutions = [
            App("", (App(x), App(y), answer.value))
            for x, y in INSTANCES
            for answer in run(system, f"{call} where {{ x = {x}; y = {y} }}")
        ]
        assert [s for s in solutions if not any(covers(a, s) for a in answers)] == []
        tally(solved=solutions, narrowed=any(answer["x"].ground for answer in answers))


@at_least(solved=25, narrowed=8, doubted=15)
@settings(max_examples=2 * settings.default.max_examples)
@given(calls(BUILT_IN))
def test_a_complete_run_covers_the_ground_instances(call):
    check_against_instances(PROGRAM, call)


PLAIN_PROGRAMS = [
    "turn x = keep B x\nfromA x = x\nguarded x = C\nbranch x = turn x",
    "turn A = B\nturn B = C\nturn C = A\nfromA A = B\nguarded x = x\nbranch x = keep x failed",
    "turn x = x\nfromA A = B\nguarded x | isA x = C\nbranch x = if isA x then B else C",
]
PLAIN_SYSTEMS = [
    nrw.parse(
        f"data T = A | B | C\nkeep x _ = x\n{text}\n{'isA A = True' * ('isA' in text)}", "curry"
    )
    for text in PLAIN_PROGRAMS
]
MANNERS = [
    *({"strategy": name} for name in ("innermost", "standard", "basic", "lazy")),
    *({"sharing": False}, {"normalise": True}, {"strategy": "innermost", "normalise": True}),
]


@at_least(solved=25, narrowed=1, doubted=10)
@settings(max_examples=2 * settings.default.max_examples)
@given(st.sampled_from(PLAIN_SYSTEMS), calls(PLAIN), st.sampled_from(MANNERS))
def test_a_complete_run_on_plain_terms_covers_them_too(system, call, manner):
    check_against_instances(system, call, **manner)
