from itertools import count, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nrw.engines.streams.nodes import SearchTree, answers
from nrw.engines.streams.state import State
from nrw.engines.streams.stream import STUCK, Step, lazily
from nrw.limits import Budget, LimitReached
from nrw.running.registry import find
from nrw.terms import App, Lit, Var, fresh
from support.goals import conj, delay, disj, eq, fail, succeed
from support.tally import at_least, tally

X, Y = Var("X"), Var("Y")
FAIR = ["fair", "bfs", "iddfs"]
ALL = [*FAIR, "dfs"]


def values(goal, search="dfs", n=None, budget=None):
    found = answers(goal, find("search", search).value, budget or Budget(timeout=60))
    return [state.resolve(X).value for state in islice(found, n)]


def gives(number):
    return eq(X, Lit(number))


def after(steps, goal):
    return lambda state: Step(lambda: after(steps - 1, goal)(state)) if steps else goal(state)


def never():
    return delay(never)


def bushy():
    return delay(lambda: disj(bushy(), bushy()))


shapes = st.recursive(
    st.integers(0, 9),
    lambda inner: st.lists(inner, max_size=3) | st.tuples(st.integers(1, 40), inner),
)


def goal_of(shape):
    if isinstance(shape, int):
        return gives(shape)
    if isinstance(shape, tuple):
        return after(shape[0], goal_of(shape[1]))
    return disj(*map(goal_of, shape))


def leaves(shape, depth=0):
    if isinstance(shape, int):
        return [(depth, shape)]
    if isinstance(shape, tuple):
        return leaves(shape[1], depth + shape[0])
    return [leaf for part in shape for leaf in leaves(part, depth)]


@at_least(several=7)
@given(shapes)
def test_each_search_gives_every_answer_once_in_its_order(shape):
    goal, expected = goal_of(shape), leaves(shape)
    by_steps = [number for _, number in sorted(expected, key=lambda leaf: leaf[0])]
    assert values(goal, "dfs") == [number for _, number in expected]
    assert values(goal, "bfs") == values(goal, "iddfs") == by_steps
    assert sorted(values(goal, "fair")) == sorted(by_steps)
    tally(several=len(expected) > 1)


@pytest.mark.parametrize("search", FAIR)
@pytest.mark.parametrize("endless", [never, bushy])
def test_an_answer_between_endless_branches_is_found(search, endless):
    assert values(disj(endless(), after(8, gives(1)), endless()), search, 1) == [1]


@pytest.mark.parametrize("search", ALL)
def test_a_conjunction_of_a_thousand_disjunctions(search):
    choices = [disj(eq(v, App("a")), eq(v, App("b"))) for v in map(fresh, "v" * 1000)]
    assert values(conj(*choices, gives(1)), search, 3) == [1, 1, 1]


def test_fair_search_reaches_an_answer_behind_many_choices_that_take_steps():
    coin = disj(after(1, succeed), after(1, succeed))
    assert values(conj(*[coin] * 300, gives(1)), "fair", 1) == [1]


def test_iddfs_recovers_from_a_long_stride_into_a_wide_tree():
    goal = after(300, disj(bushy(), after(4, gives(1))))
    assert values(goal, "iddfs", 1, Budget(max_steps=20_000)) == [1]


def test_goals_nest_without_recursion():
    def down(n):
        return conj(delay(lambda: down(n - 1)), succeed) if n else gives(0)

    nested = gives(1)
    for _ in range(20_000):
        nested = disj(fail, conj(nested, succeed))
    assert values(down(100_000)) == [0]
    assert values(nested) == [1]


def test_lazy_alternatives_may_be_endless():
    assert values(lambda s: lazily(gives(n)(s) for n in count()), "bfs", 3) == [0, 1, 2]


@pytest.mark.parametrize("search", ALL)
def test_the_budget_hears_of_suspension_and_the_frontier(search):
    budget = Budget()
    goal = disj(after(1, lambda _: STUCK), after(30, gives(1)), after(2, gives(2)))
    assert sorted(values(goal, search, budget=budget)) == [1, 2]
    assert (budget.suspended, budget.peak_frontier) == (1, 3)


def test_the_step_limit_is_exact():
    assert values(after(5, gives(1)), budget=Budget(max_steps=5)) == [1]
    with pytest.raises(LimitReached):
        values(after(5, gives(1)), budget=Budget(max_steps=4))


def test_a_tree_knows_whether_it_was_covered():
    def leftmost(node):
        while children := node.expand():
            yield (node := children[0])

    for search, covered in ((leftmost, False), (find("search", "dfs").value, True)):
        tree = SearchTree(disj(gives(1), gives(2)), Budget())
        list(tree.answers(search))
        assert tree.covered is covered


def test_unification_has_the_occurs_check_and_leaves_the_old_state_alone():
    before = State().unify(X, App("f", (Y,)))
    assert before.unify(Y, App("g", (X,))) is None
    assert before.unify(Y, App("a")).resolve(X) == App("f", (App("a"),))
    assert before.resolve(X) == App("f", (Y,))
