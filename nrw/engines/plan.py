"""What an engine is asked to run, and what an engine is."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from nrw.engines.plugins import Plugin, blaming
from nrw.engines.strategy import NarrowingStrategy, Resolution
from nrw.engines.streams.nodes import Node, SearchFunction
from nrw.engines.streams.stream import Goal
from nrw.limits import Budget
from nrw.proofs.facts import Facts
from nrw.rules.language import Manner
from nrw.rules.query import Query

if TYPE_CHECKING:
    from nrw.engines.recording import Observer
    from nrw.rewriting.rewriter import Selection


@dataclass(frozen=True)
class Plan:
    query: Query
    """As it is run: an `=` that means the same as `=:=` may have become one."""
    facts: Facts
    strategy: Plugin[NarrowingStrategy | Resolution]
    search: Plugin[SearchFunction]
    normalise: Plugin[Selection] | None = None
    sharing: bool = True
    trace: bool = False
    """Whether each state carries a `Record` of its steps."""
    observer: Observer | None = None
    """Is told of each record when it is made."""
    studies_plugins: bool = False
    """Whether the plug-ins themselves are wanted, as in a trace, though no steps are recorded."""
    equality_rules: bool = False
    """Whether `=:=` was spelt out as rules, which know only the constructors in sight."""
    engine: Literal["machine", "relational"] = "relational"
    notices: tuple[str, ...] = ()
    """What the user should know about the choices that were made."""

    @property
    def narrowing(self) -> NarrowingStrategy | None:
        strategy = self.strategy.value
        return strategy if isinstance(strategy, NarrowingStrategy) else None

    @property
    def shares(self) -> bool:
        """Whether a duplicated argument is evaluated once, so that choice is call-time choice."""
        return self.sharing and self.narrowing is not None and self.narrowing.shares

    @property
    def follows_trees(self) -> bool:
        """Whether it is weakly needed narrowing with sharing, as the strategy has declared."""
        return self.shares and self.strategy.stand_in == "definitional trees"

    @property
    def manner(self) -> Manner:
        if (strategy := self.narrowing) is None:
            return Manner()
        needs_totality = any("total" in theorem.properties for theorem in strategy.complete)
        return Manner(self.shares, strategy.lazy, self.normalise is not None, needs_totality)


class Engine(NamedTuple):
    name: Literal["machine", "relational"]
    """The `--engine` that selects it."""
    obstacle: Callable[[Plan], str | None]
    """What in a plan it cannot do, or None if it accepts the plan."""
    goal: Callable[[Plan, Budget], Goal]
    """The goal that binds the query's unknowns, and its value, to each answer."""
    searches_itself: bool = False
    """Whether it stands in for the search too, so that its goal is a list of answers in order."""


def checked_search(plugin: Plugin[SearchFunction]) -> SearchFunction:
    """The search, with its own exceptions turned into one message with their place."""

    def visits(root: Node) -> Iterator[Node]:
        with blaming(f"{plugin} failed", unless_in=Node.expand.__code__):
            yield from plugin.value(root)

    return visits
