"""Random programs whose calls have many arguments, in any order, against the relational engine."""

from hypothesis import given
from hypothesis import strategies as st

import nrw
from support.tally import at_least, tally

ARITY = 5
NAMES = ["A", "B", "C", "D", "E"]


def calls(names, atoms):
    return st.builds(
        lambda name, args: f"{name}({', '.join(args)})",
        st.sampled_from(names),
        st.lists(atoms, min_size=ARITY, max_size=ARITY),
    )


def data(leaves):
    leaf = st.sampled_from([*leaves, "a", "b"])
    return leaf | leaf | st.builds("s({})".format, leaf) | st.builds("c({}, {})".format, leaf, leaf)


def outcome(system, goal, engine, **options):
    run = nrw.solve(system, goal, engine=engine, max_answers=50, **options)
    return [str(answer) for answer in run], run.summary.status


def bodies(callees):
    term = data([*NAMES, "F", "_"])
    goal = calls(callees, term) | st.builds(
        "{} {} {}".format, term, st.sampled_from(["=", "\\=", "=="]), term
    )
    shapes = [
        "({}, {}, {})",
        "({} ; {}, {})",
        "({} -> {} ; {})",
        "(\\+ {}, {}, {})",
        "({}, !, {} ; {})",
        "({} *-> {} ; {})",
        "(findall(A-F, {}, E), {}, {})",
        "(call(({} ; {})), {})",
    ]
    return st.recursive(
        goal,
        lambda inner: st.builds(str.format, st.sampled_from(shapes), inner, inner, inner),
        max_leaves=7,
    )


@at_least(answered=15)
@given(
    st.lists(calls(["r"], data([*NAMES, "_", "_"])), min_size=1, max_size=3),
    st.lists(st.tuples(calls(["q"], data(NAMES)), bodies(["r"])), min_size=1, max_size=3),
    bodies(["q", "r"]),
    st.permutations(NAMES).map(", ".join),
)
def test_clauses(facts, clauses, goal, shuffled):
    # Five random arguments seldom unify, so each predicate has one clause that takes any.
    facts = [*facts, f"r({shuffled})"]
    clauses = [*clauses, ("q(A, B, C, D, E)", f"r({shuffled})")]
    text = "".join(f"{fact}.\n" for fact in facts) + "".join(f"{h} :- {b}.\n" for h, b in clauses)
    system = nrw.parse(text, "prolog")
    machine, relational = (
        outcome(system, goal, e, search="dfs") for e in ("machine", "relational")
    )
    assert machine == relational
    tally(answered=machine[0])


@at_least(answered=10)
@given(st.data())
def test_rules(draws):
    patterns = ["A, B, C, D, E", "s(A), B, C, D, E", "c(A, B), C, a, D, E", "A, c(B, C), D, E, b"]
    text, callees = "", ["tuple"]
    for name in "fgh":
        argument = data(NAMES) | calls(callees, data(NAMES))
        for pattern in draws.draw(st.lists(st.sampled_from(patterns), min_size=1, max_size=2)):
            text += f"{name}({pattern}) --> {draws.draw(calls(callees, argument))}\n"
        callees = [*callees, name]
    system = nrw.parse(text)
    goal = draws.draw(calls(["h"], data(["X", "Y", "Z"]))) + " =:= R"
    machine, relational = (
        outcome(system, goal, e, search="dfs") for e in ("machine", "relational")
    )
    assert machine == relational
    term = draws.draw(calls(["h"], data([])))
    forms = (
        nrw.reduce(system, term, strategy="leftmost-innermost", engine=e)
        for e in ("machine", "relational")
    )
    assert len({form.term for form in forms}) == 1
    tally(answered=machine[0])


def test_a_large_table_keeps_its_order_and_its_open_clauses():
    rows = [f"row({key}, {i})." for i in range(200) for key in (f"k{i}", f"f{i}(x)", i % 70)]
    system = nrw.parse("\n".join([*rows[:300], "row(_, open).", *rows[300:]]), "prolog")
    for goal in ("row(k7, X)", "row(f150(Y), X)", "row(3, X)", "row(none, X)", "row(K, 199)"):
        machine, relational = (
            outcome(system, goal, e, search="dfs") for e in ("machine", "relational")
        )
        assert machine == relational
