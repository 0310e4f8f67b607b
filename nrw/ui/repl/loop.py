"""The loop of the prompt: no error and no Ctrl-C ends it."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from nrw.limits import fewer_collections
from nrw.ui import output
from nrw.ui.repl import commands
from nrw.ui.repl.session import Session


def repl(session: Session, file: str | None, format: str | None) -> int:
    """The exit status: for a script, that of bad input if any line had an error."""
    is_interactive = sys.stdin is not None and sys.stdin.isatty()
    if is_interactive:
        from nrw.ui.repl.terminal import Keyboard

        session.terminal = Keyboard(session)
        output.line("Type a goal, or :help.")
    is_clean = file is None or _attempt(partial(commands.load, session, file, format))
    with suppress(EOFError):
        while True:
            try:
                line = session.terminal.read_line("nrw> ", is_command=True).strip()
                if line:
                    is_clean &= _attempt(partial(commands.execute, session, line))
            except KeyboardInterrupt:
                if not is_interactive:
                    raise
    return output.SUCCESS if is_clean or is_interactive else output.BAD_INPUT


@fewer_collections
def _attempt(work: Callable[[], None]) -> bool:
    """False if it ended in an error."""
    try:
        work()
    except (EOFError, OSError):  # The input has ended, or the output has nowhere to go.
        raise
    except (Exception, KeyboardInterrupt) as ending:
        return output.report(ending) == output.LIMIT
    return True
