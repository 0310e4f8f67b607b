"""The primitives of the evaluator with sharing, through Curry, on both engines."""

import pytest

import nrw
from nrw.engines import machine

PROGRAM = nrw.parse(
    """
import Control.Search.SetFunctions
import Control.Search.AllValues

data T = A | B | C T | D T T

coin = 0 ? 1
spin n = spin (n + 1)
nats n = n ? nats (n + 1)
next x = x + 1
pick x = x ? x + 10
twin x = (x, x)
ignore _ = 0
constant _ = 1
isA A = True
final (_ ++ [x]) = x
same (twin x) = x
other x | x /= A = C x
unwrap (other x) = x
nested x = sortValues (set1 pick x) ? []
hidden x = allValues (pick x)
orA x = x ? A
aOr x = A ? x
besides c = w /= c &> w where w free
third a b = a /= c && b /= c && c /= LT where c free
unlike = (w /= c && c /= LT && c /= EQ) &> w where w, c free
place x ys = x : ys
place x (y : ys) = y : place x ys
size (Values xs) = length xs
zero 0 = True
zero'default _ = False
""",
    "curry",
)
needs_machine = pytest.mark.skipif(bool(machine.why_unavailable()), reason="no compiled machine")


@pytest.fixture(params=["relational", pytest.param("machine", marks=needs_machine)])
def engine(request):
    return request.param


def run(goal, engine, **request):
    started = nrw.solve(PROGRAM, goal, engine=engine, timeout=10, **{"search": "dfs", **request})
    return [str(answer) for answer in started], started.summary


CASES = [
    # Concurrency
    ("y =:= x + 1 & z =:= y * 2 & x =:= 1 where x, y, z free", ["{x=1, y=2, z=4} True"]),
    ("let s = x + coin in s =:= y & s =:= 2 & x =:= 1 where x, y free", ["{x=1, y=2} True"]),
    ("(x > 5) =:= True & (x =:= 1 &> spin 0 == 0) where x free", []),
    ("x & True where x free", ["{x=True} True"]),
    ("(False & True) ? (True & False) ? (False & spin 0)", []),
    ("x > 0 & False where x free", []),
    ("ensureNotFree x & x where x free", ["{x=True} True"]),
    ("f 1 =:= y & f =:= next where f, y free", ["{f=next, y=2} True"]),
    # Cycles
    ("let xs = 1 : ys; ys = coin : xs in take 4 xs", ["[1,0,1,0]", "[1,1,1,1]"]),
    # Equality and order
    ("x == C y where x, y free", ["{x=C _1, y=_1} True", "{x=_1, y=_2, _1 /= C _2} False"]),
    (
        "solve (p /= D A B) & p =:= D _x _y where p, _x, _y free",
        ["{p=D _1 _2, (_1,_2) /= (A,B)} True"],
    ),
    ("x == C x where x free", ["{x=_1} False"]),
    ("solve (x /= A) & x =:= A where x free", []),
    ("x == (isA x &> A) where x free", ["{x=A} True"]),
    ("(compare (D A B) (D A (C A)), [1,2] <= [1], 2 == 2.0)", ["(LT,False,True)"]),
    ("x < (x =:= 1 &> 2) where x free", ["{x=1} True"]),
    # Functional patterns
    ("final [failed, coin]", ["0", "1"]),
    ("same (coin, coin)", ["0", "1"]),
    ("same (x, A) where x free", ["{x=A} A"]),
    ("unwrap (C (A ? B))", ["B"]),
    ("x =:<= C (A ? B) where x free", ["{x=C A} True", "{x=C B} True"]),
    ("x =:<= x where x free", ["{x=_1} True"]),
    ("solve (x /= A) &> x =:<= (A ? B) where x free", ["{x=B} True"]),
    ("y =:= C x &> x =:<= id A where x, y free", ["{x=A, y=C A} True"]),
    # Encapsulated search
    ("sortValues (set1 pick coin)", ["[0,10]", "[1,11]"]),
    ("sortValues (set1 constant failed)", ["[1]"]),
    ("sortValues (set1 next failed)", []),
    ("let c = coin in (sortValues (set1 pick c), c)", ["([0,10],0)", "([1,11],1)"]),
    ("let c = coin in (allValues c, c)", ["([0,1],0)", "([0,1],1)"]),
    ("let c = coin in (c, allValues c)", ["(0,[0])", "(1,[1])"]),
    ("take 3 (allValues (nats 0))", ["[0,1,2]"]),
    ("let vs = allValues (nats 0) in (head vs, coin, vs !! 2)", ["(0,0,2)", "(0,1,2)"]),
    ("sortValues (set1 nested coin)", ["[[],[0,10]]", "[[],[1,11]]"]),
    ("sortValues (set1 hidden coin)", ["[[0,10]]", "[[1,11]]"]),
    ("sortValues (set1 pick x) =:= y & x =:= 1 where x, y free", ["{x=1, y=[1,11]} True"]),
    ("allValues (next x) =:= y & x =:= 1 where x, y free", ["{x=1, y=[2]} True"]),
    ("let s = next x in s > 0 & allValues s == [2] & x =:= 1 where x free", ["{x=1} True"]),
    ("allValues (isA x) where x free", ["{x=_1} [True]"]),
    # A value takes its disequalities along.
    ("chooseValue (set1 besides A) =:= A", []),
    ("chooseValue (set1 besides A)", ["{_1 /= A} _1"]),
    ("head (allValues (C (besides A))) =:= C A", []),
    ("chooseValue (set1 (chooseValue . set1 besides) A) =:= (A ? B)", ["True"]),
    ("chooseValue (set0 unlike) =:= (EQ ? GT)", ["True"]),
    ("valueOf True (set2 third EQ (EQ ? GT))", ["True", "False"]),
    ("x /= A &> allValues (isA x) where x free", ["{x=_1, _1 /= A} []"]),
    ("x /= True &> allValues (x == False) where x free", ["{x=_1, _1 /= True} [True]"]),
    ("allValues (let w free in w ? C w)", ["[_1,C _2]"]),
    # An argument belongs to whatever runs its set function.
    ("allValues (sortValues (set1 pick coin))", ["[[0,10],[1,11]]"]),
    ("let s = set1 pick coin in s `seq` allValues (size s)", ["[2,2]"]),
    ("allValues (zero coin)", ["[True,False]"]),
    ("sortValues (set1 (+ size (set1 pick coin)) 1)", ["[3,3]"]),
    ("let c = coin in sortValues (set1 (+ minValue (set1 pick c)) 1)", ["[1]", "[2]"]),
    ("sortValues (set1 (let k = coin in \\x -> k + k + x) coin)", ["[0,2]", "[1,3]"]),
    ("let c = coin in map (sortValues . set1 (+ c)) [5]", ["[[5]]", "[[6]]"]),
    ("map (sortValues . set2 (\\x y -> x + y + coin) (5 ? 7)) [0]", ["[[5,6]]", "[[7,8]]"]),
    ("map sortValues (zipWith set1 [pick] [coin])", ["[[0,10]]", "[[1,11]]"]),
    # A failing argument takes away only the values that need it.
    ("(sortValues (set1 orA failed), sortValues (set1 aOr failed))", ["([A],[A])"]),
    ("sortValues (set1 orA (head []))", ["[A]"]),
    ("sortValues (set1 orA (A =:= B &> B))", ["[A]"]),
    ("sortValues (set1 orA (True & False &> B))", ["[A]"]),
    ("sortValues (set1 anyOf (B : failed))", ["[B]"]),
    ("isEmpty (set1 (\\x -> x ? failed) failed)", []),
    ("let x = failed ? B in (sortValues (set1 orA x), x)", ["([A,B],B)"]),
    ("let c = A ? B in (size (set1 (? True) (isA c)), c)", ["(2,A)", "(1,B)"]),
    ("sortValues (set1 anyOf (place B [A]))", ["[A,B]", "[A,B]"]),
    ("sortValues (set1 orA (anyOf [B]))", ["[A,B]"]),
    ("isEmpty (set1 (\\x -> isEmpty (set1 orA x) &> 1) failed)", ["True"]),
    ("isEmpty (set1 (\\x -> size (set1 id x)) failed)", []),
    ("isEmpty (set1 (\\x -> size (set1 id failed)) 1)", ["True"]),
    ("size (set1 orA (x > 0 &> B)) =:= n & x =:= 0 where x, n free", ["{x=0, n=1} True"]),
    ("size (set1 orA ((x > 0 & failed) &> B)) where x free", ["{x=_1} 1"]),
    (
        "let s = x + coin in (size (set1 (? True) (s > 0 & failed)), x =:= 1, s) where x free",
        ["{x=1} (1,True,1)", "{x=1} (1,True,2)"],
    ),
    ("x /= A &> size (set1 (? True) (x =:= A)) where x free", ["{x=_1, _1 /= A} 1"]),
]


@pytest.mark.parametrize(("goal", "expected"), CASES)
def test_answers(goal, expected, engine):
    found, summary = run(goal, engine)
    assert (found, summary.status, summary.suspended) == (expected, "exhausted", 0)


@pytest.mark.parametrize(
    ("goal", "branches"),
    [
        ("x + coin where x free", 2),
        ("x =:= y + 1 & y =:= x + 1 where x, y free", 1),
        ("isEmpty (set1 isA x) where x free", 1),
        ("allValues (next x) where x free", 1),
    ],
)
@pytest.mark.parametrize("search", ["fair", "iddfs"])
def test_what_waits_in_vain_is_counted(goal, branches, search, engine):
    found, summary = run(goal, engine, search=search)
    assert (found, summary.suspended, summary.complete) == ([], branches, False)


@pytest.mark.parametrize("local", ["x = x + 1", "x = x", "{ x = y; y = x }"])
def test_a_thunk_that_demands_itself_gives_no_answer_and_no_verdict(engine, local):
    found, summary = run(f"let {local} in x", engine, max_steps=1000)
    assert (found, summary.suspended, summary.complete) == ([], 1, False)


@pytest.mark.parametrize(
    "goal",
    [
        "x == C failed where x free",
        "x == [isA y] where x, y free",
        "allValues (x == C failed) where x free",
    ],
)
def test_a_comparison_that_loses_the_case_of_another_constructor_is_not_complete(goal, engine):
    assert not run(goal, engine)[1].complete
    assert run("x == [1, 2] where x free", engine)[1].complete


@pytest.mark.parametrize("search", ["dfs", "fair"])
def test_deterministic_work_is_not_repeated_in_every_branch(search):
    goal = "let work = length [1 .. 1000] in anyOf [1 .. {}] + work"
    one, many = (run(goal.format(n), "relational", search=search) for n in (1, 50))
    assert sorted(many[0]) == [str(1000 + n) for n in range(1, 51)]
    assert many[1].steps < 3 * one[1].steps


@pytest.mark.parametrize("search", ["dfs", "fair", "bfs", "iddfs"])
def test_a_choice_inside_a_value_that_branches_share_is_still_made_once_in_each(search, engine):
    goal = "let p = length [1 .. 9] `seq` twin coin; q = fst p in (coin, q, snd p) ? (2, snd p, q)"
    found, _ = run(goal, engine, search=search)
    assert sorted(found) == [f"({a},{b},{b})" for a in range(3) for b in range(2)]


def test_two_threads_evaluate_a_shared_thunk_once(engine):
    goal = "let s = length [x .. 200] in {} & x =:= 1 where x free"
    _, once = run(goal.format("s > 0 & 1 > 0"), engine)
    _, twice = run(goal.format("s > 0 & s > 0"), engine)
    assert 200 < twice.steps < once.steps + 10


def test_an_endless_encapsulated_search_lets_other_branches_run(engine):
    goal = "length (allValues (spin 0)) ? (let xs = 1 : xs in length $!! xs) ? 7"
    assert run(goal, engine, search="fair", max_answers=1)[0] == ["7"]


def test_encapsulated_searches_nest_without_recursion(engine):
    goal = "let f n = if n == 0 then 0 else 1 + head (allValues (f (n - 1))) in f 3000"
    assert run(goal, engine)[0] == ["3000"]


def test_committing_spoils_the_verdict(engine):
    assert run("allValues coin", engine)[1].complete
    assert "oneValue" in run("oneValue coin", engine)[1].reason


@pytest.mark.parametrize(("goal", "message"), [("id 1 2", "not a function"), ("A < 1", "compare")])
def test_an_ill_typed_goal_is_an_error(goal, message):
    with pytest.raises(nrw.NrwError, match=message):
        run(goal, "relational")
