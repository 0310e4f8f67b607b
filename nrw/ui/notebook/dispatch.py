"""Showing an object in a format. The function is chosen by both, so either side can be extended."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from multipledispatch import Dispatcher

from nrw.errors import NrwError

F = TypeVar("F", bound=Callable[[Any], str])

_render = Dispatcher("render")
# Dispatch is on types, so each format's name stands for one.
_formats: dict[str, type] = {}


def renderer(kind: type, format: str) -> Callable[[F], F]:
    """Register a function that shows instances of `kind`, and of its subclasses, in a format."""

    def register(function: F) -> F:
        _render.add((kind, _formats.setdefault(format, type(format, (), {}))), function)
        return function

    return register


def render(shown: object, format: str = "html") -> str:
    """The object in a format: `html`, `text`, or one that a `renderer` has brought."""
    if format not in _formats:
        raise NrwError(f"there is no format called {format}; there are {', '.join(_formats)}")
    function: Callable[[object], str] | None = _render.dispatch(type(shown), _formats[format])
    if function is None:
        raise NrwError(f"nothing shows a {type(shown).__name__} as {format}")
    return function(shown)


renderer(object, "text")(str)
