"""`nrw solve`: print each answer as it is found, and then the verdict."""

from __future__ import annotations

import sys
from contextlib import redirect_stdout
from functools import partial
from typing import Any

import click

from nrw.limits import fewer_collections
from nrw.running.solving import Run, solve
from nrw.ui import options, output
from nrw.ui.results import exit_status, print_answer, within_limits


@click.command("solve")
@options.file_argument
@click.argument("goal")
@click.option("--strategy", default="auto", metavar="S", help="See `nrw list`, or FILE.py:NAME.")
@click.option("--search", metavar="P", help="fair (default), dfs, bfs, iddfs or FILE.py:NAME.")
@options.engine_option
@options.count_option("-n", "--max-answers", help="Stop after N answers.")
@click.option("--distinct", is_flag=True, help="Drop answers that repeat, up to renaming.")
@options.sharing_option
@options.normalise_options
@click.option("--trace", is_flag=True, help="Show the derivation of each answer.")
@click.option("--equality-rules", is_flag=True, help="Solve =:= by generated rules, to watch it.")
@options.use_tree_option
@options.limit_options
@options.json_option
@fewer_collections
def command(
    file: str,
    format: str | None,
    goal: str,
    normalise: bool,
    normalise_with: str | None,
    use_tree: tuple[str, ...],
    as_json: bool,
    **request: Any,
) -> None:
    """Solve GOAL with the rules in FILE, and say whether the answers are all the solutions."""
    system = options.using_trees(options.load_system(file, format), use_tree)
    query = options.read_goal(system, goal)
    with output.progress() as on_progress:
        request.update(normalise=normalise_with or normalise)
        run = solve(system, query, on_progress=on_progress, **request)
        for notice in run.plan.notices:
            output.note(f"nrw: note: {notice}")
        try:
            with output.on_ctrl_c(run.stop):
                _print_answers(run, as_json)
                summary = run.summary
        except KeyboardInterrupt:
            run.status = "interrupted"
            summary = run.summary
    if as_json:
        output.json_line(summary.as_json())
    else:
        output.line(str(summary))
    sys.exit(output.SUCCESS if run.has_halted else exit_status(summary))


def _print_answers(run: Run, as_json: bool) -> None:
    stdout = sys.stdout
    # What a Prolog program writes must not break up the lines that we print.
    with output.program_output(sys.stderr if as_json else stdout) as written, run.budget:
        for answer in run.ticks():
            if answer is not None:
                written.end_line()
                with redirect_stdout(stdout):
                    within_limits(run, partial(print_answer, answer, as_json))
            if run.status != "running":
                break
