"""A fault in nrw itself is one line and status 2, and ends neither the prompt nor the lab."""

from importlib import import_module

import pytest
from click.testing import CliRunner

from nrw.ui.cli import COMMANDS, cli, main
from nrw.ui.lab import inspection, worker
from nrw.ui.lab.files import folder_for
from support.lab import PEANO, Client, serving

ARGUMENTS = {"solve": ["f", "g"], "narrow": ["f", "t"], "convert": ["f", "--to", "ari"]}


def fault(*_, **__):
    raise ValueError("two\nlines")


def is_one_line(text):
    return len(text.splitlines()) == 1 and "internal error" in text and "two lines" in text


@pytest.mark.parametrize("name", COMMANDS)
def test_in_a_command(name, monkeypatch):
    monkeypatch.setattr(import_module(f"nrw.ui.commands.{name}").command, "callback", fault)
    arguments = ARGUMENTS.get(name, [] if name in ("list", "lab") else ["f"])
    done = CliRunner().invoke(cli, [name, *arguments])
    assert done.exit_code == 2
    assert is_one_line(done.stderr)


def test_outside_any_command(monkeypatch, capsys):
    monkeypatch.setattr(cli, "list_commands", fault)
    monkeypatch.setattr("sys.set_int_max_str_digits", lambda _: None)
    monkeypatch.setattr("nrw.ui.cli.resident_bytes", lambda: 0)
    with pytest.raises(SystemExit) as ending:
        main(["--help"])
    assert ending.value.code == 2
    assert is_one_line(capsys.readouterr().err)


def test_at_the_prompt(monkeypatch, tmp_path):
    monkeypatch.setattr("nrw.ui.repl.running.plan_reduction", fault)
    (tmp_path / "a.trs").write_text(PEANO)
    lines = ":reduce zero\nadd(zero, zero) =:= X\n"
    done = CliRunner().invoke(cli, ["repl", str(tmp_path / "a.trs")], input=lines)
    assert done.exit_code == 2
    assert is_one_line(done.stderr)
    assert "X = zero" in done.stdout


def test_in_a_worker_of_the_lab(monkeypatch, tmp_path):
    monkeypatch.setattr(inspection, "read", fault)
    reply = worker.answer(worker.Desk(folder_for(tmp_path, None), 1 << 28), "read", {})
    assert is_one_line(reply["error"]["message"])


def test_in_the_server_of_the_lab(monkeypatch, tmp_path):
    with serving(tmp_path) as server:
        monkeypatch.setattr(server.workers, "stop", fault)
        status, reply = Client(server).call("stop", page="a", pane="b")
        assert status == 500
        assert is_one_line(reply["error"]["message"])
        assert Client(server).call("leave", page="a") == (200, {})


def test_in_the_process_of_a_comparison(tmp_path):
    (tmp_path / "a.trs").write_text(PEANO)
    (tmp_path / "breaks.py").write_text(
        "import nrw.study.comparison\n"
        "from nrw_strategies.search.dfs import dfs\n"
        "def search(root):\n"
        "    nrw.study.comparison.classify = None\n"
        "    return dfs(root)\n"
    )
    options = ["--strategy", "needed", "--search", f"{tmp_path / 'breaks.py'}:search"]
    done = CliRunner().invoke(cli, ["compare", str(tmp_path / "a.trs"), "X =:= zero", *options])
    assert done.exit_code == 2
    [line] = done.stderr.splitlines()
    assert "internal error" in line
