import itertools
import math
from dataclasses import dataclass

import kanren
import pytest

import nrw
from nrw import relations
from nrw.relations import (
    Struct,
    eq,
    function,
    lany,
    narrowo,
    neq,
    proveo,
    relation,
    rewriteo,
    run,
    solveo,
    var,
    with_predicates,
)

x, y = var(), var()
PEANO = nrw.parse("add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))  loop --> loop")
FAMILY = """
grandparent(X, Z) :- parent(X, Y), parent(Y, Z).
first(X, [X | _]) :- !.
swap(point(X, Y), point(Y, X)).
spin :- spin.
"""
PROGRAM = nrw.parse(FAMILY, "prolog")
both_runs = pytest.mark.parametrize("run", [relations.run, kanren.run], ids=["ours", "kanren"])


@dataclass
class Point:
    x: object
    y: object


def shown(system, goal, **options):
    return [str(answer) for answer in nrw.solve(system, goal, **options)]


@both_runs
def test_narrowing(run):
    found = run(0, (x, y), narrowo(PEANO, Struct("add", x, y), 200))
    assert sorted(found) == [(n, 200 - n) for n in range(201)]
    assert run(0, x, kanren.eq(y, 1), solveo(PEANO, "add(X, Y) =:= Z", X=x, Y=y, Z=3)) == (2,)


@both_runs
def test_rewriting(run):
    goals = kanren.membero(x, (1, 2000)), rewriteo(PEANO, Struct("add", x, x), y)
    assert sorted(run(0, y, *goals)) == [2, 4000]
    with pytest.raises(nrw.NrwError, match="without unknowns"):
        run(0, y, goals[1])


@both_runs
def test_resolution(run):
    assert run(0, x, proveo(PROGRAM, Struct("append", x, [2], [1, 2]))) == ([1],)
    assert run(0, x, solveo(PROGRAM, "first(X, L)", X=x, L=[None, 2])) == (None,)
    assert run(0, x, proveo(PROGRAM, Struct("swap", Point(1, (2,)), x))) == (Point((2,), 1),)
    assert run(0, x, solveo(PROGRAM, "dif(X, 1)", X=x), kanren.membero(x, (1, 2))) == (2,)


@both_runs
def test_curry(run):
    program = nrw.parse("data Colour = Red | Blue\nflipped Red = Blue\nflipped Blue = Red", "curry")
    assert run(0, x, solveo(program, "a ++ b =:= c where a, b, c free", a=x, b="c", c="abc")) == (
        "ab",
    )
    assert run(0, x, narrowo(program, (Struct("flipped", x), y), ("Red", [True]))) == ("Blue",)


def test_a_program_that_loops_starves_nothing():
    endless = proveo(PROGRAM, "spin"), narrowo(PEANO, "loop", 0), rewriteo(PEANO, "loop", y)
    assert run(1, x, lany(*endless, eq(x, 1))) == (1,)


def test_a_misspelt_unknown():
    with pytest.raises(nrw.NrwError, match="no unknown Whom; did you mean Who"):
        solveo(PROGRAM, "first(Who, [])", Whom=x)


def test_a_relation_as_a_predicate():
    parent = kanren.Relation()
    kanren.facts(parent, ("ann", "bob"), ("bob", "cid"))
    program = with_predicates(PROGRAM, parent=parent)
    assert shown(program, "grandparent(X, Y)") == ["X = ann, Y = cid"]


def test_functions_as_predicates():
    @relation
    def bit(value):
        return lany(eq(value, 0), eq(value, 1))

    program = with_predicates(
        PROGRAM,
        {"hypot/3": function(math.hypot)},
        bit=bit,
        odd=lambda n: n % 2 == 1,
        natural=lambda _: ((n,) for n in itertools.count()),
    )
    assert shown(program, "bit(X), odd(X), hypot(3, 4, H)") == ["X = 1, H = 5.0"]
    assert shown(program, "natural(N), N > 2", max_answers=1) == ["N = 3"]
    assert shown(program, "(natural(a) ; X = 1)", max_answers=1) == ["X = 1"]


@pytest.mark.parametrize(
    "meaning, message",
    [
        (lambda n: n == 1, "not sufficiently instantiated"),
        (lambda n: n > 1, "not sufficiently instantiated"),
        (lambda n: 3, "wrap it in function"),
        (lambda n: [3], "a tuple with a value for each argument"),
        (lambda n: neq(n, 1), "left a constraint"),
    ],
)
def test_a_predicate_that_cannot_answer_says_so(meaning, message):
    with pytest.raises(nrw.NrwError, match=message):
        shown(with_predicates(PROGRAM, p=meaning), "p(X)")


@pytest.mark.parametrize("name", ["first", "member"])
def test_a_name_that_is_taken(name):
    with pytest.raises(nrw.NrwError, match="defined already"):
        with_predicates(PROGRAM, {name: lambda a, b: True})
