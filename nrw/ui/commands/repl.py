"""`nrw repl`."""

from __future__ import annotations

import sys
from typing import Any

import click

from nrw.ui.options import format_option, limit_options


@click.command("repl")
@click.argument("file", required=False)
@format_option
@limit_options
def command(file: str | None, format: str | None, **limits: Any) -> None:
    """Solve and reduce at a prompt. The limits apply to each line."""
    from nrw.ui.repl.loop import repl
    from nrw.ui.repl.session import Session

    sys.exit(repl(Session(**limits), file, format))
