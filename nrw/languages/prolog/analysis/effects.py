"""Whether a goal has a meaning only in Prolog's own order."""

from __future__ import annotations

from nrw.languages.prolog.analysis.calls import reached, where
from nrw.languages.prolog.analysis.exactness import UNREPEATABLE
from nrw.languages.prolog.builtins.arithmetic import COMPARISONS, VARYING
from nrw.languages.prolog.builtins.output import WRITING
from nrw.languages.prolog.builtins.writer import symbol_text
from nrw.rules.query import Query
from nrw.terms import App, symbols

_EXCEPTIONS = frozenset(
    {("catch", 3), ("throw", 1), ("type_error", 2), ("domain_error", 2), ("instantiation_error", 1)}
)


def is_unrepeatable(goal: App) -> bool:
    """Whether a built-in goal draws a random number, reads a clock or ends the run."""
    if goal.name == "is" or goal.name in COMPARISONS:
        return not VARYING.isdisjoint(symbols(goal))
    return goal.symbol in UNREPEATABLE


def _writes(goal: App) -> bool:
    into_text = goal.symbol == ("format", 3) and isinstance(goal.args[0], App) and goal.args[0].args
    return goal.symbol in WRITING and not into_text


def _needs_order(goal: App) -> str | None:
    if goal.symbol == ("!", 0):
        return "a cut"
    if goal.symbol in _EXCEPTIONS:
        return f"an exception ({symbol_text(goal.symbol)})"
    if _writes(goal) or is_unrepeatable(goal):
        return f"a side effect ({symbol_text(goal.symbol)})"
    return None


def why_depth_first(query: Query) -> str | None:
    """Why a Prolog goal must run depth-first, or None if any search will do."""
    assert query.expression is not None
    system = query.system
    for goal, caller, guessed in reached(system, query.expression):
        if goal.symbol not in system.definitions and (what := _needs_order(goal)):
            if guessed:
                return f"the goal may reach {what} through a goal computed {where(caller)}"
            return (
                f"the goal can reach {what} {where(caller)}" if caller else f"the goal has {what}"
            )
    return None
