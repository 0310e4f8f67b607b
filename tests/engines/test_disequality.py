import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw.engines.streams.disequality import differ, disequalities, residual
from nrw.engines.streams.state import State
from nrw.terms import App, Var, fresh, substitute
from support.prolog import answers, both_engines
from support.tally import at_least, tally

X, Y = Var("X"), Var("Y")
a, b = App("a"), App("b")
GROUND = [a, b, App("c"), App("f", (a, a)), App("f", (a, b))]

terms = st.recursive(
    st.sampled_from([X, Y, a, b]),
    lambda inner: st.builds(App, st.just("f"), st.tuples(inner, inner)),
    max_leaves=3,
)


def hold(pairs, values):
    return all(substitute(left, values) != substitute(right, values) for left, right in pairs)


@at_least(waiting=15)
@given(st.lists(st.tuples(terms, terms), max_size=4))
def test_constraints_and_their_residue_mean_what_they_say(pairs):
    state = State()
    for pair in pairs:
        state = state and differ(state, *pair)
    for x, y in itertools.product(GROUND, repeat=2):
        after = state and state.unify(X, x)
        assert bool(after and after.unify(Y, y)) == hold(pairs, {X: x, Y: y})
        if state:
            residue = residual(disequalities(state), [X, Y])
            assert hold(residue, {X: x, Y: y}) == hold(pairs, {X: x, Y: y})
            assert residue == residual([pair[::-1] for pair in reversed(pairs)], [X, Y])
    tally(waiting=state and disequalities(state))


def test_waking_does_not_multiply_a_constraint():
    left, right = X, Y
    state = differ(State(), left, right)
    for _ in range(100):
        one, other = fresh(), fresh()
        state = state.unify(left, App("s", (one,))).unify(right, App("s", (other,)))
        left, right = one, other
    assert len(disequalities(state)) == 1
    assert state.unify(left, right) is None


@both_engines
@pytest.mark.parametrize(
    "goal, answer",
    [
        ("dif(a, X), dif(X, a)", "X = _1, dif(_1, a)"),
        ("dif(g(X, Y), g(a, b))", "X = _1, Y = _2, dif(f(_1,_2), f(a,b))"),
        ("dif(g(X, Y), g(a, b)), dif(Y, b)", "X = _1, Y = _2, dif(_2, b)"),
        ("dif(g(X, Y), g(a, b)), X = a", "X = a, Y = _1, dif(_1, b)"),
        ("dif(g(X, Y), g(a, b)), Y = c", "X = _1, Y = c"),
        ("X = X, dif(Y, X)", "X = _1, Y = _2, dif(_1, _2)"),
        ("dif(X, _Hidden), dif(X, f(_))", "X = _1"),
        ("X = [_A], dif(_A, (a, b))", "X = [_1], dif(_1, (a,b))"),
        ("findall(_X, dif(_X, a), L)", "L = [_1], dif(_1, a)"),
    ],
)
def test_what_remains_is_printed(goal, answer, engine):
    assert answers("", goal, engine=engine) == [answer]


@pytest.mark.parametrize("engine", ["auto", "relational"])
def test_a_copy_keeps_its_disequalities(engine):
    goal = "dif(X, a), copy_term(X, Y), (Y = a ; Y = b)"
    run = nrw.solve(nrw.parse("p.", "prolog"), goal, engine=engine)
    assert [str(answer["Y"]) for answer in run] == ["b"]


@pytest.mark.parametrize("options", [{}, {"engine": "relational"}, {"trace": True}])
def test_constraints_that_no_value_meets_are_no_answer(options):
    program = nrw.parse("neither x = x /= True && x /= False", "curry")
    goal = "neither x =:= True where x free"
    assert list(nrw.solve(program, goal, **options)) == []
    assert nrw.narrowing_tree(program, goal).answers == []
