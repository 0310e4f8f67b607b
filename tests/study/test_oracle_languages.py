import pytest

from nrw.languages.loading import parse
from nrw.study.oracle.effort import HOLDS
from nrw.study.oracle.judge import Claim, Oracle, row_of
from nrw.terms import App, Lit, Var


def oracle(text, format, goal, call_time=True):
    system = parse(text, format)
    return Oracle(system.notation.read_query(goal, system), call_time)


PROLOG = """
item(a). item(b).
first(X) :- item(X), !.
spin :- spin.
late :- spin.
late.
guarded :- spin, !, fail.
guarded.
size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.
"""


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("item(b)", "yes"),
        ("item(c)", "no"),
        ("first(_X), _X = b", "no"),
        ("call((item(_X), !)), _X = a", "yes"),
        ("(call(!), fail ; true)", "yes"),
        ("(!, fail ; true)", "no"),
        ("_G = !, (_G, fail ; true)", "yes"),
        ("spin", "undecided"),
        ("late", "yes"),
        ("guarded", "undecided"),
        ("\\+ spin", "undecided"),
        ("\\+ item(c)", "yes"),
        ("(item(_X) -> _X = b ; true)", "no"),
        ("(item(_X) *-> _X = b ; fail)", "yes"),
        ("(item(c) *-> fail ; true)", "yes"),
        ("(spin -> true ; true)", "undecided"),
        ("findall(_X, item(_X), [a, b])", "yes"),
        ("findall(_X, (item(_X) ; spin), [a, b])", "undecided"),
        ("dif(_X, a), item(_X), _X \\= b", "no"),
        ("_X = f(_X)", "no"),
        ("size([a, b], 2)", "yes"),
        ("size([a, b], 3)", "no"),
        ("_X is a + 1", "undecided"),
        ("catch(throw(x), _, true)", "undecided"),
        ("member(b, [a, b])", "yes"),
    ],
)
def test_prolog(goal, expected):
    outcome = oracle(PROLOG, "prolog", goal).outcome(())
    assert ("yes" if outcome.values else "no" if outcome.exact else "undecided") == expected


def test_the_template_of_findall_is_no_unknown():
    judge = oracle(PROLOG, "prolog", "findall(X, item(X), L)")
    both = App("[|]", (App("a"), App("[|]", (App("b"), App("[]")))))
    assert judge.examine(Claim(row_of([Var("_1"), both]))).refuted is None
    assert judge.survey(candidates=200).solutions == []


CURRY = """
data T = A | B
coin = 0 ? 1
double x = x + x
final (_ ++ [x]) = x
twin x = (x, x)
same (twin _) = A
some xs | ys ++ [y] =:= xs = y where ys, y free
orOne x = x ? 1
spin n = spin n
"""


@pytest.mark.parametrize(
    ("expression", "values", "exact"),
    [
        ("double coin", ["0", "2"], True),
        ("coin + coin", ["0", "1", "2"], True),
        ("take 2 (let xs = 1 : xs in xs)", ["[1,1]"], True),
        ("map (\\x -> x * 2) [1, 2]", ["[2,4]"], True),
        ("final [failed, 2]", ["2"], True),
        ("some [failed, 2]", [], True),
        ("same (1, 1)", ["A"], True),
        ("same (1, 2)", [], True),
        ("(A < B, compare [2] [1, 3], A == B)", ["(True,GT,False)"], True),
        ("sortValues (set1 orOne coin)", ["[0,1]", "[1,1]"], True),
        ("spin 0 ? 3", ["3"], False),
        ("div 1 0", [], False),
        ("_ + 1", [], False),
    ],
)
def test_curry(expression, values, exact):
    judge = oracle(CURRY, "curry", expression)
    outcome = judge.outcome(())
    shown = sorted(judge.query.system.notation.show(v).replace(" ", "") for v in outcome.values)
    assert (shown, outcome.exact) == (values, exact)


def test_curry_without_sharing_chooses_at_each_use():
    values = oracle(CURRY, "curry", "double coin", call_time=False).outcome(()).values
    assert set(values) == {Lit(0), Lit(1), Lit(2)}


def test_a_curry_solution_has_a_value():
    solutions = oracle(CURRY, "curry", "x == A where x free").survey().solutions
    assert [tuple(map(repr, s.args)) for s in solutions] == [("A", "True"), ("B", "False")]
    assert all(HOLDS not in solution.args for solution in solutions)
