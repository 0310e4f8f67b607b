"""`nrw falsify`: look for a small system on which a strategy goes wrong."""

from __future__ import annotations

import sys
import threading
from typing import Any

import click

from nrw.study.falsifying import DEFAULT_SECONDS, DEFAULT_STEPS, DEFAULT_TRIES, falsify
from nrw.ui import options, output
from nrw.ui.files import write_whole


@click.command("falsify")
@click.argument("strategy")
@click.option("--search", metavar="P", help="The search to run it under.  [default: fair]")
@options.engine_option
@options.sharing_option
@click.option("--seed", type=int, metavar="N", help="Makes the search repeatable.")
@options.count_option("--tries", default=DEFAULT_TRIES, help="How many problems to try.")
@click.option(
    "--claimed", is_flag=True, help="Count a lost solution only if the run said it was complete."
)
@options.count_option("--max-steps", least=0, default=DEFAULT_STEPS, help="Steps for each run.")
@options.timeout_option("Time for the whole search.", DEFAULT_SECONDS)
@options.memory_option("Memory for each run.")
@click.option("-o", "--output", "out", metavar="FILE", help="Also write the counterexample here.")
@options.json_option
def command(strategy: str, out: str | None, as_json: bool, **request: Any) -> None:
    """Search small systems for a solution that STRATEGY loses, or an answer that is wrong.

    STRATEGY is a name or file.py:name. A counterexample is printed as a file that runs.
    """
    stop = threading.Event()
    with output.on_ctrl_c(stop.set):
        found = falsify(strategy, stop=stop, **request)
    if as_json:
        output.json_line(found.as_json())
    else:
        output.line(str(found))
    if found.counterexample and out:
        write_whole(out, f"{found}\n".encode())
    sys.exit(output.NOTHING_FOUND if found.counterexample else output.SUCCESS)
