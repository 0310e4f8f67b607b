"""Solving a goal an answer at a time, and reducing a term."""

from __future__ import annotations

import sys
import time
from functools import partial

from nrw.errors import NrwError
from nrw.rules.query import Query
from nrw.rules.quoting import how_many
from nrw.running.answers import Answer
from nrw.running.reducing import plan_reduction, run_reduction
from nrw.running.solving import Run, solve
from nrw.ui import output, tracing
from nrw.ui.options import read_goal
from nrw.ui.repl.session import Session
from nrw.ui.results import print_answer, within_limits


def evaluate(session: Session, text: str) -> None:
    """Solve a goal. In a rewrite system, what is a term and not an equation is reduced."""
    system = session.system
    try:
        query = read_goal(system, text)
    except NrwError:
        if not system.language.asks_equations or not _is_term(session, text):
            raise
        reduce_term(session, text)
        return
    _solve(session, query)


def _is_term(session: Session, text: str) -> bool:
    try:
        session.system.notation.read_term(text, session.system)
    except NrwError:
        return False
    return True


def _solve(session: Session, query: Query) -> None:
    settings = session.settings
    with output.progress() as on_progress:
        run = solve(
            query.system,
            query,
            strategy=settings["strategy"],
            search=session.search,
            engine=settings["engine"],
            trace=settings["trace"] == "on",
            max_steps=session.max_steps,
            timeout=session.timeout,
            max_memory=session.max_memory,
            on_progress=on_progress,
        )
        try:
            _offer_answers(session, run)
            with output.on_ctrl_c(run.stop):
                summary = run.summary
        except KeyboardInterrupt:
            run.status = "interrupted"
            summary = run.summary
    output.line(str(summary))


def _offer_answers(session: Session, run: Run) -> None:
    wanted = "next"
    while (answer := _next_answer(run)) is not None:
        with output.on_ctrl_c(run.stop):
            if not within_limits(run, partial(print_answer, answer)):
                return
        if wanted == "all":
            continue
        asked = time.monotonic()
        wanted = session.terminal.ask_for_more()
        if run.budget.timeout is not None:  # The user's own time is not the search's.
            run.budget.timeout += time.monotonic() - asked
        if wanted == "stop":
            run.status = "answer-limit"
            return


def _next_answer(run: Run) -> Answer | None:
    with output.on_ctrl_c(run.stop), output.program_output(sys.stdout):
        for answer in run.ticks():
            if answer is not None or run.status != "running":
                return answer
    return None


def reduce_term(session: Session, text: str) -> None:
    settings, budget = session.settings, session.budget()
    plan = plan_reduction(
        session.system,
        text,
        settings["reduction"],
        settings["engine"],
        settings["trace"] == "on",
        session.max_steps,
    )
    with output.progress() as budget.on_progress, output.on_ctrl_c(budget.interrupt):
        on_step = tracing.step_printer(plan.system, plan.term)
        reduction = run_reduction(plan, budget, on_step, only_text=True)
    if reduction.status == "normal-form" or reduction.engine != "machine":
        output.line(str(reduction))
    ending = output.ENDINGS.get(reduction.status, "normal form").capitalize()
    steps = how_many(reduction.steps, "step")
    output.line(f"{ending} after {steps} ({reduction.strategy}, {reduction.engine}).")
