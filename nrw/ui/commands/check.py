"""`nrw check`: the properties of systems, with proofs and witnesses."""

from __future__ import annotations

import shutil
import sys
from typing import Any

import click

from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.proofs.report import check
from nrw.ui import options, output

_COLOURS = {"yes": "green", "no": "red", "unknown": "yellow"}


def _paint(answer: str) -> str:
    return click.style(answer, fg=_COLOURS.get(answer), bold=True)


@click.command("check")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@options.format_option
@click.option("--all", "in_full", is_flag=True, help="List every critical pair and proof step.")
@options.limit_options
@options.json_option
def command(
    files: tuple[str, ...], format: str | None, in_full: bool, as_json: bool, **limits: Any
) -> None:
    """Report the properties of each FILE, with a proof for a yes and a witness for a no.

    The limits apply to each file, and --timeout is 10 seconds unless given. What they leave
    undecided is unknown.
    """
    status, reported, interrupted = output.SUCCESS, 0, False

    def stop() -> None:
        nonlocal interrupted
        interrupted = True
        budget.interrupt()

    for file in files:
        try:
            system = options.load_system(file, format)
            budget = Budget(max_memory=limits["max_memory"])
            with output.on_ctrl_c(stop, patience=0.8):
                report = check(system, budget=budget, **limits)
        except NrwError as problem:
            output.error(problem)
            status = output.BAD_INPUT
            continue
        if as_json:
            output.json_line(report.as_json() | {"file": file})
        else:
            paint = _paint if output.is_coloured() else str
            width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
            text = report.text(in_full=in_full, width=width, paint=paint)
            output.line("\n" + text if reported else text)
        reported += 1
        if interrupted:
            output.note(f"interrupted after {reported} of {len(files)} files")
            break
    sys.exit(status)
