import csv
import io
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from nrw.errors import NrwError
from nrw.languages.loading import parse
from nrw.running import solving
from nrw.study import pages
from nrw.study.comparison import compare
from nrw.study.coverage import missed_solutions
from nrw.study.records import Comparison
from nrw.study.totals import batch_text, csv_text
from nrw.terms import App
from support.study import ADD, OUTERMOST, plugins_in

QUICK = {"max_steps": 60, "timeout": 30, "candidates": 100}
ZEROS = {"I": "zero", "J": "zero", "K": "zero"}


def rows(text, goal, format="kites", **options):
    comparison = compare(parse(text, format), goal, **QUICK | options)
    return {(row.strategy, row.search): row for row in comparison.rows}


def test_outermost_loses_the_solution_and_the_others_do_not():
    found = rows(OUTERMOST, "f(f(I, J), K) = zero")
    assert len(found) >= 32
    for (strategy, _), row in found.items():
        loses = strategy.endswith("outermost")
        assert (row.missed, row.miss) == (([ZEROS], "for-good") if loses else ([], None))
        assert row.wrong == []


def test_a_miss_for_lack_of_budget():
    row = rows(ADD, "add(X, zero) =:= X", strategies=["needed"], max_steps=3)["needed", "fair"]
    assert row.miss == "budget"
    assert row.covered + len(row.missed) == row.solutions > row.covered > 0
    assert row.curve[-1][1] == row.covered
    assert row.curve[0][0] == row.first_answer


def test_a_loss_for_good_is_seen_in_an_endless_search():
    rules = "f(zero, zero) --> zero  f(suc(X), Y) --> f(X, Y)  id(X) --> X"
    row = rows(rules, "f(X, id(X)) = zero", strategies=["outermost"])["outermost", "fair"]
    assert (row.status, row.miss, row.missed[0]) == ("step-limit", "for-good", {"X": "zero"})


@pytest.mark.parametrize(
    ("format", "text", "goal", "strategy", "solution"),
    [
        ("kites", "p(a) --> p(a)  p(b) --> true", "p(X) =:= true", "needed", {"X": "b"}),
        ("prolog", "p(a) :- p(a). p(b).", "p(X)", "resolution", {"X": "b"}),
        (
            "curry",
            "data T = A | B\np A = p A\np B = True",
            "p x where x free",
            "needed",
            {"x": "B"},
        ),
    ],
)
def test_depth_first_search_starves(format, text, goal, strategy, solution):
    found = rows(text, goal, format, strategies=[strategy], max_steps=1000)
    assert found[strategy, "dfs"].missed == [solution]
    assert found[strategy, "dfs"].miss == "for-good"
    assert [found[strategy, search].missed for search in ("fair", "bfs", "iddfs")] == [[], [], []]


def test_a_long_branch_is_not_taken_for_an_endless_one():
    rules = (
        "p(a) --> down(" + "s(" * 100 + "z" + ")" * 101 + " p(b) --> true down(s(X)) --> down(X)"
    )
    row = rows(rules, "p(X) =:= true", strategies=["needed"], searches=["dfs"])["needed", "dfs"]
    assert row.miss == "unknown"


def test_each_run_is_judged_by_its_own_meaning():
    found = rows("coin --> h  coin --> t  both(X) --> pair(X, X)", "both(coin) =:= P")
    shared, plain = found["weakly-needed", "fair"], found["standard", "fair"]
    assert (shared.solutions, shared.covered, shared.meaning) == (2, 2, "call-time choice")
    assert (plain.solutions, plain.covered, plain.meaning) == (4, 4, "plain rewriting")
    assert found["innermost", "fair"].missed_for_good == 2


def test_repeats_and_instances_are_counted():
    rules = "f(X) --> t  f(a) --> t  f(a) --> t"
    row = rows(rules, "f(X) =:= t", strategies=["standard"])["standard", "fair"]
    assert (row.answers, row.repeated, row.subsumed) == (3, 1, 1)


def test_a_disequality_limits_what_an_answer_covers():
    found = rows("q(a). q(b). p(X) :- dif(X, a).", "p(X) ; q(X), fail", "prolog")
    row = found["resolution", "fair"]
    assert (row.solutions, row.missed, row.wrong) == (1, [], [])


def test_a_solution_beyond_the_survey_is_confirmed_from_the_answers():
    goal = "f(g(X), Y) =:= " + "s(" * 30 + "z" + ")" * 30
    found = rows("f(a, Y) --> Y  f(X, b) --> b  g(b) --> a", goal, searches=["fair"])
    assert (found["standard", "fair"].covered, found["outermost", "fair"].missed_for_good) == (1, 1)


def test_a_faulty_engine_is_exposed(monkeypatch):
    honest = solving.answer_in

    def lying(*args):
        return replace(honest(*args), bindings={"X": App("zero")})

    monkeypatch.setattr(solving, "answer_in", lying)
    comparison = compare(parse(ADD), "add(X, zero) =:= suc(zero)", strategies=["needed"], **QUICK)
    for row in comparison.rows:
        assert row.wrong == [{"answer": {"X": "zero"}, "instance": {"X": "zero"}}]
        assert row.is_falsely_complete
    assert "WRONG" in str(comparison)
    assert "FALSELY COMPLETE" in batch_text([comparison])


def test_plug_ins_join_the_others_and_their_errors_are_rows(tmp_path):
    plugin = plugins_in(tmp_path)
    wanted = [plugin("forgetful"), plugin("raises")]
    found = rows(ADD, "add(X, Y) =:= suc(zero)", strategies=wanted, searches=["fair"])
    assert found["needed", "fair"].complete
    assert found[wanted[0], "fair"].miss == "for-good"
    assert found[wanted[1], "fair"].status == "error"
    assert "no idea" in found[wanted[1], "fair"].reason


def test_what_does_not_apply_is_named_and_alone_it_is_an_error():
    system, goal = parse("f(X, X) --> a"), "f(X, a) = a"
    assert "needed" in compare(system, goal, searches=["fair"], **QUICK).skipped
    with pytest.raises(NrwError, match="needed does not apply"):
        compare(system, goal, strategies=["needed"])


def test_the_oracle_does_not_repeat_a_programs_output(capsys):
    found = rows("p(a) :- write(hello). p(b).", "p(X)", "prolog")
    assert found["resolution", "dfs"].covered == 2
    assert capsys.readouterr().out == "hello"


def test_what_each_of_two_runs_missed():
    system = parse(OUTERMOST)
    runs = [
        solving.solve(system, "f(f(I, J), K) = zero", strategy=s) for s in ("outermost", "lazy")
    ]
    judged = missed_solutions(runs[0].query, [(run.plan.shares, list(run)) for run in runs], 30)
    assert [missed for missed, _ in judged] == [[ZEROS], []]


@pytest.fixture(scope="module")
def comparison():
    return compare(parse(OUTERMOST), "f(f(I, J), K) = zero", searches=["fair", "dfs"], **QUICK)


def test_a_comparison_survives_json(comparison):
    assert Comparison.from_json(comparison.as_json()) == comparison


@pytest.mark.parametrize("text", ["=1+1", "+(x, y) = 0", "-x", "@a", " =a", "\t=a"])
def test_csv_holds_no_formula(comparison, text):
    written = csv_text([replace(comparison, problem=text, goal=text)])
    read = list(csv.DictReader(io.StringIO(written)))
    assert len(read) == len(comparison.rows)
    assert {(row["problem"], row["goal"]) for row in read} == {(f"'{text}", f"'{text}")}


@pytest.mark.parametrize("copies", [1, 2])
def test_html_is_self_contained_and_keeps_text_as_text(comparison, copies):
    text = '"><script src="x">alert(1)</script>'
    odd = replace(
        comparison.rows[0], strategy=text, search=text, missed=[{text: text}], miss="budget"
    )
    marked = replace(
        comparison, problem=text, goal=text, rows=[*comparison.rows, odd], skipped={text: text}
    )
    tags = []

    class Reader(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)
            assert not {"src", "href"} & dict(attributes).keys()

    Reader().feed(pages.page([marked] * copies))
    assert "script" not in tags
    assert tags.count("circle") == copies * len(marked.rows)


def test_a_witness_has_the_brackets_of_an_answer():
    system = parse("p(X) :- p(X).  p((a, b)).", "prolog")
    comparison = compare(system, "p(X)", searches=["dfs"])
    assert "{X = (a,b)}" in str(comparison)
