import re

import pytest

import nrw
from support.prolog import answers, both_engines

PROGRAM = "colour(red).\npaint(X) :- color(X).\nlearn :- assertz(colour(blue))."


@both_engines
@pytest.mark.parametrize(
    "goal, message",
    [
        ("paint(X)", "<text>:2:1: unknown predicate color/1; did you mean colour/1?"),
        ("colour(X, Y)", "unknown predicate colour/2; did you mean colour/1?"),
        ("apend(X, Y, Z)", "did you mean append/3?"),
        ("catch(learn, _, true)", "<text>:3:1: assertz/1 is not supported"),
        ("label([X])", "label/1 is not supported: nrw does without constraint logic"),
        ("open(f, read, S)", "open/3 is not supported"),
        ("X is Y + 1", "not sufficiently instantiated, in _1 is _2+1"),
        ("X is 1 / 0", "division by zero"),
        ("X is red + 1", "red/0 is not an arithmetic function"),
        ("length(a, N)", "type error: expected list, found a, in length/2"),
        ("throw(oops('A', [1]))", "uncaught exception: oops('A',[1])"),
        ("X is 2 ** 2 ** 40", "priority clash"),
        ("X is 2 ^ 2 ^ 40", "more than 8,388,608 bits"),
        ("X is 1 << (1 << 100)", "more than 8,388,608 bits"),
        ("functor(T, f, 10000000000)", "a term has at most"),
        ("tab(10000000000)", "a text has at most"),
        ("char_code(C, 55296)", "representation error"),
        ('format("~z", [])', "unknown directive ~z"),
        ("atom_to_term('f(', T, _)", "syntax error"),
    ],
)
def test_messages(goal, message, engine):
    with pytest.raises(nrw.NrwError, match=re.escape(message)):
        answers(PROGRAM, goal, engine=engine)


@both_engines
def test_what_is_refused_does_no_harm_until_it_is_reached(engine):
    assert answers(PROGRAM, "colour(X)", engine=engine) == ["X = red"]


@both_engines
def test_unknown_predicates_may_fail(engine):
    assert answers(":- set_prolog_flag(unknown, fail).", "nothing ; X = 1", engine=engine) == [
        "X = 1"
    ]


@both_engines
def test_halt_ends_the_run_and_not_the_process(engine):
    run = nrw.solve(nrw.parse("", "prolog"), "X = 1 ; catch(halt, _, true) ; X = 2", engine=engine)
    assert ([str(answer) for answer in run], run.summary.status) == (["X = 1"], "interrupted")
    assert not run.summary.complete and "halt" in run.summary.reason


@both_engines
def test_halt_with_a_status_of_failure_is_an_error_that_nothing_catches(engine):
    with pytest.raises(nrw.NrwError, match="halted with status 1"):
        list(nrw.solve(nrw.parse("", "prolog"), "catch(halt(1), _, true)", engine=engine))
