"""What a narrowing strategy, a reduction strategy or a search is written with.

Systems and rules are in `nrw`, and the tools for terms in `nrw.terms`.
"""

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
from nrw.rules.trees import Branch, Leaf, Or, Tree, is_sequential

if TYPE_CHECKING:
    from nrw.rules.properties import left_normal, right_normal
    from nrw.rules.rewriting import (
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
    "steps_at",
]


def __getattr__(name: str) -> object:
    """What only reduction strategies need is loaded on demand, to keep `solve` quick to start."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "properties" if name.endswith("_normal") else "rewriting"
    return getattr(import_module(f"nrw.rules.{module}"), name)
