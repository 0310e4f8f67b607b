import pickle
from functools import reduce

import pytest

from nrw.terms import (
    App,
    Lit,
    Var,
    are_disjoint,
    fresh,
    is_above,
    is_left_of,
    positions,
    replace_at,
    size,
    substitute,
    subterm_at,
    unify,
    variables,
)

X, A = Var("X"), App("a")


def tower(height, bottom, width=1):
    return reduce(lambda term, _: App("s", (term,) * width), range(height), bottom)


def test_nothing_recurses_on_depth():
    deep, ground = tower(50_000, X), tower(50_000, A)
    assert unify(deep, ground) == {X: A}
    assert hash(substitute(deep, {X: A})) == hash(ground)
    assert pickle.loads(pickle.dumps(deep)) == deep
    assert repr(deep) == "s(" * 50_000 + "X" + ")" * 50_000


def test_shared_subterms_are_visited_once():
    wide, ground = tower(200, X, width=2), tower(200, A, width=2)
    assert size(wide) == 2**201 - 1
    assert variables(wide) == [X]
    assert substitute(wide, unify(wide, ground)) == ground
    assert hash(pickle.loads(pickle.dumps(ground))) == hash(ground)


def test_a_shared_subterm_prints_at_each_place():
    inner = App("g", (A, tower(2, X)))
    term = App("f", (inner, App("h", (inner,)), inner))
    assert repr(term) == "f(g(a, s(s(X))), h(g(a, s(s(X)))), g(a, s(s(X))))"


def test_pickling_keeps_fresh_variables_and_literals():
    shared = fresh()
    copy = pickle.loads(pickle.dumps(App("f", (shared, shared, X, Lit(2**80)))))
    assert copy.args[0] is copy.args[1] is not shared
    assert copy.args[2] is X
    assert copy.args[3].value == 2**80


def test_positions():
    term = App("f", (App("g", (X,)), A))
    assert positions(term) == [(), (1,), (1, 1), (2,)]
    assert subterm_at(replace_at(term, (1, 1), A), (1,)) == App("g", (A,))
    assert is_above((), (1,)) and not is_above((1,), (1,))
    assert is_left_of((1, 1), (2,)) and not are_disjoint((1,), (1, 1))
    with pytest.raises(IndexError, match=r"2\.1"):
        subterm_at(term, (2, 1))
