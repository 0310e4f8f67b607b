"""Each file in strategies/ defines its strategy, and an engine stands in only as it declares."""

import shutil
import sys
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from functools import partial, wraps
from pathlib import Path

import pytest
from hypothesis import given

import nrw
from nrw.engines import machine
from nrw.engines.plugins import KINDS, function_of
from nrw.plugin import Resolution, narrowing_strategy, stand_in
from nrw.running import registry
from nrw_strategies.narrowing.resolution import resolution
from nrw_strategies.narrowing.standard import standard
from nrw_strategies.narrowing.weakly_needed import weakly_needed
from nrw_strategies.search.dfs import dfs
from support.recursive import mixed_problems
from support.tally import at_least, tally

FASTEST = "relational" if machine.why_unavailable() else "machine"
ADD = nrw.parse("add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))")
CHOICE = nrw.parse("coin --> heads  coin --> tails  both(X) --> pair(X, X)")
PATHS = nrw.parse("e(a, b). e(b, c). p(X, Z) :- e(X, Y), e(Y, Z).", "prolog")
PROBLEMS = {
    "resolution": (PATHS, "p(X, Y)"),
    "weakly-needed": (CHOICE, "both(coin) =:= P"),
}


def problem_for(name):
    return PROBLEMS.get(name, (ADD, "add(X, Y) =:= suc(zero)"))


def file_of(kind, name):
    return Path(function_of(registry.find(kind, name).value).__code__.co_filename)


def outcome(system, goal, **request):
    run = nrw.solve(system, goal, max_steps=1000, **request)
    return [str(answer) for answer in run], run.summary.steps, run.summary.engine


@contextmanager
def files_called():
    files = set()
    sys.setprofile(lambda frame, *_: files.add(Path(frame.f_code.co_filename).name))
    try:
        yield files
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize(("kind", "name"), [(k, n) for k in KINDS for n in registry.names(k)])
def test_a_copy_of_its_file_does_the_same(kind, name, tmp_path):
    copy = f"{shutil.copy(file_of(kind, name), tmp_path)}:{name.replace('-', '_')}"
    if kind == "reduction":
        one, other = (nrw.reduce(ADD, "add(suc(zero), zero)", strategy=s) for s in (name, copy))
        assert (one.term, one.steps, one.engine) == (other.term, other.steps, other.engine)
    else:
        option = "search" if kind == "search" else "strategy"
        by_name, by_path = (outcome(*problem_for(name), **{option: s}) for s in (name, copy))
        assert by_name[0] and by_name == by_path


@pytest.mark.parametrize("name", registry.names("narrowing"))
@pytest.mark.parametrize(
    "study",
    [
        lambda *problem, name: list(nrw.solve(*problem, strategy=name, trace=True)),
        lambda *problem, name: nrw.narrowing_tree(*problem, strategy=name),
        lambda *problem, name: nrw.compare(*problem, strategies=[name], searches=["dfs"]),
    ],
    ids=["trace", "tree", "compare"],
)
def test_traces_trees_and_comparisons_call_the_file(name, study):
    file = file_of("narrowing", name).name
    with files_called() as called:
        study(*problem_for(name), name=name)
    assert file in called


def test_any_strategy_may_share():
    sharing = narrowing_strategy(shares=True)(standard.steps)
    for strategy, count in (standard, 4), (sharing, 2):
        found, _, engine = outcome(CHOICE, "both(coin) =:= P", strategy=strategy, distinct=True)
        assert (len(found), engine) == (count, "relational")


def test_a_declaration_lets_the_machine_run_and_earns_no_verdict():
    @narrowing_strategy(shares=True, lazy=True, complete=weakly_needed.complete)
    @stand_in("definitional trees")
    def mine(system, term):
        return weakly_needed.steps(system, term)

    run = nrw.solve(CHOICE, "both(coin) =:= P", strategy=mine)
    assert (len(list(run)), run.summary.engine, run.summary.complete) == (2, FASTEST, False)


def test_a_declaration_belongs_to_its_function():
    last_first = replace(resolution, select=lambda system, literals: len(literals) - 1)
    assert outcome(PATHS, "p(X, Y)", strategy=last_first)[2] == "relational"
    wrapped = wraps(dfs)(lambda root: dfs(root))
    assert outcome(*problem_for(""), search=wrapped)[2] == "relational"
    assert outcome(*problem_for(""), search=stand_in("dfs")(wrapped))[2] == FASTEST
    holder = partial(dfs)
    holder.inner = dfs
    assert outcome(*problem_for(""), search=holder)[2] == "relational"
    with pytest.raises(nrw.NrwError, match="leftmost literal"):
        stand_in("leftmost")


def test_a_rule_that_declares_the_leftmost_literal_may_meet_a_cut():
    program = nrw.parse("p(X) :- q(X), !. q(a). q(b).", "prolog")
    mine = Resolution(stand_in("leftmost literal")(lambda system, literals: 0))
    for trace in False, True:
        assert outcome(program, "p(X)", strategy=mine, trace=trace)[0] == ["X = a"]


def test_no_depth_of_calls_or_of_a_left_side_overflows_the_stack():
    depth = sys.getrecursionlimit() + 50
    system = nrw.parse(f"f({'s(' * depth}z{')' * depth}) --> z  g(s(X)) --> X")
    for text, position in [("f(X)", ()), (f"{'g(' * depth}X{')' * depth}", (1,) * (depth - 1))]:
        _, term = system.notation.read_term(text, system)
        assert [step.position for step in weakly_needed(system, term)] == [position]


@at_least(long=25, several=10)
@given(mixed_problems(overlapping=True, terminating=False, extra_variables=True, finite=True))
def test_the_engines_that_follow_trees_give_what_the_plug_in_gives(problem):
    def answers(**request):
        run = nrw.solve(*problem[:2], strategy="weakly-needed", search="dfs", **request)
        return list(run), run.summary

    expected, summary = answers(trace=True, max_steps=150)
    if summary.status == "exhausted":
        for engine in {"relational", FASTEST}:
            found, ending = answers(engine=engine, max_steps=10**6)
            assert (Counter(found), ending.status) == (Counter(expected), "exhausted")
        tally(long=expected and summary.steps >= 5, several=len(expected) > 1)
