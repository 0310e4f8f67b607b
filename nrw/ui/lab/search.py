"""The requests of the Narrow tab: one or two search trees, grown a slice of time at a go."""

from __future__ import annotations

import gc
import io
import time
from contextlib import redirect_stdout

from nrw.errors import NrwError
from nrw.rules.query import Query
from nrw.running.answers import Answer
from nrw.running.exploring import NarrowingTree, TreeNode, narrowing_tree, path_to
from nrw.ui.lab.guard import Json, field
from nrw.ui.lab.programs import installed_name, problem, system_of
from nrw.ui.lab.worker import Desk
from nrw.ui.outlines import narrowing_entry, narrowing_step, short_answer

MAX_NODES_DRAWN = 3000
MAX_ANSWERS_LISTED = 200
MAX_STEPS_LISTED = 300
MAX_OUTPUT = 100_000
_MOST_ANSWERS_JUDGED = 5000
_MOST_MISSED_LISTED = 20
_NODES_IN_A_REPLY = 100
_SECONDS_IN_A_SLICE = 0.15


class _Output(io.StringIO):
    """The start of what a program prints. The rest is dropped as it comes."""

    room = MAX_OUTPUT

    def write(self, text: str) -> int:
        if self.room > 0:
            super().write(text[: self.room] + "\n(no more is shown)" * (len(text) >= self.room))
            self.room -= len(text)
        return len(text)

    def take(self) -> str:
        text = self.getvalue()
        self.truncate(self.seek(0))
        return text


class _Side:
    """One tree, and how much of it the page has been told."""

    def __init__(self, query: Query, wanted: Json, max_memory: int) -> None:
        self.tree: NarrowingTree | None = None
        self.error: NrwError | None = None
        self.answers: list[tuple[int, Answer]] = []
        """Each with the number of its node."""
        self._output = _Output()
        self._verdict: Json | None = None
        self._states: list[str] = []
        self._open: list[TreeNode] = []
        self._seen = self._listed = 0
        self.is_over = False
        try:
            with redirect_stdout(self._output):
                search = installed_name("search", wanted.get("search"))
                self.tree = narrowing_tree(
                    query.system,
                    query,
                    strategy=installed_name("narrowing", wanted.get("strategy")),
                    search=None if search == "auto" else search,
                    max_nodes=1,
                    max_memory=max_memory,
                )
        except NrwError as error:
            self.error = error

    def grow(self, seconds: float, by_step: bool) -> None:
        tree = self.tree
        if tree is None or self.is_over or self.error:
            return
        deadline, before = time.monotonic() + seconds, len(tree.nodes)
        # Drawing can cost more than growing, so the tree must not run far ahead of its picture.
        most = 1 if by_step else _NODES_IN_A_REPLY if before < MAX_NODES_DRAWN else 1 << 30
        try:
            with redirect_stdout(self._output):
                while time.monotonic() < deadline and len(tree.nodes) - before < most:
                    if not tree.grow():
                        self.is_over = True
                        return
        except NrwError as error:
            self.error = error
        except KeyboardInterrupt:
            tree.status, self.is_over = "interrupted", True
            raise

    def _collect_answers(self, tree: NarrowingTree) -> None:
        unsettled, self._seen = self._open + tree.nodes[self._seen :], len(tree.nodes)
        self._open = [node for node in unsettled if node.state == "open"]
        found = [(node.id, node.answer) for node in unsettled if node.answer is not None]
        self.answers += sorted(found, key=lambda pair: (pair[1].steps, pair[0]))

    def progress(self, may_judge: bool) -> Json:
        """What is new. A verdict may take seconds to prove, so it waits for its own reply."""
        tree, error = self.tree, self.error and problem(self.error)
        if tree is None:
            return {"error": error}
        if may_judge and self.is_over and self._verdict is None:
            self._verdict = _verdict(tree)
        self._collect_answers(tree)
        known, drawn = self._states, tree.nodes[:MAX_NODES_DRAWN]
        self._states = [node.state for node in drawn]
        listed = self.answers[self._listed : MAX_ANSWERS_LISTED]
        self._listed += len(listed)
        is_cut = len(tree.nodes) > len(drawn)
        return {
            "nodes": [narrowing_entry(tree, node)._asdict() for node in drawn[len(known) :]],
            "states": {i: self._states[i] for i, old in enumerate(known) if old != self._states[i]},
            "answers": [{"text": short_answer(answer), "node": id} for id, answer in listed],
            "answerCount": len(self.answers),
            "steps": tree.budget.steps,
            "strategy": tree.plan.strategy.name,
            "search": tree.plan.search.name,
            "remark": is_cut
            and f"The first {len(drawn):,} of {len(tree.nodes):,} nodes are drawn.",
            "output": self._output.take(),
            "verdict": self._verdict,
            "error": error,
        }


def _verdict(tree: NarrowingTree) -> Json:
    summary = tree.summary
    kind, headline = ("yes", "complete") if summary.complete else ("unknown", "not known complete")
    return {"kind": kind, "headline": headline, "reason": summary.conclusion}


def start(desk: Desk, request: Json) -> Json:
    desk.activity = None
    gc.collect()
    system = system_of(desk.folder, request)
    query = system.notation.read_query(field(request, "goal", str), system)
    desk.activity = [_Side(query, s, desk.max_memory) for s in field(request, "sides", list)[:2]]
    warnings = [n.message for n in query.system.warnings if n not in system.warnings]
    return {"sides": [side.progress(False) for side in desk.activity], "warnings": warnings}


def step(desk: Desk, request: Json) -> Json:
    return _grown(desk.current(), by_step=True)


def run(desk: Desk, request: Json) -> Json:
    return _grown(desk.current(), by_step=False)


def _grown(sides: list[_Side], by_step: bool) -> Json:
    were_over = [side.is_over for side in sides]
    for side in sides:
        side.grow(_SECONDS_IN_A_SLICE, by_step)
    return {
        "sides": [s.progress(over or by_step) for s, over in zip(sides, were_over, strict=True)]
    }


def derivation(desk: Desk, request: Json) -> Json:
    """The steps from the goal to a node, which need not be one that is drawn."""
    try:
        tree: NarrowingTree = desk.current()[field(request, "side", int)].tree
        last = tree.nodes[field(request, "node", int)]
    except (IndexError, AttributeError):
        raise NrwError("that node is not in the tree") from None
    path = path_to(last)

    def rows(nodes: list[TreeNode]) -> list[Json]:
        return [{"step": n.parent and narrowing_step(tree, n), "goal": tree.show(n)} for n in nodes]

    half, skipped = MAX_STEPS_LISTED // 2, len(path) - MAX_STEPS_LISTED
    gap = {"step": f"{skipped:,} more steps", "goal": "…"}
    return {
        "title": f"of {short_answer(last.answer)}" if last.answer else _ENDS[last.state],
        "rows": [*rows(path[:half]), gap, *rows(path[-half:])] if skipped > 0 else rows(path),
    }


_ENDS = {
    "inner": "so far",
    "open": "to a node that the search has not finished with",
    "failed": "to a failure: no step leads on from here",
    "suspended": "to a goal that waits for an unknown",
}


def missed(desk: Desk, request: Json) -> Json:
    """For each side, the oracle's solutions that are an instance of none of its answers."""
    from nrw.study.coverage import missed_solutions
    from nrw.study.rows import VALUE, Shown, shown_text

    def text(solution: Shown) -> str:
        return shown_text(solution) if VALUE in solution else shown_text(solution)[1:-1] or "yes"

    sides: list[_Side] = desk.current()
    trees = {
        i: side.tree
        for i, side in enumerate(sides)
        if side.tree is not None and len(side.answers) <= _MOST_ANSWERS_JUDGED
    }
    remark = f"There are more than {_MOST_ANSWERS_JUDGED:,} answers."
    unchecked = {"title": "Not checked for missed solutions.", "solutions": [], "remark": remark}
    replies: list[Json | None] = [unchecked if side.tree else None for side in sides]
    if not trees:
        return {"sides": replies}
    runs = [(tree.plan.shares, [a for _, a in sides[i].answers]) for i, tree in trees.items()]
    query = next(iter(trees.values())).plan.facts.query
    for (i, tree), (lacking, report) in zip(
        trees.items(), missed_solutions(query, runs), strict=True
    ):
        what = "Missed" if tree.status == "exhausted" else "Not found so far:"
        title = f"{what} {len(lacking):,} of {report.solutions:,}." if lacking else "Missed none."
        replies[i] = {
            "title": title,
            "solutions": [text(solution) for solution in lacking[:_MOST_MISSED_LISTED]],
            "remark": f"Brute force found {report}.",
        }
    return {"sides": replies}
