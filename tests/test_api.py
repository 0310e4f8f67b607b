"""The public API. A name may be added here, and never taken away."""

import ast
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import nrw

ROOT = Path(__file__).parents[1]
PROMISED = {
    "nrw": """
        Answer App Comparison Condition Derivation Equation Finding InvalidDerivation Lit
        NrwError Picture Reduction Report Rewriter Rule Run Summary System Term Var check
        check_derivation compare compare_files confluent constants convert critical_pairs
        curry_program decode draw_goal draw_term draw_tree encode falsify functions load narrow
        narrowing_tree parse reduce reduction_graph render renderer solve standard_form
        terminates variables with_trees
    """,
    "nrw.plugin": """
        Branch Leaf NarrowingStep NarrowingStrategy Node Or ReductionStrategy Resolution StepsOf
        Theorem Tree innermost_calls is_sequential left_normal left_to_right narrowing_strategy
        redex_candidates reduction_strategy right_normal right_to_left stand_in steps_at
    """,
    "nrw.terms": """
        App Lit Mismatch Position Substitution Symbol Term Var are_disjoint are_variants
        canonical compose fold fresh is_above is_left_of match numbering occurs
        positioned_subterms positions prefix_text renaming repeated_variable replace_at resolve
        restrict show_position size substitute subterm_at subterms symbols unifiable unify
        unify_all variables walk
    """,
}
PAGES = dict.fromkeys(PROMISED, "python.md") | {"nrw.relations": "kanren.md"}


def imports(path):
    return [node for node in ast.walk(ast.parse(path.read_bytes())) if type(node) is ast.ImportFrom]


@pytest.mark.parametrize("name", PROMISED)
def test_the_exports_are_those_promised(name):
    module = import_module(name)
    assert sorted(module.__all__) == PROMISED[name].split()
    assert all(getattr(module, each) for each in module.__all__)


@pytest.mark.parametrize(("module", "page"), PAGES.items())
def test_each_export_is_documented(module, page):
    text = (ROOT / "docs" / page).read_text("utf-8")
    named = set(re.findall(r"`@?(\w+)[`(]", text))
    assert set(import_module(module).__all__) - named == set()


def test_the_docs_name_nothing_private():
    entry_point_groups = {"nrw.narrowing", "nrw.reduction", "nrw.search"}
    public = {f"{m}.{name}" for m in PAGES for name in import_module(m).__all__} | set(PAGES)
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        named = re.findall(
            r"(?<![\w/.-])nrw(?:\.(?:plugin|terms|relations))?\.\w+", page.read_text("utf-8")
        )
        assert set(named) - public - entry_point_groups == set(), page.name


def test_the_bundled_plug_ins_use_only_the_public_api():
    for path in (ROOT / "strategies").rglob("*.py"):
        for node in imports(path):
            if (node.module or "").partition(".")[0] == "nrw":
                assert {n.name for n in node.names} <= set(PROMISED[node.module].split()), path


def test_type_checkers_see_the_names_that_are_loaded_on_demand():
    declared = {n.asname: node.module for node in imports(Path(nrw.__file__)) for n in node.names}
    del declared[None], declared["_display"]
    assert declared == nrw._HOMES


def test_importing_loads_nothing_until_it_is_used():
    code = (
        "import nrw, sys; print([m for m in sys.modules if m.startswith('nrw.')], nrw.terms.Lit(1))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.strip() == "['nrw.display'] 1"


def test_a_plain_import_is_enough_for_a_notebook():
    code = "import nrw; print(nrw.App('zero')._repr_html_())"
    assert ">zero<" in subprocess.check_output([sys.executable, "-c", code], text=True)
