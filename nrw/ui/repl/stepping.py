"""Reducing a term, or growing a narrowing tree, one step for each line typed."""

from __future__ import annotations

import sys
from contextlib import suppress
from itertools import islice

from nrw.limits import LimitReached
from nrw.rewriting.derivation import Rewrite
from nrw.rules.quoting import abridged, how_many
from nrw.running.exploring import NarrowingTree, TreeNode, narrowing_tree
from nrw.ui import output
from nrw.ui.options import read_goal
from nrw.ui.outlines import narrowing_step, short_answer
from nrw.ui.repl.session import Session
from nrw.ui.stepping import Stepper

_MOST_CHOICES = 20
_SYMBOLS_SHOWN = 1000
_REDUCTION_KEYS = "Enter takes the step marked *, a number takes that one; u undo, r run, q quit."
_TREE_KEYS = "Enter takes a step, a number that many; q quits."


def step_term(session: Session, text: str) -> None:
    stepper = Stepper(session.system, text)
    output.line(_REDUCTION_KEYS)
    with suppress(EOFError):
        while _one_reduction_step(session, stepper):
            pass


def _one_reduction_step(session: Session, stepper: Stepper) -> bool:
    """Show the term and its redexes, and do what the user asks. False to leave."""
    output.line(stepper.system.notation.show(abridged(stepper.term, _SYMBOLS_SHOWN)))
    rewriter = stepper.rewriter(session.budget(), session.settings["reduction"])
    coming = rewriter.next_step(stepper.term)
    choices = list(islice(rewriter.rewrites(stepper.term), _MOST_CHOICES + 1))
    _list_choices(stepper, choices, coming)
    while True:
        reply = session.terminal.read_line("step> ").strip()
        if reply == "q" or (not coming and reply in ("", "r")):
            return False
        if reply == "":
            stepper.take(coming)
        elif reply in map(str, range(1, len(choices[:_MOST_CHOICES]) + 1)):
            stepper.take([choices[int(reply) - 1]])
        elif reply == "u":
            stepper.undo()
        elif reply == "r":
            _run(session, stepper)
        else:
            output.line(_REDUCTION_KEYS)
            continue
        return True


def _list_choices(stepper: Stepper, choices: list[Rewrite], coming: list[Rewrite]) -> None:
    chosen = {(rewrite.position, id(rewrite.rule)) for rewrite in coming}
    for number, rewrite in enumerate(choices[:_MOST_CHOICES], 1):
        mark = "*" if (rewrite.position, id(rewrite.rule)) in chosen else " "
        output.line(f" {mark}{number:2} {stepper.describe([rewrite])}")
    if len(choices) > _MOST_CHOICES:
        output.line(f" *   {stepper.describe(coming)}\n     There are more redexes.")
    if not coming:
        steps = stepper.stages[-1].steps
        output.line(f"Normal form after {how_many(steps, 'step')}.")


def _run(session: Session, stepper: Stepper) -> None:
    budget = session.budget()
    stepper.start_run(stepper.rewriter(budget, session.settings["reduction"]))
    try:
        with output.progress() as budget.on_progress, output.on_ctrl_c(budget.interrupt):
            while not stepper.continue_run(1):
                pass
    except LimitReached as limit:
        output.note(output.ENDINGS[limit.status])


def step_goal(session: Session, text: str) -> None:
    tree = narrowing_tree(
        session.system,
        read_goal(session.system, text),
        strategy=session.settings["strategy"],
        search=session.search,
        max_nodes=1,
        max_steps=session.max_steps,
        max_memory=session.max_memory,
    )
    output.line(_TREE_KEYS)
    shown, wanted, is_growing = 0, 1, True
    while True:
        while is_growing and len(tree.nodes) < wanted:
            with output.program_output(sys.stdout):
                is_growing = tree.grow()
        for node in tree.nodes[shown:]:
            _print_node(tree, node)
        shown = len(tree.nodes)
        steps = _steps_wanted(session) if is_growing and tree.status == "running" else 0
        if not steps:
            break
        wanted = shown + steps
    output.line(str(tree.summary))


def _steps_wanted(session: Session) -> int:
    with suppress(EOFError):
        while (reply := session.terminal.read_line("narrow> ").strip() or "1") != "q":
            if reply.isdecimal() and len(reply) < 10:
                return int(reply)
            output.line(_TREE_KEYS)
    return 0


def _print_node(tree: NarrowingTree, node: TreeNode) -> None:
    if node.parent:
        output.line(f"    from [{node.parent.id}] by {narrowing_step(tree, node)}")
    end = f"answer: {short_answer(node.answer)}" if node.answer else node.state
    output.line(f"[{node.id}] {tree.show(node)}" + f"  ({end})" * (end not in ("open", "inner")))
