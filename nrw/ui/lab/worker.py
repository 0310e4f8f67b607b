"""Inside a worker process: takes requests from the server, and answers each with JSON data."""

from __future__ import annotations

import _thread
import io
import os
import signal
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from nrw.errors import NrwError, internal_error
from nrw.limits import LimitReached, fewer_collections, limit_of
from nrw.ui.lab.files import Folder
from nrw.ui.lab.guard import Json
from nrw.ui.lab.programs import problem
from nrw.ui.output import ENDINGS

INTERRUPT = "interrupt"

_ACTIONS = {
    "inspection": ("read", "check", "definitional-tree", "encode"),
    "reduction": ("start", "look", "unfold", "apply", "preview", "step", "run", "undo", "text"),
    "search": ("start", "step", "run", "derivation", "missed"),
}


@dataclass
class Desk:
    """What a worker keeps from one request to the next."""

    folder: Folder
    max_memory: int
    activity: Any = None
    is_busy: bool = False

    def current(self) -> Any:
        if self.activity is None:
            raise NrwError("this run is no longer on the server; start it again")
        return self.activity


@fewer_collections
def serve(pipe: Connection, folder: Folder, max_memory: int) -> None:
    desk = Desk(folder, max_memory)
    requests: SimpleQueue[tuple[str, Json]] = SimpleQueue()

    def interrupt(*_: object) -> None:
        if desk.is_busy:
            desk.is_busy = False
            raise KeyboardInterrupt

    def listen() -> None:
        try:
            while True:
                message = pipe.recv()
                if message == INTERRUPT:
                    _thread.interrupt_main()
                else:
                    requests.put(message)
        except (EOFError, OSError):
            os._exit(0)  # The server is gone, and the main thread may be in an endless run.

    signal.signal(signal.SIGINT, interrupt)
    sys.set_int_max_str_digits(0)
    threading.Thread(target=listen, daemon=True).start()
    while True:
        action, request = requests.get()
        sys.stdout = io.StringIO()  # What a program prints while it loads is not for the terminal.
        pipe.send(answer(desk, action, request))


def answer(desk: Desk, action: str, request: Json) -> Json:
    try:
        handler = _handler(action)  # Before being busy: an interrupted import is not retried well.
        try:
            desk.is_busy = True
            return handler(desk, request)
        finally:
            desk.is_busy = False
    except NrwError as error:
        return {"error": problem(error)}
    except KeyboardInterrupt:
        # It may have left a cache half filled, so a worker with nothing to keep is replaced.
        return {"error": {"message": "stopped", "stopped": True}, "spent": desk.activity is None}
    except (LimitReached, MemoryError) as limit:
        return {"error": {"message": ENDINGS[limit_of(limit)]}}
    except Exception as error:
        return {"error": problem(internal_error(error))}


def _handler(action: str) -> Callable[[Desk, Json], Json]:
    module, _, name = action.rpartition("/")
    module = module or "inspection"
    if name not in _ACTIONS.get(module, ()):
        raise NrwError(f"the lab has no action {action}")
    handlers = import_module(f"nrw.ui.lab.{module}")
    handler: Callable[[Desk, Json], Json] = getattr(handlers, name.replace("-", "_"))
    return handler
