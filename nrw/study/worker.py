"""The process that `nrw.study.isolation` starts for one task."""

from __future__ import annotations

import json
import os
import sys
import threading
from contextlib import suppress
from typing import NoReturn, TextIO

from nrw.errors import NrwError, internal_error
from nrw.languages.loading import parse
from nrw.limits import resident_bytes
from nrw.study.comparison import compare_runs
from nrw.study.isolation import OUT_OF_MEMORY, Task
from nrw.study.records import Comparison, Settings
from nrw.study.rows import Row

_SPARE_BYTES = 256 << 20


def main() -> NoReturn:
    commands, replies = _private_pipes()
    request = json.loads(commands.readline())
    task = Task(**request["task"] | {"settings": Settings(**request["task"]["settings"])})
    stop = threading.Event()
    threading.Thread(target=_obey, args=(commands, stop), daemon=True).start()
    sys.set_int_max_str_digits(0)

    def reply(**message: object) -> None:
        print(json.dumps(message), file=replies, flush=True)

    try:
        system = parse(task.text, task.format, name=task.name, folder=task.folder)
        _cap_memory(task.settings.max_memory)
        comparison = compare_runs(
            system.notation.read_query(task.goal, system),
            task.goal,
            task.strategies,
            task.searches,
            task.settings,
            stop=stop,
            on_start=lambda strategy, search: reply(strategy=strategy, search=search),
            failed=[Row(**row) for row in request["failed"]],
        )
    except NrwError as error:
        comparison = Comparison.failure(task.name, task.goal, "error", str(error))
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
    except Exception as fault:
        print(internal_error(fault), file=sys.stderr, flush=True)
        os._exit(2)
    reply(done=comparison.as_json())
    os._exit(0)


def _private_pipes() -> tuple[TextIO, TextIO]:
    """Take over the standard streams, since programs and plug-ins may read and print."""
    pipes = open(os.dup(0), encoding="utf-8"), open(os.dup(1), "w", encoding="utf-8")  # noqa: SIM115
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def _obey(commands: TextIO, stop: threading.Event) -> None:
    for _ in commands:
        stop.set()
    os._exit(1)  # The batch is gone.


def _cap_memory(max_memory: int) -> None:
    """Runs watch their own memory. This is for one that takes it all between two looks."""
    if sys.platform == "linux":
        import resource

        most = resident_bytes() + 2 * max_memory + _SPARE_BYTES
        with suppress(ValueError, OverflowError):  # The limit is lower already.
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))
