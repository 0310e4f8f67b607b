from hypothesis import given, settings
from hypothesis import strategies as st

from nrw.terms import (
    App,
    Lit,
    Mismatch,
    Var,
    are_variants,
    compose,
    fresh,
    match,
    size,
    substitute,
    unify,
)
from support.tally import at_least, tally

X, Y, Z = map(Var, "XYZ")
terms = st.recursive(
    st.sampled_from([X, Y, Z, App("a"), App("b"), Lit(1)]),
    lambda inner: (
        st.builds(App, st.just("s"), st.tuples(inner))
        | st.builds(App, st.just("f"), st.tuples(inner, inner))
    ),
    max_leaves=5,
)
substitutions = st.dictionaries(st.sampled_from([X, Y, Z]), terms)
many = settings(max_examples=5 * settings().max_examples)


@at_least(binding=25, mismatch=80)
@many
@given(terms, terms)
def test_a_unifier_unifies_and_is_idempotent(left, right):
    unifier = unify(left, right)
    assert isinstance(unifier, Mismatch) == isinstance(unify(right, left), Mismatch)
    if not isinstance(unifier, Mismatch):
        assert substitute(left, unifier) == substitute(right, unifier)
        assert compose(unifier, unifier) == unifier
        assert are_variants(substitute(left, unifier), substitute(left, unify(right, left)))
    tally(mismatch=isinstance(unifier, Mismatch), binding=isinstance(unifier, dict) and unifier)


@at_least(compound=75)
@many
@given(terms, st.data())
def test_the_unifier_is_most_general(term, data):
    known = {}

    def generalised(part):
        if data.draw(st.booleans()):
            known[hole := fresh()] = part
            return hole
        return App(part.name, tuple(map(generalised, part.args))) if size(part) > 1 else part

    left, right = generalised(term), generalised(term)
    assert compose(unify(left, right), known) == known
    tally(compound=known and size(left) > 1)


@at_least(both=35)
@many
@given(terms, substitutions, substitutions)
def test_composition_is_one_after_the_other(term, first, then):
    assert substitute(term, compose(first, then)) == substitute(substitute(term, first), then)
    tally(both=term != substitute(term, first) != substitute(term, compose(first, then)))


@at_least(proper=45)
@many
@given(terms, substitutions)
def test_a_term_matches_its_instances(term, substitution):
    instance = substitute(term, substitution)
    assert substitute(term, match(term, instance)) == instance
    tally(proper=instance != term)


def test_a_failure_says_why():
    assert unify(App("a"), App("b")) == Mismatch("clash", App("a"), App("b"))
    assert unify(App("s", (X,)), App("s")).kind == "clash"
    cycle = unify(App("f", (X, Y)), App("f", (Y, App("s", (X,)))))
    assert cycle.kind == "occurrence"


def test_literals_differ_by_type():
    assert isinstance(unify(Lit(1), Lit(1.0)), Mismatch)
    assert isinstance(unify(Lit("a"), App("a")), Mismatch)
