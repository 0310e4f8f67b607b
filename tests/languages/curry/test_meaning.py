"""What each construct evaluates to, on both engines."""

from functools import cache

import pytest

import nrw
from support.curry import answers, run
from support.prolog import both_engines

PROGRAM = r"""
data Nat = Z | S Nat deriving (Eq, Show)
data Day = Mon | Tue | Wed
data Expr = Int :+ Int | Neg Expr
newtype Box a = Box a
infixr 5 +++
infix 6 :+

coin = 0 ? 1
double x = x + x
add Z n = n
add (S m) n = S (add m n)
(x +++ y) z = x - y - z

sign n | n < 0 = -1
       | n == 0 = 0
       | otherwise = 1
both x | x > 0 = "positive"
both x | even x = "even"
only b | b = 1
pick b = if b then 1 else 2

firstPositive xs = case xs of
  x : _     | x > 0 -> x
  _ : y : _ | y > z -> y
    where z = 0
  _ -> 0
anyEnd xs = fcase xs of
  x : _    -> x
  _ ++ [x] -> x
word s = case s of { "a" -> 1; "ab" -> 2; _ -> 3 }

whole l@(x : _) = x : l
same x x = x
lazily ~(x, _) b = if b then x else 0
unbox (Box x) b = if b then x else 0
final (_ ++ [x]) = x
member x (_ ++ x : _) = True
marked (_ ++ p@(3, _) : _) = p
crossed (x : _) (_ ++ [x]) = x

find key (_ ++ (key, value) : _) = Just value
find'default _ _ = Nothing
small n | n < 3 = "small"
small'default n | n < 10 = "medium"
orOne x = x ? 1
"""

GOALS = {
    "double coin": ["0", "2"],
    "coin + coin": ["0", "1", "1", "2"],
    "let x = coin in (x, x)": ["(0,0)", "(1,1)"],
    "let f _ = coin in f 1 + f 2": ["0", "1", "1", "2"],
    "let x = coin; f y = x + y in map f [0, 0]": ["[0,0]", "[1,1]"],
    "let x = coin in map (\\_ -> x) [1, 2]": ["[0,0]", "[1,1]"],
    "map (+ coin) [0, 0]": ["[0,0]", "[1,1]"],
    "let x = coin in [x | _ <- [1, 2]]": ["[0,0]", "[1,1]"],
    "map (\\_ -> let x free in x) [1, 2]": ["[_1,_2]"],
    "id (let x free in map (\\_ -> x) [1, 2])": ["[_1,_1]"],
    "add x y =:= S Z where x, y free": ["{x=S Z, y=Z} True", "{x=Z, y=S Z} True"],
    "let x, _y free in (x, _y) =:= (1, 2)": ["{x=1} True"],
    "x =:= y where { x free; y = 1 + 2 }": ["{x=3} True"],
    "x + 1 =:= y & x =:= 2 where x, y free": ["{x=2, y=3} True"],
    "solve (x == Z) where x free": ["{x=Z} True"],
    "x /= Z &> x =:= Z where x free": [],
    "(10 +++ 3) 2": ["5"],
    "map sign [-5, 0, 5]": ["[-1,0,1]"],
    "both 2": ['"even"', '"positive"'],
    "only b where b free": ["{b=True} 1"],
    "map firstPositive [[1, 2], [0, 2], [0, 0], []]": ["[1,2,0,0]"],
    "anyEnd [1, 2, 3]": ["1", "3"],
    'map word ["a", "ab", "abc", ""]': ["[1,2,3,3]"],
    "case (failed, 2) of { (_, 1) -> 1; (_, 2) -> 2; (0, _) -> 3 }": ["2"],
    "case coin of { 5 -> 5; n -> n + n }": ["0", "2"],
    "case (1, 2) of { (x, x) -> 0; p -> snd p }": ["2"],
    "case -1 of { -1 -> 'y'; _ -> 'n' }": ["'y'"],
    "1 + case 1 of\n       1 -> 2\n     + 4": ["7"],
    "whole [coin]": ["[0,0]", "[1,1]"],
    "same 1 x where x free": ["{x=1} 1"],
    "same 1 2": [],
    "(lazily failed False, lazily (7, failed) True)": ["(0,7)"],
    "(unbox failed False, unbox (Box 7) True)": ["(0,7)"],
    "final [failed, 2]": ["2"],
    "member x [1, 2] where x free": ["{x=1} True", "{x=2} True"],
    "marked (zip [1 .. 5] [11 ..])": ["(3,13)"],
    "crossed [1, 2] [3, 1] ? crossed [1] [2]": ["1"],
    "let xs ++ ys = 0; (a, b) = (1, a + 1); [c] = failed in b": ["2"],
    "let (xs ++ ys) = [1] in (xs, ys)": ["([1],[])", "([],[1])"],
    "let xs = 1 : map (* 2) xs in take 4 xs": ["[1,2,4,8]"],
    "let a = 1 : b; b = 2 : a; n = 3 in take n a": ["[1,2,1]"],
    "let xs = coin : rest 0; rest _ = xs in take 2 xs": ["[0,0]", "[1,1]"],
    "let e 0 = True; e n | n > 0 = o (n - 1); o n = n > k && e (n - 1); k = 0 in e 4": ["True"],
    "let infixr 5 %; a % b = a - b in 9 % 4 % 1": ["6"],
    "[(x, z) | Just x <- [Just 1, Nothing, Just 2], y <- [x .. 2], let z = x + y, z /= 3]": [
        "[(1,2),(2,4)]"
    ],
    "([Mon ..], [Wed, Tue ..], ['a', 'c' .. 'e'], [5, 3 .. 0])": [
        '([Mon,Tue,Wed],[Wed,Tue,Mon],"ace",[5,3,1])'
    ],
    "(map (`div` 2) [5], map (10 -) [1], map (subtract 1) [1], (- 1), (-) 1 2)": [
        "([2],[9],[0],-1,-1)"
    ],
    "find 1 [(1, 'a'), (1, 'b')]": ["Just 'a'", "Just 'b'"],
    "find (1 ? 2) [(1, 'a')]": ["Just 'a'", "Nothing"],
    "small (1 ? 5 ? 50)": ['"medium"', '"small"'],
    "sortValues (set1 orOne coin)": ["[0,1]", "[1,1]"],
    "map (sortValues . set1 orOne) [coin]": ["[[0,1]]", "[[1,1]]"],
    "let y = coin; f x = x + y in sortValues (set1 f 10)": ["[10]", "[11]"],
    "sortValues (set1 (+ coin) 10)": ["[10,11]"],
    "(isEmpty (set0 failed), notEmpty (set1 anyOf [1 ..]), 1 `valueOf` set0 coin)": [
        "(True,True,True)"
    ],
    "sortValues (set2 const 1 failed)": ["[1]"],
    "(allValues (coin + coin), oneValue failed)": ["([0,1,1,2],Nothing)"],
    "findall \\x -> x ++ _ =:= [1]": ["[[],[1]]"],
    "(Neg (1 :+ (-2)), Just (-0.5), (), ['\\'', '\"'], '\\'')": [
        "(Neg (1 :+ (-2)),Just (-0.5),(),\"'\\\"\",'\\'')"
    ],
    "Just (1 : 2 : _)": ["Just (1 : 2 : _1)"],
    '"\\SOH\\&1\\x41\\o101\\^A\\  \\z"': ['"\\1\\&1AA\\1z"'],
    "(0xff, 0o17, 0b11, 1.5e3, 1e22, 2 ^ 70)": ["(255,15,3,1500.0,1.0e22,1180591620717411303424)"],
}


@cache
def system():
    return nrw.parse(PROGRAM, "curry")


@both_engines
@pytest.mark.parametrize("goal", GOALS)
def test_answers(goal, engine):
    assert answers(system(), goal, engine=engine) == GOALS[goal]


@both_engines
@pytest.mark.parametrize(
    "goal",
    ["pick x", "sign x", "word x", "x + 1", "x 1", "case x of { 0 -> 1 }", "set1 orOne x"],
)
def test_an_unknown_is_waited_for(goal, engine):
    search = run(system(), f"{goal} where x free", engine=engine)
    assert list(search) == []
    assert (search.summary.suspended, search.summary.complete) == (1, False)


@pytest.mark.parametrize("goal", ["oneValue coin", "map selectValue [set0 coin]"])
def test_a_committing_function_spoils_the_verdict(goal):
    search = run(system(), goal)
    assert len(list(search)) == 1
    assert not search.summary.complete


@pytest.mark.parametrize(
    ("goal", "complete"),
    [
        ("allValues (x =:= 1) where x free", False),
        ("isEmpty (set0 (solve x)) where x free", False),
        ("x =:= 1 &> sortValues (set1 orOne x) where x free", True),
        ("findall (=:= 1)", True),
    ],
)
def test_a_search_inside_may_bind_an_unknown_of_the_goal(goal, complete):
    search = run(system(), goal)
    assert len(list(search)) == 1
    assert search.summary.complete == complete


@both_engines
@pytest.mark.parametrize("body", ["n + anyOf [1 .. {}]", "anyOf [1 .. {}] + n"])
def test_a_deterministic_value_is_shared_between_branches(body, engine):
    def steps(branches):
        goal = f"let n = sum [1 .. 200] in {body.format(branches)}"
        search = run("", goal, engine=engine, search="dfs")
        assert len(list(search)) == branches
        return search.summary.steps

    assert steps(10) < 1.2 * steps(1)


def test_a_program_may_have_a_function_of_a_committing_name():
    search = run("select x = x", "select (isEmpty (set0 1))")
    assert [str(answer) for answer in search] == ["False"]
    assert search.summary.complete


@both_engines
def test_integer_numerals_serve_as_floats(engine):
    program = """
data Shape = Square Float
area :: Shape -> Float
area (Square side) = if side < 0 then 0 else side * side
isZero 0 = True
isOne 1.0 = True
sides :: [Float]
sides = take 1 [3, 4]
"""
    goal = "(area (Square 2), area (Square (-1)), isZero 0.0, isOne 1, 1 / 2, sides, 1 :: Float)"
    assert answers(program, goal, engine=engine) == ["(4.0,0.0,True,True,0.5,[3.0],1.0)"]


def test_names_hide_the_preludes_without_disturbing_it():
    program = "data Answer = True | Just\nnot x = x\ncond = 3\nxs + ys = xs ++ ys\nf x | x = cond"
    goal = "([1] + [2], 1 Prelude.+ 2, 1 /= 1, f (1 < 2), True, lookup 1 [(1, Just)])"
    assert answers(program, goal) == ["([1,2],3,False,3,True,Just Just)"]


def test_the_case_of_a_name_is_free():
    program = (
        "data Nat = o | s Nat\nTWO = s (s o)\nx :. y = (x, y)\ndown (s n) = n\nhour (h :. _) = h"
    )
    assert answers(program, "(down TWO, hour (1 :. 2), s X) where X free") == [
        "{X=_1} (s o,1,s _1)"
    ]


def test_read_takes_the_numerals_of_curry():
    assert answers("", 'map read ["(-3)", " 0x1F ", "2.5e1"]') == ["[-3,31,25.0]"]
    with pytest.raises(nrw.NrwError, match="is not a number"):
        answers("", 'read "0\'a"')
