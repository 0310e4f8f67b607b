"""Lets an object of any layer show itself in a notebook: `_repr_html_ = repr_html` in its class."""

from importlib import import_module


def repr_html(self: object) -> str:
    # By name and on demand: the renderers are in the top layer, and most runs never need them.
    text: str = import_module("nrw.ui.notebook").render(self, "html")
    return text
