"""`nrw narrow`: narrow a term by some steps."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import click

from nrw.running.answers import Answer
from nrw.running.narrowing import narrow
from nrw.ui import options, output, tracing
from nrw.ui.results import exit_status, within_limits


def _print(answer: Answer, as_json: bool) -> None:
    if as_json:
        output.json_line(answer.as_json())
        return
    output.line(str(answer))
    if answer.derivation is not None:
        tracing.print_derivation(answer.derivation, indent="  ")


@click.command("narrow")
@options.file_argument
@click.argument("term")
@options.count_option("--steps", least=0, default=1)
@click.option("--strategy", default="auto", metavar="NAME", help="A narrowing strategy.")
@options.sharing_option
@options.use_tree_option
@click.option("--trace", is_flag=True, help="Show the steps to each result.")
@options.limit_options
@options.json_option
def command(
    file: str,
    format: str | None,
    use_tree: Sequence[str],
    trace: bool,
    as_json: bool,
    **request: Any,
) -> None:
    """Print every way to narrow TERM by N steps, with its bindings."""
    run = narrow(options.using_trees(options.load_system(file, format), use_tree), **request)
    with output.on_ctrl_c(run.stop):
        for answer in run:
            shown = answer if trace else replace(answer, derivation=None)
            within_limits(run, partial(_print, shown, as_json))
    summary = run.summary
    if as_json:
        fields = ("status", "answers", "steps", "strategy")
        output.json_line({field: getattr(summary, field) for field in fields})
    elif summary.status in output.ENDINGS:
        output.note(f"There may be more: {output.ENDINGS[summary.status]}.")
    sys.exit(exit_status(summary))
