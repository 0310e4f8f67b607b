import json

import pytest
from click.testing import CliRunner

from nrw.ui.cli import cli
from support.study import OUTERMOST, plugins_in

GOAL = "f(f(I, J), K) = zero"


@pytest.fixture
def nrw(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.trs").write_text(OUTERMOST)
    return lambda *args, **options: CliRunner().invoke(cli, args, **options)


def test_the_table_names_the_witness_and_the_reports_are_written(nrw, tmp_path):
    result = nrw("compare", "f.trs", GOAL, "--search", "fair", "--csv", "r.csv", "--html", "r.html")
    assert result.exit_code == 0
    assert "missed for good {I = zero, J = zero, K = zero}" in result.stdout
    assert sorted(path.name for path in tmp_path.iterdir()) == ["f.trs", "r.csv", "r.html"]
    assert (tmp_path / "r.csv").read_text().startswith("problem,goal,strategy,")
    assert "<svg" in (tmp_path / "r.html").read_text()


def test_json_from_standard_input(nrw):
    result = nrw("compare", "-", GOAL, "--strategy", "outermost", "--json", input=OUTERMOST)
    rows = [json.loads(line) for line in result.stdout.splitlines()]
    assert {(row["search"], row["answers"], len(row["missed"])) for row in rows} == {
        (search, 0, 1) for search in ("fair", "dfs", "bfs", "iddfs")
    }


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["compare", "f.trs", "f(X"], ":1:"),
        (["compare", "g.trs", GOAL], "cannot read g.trs"),
        (["compare", "f.trs", "g.trs"], "cannot read g.trs"),
        (["compare", "f.trs", GOAL, "--strategy", "neded"], "did you mean needed"),
        (["compare", ".", "--search", "dsf"], "no search called dsf"),
        (["compare", "f.trs", GOAL, "--html", "f.trs"], "will not write"),
        (["compare", "f.trs", GOAL, "--csv", "no/r.csv"], "cannot write"),
        (["compare", "f.trs", "--results", "f.trs"], "not a results file"),
        (["falsify", "neded"], "did you mean needed"),
        (["falsify", "standard", "--engine", "machine", "--tries", "1"], "the machine cannot"),
    ],
)
def test_bad_input(nrw, tmp_path, args, message):
    result = nrw(*args)
    assert result.exit_code == 2
    assert message in result.stderr
    assert (tmp_path / "f.trs").read_text() == OUTERMOST


def test_falsify_writes_a_file_that_compare_runs(nrw, tmp_path):
    broken = plugins_in(tmp_path)("forgetful")
    result = nrw("falsify", broken, "--seed", "1", "-o", "small.trs", "--json")
    assert result.exit_code == 1
    found = json.loads(result.stdout)
    again = nrw("compare", "small.trs", "--strategy", broken, "--search", "fair", "--json")
    assert found["missed"] in json.loads(again.stdout.splitlines()[-1])["missed"]
