"""The `nrw` command. It finds the subcommand, and gives every ending a message and a status."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from nrw.errors import NrwError, did_you_mean
from nrw.limits import resident_bytes
from nrw.ui import output

COMMANDS = (
    *("solve", "reduce", "narrow", "check", "encode", "convert", "draw"),
    *("compare", "falsify", "repl", "lab", "list"),
)
_SLOW_TO_FREE = 150 << 20
"""Beyond this, freeing a search object by object would keep the user waiting for nothing."""


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            ctx.fail(f"there is no command {cmd_name}{did_you_mean(cmd_name, COMMANDS)}")
        command: click.Command = import_module(f"nrw.ui.commands.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        return name, command, _with_dashes_kept(command, rest) if command else rest

    def invoke(self, ctx: click.Context) -> object:
        # Inside click's own handlers, which would print "Aborted!" or exit with 1.
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
            return result
        except (click.ClickException, click.exceptions.Exit):
            raise
        except BrokenPipeError:
            _drop_unwritable_output()
            ctx.exit(output.SUCCESS)  # The reader has all that it wants.
        except OSError as error:
            _drop_unwritable_output()
            where = f"{error.filename}: " if error.filename else ""
            output.error(NrwError(f"{where}{error.strerror or error}"))
            ctx.exit(output.BAD_INPUT)
        except (Exception, KeyboardInterrupt) as ending:
            ctx.exit(output.report(ending))


def _drop_unwritable_output() -> None:
    """Python would try again as it exits, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _with_dashes_kept(command: click.Command, args: list[str]) -> list[str]:
    """Move the arguments behind `--`, so that a goal such as `-(x, y) = 0` is not an option."""
    options = {
        name: parameter
        for parameter in command.params
        if isinstance(parameter, click.Option)
        for name in (*parameter.opts, *parameter.secondary_opts)
    }
    flags: list[str] = []
    arguments: list[str] = []
    for index, arg in enumerate(args):
        option = options.get(flags[-1]) if flags and flags[-1] is args[index - 1] else None
        if arg == "--":
            arguments += args[index + 1 :]
            break
        is_value = option is not None and not option.is_flag and not _looks_like_option(arg)
        (flags if is_value or _looks_like_option(arg) else arguments).append(arg)
    return [*flags, "--", *arguments] if any(a[:1] == "-" != a for a in arguments) else args


def _looks_like_option(arg: str) -> bool:
    name = arg.partition("=")[0]
    if name.startswith("--"):
        return name[2:3].isalpha() and name[2:].replace("-", "").isalnum()
    return arg[:1] == "-" and arg[1:2].isalpha() and not any(c in arg for c in " (=")


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="nrw-narrowing", prog_name="nrw")
def cli() -> None:
    """Solve equations with unknowns by narrowing: rewrite systems, Prolog and Curry."""


def main(args: Sequence[str] | None = None) -> NoReturn:
    gc.set_threshold(10_000)  # Imports make no garbage, and looking for some slows the start.
    output.prepare_streams()
    sys.set_int_max_str_digits(0)
    # Under an ASCII locale, Python hands over the bytes of other letters as lone surrogates.
    given = [_decoded(arg) for arg in (sys.argv[1:] if args is None else args)]
    try:
        cli.main(given, prog_name="nrw")
    except SystemExit as ending:
        if resident_bytes() > _SLOW_TO_FREE and isinstance(ending.code, int):
            sys.stderr.flush()
            os._exit(ending.code)
        gc.freeze()  # Spares the interpreter its last walk over everything.
        raise
    except Exception as fault:  # Outside any command, as while --help imports them all.
        sys.exit(output.report(fault))


def _decoded(arg: str) -> str:
    if arg.isascii() or os.path.exists(arg):
        return arg
    try:
        return arg.encode("utf-8", "surrogateescape").decode("utf-8")
    except UnicodeError:
        return arg
