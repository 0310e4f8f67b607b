"""What Tab offers: commands, their values, file names, and the program's own symbols."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from nrw.ui.repl.commands import COMMANDS, command_name, is_command, values_of
from nrw.ui.repl.session import Session


class SessionCompleter(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        text = document.text_before_cursor.lstrip()
        head, space, argument = text.partition(" ")
        if head.startswith(":") and not space:
            return _starting_with(head, (f":{name}" for name in COMMANDS))
        name = command_name(head[1:]) if is_command(head) else None
        if name == "load":
            paths = PathCompleter(expanduser=True)
            return paths.get_completions(Document(argument.lstrip()), complete_event)
        if name in self._session.settings:
            return _starting_with(argument.lstrip(), values_of(name))
        return self._symbols(text)

    def _symbols(self, text: str) -> Iterable[Completion]:
        system = self._session.loaded
        if system is None:
            return ()
        letters = system.notation.name_letters
        symbols = [*system.signature, *system.library, *system.predicates]
        names = {name for name, _ in symbols if re.fullmatch(f"[{letters}]+", name)}
        return _starting_with(re.split(f"[^{letters}]", text)[-1], sorted(names))


def _starting_with(start: str, words: Iterable[str]) -> Iterator[Completion]:
    return (Completion(word, -len(start)) for word in words if word.startswith(start))
