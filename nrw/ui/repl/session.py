"""What the prompt remembers from one line to the next."""

from __future__ import annotations

import sys
from dataclasses import dataclass, field

from nrw.errors import NrwError
from nrw.limits import DEFAULT_MEMORY, Budget
from nrw.rules.system import System
from nrw.ui.options import load_system


class Terminal:
    """Standard input as a script. There is no prompt, and every answer is wanted."""

    def read_line(self, prompt: str, *, is_command: bool = False) -> str:
        """Raises `EOFError` at the end of the input, and `KeyboardInterrupt` for Ctrl-C."""
        line = sys.stdin.readline() if sys.stdin else ""
        if not line:
            raise EOFError
        return line

    def ask_for_more(self) -> str:
        """`next`, `all` or `stop`."""
        return "all"


@dataclass
class Session:
    max_steps: int | None = None
    timeout: float | None = None
    max_memory: int = DEFAULT_MEMORY
    file: str | None = None
    format: str | None = None
    loaded: System | None = None
    settings: dict[str, str] = field(
        default_factory=lambda: {
            "strategy": "auto",
            "search": "auto",
            "reduction": "auto",
            "engine": "auto",
            "trace": "off",
        }
    )
    terminal: Terminal = field(default_factory=Terminal)

    @property
    def system(self) -> System:
        if self.loaded is None:
            raise NrwError("no program is loaded: use :load FILE")
        return self.loaded

    @property
    def search(self) -> str | None:
        return None if self.settings["search"] == "auto" else self.settings["search"]

    def load(self, file: str, format: str | None = None) -> System:
        """If it cannot be read, the rules in use stay, and it is still the file to reload."""
        if file == "-":
            raise NrwError("the prompt reads standard input itself: load a file")
        self.file, self.format = file, format
        self.loaded = load_system(file, format)
        return self.loaded

    def budget(self) -> Budget:
        return Budget(self.max_steps, self.timeout, self.max_memory)
