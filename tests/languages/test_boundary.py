"""Outside the languages, code asks for a property, and never which language it has."""

import ast
from pathlib import Path

import pytest

import nrw

PACKAGE = Path(nrw.__file__).parent


def is_label(node):
    if not isinstance(node, ast.Attribute):
        return False
    return node.attr == "semantics" or f".{ast.unparse(node)}".endswith(".language.name")


def uses_of_the_label(code):
    """The lines that do more with it than return it or put it in a reply."""
    return [
        node.lineno
        for parent in ast.walk(ast.parse(code))
        for node in ast.iter_child_nodes(parent)
        if is_label(node) and not isinstance(parent, ast.Return | ast.Dict)
    ]


@pytest.mark.parametrize(
    "code", ["s.semantics == 'clauses'", "TABLE[s.language.name]", "kind = language.name"]
)
def test_a_use_of_the_label_is_seen(code):
    assert uses_of_the_label(code) == [1]


def test_no_module_depends_on_the_label():
    outside = [p for p in PACKAGE.rglob("*.py") if PACKAGE / "languages" not in p.parents]
    uses = {path: uses_of_the_label(path.read_bytes()) for path in outside}
    assert {path: lines for path, lines in uses.items() if lines} == {}


def test_the_lab_s_page_does_not_read_the_label():
    scripts = list((PACKAGE / "ui/lab/page").glob("*.js"))
    assert scripts
    assert [path.name for path in scripts if ".semantics" in path.read_text("utf-8")] == []
