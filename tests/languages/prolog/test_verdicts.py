import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nrw
from nrw.languages.prolog.analysis.completeness import why_incomplete
from nrw.languages.prolog.analysis.effects import why_depth_first
from nrw.relations import with_predicates
from nrw.terms import App, Lit, match
from support.prolog import random_body
from support.tally import at_least, tally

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
    t :- !.
    other(_, _, Y) :- Y \= red, colour(Y).
    die(random(6)).
    letters(A, Cs) :- atom_chars(A, Cs).
    size(A, N) :- letters(A, Cs), length(Cs, N).
    tied(A, Cs) :- same(Cs, Ds), letters(A, Ds).
    same(X, X).
    :- dynamic none/1.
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
        ("scanl([_, _, Y]>>first(Y), [1], 0, L)", "cut"),
        ("'$maplist'([X], first)", "may reach a cut"),
        ("call(call, call, call, call, call, call, call, first, X)", "cut"),
        ('string_chars("q", [P]), call(P, X)', "may reach"),
        ("empty_assoc(T), T", "may reach a cut"),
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
        ("findall(_X, differ(_X, a), L)", "negation"),
        ("findall(X, colour(X), L)", "findall/3"),
        ("setof(X, colour(X), L)", "setof/3"),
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
        ("scanl(other, [1], 0, L)", "negation"),
        ("convlist(other(0), [1], L)", "negation"),
        ("map_list_to_pairs(other(0), [1], L)", "negation"),
        ("partition(other(0), [1], L, E, G)", "negation"),
        ("predsort([_O, _, _]>>other(0, 0, _O), [1, 2], L)", "negation"),
        ("foreach(true, other(0, 0, _))", "negation"),
        ("apply(other, [0, 0, Y])", "negation"),
        ("G =.. [other, 0, 0, Y], G", "negation"),
        ("clause(size(a, _), G), G", "computed"),
        ("atom_chars(X, ['4', '2'])", "atom_chars/2"),
        ("letters(abc, Cs)", "atom_chars/2 in letters/2"),
        ("tied(abc, Cs)", "atom_chars/2"),
        ("maplist(letters, [abc], L)", "atom_chars/2"),
        ("atomic_list_concat([X, Y], -, 'a-b-c')", "atomic_list_concat/3"),
        ("atom_number(X, 1)", "atom_number/2"),
        ("term_to_atom(f(x), A)", "term_to_atom/2"),
    ],
)
def test_goals_that_may_lose_solutions(goal, reason):
    assert reason in why_incomplete(query(goal))


@pytest.mark.parametrize("engine", ["auto", "relational"])
@pytest.mark.parametrize(
    "goal, complete",
    [
        ("die(E), X is E", False),
        ("sum_list([random(6)], X)", False),
        ("atom_concat(ran, dom_float, _E), _E > 2", False),
        ("_E =.. [abs, 6], X is _E", True),
    ],
)
def test_a_run_that_draws_a_random_number_is_not_complete(goal, complete, engine):
    run = nrw.solve(SYSTEM, goal, engine=engine)
    list(run)
    assert run.summary.complete == complete == ("random number" not in run.summary.reason)


@pytest.mark.parametrize(
    "goal",
    [
        "colour(X), colour(Y), differ(X, Y)",
        "maplist(colour, [X, Y]), X \\== Y",
        "\\+ colour(_), \\+ member(f(_), [a])",
        "member(X, [1, -1]), sign(X, S)",
        "findall(_X, colour(_X), L), length(L, N), msort(L, S)",
        "setof(_X, member(_X-Y, [1-a, 2-b]), L)",
        "forall(colour(_X), atom(_X))",
        "between(1, 3, X), nth1(X, [a, b, c], Y), \\+ memberchk(Y, [a])",
        "each(colour, [X, Y]), dif(X, Y)",
        "foldl([X, A, B]>>(B is A + X), [1, 2], 0, S), integer(S)",
        "scanl([X, A, B]>>(B is A + X), [1, 2], 0, L), msort(L, S)",
        "convlist(succ, [1, 2], L), predsort(compare, L, S), ord_union(S, [0], U), U \\== []",
        "map_list_to_pairs(size, [ab, c], Ps), keysort(Ps, S)",
        "size(abc, N), number_codes(M, `12`), term_to_atom(T, 'f(X)'), atom_concat(_, c, abc)",
        "findall(_X, sub_atom(abc, _, 1, _, _X), L, [])",
        "include([_X]>>(_X > 1), [1, 2], L)",
        "none(X) ; X = random",
    ],
)
def test_goals_that_cannot(goal):
    assert why_incomplete(query(goal)) is None


def test_a_predicate_in_python_is_doubted():
    system = with_predicates(SYSTEM, small=lambda n: n < 3)
    assert "nothing says" in why_incomplete(query("small(1)", system))


_EXACT = ["d({})", "d({})", "d({}), d({})", "{} = {}", "dif({}, {})"]
_INEXACT = ["{} \\= {}", "{} == {}", "var({})", "atom_string(a, {})", "atom_concat(a, '', {})"]


@at_least(complete=30, doubted=30)
@settings(max_examples=4 * settings().max_examples)
@given(st.randoms(use_true_random=True))
def test_complete_means_that_every_ground_solution_is_covered(rng):
    operands = ["X", "Y", "X", "Y", "Z", "W", "a", "b"]
    inner = random_body(rng, [*_EXACT, *_INEXACT], operands, rng.randint(1, 2))
    calls = ["q({}, {})", "maplist(q, [{}], [{}])", "foldl([_]>>q, [a], {}, {})"]
    outer = random_body(rng, [*_EXACT, *calls], operands, rng.randint(1, 3))
    program = f"d(a). d(b). q(X, Y) :- {inner}. p(X, Y) :- {outer}, q(Z, {rng.choice(operands)})."
    system, values = nrw.parse(program, "prolog"), [*map(App, "abc"), Lit("a")]
    if why_incomplete(query("p(X, Y)", system)):
        tally(doubted=True)
        return
    run = nrw.solve(system, "p(X, Y)", engine="relational")
    found = [App("p", (answer["X"], answer["Y"])) for answer in run]
    tally(complete=found)
    for pair in itertools.product(values, repeat=2):
        if list(nrw.solve(system, App("p", pair), engine="relational")):
            assert any(match(answer, App("p", pair)) is not None for answer in found), program
