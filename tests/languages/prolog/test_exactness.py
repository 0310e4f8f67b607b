"""Each predicate's statement, against calls that are known to succeed.

A random call that has an answer gives a ground solution, and others are found by changing its
arguments. Parts of a solution are then replaced by variables. If that call is said to be exact, its
answers must cover the solution.
"""

import io
from contextlib import redirect_stdout
from functools import cache

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import nrw
from nrw.languages.prolog.analysis.calls import CLOSURES
from nrw.languages.prolog.analysis.completeness import why_incomplete
from nrw.languages.prolog.analysis.exactness import COMMON_NAMES, STATEMENTS, Exact, names_made_by
from nrw.languages.prolog.builtins.data import chars, codes
from nrw.languages.prolog.builtins.text import need_text
from nrw.rules.control import CONTROL, NIL, compound, split_list
from nrw.rules.query import Query
from nrw.terms import App, Lit, Var, fresh, match, substitute, symbols, variables
from support.tally import at_least, tally

SYSTEM = nrw.parse(
    "".join(
        f"""
        pure({before}a). pure({before}<). pure({before}1).
        shy({before}X) :- X \\= b, member(X, [a, 1, <]).
        spelled({before}X) :- atom_string(a, X).
        """
        for before in ("_, " * count for count in range(5))
    )
    + "pure. shy. spelled.",
    "prolog",
)


def terms(text):
    return split_list(SYSTEM.notation.read_term(f"[{text}]", SYSTEM)[1])[0]


NUMBERS = terms("0, 1, 1, 2")
TEXTS = terms("""a, ab, '1', "a", `1`, ` a`, -, 'a-b', 97, 32""")
LISTS = terms("[], [a], [1], [1, 2], [a, 1, a], [a-1, b-2], [[a], [1]]")
OTHERS = terms(
    "1.0, f(a), t, t(a, 1, 1, t, t), count, bag(a), alpha, integer, @<, user_output, pure(a)"
)
POOLS = [NUMBERS, TEXTS, LISTS, LISTS, NUMBERS + TEXTS + LISTS + OTHERS]
GOALS = terms("pure, shy, spelled, pure(a), shy(a), spelled(a), fail")
RARE = terms(
    r"""
    sub_atom(ab, 0, 1, 1, a), sub_string(ab, 0, 1, 1, "a"), sort(0, @>=, [1, 2], [2, 1]),
    atomic_list_concat([a, 'b-c'], -, 'a-b-c'), concat_atom([a, 1], -, 'a-1'), float(1.0),
    number_codes(1, `01`), number_chars(1, ['0', '1']), atom_number('01', 1), name(1, `01`),
    term_to_atom(f(a), 'f( a )'), char_type(a, lower('A')), code_type(0'1, digit(1)),
    aggregate_all(count, shy(a), 1), aggregate_all(bag(a), k, shy(a), [a]),
    aggregate(count, shy(a), 1), partition(pure, [a], [a], [], []), white(` `, []),
    scanl(shy, [1], 0, [0, a]), predsort(shy, [1, 2], [1, 2]), must_be(integer, 1),
    is_of_type(list(atom), [a]), get_assoc(a, t(a, 1, 1, t, t), 1), format(atom(a), "~w", [a]),
    del_assoc(a, t(a, 1, 1, t, t), 1, t), phrase(([a], {shy(a)}), [a]), apply(shy, [a]),
    >>([a], shy(a), a), >>([], shy, 0, a), clause(pure(a), true), divmod(7, 2, 3, 1),
    >>([], shy(a)), >>([], shy, 0, 0, a), >>([], shy, 0, 0, 0, a), >>([0], shy, 0, 0, 0, 0, a),
    >>([0, 0], shy, 0, 0, 0, 0, 0, a), call(call, shy, 0, 0, 0, 0, a), blank(` `, []),
    call(call, call, shy, 0, 0, 0, 0, a), min_assoc(t(a, 1, 1, t, t), a, 1), plus(1, 2, 3),
    max_assoc(t(a, 1, 1, t, t), a, 1), del_min_assoc(t(a, 1, 1, t, t), a, 1, t), 1 < 2, 2 > 1,
    del_max_assoc(t(a, 1, 1, t, t), a, 1, t), ord_memberchk(a, [1, a]), string_code(1, a, 97),
    atom_concat(a, 1, "a1"), string_concat(1, a, '1a'), number_string(1, "01"), a @> 1, 1 @< a
    """
)
_TEMPLATES = {"findall", "bagof", "setof", "aggregate", "aggregate_all"}
EXACT = [symbol for symbol, statement in STATEMENTS.items() if statement is not Exact.NEVER]


@cache
def solved(goal, unknowns):
    """The answers as rows, and whether the search ended."""
    query = Query(SYSTEM, unknowns, expression=goal)
    try:
        with redirect_stdout(io.StringIO()):
            run = nrw.solve(SYSTEM, query, engine="relational", search="dfs", max_steps=60)
            rows = [App("", tuple(answer.bindings.values())) for answer in run]
    except nrw.NrwError:
        return [], False
    return rows, run.status == "exhausted"


def a_solution(rng, symbol):
    unknowns = [Var(f"X{place}") for place in range(symbol[1])]
    for _ in range(60):
        pool = rng.choice(POOLS)
        args = [
            rng.choice(GOALS)
            if place in CLOSURES.get(symbol, ())
            else rng.choice([unknown, rng.choice(pool), rng.choice(rng.choice([pool, *POOLS]))])
            for place, unknown in enumerate(unknowns)
        ]
        goal = App(symbol[0], tuple(args))
        shown = tuple(variables(goal))
        if rows := solved(goal, shown)[0]:
            row = rng.choice(rows)
            if (made := names_made_by(symbol)) is not None and symbol != ("clause", 2):
                written = {name for name, _ in symbols(goal)} | {"a", NIL.name}
                names = {name for name, _ in symbols(*row.args)}
                assert names <= {*written, *made, *COMMON_NAMES}, goal
            found = substitute(goal, dict(zip(shown, row.args, strict=True)))
            found = substitute(found, dict.fromkeys(variables(found), App("a")))
            if solved(found, ())[0]:
                return found
    return None


def respelled(rng, term):
    try:
        text = need_text(term)
    except nrw.NrwError:
        return rng.choice(POOLS[-1])
    return rng.choice([App(text), Lit(text), codes(text), chars(text), rng.choice(POOLS[-1])])


def generalised(rng, term, values):
    if rng.random() < 0.35:
        variable = Var(f"V{len(values)}")
        values[variable] = term
        return variable
    if not term.args or rng.random() < 0.5:
        return term
    return App(term.name, tuple(generalised(rng, arg, values) for arg in term.args))


def check(rng, solution):
    values, args = {}, list(solution.args)
    # A template's variables are existential, and so is one that is not reported.
    for place in range(len(args) - 2 if solution.name in _TEMPLATES else 0, len(args)):
        args[place] = fresh() if rng.random() < 0.15 else generalised(rng, args[place], values)
    goal = App(solution.name, tuple(args))
    if values and rng.random() < 0.5:
        goal = compound(",", goal, compound("ground", rng.choice(list(values))))
    if why_incomplete(Query(SYSTEM, tuple(values), expression=goal)):
        return
    rows, has_ended = solved(goal, tuple(values))
    if not has_ended or not solved(substitute(goal, values), ())[0]:
        return
    wanted = App("", tuple(values.values()))
    assert any(match(row, wanted) is not None for row in rows), (goal, values)
    tally(with_unknowns=values)


def test_every_predicate_says_when_it_is_exact():
    public = {symbol for symbol in SYSTEM.library if not symbol[0].startswith("$")}
    assert {*CONTROL, *SYSTEM.predicates, *public} == STATEMENTS.keys()


@at_least(with_unknowns=330)
@settings(max_examples=max(1, settings().max_examples // 100), phases=[Phase.generate])
@given(st.randoms(use_true_random=True))
def test_an_exact_call_covers_its_ground_solutions(rng):
    met = set()
    for solution in filter(None, [*RARE, *(a_solution(rng, symbol) for symbol in EXACT)]):
        solutions = [solution]
        for place in [*range(len(solution.args))] * 2:
            args = list(solution.args)
            args[place] = respelled(rng, args[place])
            if solved(changed := App(solution.name, tuple(args)), ())[0]:
                solutions.append(changed)
        for _ in range(10 if solution.symbol in SYSTEM.library else 20):
            check(rng, rng.choice(solutions))
        met.add(solution.symbol)
    # A dozen never succeed, such as `fail` and `throw`.
    assert len(met) > 0.9 * len(EXACT), sorted(set(EXACT) - met)
