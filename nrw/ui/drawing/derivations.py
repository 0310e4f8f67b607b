"""Pictures of the ways that a goal can be narrowed and a term rewritten."""

from __future__ import annotations

from typing import Any

from nrw.limits import DEFAULT_MEMORY, Budget
from nrw.rewriting.derivation import step_label
from nrw.rules.system import System
from nrw.running.exploring import NarrowingTree, TreeNode, narrowing_tree
from nrw.running.reduction_graph import GraphNode, ReductionGraph
from nrw.running.requests import AnyGoal
from nrw.terms import Term
from nrw.ui.drawing.dot import Arrow, Box, Kind
from nrw.ui.drawing.picture import DEFAULT_NODES, Picture, counted
from nrw.ui.outlines import short_answer
from nrw.ui.output import ENDINGS

DEFAULT_SECONDS = 10.0
_SYMBOLS_IN_A_BOX = 60
_ENDS: dict[str, tuple[Kind, str]] = {
    "answer": ("result", "answer"),
    "normal-form": ("result", "normal form"),
    "failed": ("dead", "dead end"),
    "open": ("cut", "cut off"),
    "suspended": ("suspended", "suspended"),
}


def _budget(max_steps: int | None, timeout: float | None, max_memory: int) -> Budget:
    return Budget(max_steps, DEFAULT_SECONDS if timeout is None else timeout, max_memory)


def _kind(state: str, number: int) -> tuple[Kind, str]:
    return _ENDS.get(state, ("inner" if number else "start", ""))


def _tally(boxes: list[Box], result: str, limit: str | None) -> str:
    kinds = [box.kind for box in boxes]
    parts = [counted(kinds.count("result"), result)]
    parts += [counted(kinds.count("dead"), "dead end")] if "dead" in kinds else []
    parts += [f"{kinds.count('suspended'):,} suspended"] if "suspended" in kinds else []
    if "cut" in kinds:
        parts.append(
            f"{kinds.count('cut'):,} cut off ({ENDINGS.get(limit or '', 'at the size limit')})"
        )
    return ", ".join(parts) + "."


def _goal_box(tree: NarrowingTree, node: TreeNode, state: str) -> Box:
    text, answer = tree.show(node, _SYMBOLS_IN_A_BOX), node.answer
    if answer is None:
        return Box(text, *_kind(state, node.id))
    result = short_answer(answer)
    return Box("" if text == result else text, *_ENDS["answer"], result=result)


def draw_goal(
    system: System,
    goal: AnyGoal,
    *,
    strategy: Any = "auto",
    search: Any = None,
    sharing: bool = True,
    normalise: Any = None,
    max_nodes: int = DEFAULT_NODES,
    max_depth: int | None = None,
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
    budget: Budget | None = None,
) -> Picture:
    """The narrowing tree of a goal as `solve` takes it, as far as the search gets in the limits."""
    tree = narrowing_tree(
        system,
        goal,
        strategy=strategy,
        search=search,
        sharing=sharing,
        normalise=normalise,
        max_nodes=max_nodes,
        max_depth=max_depth,
        budget=budget or _budget(max_steps, timeout, max_memory),
    )
    shown = tree.nodes[: max(1, max_nodes)]  # One step may add thousands of nodes.
    pruned = {node.parent for node in tree.nodes[len(shown) :]}
    boxes, arrows = [], []
    for node in shown:
        if node.parent:
            step = tree.show_step(node) or ("unify" if node.substitution else "")
            binding = tree.show_substitution(node)[1:-1]
            arrows.append(Arrow(node.parent.id, node.id, binding, step))
        boxes.append(_goal_box(tree, node, "open" if node in pruned else node.state))
    made = tree.plan
    notes = [f"{made.strategy.name}, {made.search.name}: {_tally(boxes, 'answer', tree.status)}"]
    if tree.status == "exhausted" and not pruned:
        notes.append(tree.summary.conclusion)
    return Picture(
        f"Narrowing tree of {tree.show(shown[0], _SYMBOLS_IN_A_BOX)}", notes, boxes, arrows
    )


def _term_box(graph: ReductionGraph, node: GraphNode, is_lazy: bool) -> Box:
    """In a lazy language, a normal form that still holds a call is a failure."""
    text, system = graph.show(node, _SYMBOLS_IN_A_BOX), graph.system
    if node.state != "normal-form":
        return Box(text, *_kind(node.state, node.id))
    if is_lazy and not system.is_constructor_term(node.term):
        return Box(text, *_ENDS["failed"])
    return Box("", *_ENDS["normal-form"], result=text)


def draw_term(
    system: System,
    term: str | Term,
    *,
    strategy: Any = None,
    max_nodes: int = DEFAULT_NODES,
    max_depth: int | None = None,
    max_steps: int | None = None,
    timeout: float | None = None,
    max_memory: int = DEFAULT_MEMORY,
    budget: Budget | None = None,
) -> Picture:
    """The reduction graph of a term: every step, or those of one reduction strategy."""
    graph = ReductionGraph(
        system, term, strategy, budget or _budget(max_steps, timeout, max_memory)
    )
    while graph.grow(max_nodes, max_depth):
        pass
    boxes = [_term_box(graph, node, system.language.has_call_time_choice) for node in graph.nodes]
    steps: dict[tuple[int, int], list[str]] = {}
    for edge in graph.edges:
        steps.setdefault((edge.source.id, edge.target.id), []).append(
            step_label(graph.system, edge.rewrites)
        )
    arrows = [Arrow(*ends, caption="; ".join(labels)) for ends, labels in steps.items()]
    how = graph.strategy.name if graph.strategy else "every step"
    title = f"Reduction graph of {graph.show(graph.nodes[0], _SYMBOLS_IN_A_BOX)}"
    return Picture(title, [f"{how}: {_tally(boxes, 'normal form', graph.limit)}"], boxes, arrows)
