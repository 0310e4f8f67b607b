"""The arguments and options that commands share. Each decorator says what it passes."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

import click

from nrw.errors import NrwError
from nrw.limits import DEFAULT_MEMORY
from nrw.ui import output

if TYPE_CHECKING:
    from nrw.rules.query import Query
    from nrw.rules.system import System

F = TypeVar("F", bound=Callable[..., Any])

_UNITS = "KMGT"


def size(text: str) -> int:
    """An option's type. Click shows the name of this function in the help, as of the next."""
    parts = re.fullmatch(rf"(\d{{1,15}}(?:\.\d*)?) ?(?:([{_UNITS}])I?)?B?", text.upper())
    power = _UNITS.index(parts[2]) + 1 if parts and parts[2] else 0
    amount = int(float(parts[1]) * 1024**power) if parts else 0
    if amount < 1 << 20:
        raise click.BadParameter(f"{text} is not a size of 1M or more, such as 500M or 2G")
    return amount


def seconds(given: str | float) -> float:
    with suppress(ValueError):
        if (amount := float(str(given).removesuffix("s"))) >= 0:
            return amount
    raise click.BadParameter(f"{given} is not a number of seconds")


def count_option(
    *names: str, least: int = 1, default: int | None = None, help: str | None = None
) -> Callable[[F], F]:
    kind = click.IntRange(min=least)
    return click.option(
        *names, type=kind, default=default, show_default=True, metavar="N", help=help
    )


def timeout_option(help: str, default: float | None = None) -> Callable[[F], F]:
    return click.option("--timeout", type=seconds, default=default, show_default=True, help=help)


def memory_option(help: str, default: str = f"{DEFAULT_MEMORY >> 30}G") -> Callable[[F], F]:
    return click.option("--max-memory", type=size, default=default, show_default=True, help=help)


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
    steps = count_option("--max-steps", least=0, help="Stop after N steps.")
    timeout = timeout_option("Stop after this long.")
    memory = memory_option("Stop at this much memory, such as 500M.")
    return steps(timeout(memory(command)))


def load_system(file: str, format: str | None, *, warn: bool = True) -> System:
    """Read FILE, and print its warnings unless the caller will."""
    from nrw.languages.loading import load

    system = load(file, format=format)
    if warn:
        output.warnings(system.warnings)
    return system


def read_goal(system: System, text: str) -> Query:
    """Read GOAL, and print the warnings that it adds."""
    query = system.notation.read_query(text, system)
    output.warnings(notice for notice in query.system.warnings if notice not in system.warnings)
    return query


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
