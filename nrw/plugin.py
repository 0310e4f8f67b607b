"""What a narrowing strategy, a reduction strategy or a search is written with."""

from importlib import import_module
from typing import TYPE_CHECKING

from nrw.relational.nodes import Node
from nrw.relational.steps import innermost_calls, redex_candidates, steps_at
from nrw.relational.strategy import (
    NarrowingStep,
    NarrowingStrategy,
    Resolution,
    Theorem,
    narrowing_strategy,
)
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Or, Tree, is_sequential
from nrw.terms import (
    App,
    Mismatch,
    Position,
    Substitution,
    Term,
    Var,
    compose,
    fresh,
    is_above,
    is_left_of,
    match,
    positioned_subterms,
    replace_at,
    substitute,
    subterm_at,
    unify,
    variables,
)

if TYPE_CHECKING:
    from nrw.rules.properties import left_normal, right_normal
    from nrw.rules.rewriting import (
        ReductionStrategy,
        Rewriter,
        left_to_right,
        reduction_strategy,
        right_to_left,
    )

__all__ = [
    "App",
    "Branch",
    "Leaf",
    "Mismatch",
    "NarrowingStep",
    "NarrowingStrategy",
    "Node",
    "Or",
    "Position",
    "ReductionStrategy",
    "Resolution",
    "Rewriter",
    "Rule",
    "Substitution",
    "System",
    "Term",
    "Theorem",
    "Tree",
    "Var",
    "compose",
    "fresh",
    "innermost_calls",
    "is_above",
    "is_left_of",
    "is_sequential",
    "left_normal",
    "left_to_right",
    "match",
    "narrowing_strategy",
    "positioned_subterms",
    "redex_candidates",
    "reduction_strategy",
    "replace_at",
    "right_normal",
    "right_to_left",
    "steps_at",
    "substitute",
    "subterm_at",
    "unify",
    "variables",
]


def __getattr__(name: str) -> object:
    """What only reduction strategies need is loaded on demand, to keep `solve` quick to start."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "properties" if name.endswith("_normal") else "rewriting"
    return getattr(import_module(f"nrw.rules.{module}"), name)
