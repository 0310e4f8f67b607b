"""What a narrowing strategy, a reduction strategy or a search is written with."""

from nrw.relational.nodes import Node
from nrw.relational.strategy import (
    NarrowingStep,
    NarrowingStrategy,
    Resolution,
    Theorem,
    narrowing_strategy,
)
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Or, Tree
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
    "Resolution",
    "Rule",
    "Substitution",
    "System",
    "Term",
    "Theorem",
    "Tree",
    "Var",
    "compose",
    "fresh",
    "is_above",
    "is_left_of",
    "match",
    "narrowing_strategy",
    "positioned_subterms",
    "replace_at",
    "substitute",
    "subterm_at",
    "unify",
    "variables",
]
