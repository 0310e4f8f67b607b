"""The bundled Curry modules and examples."""

import re
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw.languages.curry.syntax.catalogue import BUNDLED
from nrw.languages.curry.syntax.modules import Function, bundled
from nrw.languages.source import LIBRARY
from nrw.terms import repeated_variable, symbols
from support.curry import answers, error, run
from support.prolog import both_engines
from support.tally import at_least, tally

FILES = sorted(set(BUNDLED.values()))


def test_every_file_is_in_the_catalogue():
    assert sorted(path.stem for path in (LIBRARY / "curry").iterdir()) == FILES


@pytest.mark.parametrize("file", FILES)
def test_every_function_becomes_rules_that_the_engines_take(file):
    module = bundled(file)
    names = [name for name, entity in module.own.items() if isinstance(entity, Function)]
    system = nrw.parse(f"import {file}\nf = [{', '.join(f'({n})' for n in names)}]", "curry")
    assert not system.warnings
    for symbol, rules in system.library.items():
        assert system.tree(symbol) is not None
        called = [s for s in symbols(*(rule.rhs for rule in rules)) if s[0].startswith("prim.")]
        assert all(map(system.is_primitive, called))
        if symbol[0] in names and module.is_inlined(symbol[0]):
            [rule] = rules
            assert repeated_variable(rule.rhs) is None


VALUES = r"""
(foldr (-) 0 [1,2,3], foldl (-) 0 [1,2,3], foldr1 (-) [1,2,3], foldl1 (-) [1,2,3])  ==> (2,-6,2,-4)
(splitAt 1 [1,2], span odd [1,2,3], break odd [2,3])  ==> (([1],[2]),([1],[2,3]),([2],[3]))
(zip3 [1] "a" [2,3], unzip3 [(1,2,3)], unzip [(1,2)])  ==> ([(1,'a',2)],([1],[2],[3]),([1],[2]))
(words " a bc ", unwords ["a","b"], lines "a\n\nb\n")  ==> (["a","bc"],"a b",["a",[],"b"])
(until (> 9) (* 2) 1, take 3 (cycle [1,2]), replicate 2 'x', [1,2] !! 1)  ==> (16,[1,2,1],"xx",2)
(max [1] [0,5], compare (Just 1) Nothing, (1,'b') < (1,'a'), 3 >= 3)  ==> ([1],GT,False,True)
((+ 1) <$> Just 1, fmap not [True], either id negate (Right 1))  ==> (Just 2,[False],-1)
(nub [1,2,1], [1,2,1] \\ [1], union [1,2] [3,1], intersect [1,2] [2])  ==> ([1,2],[2,1],[2,3,1],[2])
(group [1,1,2], partition odd [1,2,3], inits [1])  ==> ([[1,1],[2]],([1,3],[2]),[[],[1]])
(transpose [[1,2],[3]], diagonal [[1,2],[3,4]], tails [1])  ==> ([[1,3],[2]],[1,2,3,4],[[1],[]])
permutations [1,2,3]  ==> [[1,2,3],[2,1,3],[3,2,1],[2,3,1],[3,1,2],[1,3,2]]
(subsequences [1,2], sortOn negate [1,2], insert 2 [1,3])  ==> ([[],[1],[2],[1,2]],[2,1],[1,2,3])
(splitOn ", " "a, ", split (== ',') "a,", intercalate "-" ["a","b"])  ==> (["a",[]],["a",[]],"a-b")
(scanl (+) 0 [1,2], scanr (+) 0 [1,2], scanr1 (+) [1,2])  ==> ([0,1,3],[3,2,0],[3,2])
mapAccumR (\s x -> (s + x, s)) 0 [1,2]  ==> (3,[2,0])
(elemIndex 2 [1,2], isInfixOf "b" "abc", isSuffixOf "b" "abc")  ==> (Just 1,True,False)
(mapMaybe listToMaybe [[1],[]], fromMaybe 0 Nothing, isNothing (Just 1))  ==> ([1],0,False)
(map toUpper "a1", digitToInt 'f', intToDigit 7, chr (ord 'a' + 1))  ==> ("A1",15,'7','b')
(show (-1), show [Just 'a'], read " 12" + 1, succ False)  ==> ("-1","[Just 'a']",13,True)
(truncate 2.7, round 2.5, floor (-0.5), sqrt 4, 2 ** 3, fromInt 3)  ==> (2,2,-1,2.0,8.0,3.0)
(gcd 12 (-18), lcm 4 6, signum (-3), fromInt 7 `div` 2)  ==> (6,12,-1,3)
(minValue (set0 (2 ? 1)), foldValues (+) 0 (set3 (\a b c -> a ? b ? c) 1 2 3))  ==> (1,6)
(1 -=- 1, (1 ? 1) -=- 1, (1 ? 2) <~> (2 ? 1), failing (head []))  ==> (True,False,True,True)
(partitionEithers [Left 1, Right 2], fix (const 1), on (+) abs (-1) 2)  ==> (([1],[2]),1,3)
(length (allValues (permute [1,2,3])), allValues (sizedSubset 1 [1,2]))  ==> (6,[[1],[2]])
(isqrt 17, isqrt 0, binomial 5 2, i2f 1 +. 1, allC (<: 3) [1,2])  ==> (4,0,10,2.0,True)
"""
IMPORTS = "Test.Prop Data.Either Data.Function Combinatorial Integer Float Constraint"


@both_engines
def test_values(engine):
    system = nrw.parse("".join(f"import {name}\n" for name in IMPORTS.split()), "curry")
    expected = dict(line.split("  ==> ") for line in VALUES.strip().splitlines())
    found = {goal: " ? ".join(answers(system, goal, engine=engine)) for goal in expected}
    assert found == expected


@at_least(unsorted=20, cut_inside=8)
@given(st.lists(st.integers(-9, 9), min_size=1, max_size=8), st.integers(-1, 9))
def test_list_functions_agree_with_pythons(items, n):
    goal = (
        f"let l = {items}; n = {n} in [sort l, reverse l, take n l, drop n l, [sum l, maximum l]]"
    )
    cut = max(n, 0)
    lists = [sorted(items), items[::-1], items[:cut], items[cut:], [sum(items), max(items)]]
    assert answers("", goal) == [str(lists).replace(" ", "")]
    tally(unsorted=items != sorted(items), cut_inside=0 < n < len(items))


# By itself, `st.integers` seldom gives one that is longer than a machine word.
integers = st.integers(-(2**70), 2**70) | st.integers(-(2**10), 2**10).map(lambda n: n * 3**38)


@both_engines
@at_least(rounded_apart=5, beyond_a_word=5)
@given(integers, integers.filter(bool))
def test_division_rounds_down_and_quot_towards_zero(engine, x, y):
    [answer] = run(
        "", f"[div x y, mod x y, quot x y, rem x y] where x = {x}; y = {y}", engine=engine
    )
    div, mod, quot, rem = map(int, str(answer)[1:-1].split(","))
    assert (div, mod) == divmod(x, y)
    assert quot * y + rem == x and abs(rem) < abs(y) and rem * x >= 0
    tally(rounded_apart=div != quot, beyond_a_word=max(abs(x), abs(y)) >= 2**63)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ('error "boom"', "boom"),
        ("1 / 0", "division by zero"),
        ("1 + True", "type error: + needs a number, and got True"),
        ("div 1.5 1", "div needs an integer"),
        ("sqrt (-1)", "sqrt is not defined for -1"),
        ("2 ^ 10 ^ 400", "longer than the limit"),
        ("2 ^ (-1)", "not negative"),
        ("fromInt (10 ^ 400)", "too large for a float"),
        ("chr (-1)", "not the code of a character"),
        ('read "True"', "is not a number"),
    ],
)
def test_runtime_errors(goal, message):
    assert message in error("", goal)


def example(name):
    return nrw.load(LIBRARY / "examples" / f"{name}.curry")


EXAMPLES = sorted((LIBRARY / "examples").glob("*.curry"))
TRIED = {
    "ancestors": 6,
    "backtracking": 1,
    "colouring": 48,
    "equality": 1,
    "nikolaus": 88,
    "patterns": 1,
    "queens": 4,
    "repeats": 1,
    "reversal": 1,
    "simplifier": 1,
    "sorting": 1,
}


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_goal_that_an_example_suggests(path):
    system = nrw.load(path)
    goal = re.search("try: (.*)", path.read_text())[1]
    assert len(answers(system, goal)) == TRIED[path.stem]
    assert not system.warnings


@both_engines
@pytest.mark.parametrize(
    ("name", "goal", "values"),
    [
        ("equality", "twice y (Nest y) where y free", []),
        ("backtracking", "bit (0 ? 1 ? 2)", ["0", "1"]),
        ("patterns", "strictFinal [failed, 2]", []),
        ("patterns", "balanced ((1, 1) ? (1, 2) ? (1, failed))", ["True"]),
        ("patterns", "startsAtZero (0, failed)", ["True"]),
        ("queens", "queens 4", ["[2,4,1,3]", "[3,1,4,2]"]),
        ("simplifier", 'simplest (Times (Number 1) (Plus (Name "x") (Number 0)))', ['Name "x"']),
        ("simplifier", 'names (Plus (Name "y") (Times (Number 2) (Name "x")))', ['["x","y"]']),
        ("sorting", "arrangement [1,2,3]", [f"[{a},{b},{c}]" for a, b, c in permutations("123")]),
    ],
)
def test_what_the_examples_say(name, goal, values, engine):
    assert answers(example(name), goal, engine=engine) == values


@both_engines
@pytest.mark.parametrize(
    ("name", "goal", "first"),
    [
        ("backtracking", "stuck x where x free", "{x=June} True"),
        ("backtracking", "endsIn xs 0 where xs free", "0]} True"),
        ("repeats", "firstRepeat ([5,8,13] ++ [1 ..])", "8"),
    ],
)
def test_answers_beside_an_endless_search(name, goal, first, engine):
    assert str(next(run(example(name), goal, engine=engine))).endswith(first)
