"""Finds plug-ins: by the name of an entry point, as `file.py:name`, or as the object itself."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, reduce
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from nrw.engines.plugins import KINDS, Kind, Plugin, blaming, function_of
from nrw.engines.strategy import NarrowingStrategy, Resolution
from nrw.errors import NrwError, did_you_mean

_BUNDLED = "nrw_strategies."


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


def installed(kind: Kind) -> Iterator[tuple[str, Plugin[Any] | NrwError]]:
    """Each installed name with its plug-in, or with why that cannot be loaded."""
    for name in names(kind):
        try:
            yield name, find(kind, name)
        except NrwError as error:
            yield name, error


def find(kind: Kind, wanted: object) -> Plugin[Any]:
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
    function, bundled = function_of(value), _bundled_name(kind, value)
    given = wanted if isinstance(wanted, str) else getattr(function, "__name__", None)
    return Plugin(kind, bundled or given or type(function).__name__, value, bundled is not None)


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
