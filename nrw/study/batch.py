"""Compares on many problems, in local processes or on a Dask cluster."""

from __future__ import annotations

import hashlib
import json
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeAlias

from nrw.engines.plugins import Kind
from nrw.errors import NrwError
from nrw.languages.loading import detect, parse
from nrw.languages.source import from_file
from nrw.running import registry
from nrw.study.comparison import chosen
from nrw.study.isolation import Task, run_isolated
from nrw.study.problems import derived_goals, problem_files, stated_goals
from nrw.study.records import Comparison, Settings
from nrw.study.results import open_results
from nrw.terms import App, canonical

Submit: TypeAlias = Callable[[Task], "Future[Comparison]"]

_SECONDS_TO_CONNECT = 10


def compare_files(
    paths: Iterable[str | os.PathLike[str]],
    *,
    goal: str | None = None,
    format: str | None = None,
    strategies: Sequence[str] = (),
    searches: Sequence[str] = (),
    jobs: int = 1,
    scheduler: str | None = None,
    results: str | os.PathLike[str] | None = None,
    on_progress: Callable[[int, int], None] | None = None,
    stop: threading.Event | None = None,
    **settings: Any,
) -> list[Comparison]:
    """Compare on each goal of each file, and of the files in each folder.

    What the file `results` holds already is not done again, and each new comparison is added to it.
    `on_progress` gets how many are done and how many there are. If `stop` is set, the list has only
    those that are done. The other keywords are those of `compare`, with plug-ins given by name.
    """
    stop = stop or threading.Event()
    template = Task(tuple(strategies), tuple(searches), Settings(**settings))
    if not all(isinstance(name, str) for name in (*strategies, *searches)):
        raise NrwError("a batch runs in other processes, so name each plug-in as file.py:name")
    tools = _tools(template)
    files = problem_files(paths)
    executor = _processes(jobs) if scheduler is None else _cluster(scheduler)
    with open_results(results) as store, executor as submit:
        planned: dict[str, Task | Comparison] = {}
        for file in files:
            if not stop.is_set():
                planned |= _plan(file, goal, format, template, tools)
        running: dict[Future[Comparison], str] = {}
        for key, task in planned.items():
            if key in store.known:
                continue
            if isinstance(task, Comparison):
                store.add(key, task)
            else:
                running[submit(task)] = key
        try:
            while not stop.is_set():
                if on_progress:
                    on_progress(len(planned) - len(running), len(planned))
                if not running:
                    break
                for future in wait(running, 0.1, FIRST_COMPLETED).done:
                    key = running.pop(future)
                    if not stop.is_set():  # Or it may have been cut short.
                        store.add(key, _result(future, planned[key]))
        finally:
            for future in running:
                future.cancel()
        return [store.known[key] for key in planned if key in store.known]


def _result(future: Future[Comparison], task: Task | Comparison) -> Comparison:
    assert isinstance(task, Task)
    try:
        return future.result()
    except Exception as error:
        if type(error).__name__ == "KilledWorker":
            reason = "each worker that took it died"
            return Comparison.failure(task.name, task.goal, "crashed", reason)
        # Not the task's fault, so it must not be recorded: the batch can be resumed.
        raise NrwError(f"{task.name} could not be run: {type(error).__name__}: {error}") from error


def _tools(template: Task) -> list[str]:
    """What the results depend on besides the problem and the settings."""
    tools = [version("nrw-narrowing")]
    asked: dict[Kind, tuple[str, ...]]
    asked = {"narrowing": template.strategies, "search": template.searches}
    for kind, wanted in asked.items():
        for name in map(str, chosen(kind, wanted)):
            if name in wanted:
                registry.find(kind, name)
            tools.append(name)
            if ".py:" in name:
                tools.append(Path(name.rpartition(":")[0]).read_bytes().hex())
    return tools


def _plan(
    file: str, goal: str | None, format: str | None, template: Task, tools: list[str]
) -> dict[str, Task | Comparison]:
    """The tasks of a file by their keys, or the one row that says why it has none."""
    try:
        source = from_file(file)
        format = format or detect(source)
        system = parse(source.text, format, name=source.name, folder=source.folder)
        goals = [goal] if goal else stated_goals(source.text) or derived_goals(system)
        if not goals:
            raise NrwError(f"{file} states no goal, and defines nothing to derive one from")
    except NrwError as error:
        reason = str(error) if file in str(error) else f"{file}: {error}"
        return {_digest(file, reason): Comparison.failure(file, "", "error", reason)}
    # The rules too, since some may come from included files.
    rules = [str(canonical(App("", rule.terms))) for rule in system.rules]
    problem = _digest(file, source.text, format, rules, asdict(template.settings), tools)
    folder = None if source.folder is None else str(source.folder.absolute())
    task = replace(template, name=source.name, text=source.text, format=format, folder=folder)
    return {_digest(problem, text): replace(task, goal=text) for text in goals}


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


@contextmanager
def _processes(jobs: int) -> Iterator[Submit]:
    over = threading.Event()
    with ThreadPoolExecutor(jobs) as pool:  # Each thread only watches a process.
        try:
            yield lambda task: pool.submit(run_isolated, task, over)
        finally:
            over.set()


@contextmanager
def _cluster(address: str) -> Iterator[Submit]:
    try:
        from distributed import Client
    except ImportError:
        raise NrwError("a cluster needs Dask: pip install 'nrw-narrowing[cluster]'") from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise NrwError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        executor = client.get_executor(pure=False)  # type: ignore[no-untyped-call]
        yield lambda task: executor.submit(run_isolated, task)
    finally:
        with suppress(OSError):
            client.close()  # type: ignore[no-untyped-call]
