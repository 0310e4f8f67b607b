"""Solve equations with unknowns by narrowing.

The names below and those of `nrw.plugin`, `nrw.relations` and `nrw.terms` are the public API. Each
is imported when it is first used, so that a command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from nrw import display as _display

if TYPE_CHECKING:
    from nrw.errors import NrwError as NrwError
    from nrw.languages.curry.syntax.program import curry_program as curry_program
    from nrw.languages.loading import load as load
    from nrw.languages.loading import parse as parse
    from nrw.languages.rules.coded import decode as decode
    from nrw.languages.rules.coded import encode as encode
    from nrw.languages.rules.coded import standard_form as standard_form
    from nrw.languages.rules.writers import convert as convert
    from nrw.proofs.confluence import confluent as confluent
    from nrw.proofs.critical import critical_pairs as critical_pairs
    from nrw.proofs.report import Report as Report
    from nrw.proofs.report import check as check
    from nrw.proofs.termination import terminates as terminates
    from nrw.rewriting.derivation import Derivation as Derivation
    from nrw.rewriting.replay import InvalidDerivation as InvalidDerivation
    from nrw.rewriting.replay import check_derivation as check_derivation
    from nrw.rewriting.rewriter import Rewriter as Rewriter
    from nrw.rules.finding import Finding as Finding
    from nrw.rules.query import Equation as Equation
    from nrw.rules.rule import Condition as Condition
    from nrw.rules.rule import Rule as Rule
    from nrw.rules.system import System as System
    from nrw.running.answers import Answer as Answer
    from nrw.running.answers import Summary as Summary
    from nrw.running.building import constants as constants
    from nrw.running.building import functions as functions
    from nrw.running.building import variables as variables
    from nrw.running.exploring import narrowing_tree as narrowing_tree
    from nrw.running.narrowing import narrow as narrow
    from nrw.running.reducing import Reduction as Reduction
    from nrw.running.reducing import reduce as reduce
    from nrw.running.reduction_graph import reduction_graph as reduction_graph
    from nrw.running.requests import with_trees as with_trees
    from nrw.running.solving import Run as Run
    from nrw.running.solving import solve as solve
    from nrw.study.batch import compare_files as compare_files
    from nrw.study.comparison import compare as compare
    from nrw.study.falsifying import falsify as falsify
    from nrw.study.records import Comparison as Comparison
    from nrw.terms import App as App
    from nrw.terms import Lit as Lit
    from nrw.terms import Term as Term
    from nrw.terms import Var as Var
    from nrw.ui.drawing.definitional import draw_tree as draw_tree
    from nrw.ui.drawing.derivations import draw_goal as draw_goal
    from nrw.ui.drawing.derivations import draw_term as draw_term
    from nrw.ui.drawing.picture import Picture as Picture
    from nrw.ui.notebook import render as render
    from nrw.ui.notebook import renderer as renderer

_HOMES = {
    "Answer": "nrw.running.answers",
    "App": "nrw.terms",
    "Comparison": "nrw.study.records",
    "Condition": "nrw.rules.rule",
    "Derivation": "nrw.rewriting.derivation",
    "Equation": "nrw.rules.query",
    "Finding": "nrw.rules.finding",
    "InvalidDerivation": "nrw.rewriting.replay",
    "Lit": "nrw.terms",
    "NrwError": "nrw.errors",
    "Picture": "nrw.ui.drawing.picture",
    "Reduction": "nrw.running.reducing",
    "Report": "nrw.proofs.report",
    "Rewriter": "nrw.rewriting.rewriter",
    "Rule": "nrw.rules.rule",
    "Run": "nrw.running.solving",
    "Summary": "nrw.running.answers",
    "System": "nrw.rules.system",
    "Term": "nrw.terms",
    "Var": "nrw.terms",
    "check": "nrw.proofs.report",
    "check_derivation": "nrw.rewriting.replay",
    "confluent": "nrw.proofs.confluence",
    "compare": "nrw.study.comparison",
    "compare_files": "nrw.study.batch",
    "constants": "nrw.running.building",
    "convert": "nrw.languages.rules.writers",
    "critical_pairs": "nrw.proofs.critical",
    "curry_program": "nrw.languages.curry.syntax.program",
    "decode": "nrw.languages.rules.coded",
    "draw_goal": "nrw.ui.drawing.derivations",
    "draw_term": "nrw.ui.drawing.derivations",
    "draw_tree": "nrw.ui.drawing.definitional",
    "encode": "nrw.languages.rules.coded",
    "falsify": "nrw.study.falsifying",
    "functions": "nrw.running.building",
    "load": "nrw.languages.loading",
    "narrow": "nrw.running.narrowing",
    "narrowing_tree": "nrw.running.exploring",
    "parse": "nrw.languages.loading",
    "reduce": "nrw.running.reducing",
    "reduction_graph": "nrw.running.reduction_graph",
    "render": "nrw.ui.notebook",
    "renderer": "nrw.ui.notebook",
    "solve": "nrw.running.solving",
    "standard_form": "nrw.languages.rules.coded",
    "terminates": "nrw.proofs.termination",
    "variables": "nrw.running.building",
    "with_trees": "nrw.running.requests",
}
__all__ = list(_HOMES)


def _as_html(shown: object) -> str:
    from nrw.ui.notebook import render

    return render(shown, "html")


_display.as_html = _as_html

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in ("plugin", "relations", "terms"):
            return import_module(f"nrw.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'nrw' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(_HOMES[name]), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
