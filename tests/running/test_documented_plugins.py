"""The plug-ins of docs/plug-ins.md, exactly as they are printed there."""

import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/plug-ins.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r'```\w+ title="(.+?)"\n(.*?)```', PAGE, re.DOTALL))


def install(folder):
    """What pip would leave of the page's project."""
    project = tomllib.loads(FILES["my-plug-ins.toml"])["project"]
    (info := folder / "my_plug_ins-1.dist-info").mkdir()
    (info / "METADATA").write_text(f"Name: {project['name']}\nVersion: 1\n")
    groups = (
        f"[{group}]\n" + "".join(f"{name} = {target}\n" for name, target in entries.items())
        for group, entries in project["entry-points"].items()
    )
    (info / "entry_points.txt").write_text("".join(groups))


@pytest.mark.parametrize(
    ("strategy", "search"),
    [("mine.py:last_call", "my_search.py:right_first"), ("last-call", "right-first")],
)
def test_they_run_from_a_file_and_installed(tmp_path, strategy, search):
    for name in ("mine.py", "my_search.py"):
        assert FILES[name].count("\n") < 30
        (tmp_path / name).write_text(FILES[name])
    install(tmp_path)
    rules, goal = ROOT / "nrw/library/examples/peano.trs", "add(X, Y) =:= suc(zero)"
    options = ["--strategy", strategy, "--search", search, "--json"]
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    printed = subprocess.check_output(
        [sys.executable, "-m", "nrw", "solve", rules, goal, *options],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": path},
        timeout=60,
    )
    *answers, summary = map(json.loads, printed.splitlines())
    assert [answer["bindings"]["X"] for answer in answers] == ["suc(zero)", "zero"]
    assert (summary["strategy"], summary["search"], summary["complete"]) == (
        strategy,
        search,
        False,
    )
