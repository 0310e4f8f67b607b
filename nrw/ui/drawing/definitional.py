"""Pictures of a function's definitional trees."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Literal

from nrw.errors import NrwError, did_you_mean
from nrw.rules import properties
from nrw.rules.finding import quote, quote_rule, symbol_name
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Tree, definitional_trees, nodes
from nrw.terms import App, Symbol, Term, Var, substitute, subterm_at, variables
from nrw.ui.drawing.dot import Arrow, Box
from nrw.ui.drawing.picture import DEFAULT_NODES, Picture, counted

_MOST_TREES_COUNTED = 20
_MOST_TREES = 10_000


def _function(system: System, wanted: str) -> tuple[System, Symbol]:
    """The function called `f` or `f/2`. Curry's may be in the prelude, or written `(++)`."""
    if system.semantics == "clauses":
        raise NrwError("a Prolog predicate has no definitional tree: draw a goal instead")

    def named(name: str) -> list[Symbol]:
        functions = dict.fromkeys([*system.definitions, *system.library])
        return [s for s in functions if name in (s[0], f"{s[0]}/{s[1]}")]

    found = named(wanted)
    if not found and system.semantics == "functional-logic":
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


def _variable_prefix(system: System) -> str:
    """The start of a variable's name in this language, such that no symbol looks like one."""
    prefix = "X" if system.notation.language in ("kites", "python", "rec") else "x"
    while any(
        name.startswith(prefix) and name[len(prefix) :].isdigit() for name, _ in system.signature
    ):
        prefix += "_"
    return prefix


def _boxes_and_arrows(
    system: System, trees: Sequence[Tree], max_nodes: int
) -> tuple[list[Box], list[Arrow]]:
    prefix = _variable_prefix(system)

    def show(pattern: Term) -> str:
        names = {variable: Var(prefix + variable.name[1:]) for variable in variables(pattern)}
        return quote(system, substitute(pattern, names))

    numbers = {id(rule): number for number, rule in enumerate(system.rules, 1)}
    is_numbered = system.notation.language != "curry"
    boxes: list[Box] = []
    arrows: list[Arrow] = []
    waiting = deque(trees)
    while waiting:
        node, number = waiting.popleft(), len(boxes)
        if isinstance(node, Leaf):
            place = numbers.get(id(node.rule)) if is_numbered else None
            boxes.append(Box(quote_rule(system, node.rule), "rule", f"rule {place or ''}".strip()))
            continue
        if isinstance(node, Branch):
            children = [case.tree for case in node.cases.values()]
            inductive = show(subterm_at(node.pattern, node.position))
            box = Box(
                show(node.pattern), "start" if number < len(trees) else "inner", marked=inductive
            )
        else:
            children, box = node.alternatives, Box(show(node.pattern), "or", "or")
        room = max(0, max_nodes - len(boxes) - len(waiting) - 1)
        if len(children) > room:
            box = box._replace(kind="cut", caption=f"cut off: {len(children) - room:,} more")
        boxes.append(box)
        for child in children[:room]:
            case = ""
            if isinstance(node, Branch):
                case = f"{inductive} = {show(subterm_at(child.pattern, node.position))}"
            arrows.append(Arrow(number, len(boxes) + len(waiting), case))
            waiting.append(child)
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
    trees = list(islice(definitional_trees(system.rules_for(symbol), system.is_defined), most + 1))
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
