import json
import os
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

from nrw.errors import Place
from nrw.ui import output
from nrw.ui.cli import COMMANDS, cli

NRW = [sys.executable, "-m", "nrw"]
RULES = """
    add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))
    loop --> loop  pick --> café  pick --> loop
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "r.trs").write_text(RULES, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def nrw(*args, input=None):
    return CliRunner().invoke(cli, args, input=input, catch_exceptions=False)


def test_answers_then_the_verdict():
    lines = nrw("solve", "r.trs", "add(X, Y) =:= suc(zero)").stdout.splitlines()
    assert lines[:2] == ["X = zero, Y = suc(zero)", "X = suc(zero), Y = zero"]
    assert lines[-1].startswith("These are all the solutions: needed narrowing")


def test_json_is_one_object_a_line():
    done = nrw("solve", "-", "add(zero, X) =:= Y", "--json", input=RULES)
    answer, summary = map(json.loads, done.stdout.splitlines())
    assert answer == {"bindings": {"X": "_1", "Y": "_1"}}
    expected = {"status": "exhausted", "complete": True, "answers": 1, "steps": 1, "suspended": 0}
    assert expected.items() <= summary.items()


@pytest.mark.parametrize(
    ("args", "status"),
    [
        (["pick =:= R", "--max-steps", "100"], 0),
        (["add(X, X) =:= suc(zero)"], 1),
        (["add(X) =:= zero"], 2),
        (["X =:= zero", "--max-memory", "lots"], 2),
        (["X =:= zero", "--max-memory", "1.5GiB", "--timeout", "2s"], 0),
        (["X =:= zero", "--timeout", "nan"], 2),
        (["X =:= zero", "--jsn"], 2),
        (["loop =:= R", "--max-steps", "100"], 3),
    ],
)
def test_exit_status(args, status):
    assert nrw("solve", "r.trs", *args).exit_code == status


def test_an_error_shows_its_line_with_a_caret(folder):
    (folder / "bad.trs").write_text("a --> b\nf(a)) --> b\n")
    done = nrw("solve", "bad.trs", "a =:= R")
    heading, line, caret = done.stderr.splitlines()
    assert heading.startswith("bad.trs:2:5: error: ")
    assert (line, caret, done.stdout) == ("    f(a)) --> b", "        ^", "")


def test_a_long_line_is_shown_round_the_place_without_control_characters():
    place = Place("f", 1, 5003, "x" * 5000 + "\t\x1b!" + "y" * 5000)
    _, line, caret = output.located("error", "no", place).splitlines()
    assert len(line) < 120
    assert line[caret.index("^") - 2 :].startswith(" ?!y")


def test_warnings_about_the_goal_go_to_standard_error():
    done = nrw("solve", "r.trs", "ad(zero, zero) =:= R", "--json")
    assert "warning" in done.stderr
    assert "warning" not in done.stdout


def test_a_goal_may_start_with_a_dash(folder):
    (folder / "w.trs").write_text("(VAR x) (RULES -(x, 0) -> x)")
    done = nrw("solve", "-n", "1", "w.trs", "-(y, 0) = 0", "--timeout", "9")
    assert done.stdout.startswith("y = 0\n")


def test_list_and_help_name_everything():
    rows = [json.loads(line) for line in nrw("list", "--json").stdout.splitlines()]
    assert {"needed", "fair", "parallel-outermost", "machine"} <= {row["name"] for row in rows}
    assert all(row.get("description") for row in rows if row["name"] != "machine")
    assert "iddfs" in nrw("list").stdout
    assert all(name in nrw("--help").stdout for name in COMMANDS)
    assert "did you mean solve" in nrw("slove").stderr


def test_an_ascii_locale_loses_nothing():
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [*NRW, "solve", "r.trs", "pair(café, pick) =:= R", "-n", "1", "--json"]
    printed = subprocess.check_output(command, env=ascii_only, timeout=60)
    assert json.loads(printed.splitlines()[0])["bindings"] == {"R": "pair(café, café)"}


def started(*args):
    command = [*NRW, "solve", "r.trs", *args, "--timeout", "60"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_a_closed_pipe_ends_the_run_quietly():
    with started("add(X, Y) =:= Z", "--engine", "relational") as process:
        assert process.stdout.readline().startswith("X = zero")
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == ("", 0)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_ends_with_the_summary():
    with started("pick =:= R", "--json") as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        summary = json.loads(process.stdout.read())
        assert (summary["status"], summary["answers"], process.wait(60)) == ("interrupted", 1, 0)


def test_a_terminal_shows_progress():
    pexpect = pytest.importorskip("pexpect")
    args = [*NRW[1:], "solve", "r.trs", "loop =:= R"]
    terminal = pexpect.spawn(NRW[0], args, env={**os.environ, "TERM": "xterm"}, timeout=60)
    terminal.expect(r"[\d,]+ steps, \d+ s")
    terminal.sendintr()
    terminal.expect("the search was interrupted")
    assert terminal.wait() == 3
