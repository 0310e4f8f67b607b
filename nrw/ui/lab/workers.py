"""The processes that read and run programs, one for each pane of a page.

The server itself never runs a user's program, so nothing that a program does can stall it.
"""

from __future__ import annotations

import multiprocessing
import threading
import time
from contextlib import suppress
from http import HTTPStatus

from nrw.ui.lab import worker
from nrw.ui.lab.files import Folder
from nrw.ui.lab.guard import Json, Refusal

MAX_WORKERS = 16
SECONDS_FOR_A_REQUEST = 120.0
"""Runs are cut into many short requests. This ends a single step that outlives its page."""
_SECONDS_TO_OBEY = 1.5


class _Worker:
    def __init__(self, folder: Folder, max_memory: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, other_end = context.Pipe()
        self.process = context.Process(
            target=worker.serve, args=(other_end, folder, max_memory), daemon=True
        )
        self.process.start()
        other_end.close()
        self.turn = threading.Lock()
        self.stop_wanted = threading.Event()

    def ask(self, action: str, request: Json) -> Json:
        with self.turn:
            self.stop_wanted.clear()
            try:
                self._pipe.send((action, request))
                if self._reply_is_ready():
                    reply: Json = self._pipe.recv()
                    if reply.pop("spent", False):
                        self.kill()
                    return reply
            except (EOFError, OSError):
                pass
            self.kill()
            return {"error": {"message": "the run was ended by force; start it again"}}

    def _reply_is_ready(self) -> bool:
        deadline = time.monotonic() + SECONDS_FOR_A_REQUEST
        while not self._pipe.poll(0.05):
            if self.stop_wanted.is_set() or time.monotonic() > deadline:
                self._pipe.send(worker.INTERRUPT)
                return self._pipe.poll(_SECONDS_TO_OBEY)
        return True

    def kill(self) -> None:
        self.process.kill()
        self.process.join()


class Workers:
    """Starts a worker when a pane first needs one. The longest unused makes room for a new one."""

    def __init__(self, folder: Folder, max_memory: int) -> None:
        self._folder = folder
        self._max_memory = max_memory
        self._workers: dict[tuple[str, str], _Worker] = {}
        self._lock = threading.Lock()

    def ask(self, page: str, pane: str, action: str, request: Json) -> Json:
        with self._lock:
            chosen = self._workers.pop((page, pane), None)
            if chosen is None or not chosen.process.is_alive():
                self._make_room()
                chosen = _Worker(self._folder, self._max_memory)
            self._workers[page, pane] = chosen
        return chosen.ask(action, request)

    def _make_room(self) -> None:
        if len(self._workers) < MAX_WORKERS:
            return
        idle = next((key for key, w in self._workers.items() if not w.turn.locked()), None)
        if idle is None:
            raise Refusal(HTTPStatus.SERVICE_UNAVAILABLE, "too many runs at once; stop one first")
        self._workers.pop(idle).kill()

    def stop(self, page: str, pane: str) -> None:
        """End the request that the pane is waiting for: by interruption, or else by force."""
        with self._lock, suppress(KeyError):
            self._workers[page, pane].stop_wanted.set()

    def close(self, page: str | None = None) -> None:
        """End the workers of one page, or of all."""
        with self._lock:
            for key in [key for key in self._workers if page in (None, key[0])]:
                self._workers.pop(key).kill()
