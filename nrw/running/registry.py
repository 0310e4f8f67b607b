"""Finds plug-ins: by the name of an entry point, as `file.py:name`, or as the object itself."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache, reduce
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, Literal, NamedTuple, TypeAlias

from nrw.engines.strategy import NarrowingStrategy, Resolution
from nrw.errors import NrwError, Place, did_you_mean
from nrw.limits import LimitReached

Kind: TypeAlias = Literal["narrowing", "reduction", "search"]
KINDS: Mapping[Kind, str] = {
    "narrowing": "narrowing strategy",
    "reduction": "reduction strategy",
    "search": "search",
}
_BUNDLED = "nrw_strategies."


class Plugin(NamedTuple):
    kind: Kind
    name: str
    value: Any
    """For narrowing a `NarrowingStrategy` or a `Resolution`; otherwise just what was found."""

    @property
    def function(self) -> Any:
        """The function that its author wrote."""
        parts = getattr(self.value, "__dict__", {}).values()
        is_function = hasattr(self.value, "__code__")
        return next((p for p in parts if callable(p) and not is_function), self.value)

    @property
    def is_bundled(self) -> bool:
        """Whether it is one of nrw's own, unchanged. Only their theorems are trusted."""
        return _bundled_name(self.kind, self.value) is not None

    @property
    def description(self) -> str:
        if self.value == Resolution():
            return "The leftmost literal against each clause in source order, for Prolog."
        return (self.function.__doc__ or "").strip().partition("\n")[0]

    def __str__(self) -> str:
        return f"the {KINDS[self.kind]} {self.name}"


def _declarations() -> Iterator[str]:
    """Each installed package's entry_points.txt. importlib.metadata is slow to import."""
    for folder in sys.path:
        with suppress(OSError):
            for name in os.listdir(folder or "."):
                if name.endswith((".dist-info", ".egg-info")):
                    with suppress(OSError, ValueError):  # Another package's damage is its own.
                        yield Path(folder, name, "entry_points.txt").read_text("utf-8")


@cache
def _entry_points() -> Mapping[str, Mapping[str, str]]:
    """For each of our groups, the `module:attribute` of each name."""
    groups: dict[str, dict[str, str]] = {f"nrw.{kind}": {} for kind in KINDS}
    for declared in _declarations():
        known: dict[str, str] = {}
        for line in map(str.strip, declared.splitlines() if "nrw." in declared else ()):
            name, _, target = map(str.strip, line.partition("="))
            if line.startswith("["):
                known = groups.get(line.strip("[]"), {})
            elif (
                target
                and line[0] not in "#;"
                and (name not in known or target.startswith(_BUNDLED))
            ):
                known[name] = target.partition("[")[0].replace(" ", "")
    return groups


def names(kind: Kind) -> list[str]:
    """The installed names. Nothing is loaded."""
    return list(_entry_points()[f"nrw.{kind}"])


def installed(kind: Kind) -> Iterator[tuple[str, Plugin | NrwError]]:
    """Each installed name with its plug-in, or with why that cannot be loaded."""
    for name in names(kind):
        try:
            yield name, find(kind, name)
        except NrwError as error:
            yield name, error


def find(kind: Kind, wanted: object) -> Plugin:
    """The plug-in that a user means by a name, by `file.py:name`, or by passing it."""
    if isinstance(wanted, Plugin):
        return wanted
    value = _load(kind, wanted) if isinstance(wanted, str) else wanted
    if not callable(value) and not hasattr(value, "__dataclass_fields__"):
        raise NrwError(f"{wanted} is not a {KINDS[kind]}: it should be a function")
    is_narrowing = isinstance(value, NarrowingStrategy | Resolution)
    if is_narrowing and kind != "narrowing":
        raise NrwError(f"{wanted} is a narrowing strategy, not a {KINDS[kind]}")
    if kind == "narrowing" and not is_narrowing:
        if not callable(value):
            raise NrwError(f"{wanted} is not a narrowing strategy")
        value = NarrowingStrategy(value)
    plugin = Plugin(kind, wanted if isinstance(wanted, str) else "", value)
    name = getattr(plugin.function, "__name__", type(plugin.function).__name__)
    return plugin._replace(name=_bundled_name(kind, value) or plugin.name or name)


def _bundled_name(kind: Kind, value: object) -> str | None:
    for name, entry in _entry_points()[f"nrw.{kind}"].items():
        module, _, attribute = entry.partition(":")
        if module.startswith(_BUNDLED) and getattr(sys.modules.get(module), attribute, 0) is value:
            return name
    return None


def _load(kind: Kind, name: str) -> object:
    file, _, attribute = name.rpartition(":")
    if file.endswith(".py"):
        return _from_file(Path(file), attribute)
    entries = _entry_points()[f"nrw.{kind}"]
    if name in entries:
        with blaming(f"the {KINDS[kind]} {name} ({entries[name]}) cannot be loaded"):
            module, _, path = entries[name].partition(":")
            return reduce(getattr, path.split(".") if path else (), import_module(module))
    if name.endswith(".py"):
        raise NrwError(f"say which function of {name} is meant: {name}:NAME")
    if not entries:
        raise NrwError(f"no {KINDS[kind]} is installed: install nrw-narrowing with pip")
    hint = did_you_mean(name, entries) or f"; there are {', '.join(entries)}"
    raise NrwError(f"there is no {KINDS[kind]} called {name}{hint}")


def _from_file(path: Path, attribute: str) -> object:
    try:
        text = path.read_bytes()
    except OSError as error:
        raise NrwError(f"cannot read {path}: {error.strerror}") from None
    module = ModuleType(f"nrw_plugin_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # Dataclasses and pickle look a module up there.
    with blaming(f"{path} cannot be loaded"):
        exec(compile(text, str(path), "exec", dont_inherit=True), vars(module))
    if attribute not in vars(module):
        raise NrwError(f"{path} defines no {attribute}{did_you_mean(attribute, vars(module))}")
    return vars(module)[attribute]


@contextmanager
def blaming(what: str) -> Iterator[None]:
    """Turn an exception from a plug-in's own code into one message with its place."""
    try:
        yield
    except (NrwError, LimitReached, MemoryError, BrokenPipeError):
        raise
    except SyntaxError as error:
        line = (error.text or "").rstrip("\n")
        place = Place(error.filename or "<plug-in>", error.lineno or 1, error.offset or 1, line)
        raise NrwError(f"{what}: {error.msg}", place) from error
    except (Exception, SystemExit) as error:
        raise NrwError(f"{what}: {type(error).__name__}: {error}", _place(error)) from error


def _place(error: BaseException) -> Place | None:
    """The innermost line that is neither nrw's nor the standard library's."""
    import linecache
    import traceback

    ours = (str(Path(__file__).parents[1] / "_")[:-1], "<")
    standard = Path(traceback.__file__).parent
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file, line = frame.filename, frame.lineno or 1
        if not file.startswith(ours) and standard not in Path(file).parents[:2]:
            return Place(file, line, (frame.colno or 0) + 1, linecache.getline(file, line).rstrip())
    return None
