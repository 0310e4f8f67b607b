"""The table of counterparts in docs/rewriting.md: each expression gives what the table says."""

import re
from pathlib import Path

import pytest

import nrw

PAGE = (Path(__file__).parents[2] / "docs" / "rewriting.md").read_text(encoding="utf-8")
SECTION = PAGE.partition("## Curry's Rewriting libraries in Python")[2]
ROWS = re.findall(r"^\| (.+) \| `(.+)` \| `(.+)` \|$", SECTION, re.MULTILINE)


@pytest.fixture(scope="module")
def names():
    namespace = {"nrw": nrw}
    exec(re.search(r"```python\n(.*?)```", SECTION, re.DOTALL)[1], namespace)
    return namespace


def test_every_row_and_module_is_read():
    assert len(ROWS) == SECTION.count("\n| ") - 2
    assert len(re.findall(r"\*\*\w+\*\*", SECTION)) == 10


@pytest.mark.parametrize(
    ("expression", "expected"), [row[1:] for row in ROWS], ids=range(len(ROWS))
)
def test_counterpart(expression, expected, names):
    assert str(eval(expression, names)) == expected
