"""`case` agrees with trying the alternatives one after another."""

from hypothesis import given
from hypothesis import strategies as st

import nrw
from support.curry import answers
from support.tally import at_least, tally

DATA = "data T = A | N Int | P T T\n"


def trees(leaves):
    return st.recursive(leaves, lambda t: st.tuples(st.just("P"), t, t), max_leaves=4)


numbers = st.integers(0, 2)
values = trees(st.just(("A",)) | st.tuples(st.just("N"), numbers))
patterns = trees(st.sampled_from(["_", ("A",), ("N", "_")]) | st.tuples(st.just("N"), numbers))
guards = st.sampled_from([None, True, False])


def text(tree):
    return f"({' '.join(map(text, tree))})" if isinstance(tree, tuple) else str(tree)


def matches(pattern, value):
    if not isinstance(pattern, tuple):
        return pattern in ("_", value)
    return pattern[0] == value[0] and all(map(matches, pattern[1:], value[1:]))


@at_least(several_match=10, first_passed_over=10, none_matches=10)
@given(
    st.lists(st.tuples(st.just("_") | patterns, guards), min_size=1, max_size=6),
    st.lists(values, min_size=1, max_size=5),
)
def test_the_first_alternative_that_matches_is_taken(alternatives, subjects):
    lines = [
        f"  v@{text(pattern)} {'' if guard is None else f'| id {guard}'} -> ({n}, k, v == x)"
        for n, (pattern, guard) in enumerate(alternatives)
    ]
    system = nrw.parse(DATA + "f k x = case x of\n" + "\n".join(lines), "curry")
    for subject in subjects:
        taken = [
            n for n, (p, g) in enumerate(alternatives) if matches(p, subject) and g is not False
        ]
        assert answers(system, f"f 9 {text(subject)}") == [f"({n},9,True)" for n in taken[:1]]
        tally(several_match=taken[1:], first_passed_over=any(taken[:1]), none_matches=not taken)


def test_the_rules_do_not_grow_exponentially():
    rows = [",".join("True" if i // 2 == row else "_" for i in range(40)) for row in range(20)]
    alternatives = "".join(f"  ({row}) -> {n}\n" for n, row in enumerate(rows))
    system = nrw.parse(f"f x = case x of\n{alternatives}  _ -> 99", "curry")
    assert len(system.rules) < 200
    assert answers(system, "f (" + "True,False," * 19 + "True,True)") == ["19"]
