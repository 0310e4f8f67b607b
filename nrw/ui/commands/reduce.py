"""`nrw reduce`: rewrite terms to normal form."""

from __future__ import annotations

import sys
import time
from collections.abc import Sequence

import click

from nrw.engines.machine import why_unavailable
from nrw.errors import NrwError
from nrw.limits import Budget
from nrw.rules.quoting import how_many
from nrw.running.reducing import Reduction, plan_reduction, run_reduction
from nrw.terms import Term
from nrw.ui import options, output, tracing


def _print(reduction: Reduction, as_json: bool, rows: list[object] | None) -> None:
    if as_json:
        output.json_line(reduction.as_json() | ({} if rows is None else {"trace": rows}))
        return
    if reduction.status == "normal-form" or reduction.engine != "machine":
        output.line(str(reduction))
    ending = output.ENDINGS.get(reduction.status)
    steps = how_many(reduction.steps, "step")
    how = f"({reduction.strategy}, {reduction.engine} engine)"
    output.note(f"Not a normal form: {ending} after {steps} {how}." if ending else f"{steps} {how}")


@click.command("reduce")
@options.file_argument
@click.argument("term", required=False)
@click.option(
    "--strategy",
    default="auto",
    metavar="NAME",
    help="A reduction strategy from `nrw list`, or file.py:name.",
)
@options.engine_option
@options.use_tree_option
@click.option("--trace", is_flag=True, help="Show each step's position, rule and substitution.")
@options.limit_options
@options.json_option
def command(
    file: str,
    format: str | None,
    term: str | None,
    strategy: str,
    engine: str,
    use_tree: Sequence[str],
    trace: bool,
    max_steps: int | None,
    timeout: float | None,
    max_memory: int,
    as_json: bool,
) -> None:
    """Rewrite TERM, or else each of FILE's own terms, to normal form."""
    system = options.using_trees(options.load_system(file, format), use_tree)
    terms: Sequence[str | Term] = system.terms if term is None else [term]
    if not terms and not system.language.rewrites:
        terms = [""]  # Refused below, with the reason.
    # A format that is made for reduction lists its terms, and the list may be empty.
    if not terms and system.language.default_reduction is None:
        raise NrwError(f"{system.name} has no term of its own: give one to reduce")
    if engine == "auto" and not trace and (missing := why_unavailable()):
        output.note(f"nrw: note: {missing}; using the relational engine")
    started, found = time.monotonic(), not terms
    for each in terms:
        plan = plan_reduction(system, each, strategy, engine, trace, max_steps)
        left = None if timeout is None else max(0.0, timeout - (time.monotonic() - started))
        rows: list[object] = []
        on_step = (
            tracing.step_collector(plan.system, rows)
            if as_json
            else tracing.step_printer(plan.system, plan.term)
        )
        with output.progress() as on_progress:
            budget = Budget(max_steps, left, max_memory, on_progress)
            with output.on_ctrl_c(budget.interrupt):
                reduction = run_reduction(plan, budget, on_step, only_text=True)
        _print(reduction, as_json, rows if trace else None)
        found = found or reduction.status == "normal-form"
        if reduction.status == "interrupted":
            break
    sys.exit(output.SUCCESS if found else output.LIMIT)
