"""What the machine does natively, against the Python built-ins that the relational engine calls."""

from hypothesis import given, settings
from hypothesis import strategies as st

import nrw
from support.tally import at_least, tally

PROLOG = nrw.parse(
    """
    same(X, X).
    wrap(X, f(X)).
    pass(X, Y) :- same(Y, g(X)).
    rest([_|T], T).
    walk([]).
    walk(L) :- rest(L, T), walk(T).
    loose(1) :- same(X, Y), wrap(X, Y).
    loose(2) :- pass(X, Y), same(X, Y).
    loose(3) :- wrap(X, Y), same(Y, X).
    loose(4) :- same(X, Z), Y =.. [f, X], same(Z, Y).
    loose(5) :- same(X, Z), term_variables(X, Y), same(Z, Y).
    loose(6) :- wrap(X, Y), same(X, Z), same(Z, Y).
    loose(7) :- same(X, _), (Y = h(X) ; Y = k(X)), same(X, Y).
    loose(8) :- wrap(X, Y), copy_term(X-Y, A-B), same(A, B).
    loose(9) :- wrap(X, X).
    """,
    "prolog",
)
edges = st.builds(
    lambda bits, off: 2**bits + off,
    st.sampled_from([27, 55, 56, 60, 63, 111, 112, 168]),
    st.integers(-2, 2),
)
integers = st.integers(-9, 70) | st.integers() | edges | edges.map(lambda n: -n)
numbers = integers | integers | st.floats(-1e6, 1e6).map("{:.3f}".format)
BINARY = [
    "+",
    "-",
    "*",
    "/",
    "//",
    "mod",
    "rem",
    "div",
    "min",
    "max",
    ">>",
    "/\\",
    "\\/",
    "xor",
    "gcd",
]
UNARY = ["-", "abs", "truncate", "floor", "ceiling", "float", "sqrt", "exp", "log", "sin", "atan"]
expressions = st.recursive(
    numbers.map(str),
    lambda inner: (
        st.builds(
            "'{}'({}, {})".format,
            st.sampled_from([b.replace("\\", "\\\\") for b in BINARY]),
            inner,
            inner,
        )
        | st.builds("{}({})".format, st.sampled_from(UNARY), inner)
        | st.builds("{}({}, {})".format, st.sampled_from(["^", "<<"]), inner, st.integers(-2, 70))
    ),
    max_leaves=4,
)
items = st.recursive(
    st.sampled_from(["a", "b", "[]", '"s"', "1", "1.0", "2", "-3", str(2**70)]),
    lambda inner: st.builds("f({})".format, inner) | st.builds("({})-({})".format, inner, inner),
    max_leaves=3,
)


def agree(goal):
    caught = f"catch(({goal}), error(E, _), true)"
    machine, relational = (
        list(nrw.solve(PROLOG, caught, engine=e)) for e in ("machine", "relational")
    )
    assert machine == relational
    return machine


@at_least(compound=80)
@settings(max_examples=5 * settings().max_examples)
@given(expressions, expressions)
def test_arithmetic(left, right):
    answered = agree(
        f"X is {left}, _T = {left}, Y is _T, Z is Y + 0, X == Z, (X < {right} -> R = yes ; R = no)"
    )
    tally(compound="(" in left and any(isinstance(each["E"], nrw.Var) for each in answered))


@at_least(big=10)
@given(integers, integers)
def test_a_big_integer_has_one_form(a, b):
    assert agree(f"X is {a} + {b}, X = {a + b}, Y is {a} * {b}, Y = {a * b}")
    agree(f"plus({a}, {b}, X), succ({a}, Y)")
    tally(big=abs(a * b) >= 2**63)


@at_least(long=20)
@given(st.lists(items, max_size=9), st.sampled_from(["sort", "msort", "keysort"]), st.booleans())
def test_sorting(terms, name, as_pairs):
    listed = [f"({term})-{i}" for i, term in enumerate(terms)] if as_pairs else terms
    agree(f"{name}([{', '.join(listed)}], Sorted)")
    tally(long=len(set(terms)) > 2)


def test_an_unknown_is_checked_once_it_is_in_a_structure():
    assert agree("loose(N)") == []


def test_an_unknown_in_no_structure_is_bound_without_a_walk():
    # Checking each tail would take 10**11 visits, and so meet the timeout.
    run = nrw.solve(
        PROLOG, "length(_L, 500000), walk(_L)", engine="machine", max_answers=1, timeout=60
    )
    assert len(list(run)) == 1


def test_a_list_made_by_bindings_is_not_walked_again_after_every_backtrack():
    goal = "numlist(1, 500000, _L), select(X, _L, _), X >= 500000"
    run = nrw.solve(PROLOG, goal, engine="machine", timeout=60)
    assert list(map(str, run)) == ["X = 500000"]
