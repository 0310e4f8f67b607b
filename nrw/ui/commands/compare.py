"""`nrw compare`: which strategy misses what."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from nrw.errors import INTERNAL_ERROR, NrwError
from nrw.languages.loading import detect, parse
from nrw.languages.source import from_file
from nrw.study.comparison import applicable
from nrw.study.isolation import Task, run_isolated
from nrw.study.records import Comparison, Settings
from nrw.study.totals import batch_text, csv_text
from nrw.ui import options, output
from nrw.ui.files import write_whole
from nrw.ui.options import count_option

DEFAULT_RESULTS = "nrw-results.jsonl"
_SECONDS_BETWEEN_LINES = 10.0


@click.command("compare")
@click.argument("arguments", nargs=-1, required=True, metavar="FILE GOAL | PATH...")
@options.format_option
@click.option(
    "--strategy",
    "strategies",
    multiple=True,
    metavar="S",
    help="Run just this one, or add file.py:name to the others. May be repeated.",
)
@click.option("--search", "searches", multiple=True, metavar="P", help="As --strategy.")
@options.engine_option
@options.sharing_option
@count_option("--max-steps", least=0, default=Settings.max_steps, help="Steps for each run.")
@options.timeout_option("Time for each run.", Settings.timeout)
@options.memory_option("Memory for each run.")
@count_option("-n", "--max-answers", default=Settings.max_answers, help="Answers for each run.")
@count_option(
    "--size",
    default=Settings.size,
    help="The most symbols in a substitution that the oracle tries.",
)
@count_option(
    "--candidates",
    default=Settings.candidates,
    help="The most substitutions that the oracle tries.",
)
@options.json_option
@click.option("--csv", metavar="OUT", help="Write the rows as CSV; - is standard output.")
@click.option("--html", metavar="OUT", help="Write a report with plots; - is standard output.")
@click.option("--goal", help="Batch: put this goal to every file.")
@click.option("--jobs", "-j", type=click.IntRange(1, 1024), metavar="N", help="Batch: processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Batch: run on this Dask cluster.")
@click.option(
    "--results",
    metavar="FILE",
    help=f"Batch: record here, and resume from here.  [default: {DEFAULT_RESULTS} for folders]",
)
def command(
    arguments: tuple[str, ...],
    format: str | None,
    strategies: tuple[str, ...],
    searches: tuple[str, ...],
    as_json: bool,
    csv: str | None,
    html: str | None,
    goal: str | None,
    jobs: int | None,
    scheduler: str | None,
    results: str | None,
    **limits: Any,
) -> None:
    """Hold every strategy and search against a brute-force oracle.

    Give a FILE and a GOAL, or files and folders for a batch. A batch takes each file's goals from
    its `try: GOAL` comments, or else derives some.
    """
    paths = list(arguments)
    if len(paths) == 2 and goal is None and not _is_path(paths[1]):
        goal = paths.pop()
    if jobs and scheduler:
        raise click.UsageError("give --jobs or --scheduler, not both")
    if [as_json, csv == "-", html == "-"].count(True) > 1:
        raise click.UsageError("only one of --json, --csv and --html can use standard output")
    is_many = len(paths) > 1 or os.path.isdir(paths[0])
    results = results or (DEFAULT_RESULTS if is_many else None)
    _check_reports([report for report in (csv, html) if report], [*paths, results or "-"])
    task = Task(strategies, searches, Settings(**limits), goal or "")
    stop = threading.Event()
    with output.on_ctrl_c(stop.set, patience=3):
        if goal is not None and not (results or scheduler):
            comparisons = [_one(paths[0], format, task, stop)]
        else:
            from nrw.study.batch import compare_files

            with _progress() as on_progress:
                comparisons = compare_files(
                    paths,
                    goal=goal,
                    format=format,
                    strategies=strategies,
                    searches=searches,
                    jobs=jobs or 1,
                    scheduler=scheduler,
                    results=results,
                    on_progress=on_progress,
                    stop=stop,
                    **limits,
                )
    if csv:
        _write(csv, csv_text(comparisons))
    if html:
        from nrw.study.pages import page

        _write(html, page(comparisons))
    if as_json:
        for row in (row for comparison in comparisons for row in comparison.json_rows()):
            output.json_line(row)
    elif "-" not in (csv, html):
        output.line(batch_text(comparisons) if is_many else "\n\n".join(map(str, comparisons)))
    if stop.is_set():
        output.note(
            f"interrupted; the same command resumes from {results}" if results else "interrupted"
        )
    for run in (run for comparison in comparisons for run in comparison.rows):
        if run.status == "crashed" and INTERNAL_ERROR in run.reason:
            raise NrwError(run.reason)


def _is_path(argument: str) -> bool:
    """Whether the second of two arguments is another problem, and not a goal."""
    from nrw.study.problems import EXTENSIONS

    is_plain = not any(character in argument for character in " (=")
    return os.path.isdir(argument) or (
        argument.lower().endswith(EXTENSIONS) and (is_plain or os.path.exists(argument))
    )


def _check_reports(reports: list[str], inputs: list[str]) -> None:
    """Before the work and not after it."""
    from nrw.study.problems import EXTENSIONS

    taken = {os.path.realpath(path) for path in inputs}
    for report in reports:
        if report == "-":
            continue
        path = Path(report)
        if os.path.realpath(path) in taken or path.suffix.lower() in EXTENSIONS:
            raise NrwError(f"will not write a report to {report}: give it a name of its own")
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise NrwError(f"cannot write {report}")
        taken.add(os.path.realpath(path))


def _one(file: str, format: str | None, task: Task, stop: threading.Event) -> Comparison:
    # Read here as well, so that bad input is an error with its place and not a row.
    source = from_file(file)
    format = format or detect(source)
    system = parse(source.text, format, name=source.name, folder=source.folder)
    query = system.notation.read_query(task.goal, system)
    output.warnings(query.system.warnings)
    applicable(query, task.strategies, task.searches, task.settings)
    folder = None if source.folder is None else str(source.folder)
    task = replace(task, name=source.name, text=source.text, format=format, folder=folder)
    return run_isolated(task, stop)


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and elsewhere a line now and then."""
    if output.is_coloured(sys.stderr):
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            goals = bar.add_task("goals", total=None)
            yield lambda done, total: bar.update(goals, completed=done, total=total)
        return
    next_line = 0.0

    def report(done: int, total: int) -> None:
        nonlocal next_line
        if total > 1 and (done == total or time.monotonic() >= next_line):
            next_line = time.monotonic() + _SECONDS_BETWEEN_LINES
            output.note(f"{done} of {total} goals done")

    yield report


def _write(path: str, text: str) -> None:
    if path == "-":
        sys.stdout.write(text)
    else:
        write_whole(path, text.encode("utf-8", "backslashreplace"))
