import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nrw
from nrw.engines.resolution import proving
from nrw.plugin import Resolution
from nrw.terms import App, unification
from support.prolog import (
    answers,
    both_engines,
    disagreements,
    needs_machine,
    needs_swipl,
    random_body,
)
from support.tally import at_least, tally

ANCESTORS = """
parent(ann, bob). parent(bob, cid).
ancestor(X, Z) :- ancestor(X, Y), parent(Y, Z).
ancestor(X, Y) :- parent(X, Y).
spin :- spin.
"""


def random_program(seed, control=False):
    """Each recursive call takes one `s` off the first argument, so every goal ends."""
    rng = random.Random(seed)

    def term(depth=2):
        if depth == 0 or rng.random() < 0.75:
            return rng.choice(["X", "Y", "Z", "X", "Y", "W", "_", "a", "b", "[]"])
        return rng.choice(["f({})", "[{}|{}]", "g({},{})"]).format(term(depth - 1), term(depth - 1))

    def goal(calls, depth=1):
        shapes = ["({} ; {})"]
        if control:
            shapes += ["({} -> {} ; {})", "({} *-> {} ; {})", "\\+ {}", "({}, !)", "call(({}, !))"]
            shapes += ["findall(X, {}, W)", "catch(({} ; throw(t(Y))), t(Z), {})"]
        if depth and rng.random() < (0.5 if control else 0.15):
            return rng.choice(shapes).format(*(goal(calls, depth - 1) for _ in range(3)))
        if calls and rng.random() < 0.7:
            return f"{rng.choice('pq')}{seed}(N, {term()}, {term()})"
        return f"{term()} = {term()}"

    def clause(name, calls):
        body = ", ".join(goal(calls) for _ in range(rng.randint(calls, 2))) or "true"
        first = "s(N)" if calls else rng.choice(["0", "_"])
        return f"{name}{seed}({first}, {term()}, {term()}) :- {body}.\n"

    kinds = [rng.sample([False, False, True, True], 4) for _ in "pq"]
    return "".join(clause(n, calls) for n, each in zip("pq", kinds, strict=True) for calls in each)


def random_goals(seed):
    return [f"p{seed}(s(s(0)), A, B)", f"q{seed}(s(0), A, A)", f"p{seed}(s(0), f(A), [B|A])"]


@needs_swipl
@both_engines
@pytest.mark.parametrize("control", [False, True], ids=["pure", "control"])
def test_random_programs_agree_with_swipl_in_order(control, engine):
    seeds = range(40)
    program = "".join(random_program(seed, control) for seed in seeds)
    assert disagreements(program, [g for s in seeds for g in random_goals(s)], engine) == []


@both_engines
@pytest.mark.parametrize("search", ["fair", "bfs", "iddfs"])
def test_every_search_finds_the_same_answers(search, engine):
    found = 0
    for seed in range(15):
        program, goal = random_program(seed), f"p{seed}(s(0), A, B)"
        expected = Counter(answers(program, goal, search="dfs", engine="relational"))
        assert Counter(answers(program, goal, search=search, engine=engine)) == expected
        found += expected.total()
    assert found > 20


@both_engines
@pytest.mark.parametrize(
    "goal",
    [
        "ancestor(ann, X), X = bob",
        "spin ; X = bob",
        "\\+ spin ; X = bob",
        "findall(_, spin, _) ; X = bob",
        "(true -> (spin ; X = bob))",
        "between(1, inf, _), fail ; X = bob",
    ],
)
def test_fair_search_answers_where_prolog_loops(goal, engine):
    assert answers(ANCESTORS, goal, max_answers=1, max_steps=10**6, engine=engine) == ["X = bob"]
    assert answers(ANCESTORS, goal, search="dfs", max_steps=300, engine=engine) == []


@both_engines
def test_what_follows_a_soft_cut_is_searched_fairly(engine):
    goal = "member(X, [ann, bob]) *-> (X = ann, spin ; X = bob)"
    found = answers(ANCESTORS, goal, max_answers=1, max_steps=1000, engine=engine)
    assert found == ["X = bob"]


@both_engines
@pytest.mark.parametrize(
    "goal",
    [
        "wrap(X, X)",
        "same(X, f(X))",
        "pass(X, X)",
        "twice",
        "aliased",
        "branches",
        "embedded",
    ],
)
def test_the_occurs_check_is_made_where_it_matters(goal, engine):
    program = """
        same(X, X).
        wrap(X, f(X)).
        pass(X, Y) :- wrap(X, Y).
        twice :- wrap(X, X).
        aliased :- same(X, Y), pass(X, Y).
        branches :- ( fail ; X = g(Y) ), wrap(X, Y).
        embedded :- inside(X, Y), Y = X.
        inside([Y], Y).
    """
    assert answers(program, goal, engine=engine) == []


@both_engines
def test_both_engines_count_a_step_for_each_clause_applied(engine):
    run = nrw.solve(nrw.parse(ANCESTORS, "prolog"), "parent(X, Y), parent(Y, Z)", engine=engine)
    assert (len(list(run)), run.summary.steps) == (1, 3)


@both_engines
def test_deep_recursion_through_every_construct(engine):
    program = "d(0). d(N) :- N > 0, M is N - 1, findall(x, catch(\\+ \\+ d(M), _, fail), [x])."
    assert answers(program, "d(2000)", engine=engine) == ["yes"]


@both_engines
def test_an_answer_reads_back_as_a_goal(engine):
    system = nrw.parse(":- op(700, xfx, likes).", "prolog")
    goal = "X = (1,2), Y = (a likes b), Z = (+), U = (\\+a), V = [-], W = 1-2, T = (a:-b)"
    (answer,) = nrw.solve(system, goal, engine=engine)
    assert str(answer) == goal
    assert answer.as_json()["bindings"]["X"] == "1,2"


def counted(monkeypatch, module, name):
    calls, original = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *args: calls.append(args) or original(*args))
    return calls


def test_a_look_up_by_first_argument_does_not_scan(monkeypatch):
    tried = counted(monkeypatch, proving, "unify_head")
    table = "".join(f"row({n}, r{n}).\n" for n in range(3000)) + "row(_, any)."
    assert answers(table, "row(2500, R)", engine="relational") == ["R = r2500", "R = any"]
    assert len(tried) == 2


def test_a_growing_term_with_unknowns_is_not_checked_again_and_again(monkeypatch):
    checks = counted(monkeypatch, unification, "_variables_in")
    program = """
        grow(0, _).
        grow(N, T) :- N > 0, step(T, U), V = g(U), M is N - 1, grow(M, V).
        step(T, U) :- wrap(T, U).
        wrap(T, f(T, _)).
    """
    assert answers(program, "grow(500, _)", engine="relational") == ["yes"]
    assert checks == []


def fewest_unknowns(system, literals):
    return min(range(len(literals)), key=lambda n: not any(a.ground for a in literals[n].args))


def test_another_choice_of_literal():
    options = {"strategy": Resolution(fewest_unknowns), "search": "dfs", "max_steps": 100}
    system = nrw.parse(ANCESTORS, "prolog")
    run = nrw.solve(system, "spin, (parent(cid, X) ; member(X, []))", **options)
    assert (list(run), run.summary.status) == ([], "step-limit")
    run = nrw.solve(system, "spin, parent(cid, X)", **options)
    assert (list(run), run.summary.status) == ([], "exhausted")
    run = nrw.solve(system, "parent(X, Y), parent(Y, cid), X \\= bob", **options)
    assert [answer["X"] for answer in run] == [App("ann")]
    with pytest.raises(nrw.NrwError, match="leftmost literal"):
        list(nrw.solve(system, "parent(X, Y), !", **options))
    with pytest.raises(nrw.NrwError, match="chose literal 7"):
        list(nrw.solve(system, "spin", strategy=Resolution(lambda *_: 7)))


def wide_program(seed):
    """Many arguments, passed on in another order, among arithmetic, tests and disequalities."""
    rng = random.Random(seed)
    arities = [rng.randint(1, 8) for _ in range(3)]

    def term():
        return rng.choice([*"ABCDEFGABCDEFG", "_", "_", "1", "2", "f(A)", "[B|C]"])

    def literal(level):
        return f"p{level}({', '.join(term() for _ in range(arities[level]))})"

    def extra():
        shapes = ["dif({}, {})", "{} = {}", "(integer({0}) -> {1} is {0} * 2 ; true)", "true"]
        shapes += ["(var({}) ; {} = 1)", "copy_term({}, {})", "\\+ {} == {}", "f(1) =.. [_, {}]"]
        return rng.choice(shapes).format(term(), term())

    rules = [f"{literal(0)}." for _ in range(3)]
    for level in (1, 1, 2, 2):
        body = [extra(), literal(level - 1), extra()][rng.randint(0, 1) : rng.randint(2, 3)]
        rules.append(f"{literal(level)} :- {', '.join(body)}.")
    return "\n".join(rules), literal(2)


@needs_machine
def test_the_engines_agree_on_wide_clauses():
    found = 0
    for program, goal in map(wide_program, range(60)):
        expected = answers(program, goal, search="dfs", engine="relational")
        assert answers(program, goal, search="dfs", engine="machine") == expected, (program, goal)
        found += len(expected)
    assert found > 100


def recursive_program(rng):
    """`p` and `q` walk down a list, and call each other on its tail."""
    literals = ["d({})", "d({})", "d({})", "{} = {}", "dif({}, {})", "dif({}, {})", "{} \\== {}"]
    if rng.random() < 0.5:
        literals += ["!", "!", "G = !, G", "G = (d({}), !), call((G ; d({})))"]
    operands = ["X", "Y", "X", "Y", "Z", "H", "a", "f(Z)"]
    rules = ["d(a). d(b). d(f(_))."]
    for name in "pq":
        rules.append(f"{name}([], X, Y) :- {random_body(rng, literals, operands, 2)}.")
        for _ in range(rng.randint(1, 2)):
            calls = ["p(T, {}, {})", "q(T, {}, {})", "call(q(T), {}, {})"] * 2
            body = random_body(rng, literals + calls, operands, rng.randint(2, 4))
            rules.append(f"{name}([H | T], X, Y) :- {body}.")
    return "\n".join(rules)


@needs_machine
@at_least(long_and_answered=45, constrained=12, with_cuts=18, fair=25)
@settings(max_examples=2 * settings().max_examples)
@given(st.randoms(use_true_random=True))
def test_the_engines_agree_on_recursion_and_control(rng):
    program = recursive_program(rng)
    system, goal = nrw.parse(program, "prolog"), "p([a, H], X, Y)"
    run = nrw.solve(system, goal, engine="relational", search="dfs", max_steps=500)
    expected = list(run)
    if run.status != "exhausted":
        return
    assert list(nrw.solve(system, goal, engine="machine", search="dfs")) == expected, program
    assert list(nrw.solve(system, goal, trace=True, search="dfs")) == expected, program
    for engine in ("relational", "machine") if "!" not in program else ():
        assert Counter(nrw.solve(system, goal, engine=engine, search="fair")) == Counter(expected)
    if expected and run.summary.steps >= 5:
        tally(long_and_answered=True, with_cuts="!" in program, fair="!" not in program)
        tally(constrained=any(answer.constraints for answer in expected))


@at_least(long_and_answered=25)
@given(st.randoms(use_true_random=True))
def test_no_choice_of_literal_changes_the_answers_of_a_pure_program(rng):
    literals = ["d({})", "d({})", "{} = {}", "dif({}, {})", "(d({}) ; {} = {})"]
    operands = ["X", "Y", "Z", "a", "f(Z)"]

    def body(*calls):
        chosen = rng.choices([*literals, *calls], k=3)
        return ", ".join(each.format(*rng.choices(operands, k=3)) for each in chosen)

    clauses = [f"q(X, Y) :- {body()}.", f"p(X, Y) :- q(X, Z), {body('q({}, {})')}."] * 2
    system = nrw.parse("d(a). d(b). d(f(_)). " + " ".join(sorted(clauses)), "prolog")
    anywhere = Resolution(lambda system, literals: rng.randrange(len(literals)))
    run = nrw.solve(system, "p(X, Y)", strategy=anywhere)
    expected = Counter(nrw.solve(system, "p(X, Y)"))
    assert Counter(run) == expected
    tally(long_and_answered=expected and run.summary.steps >= 5)
