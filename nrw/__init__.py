"""Solve equations with unknowns by narrowing.

The names in `__init__.pyi` and those of `nrw.plugin`, `nrw.relations` and `nrw.terms` are the
public API. Each is imported when it is first used, so that a command starts quickly.
"""

import os
from importlib import import_module

from nrw import display as _display

with open(os.path.join(os.path.dirname(__file__), "__init__.pyi"), encoding="utf-8") as _stub:
    _imports = [line.split() for line in _stub if line.startswith("from ")]
_HOMES = {name: module for _, module, *_, name in _imports}
__all__ = list(_HOMES)


def _as_html(shown: object) -> str:
    from nrw.ui.notebook import render

    return render(shown, "html")


_display.as_html = _as_html


def __getattr__(name: str) -> object:
    if name in ("plugin", "relations", "terms"):
        return import_module(f"nrw.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'nrw' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
