from collections import namedtuple
from dataclasses import dataclass
from fractions import Fraction

import kanren
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw.relations import String, Struct, decoder, encoder, eq, from_term, run, to_term, var
from support.tally import at_least, tally

x, y = var(), var()
Pair = namedtuple("Pair", "left right")


@dataclass(frozen=True)
class Point:
    x: object
    y: object


@encoder(Fraction)
def _(fraction):
    return Struct("fraction", fraction.numerator, fraction.denominator)


decoder("fraction", int, int)(Fraction)

values = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False)
    | st.text(max_size=3)
    | st.sampled_from(["[]", "true", "tuple"])
    | st.fractions()
    | st.binary(max_size=2),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.lists(inner, max_size=3).map(tuple)
        | st.builds(Point, inner, inner)
        | st.builds(Pair, inner, inner)
        | st.builds(Struct, st.just("f"), inner)
        | st.dictionaries(st.just("key"), inner)
    ),
    max_leaves=8,
)


@at_least(compound=15)
@given(values)
def test_every_value_comes_back(value):
    assert repr(run(0, x, eq(x, value))) == repr((value,))
    tally(compound=isinstance(value, list | tuple | dict) and value)


def test_unification_looks_inside():
    assert run(0, (x, y), eq(Point(x, 2), Point(1, y))) == ((1, 2),)
    assert run(0, (x, y), eq({"a": x, "b": 2}, {"b": y, "a": 1})) == ((1, 2),)
    assert run(0, x, eq(Fraction(2, 4), Struct("fraction", 1, x))) == (2,)
    assert run(0, x, eq(Point(x, 2), Pair(1, 2))) == ()


def test_kanren_unifies_structs():
    assert kanren.run(0, Struct("g", x), kanren.eq(Struct("f", x), Struct("f", 1))) == (
        Struct("g", 1),
    )
    assert kanren.run(0, x, kanren.eq(Struct("f", x), Struct("g", 1))) == ()


def test_prolog_spelling():
    system = nrw.parse("", "prolog")
    value = [1, 2.5, "a b", String("s"), (1, True), Point(0, []), Fraction(1, 3)]
    term = to_term(value, system)
    assert system.notation.show(term) == (
        """[1,2.5,'a b',"s",tuple(1,true),point(0,[]),fraction(1,3)]"""
    )
    assert from_term(term, system) == value


def test_a_decoder_waits_for_arguments_of_its_types():
    assert from_term(to_term(Struct("fraction", "a", 1))) == Struct("fraction", "a", 1)


def test_deep_values():
    deep = "z"
    for _ in range(5000):
        deep = Struct("s", deep)
    assert from_term(to_term(deep)) == deep
    assert repr(deep).count("Struct") == 5000


def test_a_value_that_contains_itself():
    loop = []
    loop.append(loop)
    with pytest.raises(nrw.NrwError, match="contains itself"):
        to_term(loop)
