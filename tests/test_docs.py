"""Runs the examples in the README and in docs/, each page in a copy of the bundled library.

A block whose fence has title="NAME" is a file. In a console block, `...` matches any text.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path
from shutil import copytree

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.M | re.S)
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run(command, **options):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        command,
        env=os.environ | {"PATH": path, "PYTHONUNBUFFERED": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=120,
        **options,
    )
    return done.stdout


def check_session(text):
    for example in re.split(r"^\$ ", text, flags=re.M)[1:]:
        command, _, expected = example.replace("\\\n", "").partition("\n")
        printed = run(command, shell=True)
        pattern = ".*".join(map(re.escape, re.split(r"\s*\.\.\.\s*", expected.strip())))
        assert re.fullmatch(pattern, printed.strip(), re.S), f"$ {command}\n{printed}"


def check_python(text, names, page):
    if ">>>" not in text:
        exec(compile(text, page.name, "exec"), names)
        return
    test = doctest.DocTestParser().get_doctest(text, names, page.name, page.name, 0)
    report = []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    names.update(test.globs)


@pages
def test_examples(page, tmp_path, monkeypatch):
    copytree(ROOT / "nrw/library", tmp_path / "nrw/library")
    copytree(ROOT / "benchmarks", tmp_path / "benchmarks")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, title, text in BLOCK.findall(page.read_text("utf-8")):
        if title:
            Path(title).write_text(text, "utf-8")
        elif language == "console":
            check_session(text)
        elif language == "python":
            check_python(text, names, page)


@pages
def test_links(page):
    text = BLOCK.sub("", page.read_text("utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", text):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
