"""Reading lines and keys from a terminal, with history and completion."""

from __future__ import annotations

import os
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from nrw.ui import output
from nrw.ui.repl.completion import SessionCompleter
from nrw.ui.repl.session import Session, Terminal

_HISTORY = "nrw/history-1"
"""The number is the version of the file's format."""
_MORE = "more? (Enter: next, a: all, q: stop) "
_KEYS = {
    "next": ("enter", ";", " ", "y"),
    "all": ("a",),
    "stop": ("q", ".", "n", "c-c", "c-d"),
}


class Keyboard(Terminal):
    def __init__(self, session: Session) -> None:
        self._commands: PromptSession[str] = PromptSession(
            history=_history(), completer=SessionCompleter(session), complete_while_typing=False
        )
        self._replies: PromptSession[str] = PromptSession()
        self._keys: PromptSession[str] = PromptSession(
            key_bindings=_one_key(), erase_when_done=True
        )

    def read_line(self, prompt: str, *, is_command: bool = False) -> str:
        return (self._commands if is_command else self._replies).prompt(prompt)

    def ask_for_more(self) -> str:
        return self._keys.prompt(_MORE)


def _one_key() -> KeyBindings:
    bindings = KeyBindings()
    bindings.add("<any>")(lambda event: None)
    for meaning, keys in _KEYS.items():

        def reply(event: KeyPressEvent, meaning: str = meaning) -> None:
            event.app.exit(result=meaning)

        for key in keys:
            bindings.add(key)(reply)
    return bindings


def _history() -> History:
    folder = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    path = Path(folder, _HISTORY)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except OSError as error:
        output.note(f"nrw: note: the history is not kept: {path}: {error.strerror}")
        return InMemoryHistory()
    return FileHistory(path)
