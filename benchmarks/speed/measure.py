"""Timing a process or a call, and the tables that the results go in."""

from __future__ import annotations

import gc
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
NRW = str(Path(sys.executable).with_name("nrw"))
REPEATS = 5
_LONG_ENOUGH_ONCE = 8.0


class Measured(NamedTuple):
    seconds: float
    result: object
    megabytes: float | None = None


class Disagreement(Exception):
    """Two systems gave different results, so comparing their times would mean nothing."""


def agree(name: str, ours: object, theirs: object) -> None:
    if ours != theirs or not ours:
        raise Disagreement(f"{name}: {str(ours)[:200]} against {str(theirs)[:200]}")


def best(measure: Callable[[], Measured]) -> Measured:
    runs = [measure()]
    while len(runs) < REPEATS and runs[0].seconds < _LONG_ENOUGH_ONCE:
        runs.append(measure())
    return min(runs, key=lambda run: run.seconds)


def in_turns(*functions: Callable[[], object]) -> list[Measured]:
    """Time calls in this process. They take turns, so that a slow spell of the host hits all."""

    def once(function: Callable[[], object]) -> Measured:
        gc.collect()
        start = time.perf_counter()
        result = function()
        return Measured(time.perf_counter() - start, result)

    rounds = [[once(function) for function in functions] for _ in range(REPEATS)]
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]


def _deep_stack() -> None:
    """Maude recurses on the depth of a term."""
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))


def process(*command: str | Path) -> Measured:
    """Wall time, output and peak memory of a whole process."""

    def once() -> Measured:
        with tempfile.TemporaryFile("w+") as output:
            start = time.perf_counter()
            done = subprocess.run(
                ["time", "-f", "%M", *command],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                preexec_fn=_deep_stack,
                check=True,
            )
            seconds = time.perf_counter() - start
            output.seek(0)
            return Measured(seconds, output.read(), int(done.stderr.split()[-1]) / 1024)

    return best(once)


def maude(program: str) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "program.maude")
        file.write_text(program)
        return process("maude", "-no-banner", "-no-advise", "-no-wrap", "-batch", file)


def call(function: Callable[[], object]) -> Measured:
    return in_turns(function)[0]


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)


def ratio_table(
    title: str, peer: str, pairs: Iterable[tuple[str, Measured, Measured]], at_least: float = 0
) -> None:
    """Ours over the peer's. The mean is of the runs that take the peer `at_least` seconds."""
    counted: list[float] = []

    def rows() -> Iterable[Sequence[object]]:
        for name, ours, theirs in pairs:
            ratio = ours.seconds / theirs.seconds
            counted.extend([ratio] * (theirs.seconds >= at_least))
            memory = (
                ours.megabytes / theirs.megabytes if ours.megabytes and theirs.megabytes else ""
            )
            yield name, ours.seconds, theirs.seconds, ratio, memory

    table(title, ("Program", "nrw, s", f"{peer}, s", "Time ratio", "Memory ratio"), rows())
    if counted:
        which = f" over the {len(counted)} that take {peer} {at_least} s or more" * bool(at_least)
        print(f"\nGeometric mean{which}: {geometric_mean(counted):.3g}. Worst: {max(counted):.3g}.")
