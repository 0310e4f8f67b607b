import gc
import json
import signal
import subprocess
import sys
import time
from itertools import count
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from unification import var

import nrw
from nrw import limits, relations
from nrw.engines import machine
from nrw.engines.streams.disequality import residual
from nrw.languages.prolog.builtins.arithmetic import evaluate
from nrw.limits import Budget, LimitReached, fewer_collections
from nrw.rules.control import as_body
from nrw.terms import App, Lit, Var, canonical, fresh, match, size, subterms, variables
from nrw.ui.cli import cli

SYSTEM = nrw.parse("loop --> loop")
CALLS = [
    lambda **limit: nrw.solve(SYSTEM, "loop =:= X", **limit),
    lambda **limit: nrw.reduce(SYSTEM, "loop", **limit),
    lambda **limit: nrw.narrowing_tree(SYSTEM, "loop =:= X", **limit),
    lambda **limit: nrw.check(SYSTEM, **limit),
    lambda **limit: nrw.compare(SYSTEM, "loop =:= X", **limit),
]


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("max_steps", -1),
        ("max_steps", 2.5),
        ("timeout", "1"),
        ("timeout", float("nan")),
        ("max_memory", "1G"),
    ],
)
def test_a_limit_that_could_never_be_reached_is_refused(call, name, value):
    with pytest.raises(nrw.NrwError, match=name):
        call(**{name: value})


def test_the_collector_is_restored_whichever_run_ends_first():
    usual, one, other = gc.get_threshold(), fewer_collections, fewer_collections
    one.__enter__()
    other.__enter__()
    one.__exit__(None, None, None)
    assert gc.get_threshold() != usual
    other.__exit__(None, None, None)
    assert gc.get_threshold() == usual


ENGINES = ["relational", *([] if machine.why_unavailable() else ["machine"])]
DOUBLING = {
    "kites": (
        "dup(zero, T) --> T  dup(suc(N), T) --> dup(N, pair(T, T))",
        f"dup({'suc(' * 24}zero{')' * 24}, a) =:= X",
    ),
    "prolog": (
        "dup(0, T, T). dup(N, T, R) :- N > 0, M is N - 1, dup(M, T - T, R).",
        "dup(24, a, X)",
    ),
    "curry": (
        "data T = A | P T T\ndup n t = if n == 0 then t else dup (n - 1) (P t t)",
        "dup 24 A",
    ),
}
MEGABYTE = 1 << 20


def command(*args, rules):
    done = CliRunner().invoke(cli, [args[0], "-", *args[1:]], input=rules)
    return done.exit_code, done.stdout


@pytest.fixture
def ticking(monkeypatch):
    """A clock that gains a millisecond whenever it is read, so that only polling ends a run."""
    ticks = count()
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: next(ticks) / 1000))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("format", DOUBLING)
def test_an_answer_that_takes_too_long_to_print_is_left_out(format, engine, ticking, monkeypatch):
    monkeypatch.setattr(limits, "STRIDE", 8)
    rules, goal = DOUBLING[format]
    options = ["--format", format, "--engine", engine, "--timeout", "3", "--json", "--distinct"]
    status, text = command("solve", goal, *options, rules=rules)
    summary = json.loads(text)
    assert (status, summary["status"], summary["answers"]) == (3, "timeout", 0)
    assert summary["steps"] >= 25
    assert not summary["complete"]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_normal_form_that_is_too_large_to_print_ends_at_the_memory_limit(engine, process):
    rules, goal = DOUBLING["kites"]
    options = ["--engine", engine, "--max-memory", "3M", "--json"]
    status, text = command("reduce", goal.removesuffix(" =:= X"), *options, rules=rules)
    assert (status, json.loads(text)["status"]) == (3, "memory-limit")


def test_narrowing_a_term_keeps_to_the_limits_while_it_prints(process):
    rules, goal = DOUBLING["kites"]
    options = ["--steps", "30", "--max-memory", "3M", "--json"]
    status, text = command("narrow", goal.removesuffix(" =:= X"), *options, rules=rules)
    assert (status, json.loads(text)["status"]) == (3, "memory-limit")


def test_the_prompt_goes_on_after_an_answer_that_is_too_large(tmp_path, process):
    rules, goal = DOUBLING["kites"]
    (tmp_path / "dup.trs").write_text(rules)
    args = ["repl", str(tmp_path / "dup.trs"), "--max-memory", "3M"]
    text = CliRunner().invoke(cli, args, input=f"{goal}\ndup(zero, a) =:= X\n").stdout
    assert "No answer in 25 steps" in text
    assert text.index("stopped at the memory limit") < text.index("X = a")


def nested(name, term):
    for _ in range(14):
        term = App(name, (term, term))
    return term


def long_list(length):
    term = Var("Rest")
    for _ in range(length):
        term = App("cons", (App("a"), term))
    return term


@pytest.mark.parametrize(
    "work",
    [
        str,
        hash,
        size,
        variables,
        canonical,
        lambda term: term == long_list(2 * limits.STRIDE),
        lambda term: list(subterms(term)),
        lambda term: match(term, term),
        lambda _: evaluate(nested("+", Lit(1))),
        lambda _: as_body(nested(",", App("true"))),
        lambda _: residual([(fresh(), fresh()) for _ in range(100)], []),
    ],
)
def test_long_work_on_terms_ends_with_the_budget_in_force_and_only_then(work):
    budget = Budget()
    budget.interrupt()
    with pytest.raises(LimitReached), budget:
        work(long_list(2 * limits.STRIDE))
    work(long_list(2 * limits.STRIDE))


@pytest.mark.parametrize("engine", ENGINES)
def test_pairwise_disequalities_are_all_reported(engine):
    program = nrw.parse("apart([]). apart([X|Xs]) :- maplist(dif(X), Xs), apart(Xs).", "prolog")
    [answer] = nrw.solve(program, "length(L, 60), apart(L), apart(L)", engine=engine)
    assert len(answer.constraints) == 60 * 59 // 2


@pytest.fixture
def process(monkeypatch):
    """Its `bytes` are what the process seems to hold. Every check looks at them."""
    held = SimpleNamespace(bytes=100 * MEGABYTE)
    monkeypatch.setattr(limits, "resident_bytes", lambda: held.bytes)
    monkeypatch.setattr(limits, "_SECONDS_BETWEEN_REPORTS", -1)
    return held


NUMBERS = nrw.parse("nat(zero) --> true  nat(suc(X)) --> nat(X)")


def numbers(kind, **limit):
    if kind == "kanren":
        x = var()
        return relations.run(None, x, relations.solveo(NUMBERS, "nat(X) =:= true", X=x), **limit)
    if kind == "ticks":
        return filter(None, nrw.solve(NUMBERS, "nat(X) =:= true", **limit).ticks())
    return nrw.solve(NUMBERS, "nat(X) =:= true", engine=kind, **limit)


@pytest.mark.parametrize("kind", [*ENGINES, "ticks", "kanren"])
def test_memory_that_the_caller_takes_between_answers_does_not_count(kind, process):
    answers = numbers(kind, max_memory=10 * MEGABYTE)
    for _ in range(5):
        process.bytes += 5000 * MEGABYTE
        assert next(answers, None) is not None


def test_interleaved_runs_count_only_their_own_memory(process):
    def take_more(_):
        process.bytes += MEGABYTE

    frugal = numbers("relational", max_memory=10 * MEGABYTE)
    greedy = numbers("relational", max_memory=100 * MEGABYTE, on_progress=take_more)
    assert len(list(zip(frugal, greedy, range(1000), strict=False))) > 2
    assert (frugal.status, greedy.status) == ("running", "memory-limit")


def test_memory_that_the_caller_frees_is_the_runs_again(process):
    budget = Budget(max_memory=10 * MEGABYTE)
    for _ in range(5):
        with budget:
            process.bytes += 8 * MEGABYTE
            budget.check()
        process.bytes -= 8 * MEGABYTE
    with pytest.raises(LimitReached), budget:
        process.bytes += 11 * MEGABYTE
        budget.check()


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
@pytest.mark.parametrize("flags", [["-E"], ["-u"]], ids=["buffered", "unbuffered"])
def test_ctrl_c_leaves_no_line_half_written(flags, tmp_path):
    (tmp_path / "dup.trs").write_text(DOUBLING["kites"][0])
    goal = f"dup({'suc(' * 15}zero{')' * 15}, a) =:= X"
    args = [sys.executable, *flags, "-m", "nrw", "solve", tmp_path / "dup.trs", goal, "--json"]
    with subprocess.Popen(args, stdout=subprocess.PIPE, bufsize=0) as child:
        start = child.stdout.read(1)  # The line is longer than the pipe, so the child now waits.
        child.send_signal(signal.SIGINT)
        time.sleep(0.6)  # Beyond the patience after which other work is aborted.
        answer, summary = map(json.loads, (start + child.stdout.readall()).splitlines())
    assert answer["bindings"]["X"].count("pair") == 2**15 - 1
    assert (summary["status"], summary["answers"]) == ("interrupted", 1)
