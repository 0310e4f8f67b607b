"""Pictures of a function's definitional trees."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Literal

from nrw.errors import NrwError, did_you_mean
from nrw.rewriting.derivation import rule_label
from nrw.rules import properties
from nrw.rules.quoting import symbol_name
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Tree, children, nodes
from nrw.terms import App, Symbol
from nrw.ui.drawing.dot import Arrow, Box
from nrw.ui.drawing.picture import DEFAULT_NODES, Picture, counted
from nrw.ui.outlines import definitional_nodes

_MOST_TREES_COUNTED = 20
_MOST_TREES = 10_000


def _function(system: System, wanted: str) -> tuple[System, Symbol]:
    """The function called `f` or `f/2`. Curry's may be in the prelude, or written `(++)`."""
    if not system.language.rewrites:
        raise NrwError("a Prolog predicate has no definitional tree: draw a goal instead")

    def named(name: str) -> list[Symbol]:
        functions = dict.fromkeys([*system.definitions, *system.library])
        return [s for s in functions if name in (s[0], f"{s[0]}/{s[1]}")]

    found = named(wanted)
    if not found and system.language.has_built_ins:
        for text in (wanted, f"({wanted})"):
            with suppress(NrwError):
                system, term = system.notation.read_term(text, system)
                found = found or (named(term.name) if isinstance(term, App) else [])
    if len(found) > 1:
        options = " or ".join(f"{name}/{arity}" for name, arity in found)
        raise NrwError(f"there is more than one {wanted}: say {options}")
    if not found:
        hint = did_you_mean(wanted, (name for name, _ in system.definitions))
        raise NrwError(f"{system.name} has no rules for a function called {wanted}{hint}")
    return system, found[0]


def _why_no_tree(system: System, symbol: Symbol) -> NrwError:
    alone = replace(
        system, rules=system.rules_for(symbol), library={**system.library, **system.definitions}
    )
    fault = properties.constructor_based(alone) and properties.left_linear(alone)
    message = f"{symbol_name(symbol)} has no definitional tree: {fault.reason}"
    return NrwError(message, fault.rules[0].place)


def _boxes_and_arrows(
    system: System, trees: Sequence[Tree], max_nodes: int
) -> tuple[list[Box], list[Arrow]]:
    shown = list(islice(definitional_nodes(system, *trees), max(max_nodes, len(trees))))
    drawn = Counter(entry.parent for _, entry, _ in shown)
    boxes: list[Box] = []
    arrows: list[Arrow] = []
    for number, (node, entry, tested) in enumerate(shown):
        if isinstance(node, Leaf):
            label = rule_label(system, node.rule)
            box = Box(entry.label, "rule", label if label.startswith("rule") else "rule")
        elif isinstance(node, Branch):
            box = Box(entry.label, "start" if entry.parent is None else "inner", marked=tested)
        else:
            box = Box(entry.label, "or", "or")
        if hidden := len(children(node)) - drawn[number]:
            box = box._replace(kind="cut", caption=f"cut off: {hidden:,} more")
        boxes.append(box)
        if entry.parent is not None:
            arrows.append(Arrow(entry.parent, number, entry.edge))
    return boxes, arrows


def draw_tree(
    system: System,
    function: str,
    *,
    choice: int | Literal["all"] | None = None,
    max_nodes: int = DEFAULT_NODES,
) -> Picture:
    """A function's definitional tree: the one that the system uses, the nth from 1, or all."""
    system, symbol = _function(system, function)
    if choice is None:
        choice = system.tree_choices.get(symbol, 0) + 1
    number = 1 if choice == "all" else choice
    if not isinstance(number, int) or not 1 <= number <= _MOST_TREES:
        raise NrwError(f"the choice of tree is a number from 1 to {_MOST_TREES:,}, or all")
    most = max(number, _MOST_TREES_COUNTED)
    trees = list(islice(system.trees(symbol), most + 1))
    if not trees:
        raise _why_no_tree(system, symbol)
    name, count = symbol_name(symbol), f"over {most}" if len(trees) > most else len(trees)
    if number > len(trees):
        raise NrwError(f"{name} has only {counted(len(trees), 'definitional tree')}")
    if choice == "all":
        shown = trees[: min(most, max(1, max_nodes // sum(1 for _ in nodes(trees[0]))))]
        which = f"Trees 1 to {len(shown)}" if len(shown) > 1 else "Tree 1"
    else:
        shown, which = [trees[number - 1]], f"Tree {number}"
    boxes, arrows = _boxes_and_arrows(system, shown, max_nodes)
    notes = [f"{which} of {count}."] if len(trees) > 1 else []
    if any(box.marked for box in boxes):
        notes.append("The position in bold is evaluated next.")
    title = f"Definitional tree{'s' if len(shown) > 1 else ''} of {name}"
    return Picture(title, [" ".join(notes)], boxes, arrows)
