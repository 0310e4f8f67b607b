"""Each example's suggested goal, everywhere that a user can put it. It works, or it is refused."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import nrw
from nrw.study.comparison import compare_runs
from nrw.study.coverage import missed_solutions
from nrw.study.problems import stated_goals
from nrw.ui.cli import cli
from nrw.ui.lab import worker
from nrw.ui.lab.files import folder_for

EXAMPLES = sorted((Path(nrw.__file__).parent / "library" / "examples").glob("*.*"))
FEW = ("--max-steps", "60")


@pytest.fixture(params=EXAMPLES, ids=lambda path: path.name)
def example(request):
    """The file, its goal, and the goal's first term."""
    goal = stated_goals(request.param.read_text(encoding="utf-8"))[0]
    return str(request.param), goal, goal.split(" =")[0]


def run(*args, input=None):
    done = CliRunner().invoke(cli, args, input=input, catch_exceptions=False)
    assert "internal error" not in done.output, (args, done.stderr)
    assert "Usage:" not in done.stderr
    assert done.exit_code != 2 or "error: " in done.stderr
    if "--json" in args:
        assert all(isinstance(json.loads(line), dict) for line in done.stdout.splitlines())
    return done


def test_solving_finds_an_answer(example):
    file, goal, _ = example
    assert run("solve", file, goal, "-n", "1").exit_code == 0


@pytest.mark.parametrize("as_json", [(), ("--json",)], ids=["text", "json"])
def test_every_command(example, as_json):
    file, goal, term = example
    for trace in ((), ("--trace",)):
        assert run("solve", file, goal, *FEW, *trace, *as_json).exit_code in (0, 3)
        run("narrow", file, term, "--steps", "2", *FEW, *trace, *as_json)
        run("reduce", file, term, *FEW, *trace, *as_json)
    assert run("draw", file, "--goal", goal, *FEW, *as_json).exit_code == 0
    run("draw", file, "--term", term, *FEW, *as_json)
    run("draw", file, "--tree", nrw.load(file).rules[-1].lhs.name, *as_json)
    assert run("check", file, *FEW, *as_json).exit_code == (2 if file.endswith(".pl") else 0)
    run("encode", file, term, *as_json)
    run("encode", file, "--standard", *as_json)
    for format in ("ari", "wst", "kites", "maude", "prolog"):
        run("convert", file, "--to", format, *as_json)


def test_compare(example, monkeypatch):
    def in_this_process(task, _):
        query = system.notation.read_query(task.goal, system)
        return compare_runs(query, task.goal, task.strategies, task.searches, task.settings)

    file, goal, _ = example
    system = nrw.load(file)
    monkeypatch.setattr("nrw.ui.commands.compare.run_isolated", in_this_process)
    options = ("--search", "fair", "--max-steps", "20", "--candidates", "3", "--json")
    done = run("compare", file, goal, *options)
    assert done.exit_code == 0
    assert '"status": "error"' not in done.stdout


def test_the_prompt(example):
    file, goal, term = example
    lines = [goal, ":trace on", goal, f":reduce {term}", f":narrow {goal}", "30", "q", ":rules"]
    done = run("repl", file, *FEW, input="\n".join([*lines, f":step {term}", "", "r", "q", ""]))
    assert done.stdout.count(" steps (") + done.stdout.count(" step (") >= 3


def test_the_lab(example, tmp_path, monkeypatch):
    def ask(action, **request):
        reply = worker.answer(desk, action, {"program": program, **request})
        assert "internal error" not in json.dumps(reply), (action, reply)
        return reply

    file, goal, term = example
    monkeypatch.setattr("nrw.ui.lab.inspection.SECONDS_TO_CHECK", 0.05)
    monkeypatch.setattr("nrw.ui.lab.reduction._SECONDS_IN_A_SLICE", 0.01)
    monkeypatch.setattr(missed_solutions, "__defaults__", (0.05,))
    desk = worker.Desk(folder_for(tmp_path, None), 1 << 30)
    program = {"path": Path(file).name, "text": Path(file).read_text(encoding="utf-8")}
    read = ask("read")
    assert read["goals"][0] == goal
    ask("check")
    ask("encode", term=term)
    for function in read["functions"]:
        ask("definitional-tree", function=function, choice=0)
    for start in (term, *read["terms"][:1]):
        desk.activity = None
        ask("reduction/start", term=start, mode="hand")
        for action in ("preview", "step", "run", "undo", "text"):
            ask(f"reduction/{action}", strategy="auto", fresh=True, whole=True)
    ask("search/start", goal=goal, sides=[{"strategy": "auto", "search": "auto"}])
    for action in ("step", "run"):
        [side] = ask(f"search/{action}")["sides"]
        assert side["error"] is None
    assert ask("search/derivation", side=0, node=1)["rows"]
    ask("search/missed")
