from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nrw
from nrw import App, Equation, NrwError, Rewriter, Var
from nrw.running import registry
from nrw.terms import variables
from support import brute_force
from support.conditional import conditional, conditional_systems
from support.recursive import mixed_problems
from support.systems import constructor_systems, covers, equations, ground_values, holds
from support.tally import at_least, tally

STRATEGIES = [name for name in registry.names("narrowing") if name != "resolution"]
GENERAL = [name for name in STRATEGIES if name != "needed"]
PEANO = nrw.parse("""
    add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))
    pred(suc(X)) --> X  first(X, Y) --> X
""")
CHOICE = nrw.parse("coin --> heads  coin --> tails  both(X) --> pair(X, X)  toss --> coin")


def answers(system, goal, **options):
    run = nrw.solve(system, goal, **{"distinct": True, "max_steps": 2000, **options})
    found = sorted(map(str, run))
    assert run.status == "exhausted"
    return found


def judge(system, goal, values, is_solution, **options):
    """Every answer replays, and a verdict of complete leaves out no small solution."""
    run = nrw.solve(system, goal, trace=True, max_steps=120, **options)
    found = list(run)
    for answer in found[:8]:
        nrw.check_derivation(answer.derivation, answer.bindings)
    if run.status == "exhausted" and run.summary.complete:
        unknowns = variables(*(side for each in goal for side in each[:2]))
        for choice in product(values, repeat=len(unknowns)):
            solution = dict(zip(unknowns, choice, strict=True))
            assert any(covers(a, solution) for a in found) or not is_solution(solution)
        tally(complete=True, complete_and_answered=found and run.budget.steps)


@at_least(complete_and_answered=20)
@settings(max_examples=settings().max_examples // 2)
@given(
    st.tuples(
        st.booleans().flatmap(lambda total: constructor_systems(terminating=True, total=total)),
        st.lists(equations(True) | equations(False), min_size=1, max_size=2),
    )
    | mixed_problems(finite=True),
    st.booleans(),
)
def test_complete_strategies_cover_the_same_small_solutions(problem, normalise):
    system, goal, known = *problem[:2], {}

    def is_solution(solution):
        key = tuple(solution.values())
        if key not in known:
            known[key] = all(holds(system, equation, solution) for equation in goal)
        return known[key]

    values = ground_values(1)[:4]
    for strategy in STRATEGIES:
        judge(system, goal, values, is_solution, strategy=strategy, normalise=normalise)


_SIDES = brute_force.terms([Var("X"), Var("Y")])


@at_least(complete=12, complete_and_answered=4)
@given(
    brute_force.systems,
    st.lists(st.builds(Equation, _SIDES, _SIDES, st.booleans()), min_size=1, max_size=2),
    st.sampled_from(["standard", "basic"]),
    st.booleans(),
)
def test_complete_without_a_constructor_discipline(system, goal, strategy, by_a_rule):
    """Left sides here hold functions and repeat variables, so bindings can hold calls."""
    if by_a_rule:  # A blind goal seldom has a solution that takes a step.
        goal = [Equation(system.rules[0].lhs, Var("Z"), False)]
    constants = [App("a"), App("b")]
    small = constants + [App(name, (c,)) for name in "fg" for c in constants]
    is_strict = any(equation.strict for equation in goal)
    normal = filter(system.is_constructor_term if is_strict else Rewriter(system).is_normal, small)

    def is_solution(solution):
        return all(holds(system, equation, solution) for equation in goal)

    judge(system, goal, list(normal), is_solution, strategy=strategy)


@at_least(conditional=4)
@given(conditional_systems(("oriented", "join")), equations(), st.sampled_from(GENERAL))
def test_answers_by_conditional_rules_replay_and_are_never_complete(system, equation, strategy):
    run = nrw.solve(system, equation, strategy=strategy, trace=True, max_steps=60, max_answers=5)
    for answer in run:
        nrw.check_derivation(answer.derivation, answer.bindings)
    reached = system.restricted_to(*equation[:2])
    is_conditional = any(rule.conditions for rule in reached.rules)
    assert not (run.summary.complete and is_conditional)
    tally(conditional=is_conditional and run.summary.answers)


@at_least(several=10)
@given(mixed_problems(overlapping=True, extra_variables=True, finite=True))
def test_tracing_with_sharing_keeps_the_answers_and_their_order(problem):
    options = {"search": "dfs", "engine": "relational", "max_steps": 100}
    runs = [nrw.solve(*problem[:2], trace=trace, **options) for trace in (False, True)]
    plain, traced = map(list, runs)
    if all(run.status == "exhausted" for run in runs):
        assert plain == traced
        tally(several=len(plain) > 1)


@pytest.mark.parametrize("search", registry.names("search"))
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_each_strategy_under_each_search(strategy, search):
    goal = "add(X, Y) = suc(zero) & add(Y, zero) =:= Z"
    assert answers(PEANO, goal, strategy=strategy, search=search, sharing=False) == [
        "X = suc(zero), Y = zero, Z = zero",
        "X = zero, Y = suc(zero), Z = suc(zero)",
    ]


@pytest.mark.parametrize("strategy", ["standard", "basic", "lazy"])
def test_the_two_equalities(strategy):
    def solved(goal):
        return answers(PEANO, goal, strategy=strategy)

    assert solved("pred(zero) = pred(zero)") == ["yes"]
    assert solved("pred(zero) =:= pred(zero)") == []
    assert solved("X =:= suc(first(Y, zero))") == ["X = suc(_1), Y = _1"]
    assert solved("X =:= c(X, add(Y, Y))") == []
    assert solved("X = add(zero, zero)") == ["X = zero"]  # X = add(zero, zero) is reducible.
    assert solved("suc(add(X, X)) = zero") == []


def test_what_a_strict_equation_accepted_must_stay_a_constructor_term():
    system = nrw.parse("f(g(X)) --> a  g(a) --> a")
    assert answers(system, "X = Y & f(X) =:= a") == ["X = g(_1), Y = g(_1)"]
    assert answers(system, "X =:= Y & f(X) =:= a") == []


def test_basic_narrowing_ends_where_standard_does_not():
    system = nrw.parse("f(f(X)) --> f(X)")
    assert answers(system, "f(_X) = a", strategy="basic") == []
    system = nrw.parse("id(X) --> X  b --> c")
    counts = [len(list(nrw.solve(system, "id(b) = c", strategy=s))) for s in ("standard", "basic")]
    assert counts == [2, 1]


def test_a_bare_variable_rewrites_constructors_too():
    run = nrw.solve(nrw.parse("X --> b"), "s(a) =:= s(b)", max_answers=1, trace=True)
    nrw.check_derivation(next(run).derivation)


def test_sharing_is_by_argument_and_not_by_text():
    assert len(answers(CHOICE, "both(coin) =:= R", trace=True)) == 2
    assert len(answers(CHOICE, "both(coin) =:= R", sharing=False)) == 4
    assert len(answers(CHOICE, "pair(toss, toss) =:= R", trace=True)) == 4
    coin = App("coin")
    assert len(answers(CHOICE, Equation(App("pair", (coin, coin)), Var("R")), trace=True)) == 4
    shared = next(nrw.solve(CHOICE, "both(coin) =:= pair(tails, tails)", trace=True))
    assert shared.derivation[1].positions == [(1, 1, 1), (1, 1, 2)]


@pytest.mark.parametrize("strategy", ["standard", "innermost", "lazy", "weakly-needed"])
def test_conditions(strategy):
    system = conditional(
        "even(z) --> yes",
        "even(s(s(X))) --> yes if even(X) ->* yes",
        "other(X) --> yes if X <> a",
        "half(X) --> Y if double(Y) = X",
        "double(z) --> z",
        "double(s(X)) --> s(s(double(X)))",
        "bad --> loop if a = b",
        "loop --> loop",
    )

    def solved(goal):
        return answers(system, goal, strategy=strategy)

    assert solved("half(s(s(z))) =:= R") == ["R = s(z)"]
    assert solved("even(s(s(s(z)))) =:= yes") == []
    assert solved("other(X) =:= yes") == ["X = _1, dif(_1, a)"]
    assert solved("other(X) =:= yes & X = a") == []
    assert solved("other(double(z)) =:= R") == ["R = yes"]
    assert solved("bad = R") == ["R = bad"]


@pytest.mark.parametrize("reduction", registry.names("reduction"))
def test_normalising_cuts_the_tree(reduction):
    goal = "first(X, add(Y, Y)) = zero"
    assert answers(PEANO, goal, strategy="standard", normalise=reduction) == ["X = zero, Y = _1"]


def test_a_normalisation_that_loops_starves_no_other_branch():
    system = nrw.parse("p(a) --> loop  p(b) --> yes  loop --> loop")
    run = nrw.solve(system, "p(X) = yes", strategy="standard", normalise=True, max_steps=5000)
    assert str(next(run)) == "X = b"


def test_deep_terms():
    number = App("zero")
    for _ in range(1500):
        number = App("suc", (number,))
    goal = Equation(App("add", (Var("X"), App("zero"))), number)
    assert [answer["X"] for answer in nrw.solve(PEANO, goal, sharing=False)] == [number]


def test_a_step_that_is_no_narrowing_step_is_refused():
    def careless(system, term):
        return [((1,), system.rules[0].renamed(), {})]

    with pytest.raises(NrwError, match="instance of"):
        list(nrw.solve(PEANO, "add(X, Y) = zero", strategy=careless))


def test_equality_as_rules_enumerates():
    system = nrw.parse("eq(X) --> X  not(true) --> false  not(false) --> true")
    run = nrw.solve(system, "eq(X) =:= Y", equality_rules=True, trace=True)
    found = list(run)
    assert sorted(map(str, found)) == ["X = false, Y = false", "X = true, Y = true"]
    assert "eq1(true, true) --> true" in str(found[0].derivation)
    assert not run.summary.complete
    goal = "pair(add(X, X), X) =:= pair(suc(suc(zero)), Y)"
    assert answers(PEANO, goal, equality_rules=True) == answers(PEANO, goal)


@pytest.mark.parametrize("strategy", ["standard", "innermost", "lazy"])
def test_first_order_curry(strategy):
    system = nrw.parse("final xs | ys ++ [y] =:= xs = y where ys, y free", "curry")
    assert answers(system, "final [True, False]", strategy=strategy) == ["False"]
    assert answers(system, "not x =:= True where x free", strategy=strategy) == ["{x=False} True"]
    with pytest.raises(NrwError, match="arithmetic"):
        answers(system, "length [] + 1", strategy=strategy)


def test_narrowing_a_term():
    def narrowed(term, steps, **options):
        return [str(answer) for answer in nrw.narrow(PEANO, term, steps, **options)]

    assert narrowed("add(X, zero)", 0) == ["{X=_1} add(_1, zero)"]
    assert narrowed("add(X, zero)", 2) == [
        "{X=zero} zero",
        "{X=suc(zero)} suc(zero)",
        "{X=suc(suc(_1))} suc(suc(add(_1, zero)))",
    ]
    assert narrowed("first(zero, pred(X))", 1, strategy="innermost") == [
        "{X=suc(_1)} first(zero, _1)"
    ]
    run = nrw.narrow(PEANO, "add(X, zero)", 2)
    for answer in (found := list(run)):
        nrw.check_derivation(answer.derivation, answer.bindings)
    assert run.tree().answers == found
    assert not run.summary.complete


@pytest.mark.parametrize("strategy", ["standard", "outermost", "lazy", "needed"])
def test_a_condition_takes_an_endless_list_apart(strategy):
    system = conditional(
        "from(N) --> cons(N, from(suc(N)))",
        "second --> Y if from(zero) ->* cons(X, XS) and XS ->* cons(Y, YS)",
    )
    run = nrw.solve(system, "second =:= R", strategy=strategy, trace=True, max_steps=100)
    [answer] = run
    assert (str(answer), run.status) == ("R = suc(zero)", "exhausted")
    nrw.check_derivation(answer.derivation, answer.bindings)


def test_a_condition_binds_an_unknown_of_the_goal_only_to_a_normal_form():
    system = conditional("g --> g", "g --> a", "f(Y) --> true if g ->* Y")
    assert [str(a) for a in nrw.solve(system, "f(Y) =:= true", max_answers=1)] == ["Y = a"]
