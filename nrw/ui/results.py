"""Printing answers, which counts against the limits of the run that found them."""

from __future__ import annotations

from collections.abc import Callable

from nrw.limits import LIMITS
from nrw.running.answers import Answer, Summary
from nrw.running.solving import Run
from nrw.ui import output


def print_answer(answer: Answer, as_json: bool = False) -> None:
    if as_json:
        output.json_line(answer.as_json())
        return
    if answer.derivation is not None:
        from nrw.ui.tracing import print_derivation

        print_derivation(answer.derivation, indent="  ")
    output.line(str(answer))


def exit_status(summary: Summary) -> int:
    if summary.answers:
        return output.SUCCESS
    return output.NOTHING_FOUND if summary.status == "exhausted" else output.LIMIT


def within_limits(run: Run, printing: Callable[[], None]) -> bool:
    """Print the run's last answer. False if a limit came first, which ends the run without it."""
    try:
        with run.budget:
            printing()
    except LIMITS as limit:
        run.drop_answer(limit)
        return False
    return True
