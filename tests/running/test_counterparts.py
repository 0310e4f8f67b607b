"""Each expression in docs/rewriting-library.md gives what the table says."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs" / "rewriting-library.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| (.+) \| `(.+)` \| `(.+)` \|$", PAGE, re.MULTILINE)


@pytest.fixture(scope="module")
def names():
    namespace = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], namespace)
    return namespace


def test_every_row_and_module_is_read():
    assert len(ROWS) == PAGE.count("\n| ") - 2
    assert len(re.findall(r"\*\*\w+\*\*", PAGE)) == 10


@pytest.mark.parametrize(
    ("expression", "expected"), [row[1:] for row in ROWS], ids=range(len(ROWS))
)
def test_counterpart(expression, expected, names):
    assert str(eval(expression, names)) == expected
