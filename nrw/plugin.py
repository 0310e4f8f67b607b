"""What a narrowing strategy, a reduction strategy or a search is written with.

Systems and rules are in `nrw`, and the tools for terms in `nrw.terms`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from nrw.engines.plugins import stand_in
from nrw.engines.steps import innermost_calls, redex_candidates, steps_at
from nrw.engines.strategy import (
    NarrowingStep,
    NarrowingStrategy,
    Resolution,
    StepsOf,
    Theorem,
    narrowing_strategy,
)
from nrw.engines.streams.nodes import Node
from nrw.rules.properties import left_normal, right_normal
from nrw.rules.trees import Branch, Leaf, Or, Tree, is_sequential

if TYPE_CHECKING:
    from nrw.rewriting.rewriter import (
        ReductionStrategy,
        left_to_right,
        reduction_strategy,
        right_to_left,
    )

__all__ = [
    "Branch",
    "Leaf",
    "NarrowingStep",
    "NarrowingStrategy",
    "Node",
    "Or",
    "ReductionStrategy",
    "Resolution",
    "StepsOf",
    "Theorem",
    "Tree",
    "innermost_calls",
    "is_sequential",
    "left_normal",
    "left_to_right",
    "narrowing_strategy",
    "redex_candidates",
    "reduction_strategy",
    "right_normal",
    "right_to_left",
    "stand_in",
    "steps_at",
]


def __getattr__(name: str) -> object:
    """What only reduction strategies need is loaded on demand, to keep `solve` quick to start."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("nrw.rewriting.rewriter"), name)
