"""Lets an object of any layer show itself in a notebook: `_repr_html_ = repr_html` in its class."""

from collections.abc import Callable

as_html: Callable[[object], str] = NotImplemented
"""The renderers are in the top layer, so `nrw/__init__.py` sets this."""


def repr_html(self: object) -> str:
    return as_html(self)
