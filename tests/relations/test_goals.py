import itertools

import kanren
import pytest
from cons import cons
from hypothesis import given
from hypothesis import strategies as st
from kanren import Relation, facts, var
from kanren.constraints import isinstanceo, typeo
from kanren.constraints import neq as kanren_neq
from kanren.core import Zzz

from nrw import NrwError
from nrw.relations import Struct, conde, eq, lall, lany, neq, relation, run
from support.tally import at_least, tally

x, y, z = var("x"), var("y"), var("z")
parent = Relation()
facts(parent, ("ann", "bob"), ("bob", "cid"), ("cid", "dot"))

both_conde = pytest.mark.parametrize("conde", [conde, kanren.conde], ids=["ours", "kanren"])


@relation
def never():
    return never()


@both_conde
def test_recursive_ancestor(conde):
    @relation
    def ancestor(old, young):
        child = var()
        return conde([parent(old, young)], [parent(old, child), ancestor(child, young)])

    assert sorted(run(0, x, ancestor("ann", x))) == ["bob", "cid", "dot"]
    assert sorted(kanren.run(0, x, ancestor(x, "dot"))) == ["ann", "bob", "cid"]


@both_conde
def test_left_recursive_ancestor(conde):
    @relation
    def ancestor(old, young):
        between = var()
        return conde([ancestor(old, between), parent(between, young)], [parent(old, young)])

    assert sorted(run(3, x, ancestor("ann", x))) == ["bob", "cid", "dot"]


@pytest.mark.parametrize("lany", [lany, kanren.lany], ids=["ours", "kanren"])
def test_a_silent_first_goal_starves_nothing(lany):
    def silent():
        return Zzz(silent)

    assert run(1, x, lany(never(), silent(), kanren.eq(x, 1))) == (1,)


@pytest.mark.parametrize("lall, lany", [(lall, lany), (kanren.lall, kanren.lany)])
def test_a_thousand_two_way_disjunctions(lall, lany):
    bits = [var() for _ in range(1000)]
    found = run(2, bits, lall(*(lany(kanren.eq(b, 0), kanren.eq(b, 1)) for b in bits)))
    assert len(found) == 2 and found[0] != found[1]
    assert all(len(each) == 1000 and set(each) <= {0, 1} for each in found)


@relation
def append(front, back, whole):
    head, tail, rest = var(), var(), var()
    return conde(
        [eq(front, []), eq(back, whole)],
        [eq(front, cons(head, tail)), eq(whole, cons(head, rest)), append(tail, back, rest)],
    )


@pytest.mark.parametrize("append", [append, kanren.appendo], ids=["ours", "kanren"])
def test_a_thousand_answers_of_append(append):
    found = run(1000, y, append(x, y, z))
    assert len(found) == 1000 and all(map(kanren.isvar, found))
    found = run(30, (x, y, z), append(x, y, z))
    assert [len(front) for front, _, _ in found] == list(range(30))
    assert all(whole == cons(*front, back) for front, back, whole in found[1:])


@pytest.mark.parametrize("eq", [eq, kanren.eq], ids=["ours", "kanren"])
def test_occurs_check(eq):
    assert run(0, x, eq(x, (x,))) == ()


def test_occurs_check_after_a_goal_of_the_users_own():
    assert run(0, x, lambda state: iter([kanren.unify(x, (x,), state)])) == ()


@pytest.mark.parametrize("neq", [neq, kanren_neq], ids=["ours", "kanren"])
def test_disequality_waits(neq):
    bits = [kanren.membero(x, (1, 2)), kanren.membero(y, (1, 2))]
    assert sorted(run(0, (x, y), neq((x, y), (1, 2)), *bits)) == [(1, 1), (2, 1), (2, 2)]


def test_our_disequality_lasts_in_kanren():
    bits = [kanren.membero(x, (1, 2)), kanren.membero(y, (1, 2))]
    assert sorted(kanren.run(0, (x, y), neq((x, y), (1, 2)), *bits)) == [(1, 1), (2, 1), (2, 2)]
    assert kanren.run(0, x, kanren_neq(x, 1), lany(eq(x, 1), eq(x, 2))) == (2,)


def test_other_constraints_of_kanren_last():
    items = kanren.membero(y, (1, "a", 2.5))
    assert run(0, x, typeo(x, str), eq(x, y), items) == ("a",)
    assert run(0, y, isinstanceo(y, float), items) == (2.5,)


def test_goals_that_are_not_unpacked_see_our_bindings():
    assert run(0, (x, y), eq(z, (1, 2, 3)), kanren.conso(x, y, z)) == ((1, (2, 3)),)
    assert sorted(run(0, x, eq(z, (1, 2)), kanren.permuteo(x, z))) == [(1, 2), (2, 1)]


def test_goals_nest_both_ways():
    inner = lall(kanren.heado(x, z), eq(y, Struct("f", x)))
    assert kanren.run(0, y, kanren.eq(z, [7, 8]), inner) == (Struct("f", 7),)


def test_kanrens_list_goals_keep_tuples_and_lists_apart():
    assert run(0, x, kanren.appendo(x, (3,), (1, 2, 3))) == ((1, 2),)
    assert run(0, x, kanren.appendo([1], [2], x)) == ([1, 2],)
    assert run(0, x, kanren.membero(x, range(3))) == (0, 1, 2)
    assert run(0, x, eq((1,), [x])) == ()


def test_an_endless_disjunction_and_a_lazy_run():
    numbers = lany(eq(x, n) for n in itertools.count())
    assert list(itertools.islice(run(None, x, numbers), 3)) == [0, 1, 2]
    assert run(2, x, numbers) == (0, 1)


def test_a_limit_is_an_error():
    with pytest.raises(NrwError, match="step-limit"):
        run(1, x, never(), max_steps=50)


def test_what_is_no_goal_is_named():
    with pytest.raises(TypeError, match="expected a goal, and got 3"):
        run(1, x, eq(x, 1), 3)


operands = st.sampled_from([x, y, z, 1, 2, "a"])
formulas = st.recursive(
    st.builds(kanren.eq, operands, operands),
    lambda inner: st.builds(kanren.lall, inner, inner) | st.builds(kanren.lany, inner, inner),
)


@at_least(constrained=10)
@given(formulas)
def test_run_agrees_with_kanren(goal):
    grounded = [kanren.membero(each, (1, 2, "a")) for each in (x, y, z)]
    ours, theirs = (each(0, (x, y, z), goal, *grounded) for each in (run, kanren.run))
    assert sorted(ours, key=repr) == sorted(theirs, key=repr)
    tally(constrained=0 < len(set(ours)) < 27)
