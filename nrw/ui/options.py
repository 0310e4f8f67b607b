"""The arguments and options that commands share. Each decorator says what it passes."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import click

from nrw.errors import NrwError
from nrw.limits import DEFAULT_MEMORY

if TYPE_CHECKING:
    from nrw.rules.system import System

F = TypeVar("F", bound=Callable[..., Any])

_UNITS = "KMGT"


class _Size(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    name = "size"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        parts = re.fullmatch(rf"(\d{{1,15}}(?:\.\d*)?) ?(?:([{_UNITS}])I?)?B?", str(value).upper())
        power = _UNITS.index(parts[2]) + 1 if parts and parts[2] else 0
        size = int(float(parts[1]) * 1024**power) if parts else 0
        if size < 1 << 20:
            self.fail(f"{value} is not a size of 1M or more, such as 500M or 2G", param, ctx)
        return size


class _Seconds(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    name = "seconds"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            seconds = float(str(value).removesuffix("s"))
        except ValueError:
            seconds = math.nan
        if not seconds >= 0:
            self.fail(f"{value} is not a number of seconds", param, ctx)
        return seconds


SIZE, SECONDS = _Size(), _Seconds()

format_option = click.option(
    "--format", metavar="FORMAT", help="kites, wst, ari, xtc, rec, prolog or curry; else detected."
)
"""Passes `format`."""

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
"""Passes `as_json`."""

engine_option = click.option(
    "--engine",
    type=click.Choice(["auto", "machine", "relational"]),
    default="auto",
    help="auto is the machine wherever it can run the request.",
)
"""Passes `engine`."""

sharing_option = click.option(
    "--sharing/--no-sharing", default=True, help="Without it, copy arguments as textbooks do."
)
"""Passes `sharing`."""

use_tree_option = click.option(
    "--use-tree",
    multiple=True,
    metavar="FUNCTION=N",
    help="Under needed, follow the function's Nth definitional tree. May be repeated.",
)
"""Passes `use_tree`, for `using_trees`."""


def normalise_options(command: F) -> F:
    """Passes `normalise` and `normalise_with`."""
    flag = click.option(
        "--normalise", "--normalize", is_flag=True, help="Reduce between narrowing steps."
    )
    named = click.option(
        "--normalise-with", metavar="S", help="The same, with this reduction strategy."
    )
    return flag(named(command))


def file_argument(command: F) -> F:
    """Passes `file`, which may be `-` for standard input, and `format`."""
    return click.argument("file")(format_option(command))


def limit_options(command: F) -> F:
    """Passes `max_steps`, `timeout` and `max_memory`."""
    steps = click.option(
        "--max-steps", type=click.IntRange(min=0), metavar="N", help="Stop after N steps."
    )
    timeout = click.option("--timeout", type=SECONDS, help="Stop after this long.")
    memory = click.option(
        "--max-memory",
        type=SIZE,
        default=f"{DEFAULT_MEMORY >> 30}G",
        show_default=True,
        help="Stop at this much memory, such as 500M.",
    )
    return steps(timeout(memory(command)))


def load_system(file: str, format: str | None, *, warn: bool = True) -> System:
    """Read FILE, and print its warnings unless the caller will."""
    from nrw.languages.loading import load
    from nrw.ui import output

    system = load(file, format=format)
    if warn:
        output.warnings(system.warnings)
    return system


def using_trees(system: System, choices: Sequence[str]) -> System:
    if not choices:
        return system
    from nrw.running.requests import with_trees

    numbers = {}
    for choice in choices:
        name, _, number = choice.rpartition("=")
        if not name or not number.isdecimal() or len(number) > 9:
            raise NrwError(f"--use-tree takes FUNCTION=N, such as leq=2, not {choice}")
        numbers[name] = int(number)
    return with_trees(system, numbers)
