"""Memory, limits and fairness. Work is counted in steps and bytes, never in seconds."""

import pytest

import nrw
from nrw.engines import machine

PEANO = nrw.parse("""
    add(zero, Y) --> Y                add(suc(X), Y) --> suc(add(X, Y))
    mul(zero, Y) --> zero             mul(suc(X), Y) --> add(Y, mul(X, Y))
    ten --> suc(suc(suc(suc(suc(suc(suc(suc(suc(suc(zero))))))))))
    thousand --> mul(ten, mul(ten, ten))
    spend(zero) --> true              spend(suc(N)) --> if(true, spend(N), false)
    times(zero, N) --> true           times(suc(K), N) --> if(spend(N), times(K, N), false)
    if(true, X, Y) --> X              if(false, X, Y) --> Y
    grow(T) --> grow(left(T))         grow(T) --> grow(right(T))
    loop --> loop
    beside(X) --> grow(zero)          beside(X) --> loop          beside(X) --> X
""")
MB = 1 << 20


def run(system, goal, **options):
    found = nrw.solve(system, goal, engine="machine", **options)
    return [str(answer) for answer in found], found.summary


def test_a_hundred_million_steps_need_no_memory():
    goal = "times(mul(ten, mul(ten, thousand)), thousand) =:= R"
    answers, summary = run(PEANO, goal, max_memory=32 * MB)
    assert answers == ["R = true"]
    assert summary.steps > 10**8


def test_a_lazy_stream_is_not_kept():
    goal = "spend(mul(thousand, mul(ten, thousand))) =:= R"
    assert run(PEANO, goal, max_memory=32 * MB)[0] == ["R = true"]


def test_a_prolog_loop_needs_no_memory():
    system = nrw.parse("down(0). down(N) :- N > 0, M is N - 1, down(M).", "prolog")
    assert run(system, "member(X, [a, b]), down(5000000)", max_memory=32 * MB)[1].answers == 2


def test_a_runaway_breadth_first_search_ends_with_its_answers():
    answers, summary = run(PEANO, "beside(zero) =:= R", search="bfs", max_memory=48 * MB)
    assert (answers, summary.status, summary.complete) == (["R = zero"], "memory-limit", False)


@pytest.mark.parametrize(
    ("text", "language", "goal"),
    [
        ("f(X) --> g(f(X))  g(a) --> a", "kites", "f(a) =:= R"),
        ("p(X) :- p(f(X)), q.", "prolog", "p(a)"),
        ("p. p :- p.", "prolog", "findall(x, p, L)"),
        ("ones = let xs = 1 : xs in xs", "curry", "ones"),
        ("ones = let xs = 1 : xs in xs", "curry", "ones =:= x where x free"),
    ],
)
def test_endless_growth_meets_the_memory_limit(text, language, goal):
    assert run(nrw.parse(text, language), goal, max_memory=24 * MB)[1].status == "memory-limit"


def test_a_long_computation_moves_on_beside_an_infinite_tree():
    goal = "beside(times(ten, thousand)) =:= R"
    assert run(PEANO, goal, max_answers=1, max_steps=10**7)[0] == ["R = true"]


@pytest.mark.parametrize("search", machine.SEARCHES)
def test_the_step_limit_is_exact(search):
    assert run(PEANO, "loop =:= R", search=search, max_steps=777)[1].steps == 777


def test_an_answer_on_the_last_step_is_found():
    assert run(PEANO, "add(suc(zero), zero) =:= R", max_steps=2)[0] == ["R = suc(zero)"]


def test_breadth_first_answers_come_by_length():
    system = nrw.parse("f --> g  f --> near  g --> h  g --> middle  h --> far")
    assert run(system, "f =:= R", search="bfs")[0] == ["R = near", "R = middle", "R = far"]


@pytest.mark.parametrize("search", ["fair", "dfs"])
@pytest.mark.parametrize("shared", ["anyOf [1 .. {}] + fib 18", "(anyOf [1 .. {}], fib 18)"])
def test_a_shared_computation_is_done_once(search, shared):
    system = nrw.parse(
        "fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\n"
        f"one = {shared.format(1)}\nmany = {shared.format(50)}",
        "curry",
    )
    one, many = (run(system, goal, search=search)[1] for goal in ("one", "many"))
    assert many.answers == 50
    assert many.steps < 2 * one.steps


def test_a_stale_build_is_not_used(monkeypatch):
    monkeypatch.setattr(machine, "source_digest", lambda: -1)
    assert "other sources" in machine.why_unavailable.__wrapped__()


@pytest.mark.parametrize("strategy", ["leftmost-innermost", "needed"])
def test_reductions_in_a_row_do_not_disturb_each_other(strategy):
    def outcome(term, **limits):
        result = nrw.reduce(PEANO, term, strategy=strategy, engine="machine", **limits)
        return str(result) if result.status == "normal-form" else result.status, result.steps

    first = outcome("add(suc(zero), X)")
    assert first == ("suc(X)", 2)
    assert outcome("spend(thousand)")[0] == "true"
    assert outcome("add(suc(zero), X)", max_steps=2) == first
    assert outcome("loop", max_steps=50) == ("step-limit", 50)
    assert outcome("add(suc(zero), X)") == first
