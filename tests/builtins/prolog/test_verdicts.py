import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw.builtins.prolog.completeness import why_incomplete
from nrw.builtins.prolog.effects import why_depth_first
from nrw.terms import App, match

SYSTEM = nrw.parse(
    r"""
    colour(red). colour(green).
    any(_).
    first(X) :- colour(X), !.
    say(X) :- write(X).
    differ(X, Y) :- X \= Y.
    twice(G) :- G, G.
    each(_, []).
    each(P, [X | Xs]) :- call(P, X), each(P, Xs).
    late(X, 0) :- any(X).
    late(X, s(N)) :- late(X, N), X \== a.
    sign(X, S) :- ( X < 0 -> S = minus ; S = plus ).
    print(_).
    noisy --> [a], { say(a) }.
    """,
    "prolog",
)


def query(goal, system=SYSTEM):
    return system.notation.read_query(goal, system)


@pytest.mark.parametrize(
    "goal, reason",
    [
        ("first(X)", "a cut in first/1"),
        ("colour(X), !", "the goal has a cut"),
        ("say(a)", "a side effect (write/1) in say/1"),
        ("maplist(say, [a])", "write/1"),
        ("findall(X, first(X), L)", "cut"),
        ("setof(X, Y^first(X), L)", "cut"),
        ("maplist([X]>>say(X), [a])", "write/1"),
        ("phrase(noisy, L)", "write/1"),
        ("twice(first(X))", "may reach a cut"),
        ("each(say, [a])", "write/1"),
        ("twice((colour(X), !))", "cut"),
        ("atom_concat(s, ay, P), call(P, a)", "may reach"),
        ("catch(true, _, true)", "catch/3"),
        ("X is random(6)", "side effect"),
    ],
)
def test_goals_that_need_prologs_order(goal, reason):
    assert reason in why_depth_first(query(goal))
    assert nrw.solve(SYSTEM, goal).summary.search == "dfs"
    with pytest.raises(nrw.NrwError, match="only run under dfs"):
        nrw.solve(SYSTEM, goal, search="fair")


@pytest.mark.parametrize(
    "goal",
    [
        "maplist(colour, [X, Y])",
        "each(colour, [X, Y])",
        "twice(colour(X))",
        "X = write(a), Y = !",
        "print(a)",
        "once(colour(X)), \\+ X = a, length(L, 2), memberchk(a, L)",
        'format(atom(A), "x", [])',
    ],
)
def test_goals_that_do_not(goal):
    assert why_depth_first(query(goal)) is None


@pytest.mark.parametrize(
    "goal, reason",
    [
        ("first(X)", "a cut in first/1"),
        ("\\+ colour(X)", "negation"),
        ("differ(X, red), colour(X)", "negation (\\=) in differ/2"),
        ("any(X), differ(X, red)", "negation"),
        ("(colour(X) ; true), differ(X, red)", "negation"),
        ("late(X, s(0))", "\\==/2 in late/2"),
        ("(colour(X) -> true ; fail)", "->"),
        ("(colour(X) *-> true ; X = blue)", "*->"),
        ("once(colour(X))", "once/1"),
        ("var(X)", "var/1"),
        ("atom(X), colour(X)", "atom/1"),
        ("memberchk(X, [a, b])", "memberchk/2 in the goal"),
        ("findall(X, differ(X, a), L)", "negation"),
        ("findall(X, member(X-Y, [1-a, 2-b]), L)", "findall/3"),
        ("forall(colour(X), X = Y)", "forall/2"),
        ("msort([X, a], L)", "msort/2"),
        ("include(colour, [X], L)", "include/3"),
        ("maplist(differ(a), [X])", "negation"),
        ("maplist(\\=(_), [a])", "negation"),
        ("foldl([_, A, _]>>(A \\= a), [1, 2], b, _)", "negation"),
        ("each(differ(a), [X])", "negation"),
        ("twice(var(X))", "var/1"),
        ("\\+ twice(first(green))", "computed in twice/1"),
        ("catch(X > 1, _, fail)", "catch/3"),
        ("random_between(1, 6, X)", "random_between/3"),
    ],
)
def test_goals_that_may_lose_solutions(goal, reason):
    assert reason in why_incomplete(query(goal))


@pytest.mark.parametrize(
    "goal",
    [
        "colour(X), colour(Y), differ(X, Y)",
        "maplist(colour, [X, Y]), X \\== Y",
        "\\+ colour(_), \\+ member(f(_), [a])",
        "member(X, [1, -1]), sign(X, S)",
        "findall(X, colour(X), L), length(L, N), msort(L, S)",
        "setof(X, member(X-Y, [1-a, 2-b]), L)",
        "forall(colour(_X), atom(_X))",
        "between(1, 3, X), nth1(X, [a, b, c], Y), \\+ memberchk(Y, [a])",
        "each(colour, [X, Y]), dif(X, Y)",
        "foldl([X, A, B]>>(B is A + X), [1, 2], 0, S), integer(S)",
    ],
)
def test_goals_that_cannot(goal):
    assert why_incomplete(query(goal)) is None


operands = st.sampled_from(["X", "Y", "a", "b"])


def bodies(callees):
    literals = st.builds(
        str.format,
        st.sampled_from(["{} = {}", "{} \\= {}", "{} == {}", "{} \\== {}", "var({})", *callees]),
        operands,
        operands,
    )
    shapes = [
        "({}, {})",
        "({}, {})",
        "({} ; {})",
        "(\\+ {}, {})",
        "({} -> {} ; true)",
        "once(({}, {}))",
    ]
    return st.recursive(
        literals,
        lambda inner: st.builds(str.format, st.sampled_from(shapes), inner, inner),
        max_leaves=4,
    )


@given(bodies(["d({})", "d({}), d({})"]), bodies(["d({}), d({})", "q({}, {})"]))
def test_complete_means_that_every_ground_solution_is_covered(inner, outer):
    system = nrw.parse(f"d(a). d(b). q(X, Y) :- {inner}. p(X, Y) :- {outer}.", "prolog")
    run = nrw.solve(system, "p(X, Y)", engine="relational")
    found = [App("p", (answer["X"], answer["Y"])) for answer in run]
    for pair in itertools.product(map(App, "abc"), repeat=2) if run.summary.complete else ():
        holds = any(True for _ in nrw.solve(system, App("p", pair), engine="relational"))
        assert holds == any(match(answer, App("p", pair)) is not None for answer in found)
