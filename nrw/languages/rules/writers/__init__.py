"""Writing a system for other tools."""

from __future__ import annotations

from importlib import import_module

from nrw.errors import NrwError, did_you_mean
from nrw.languages.rules.first_order import first_order
from nrw.rules.system import System

TARGETS = ("ari", "wst", "kites", "maude", "prolog")


def convert(system: System, to: str) -> str:
    """The text of the system in another format. What that cannot express is refused."""
    target = to.lower()
    if target not in TARGETS:
        hint = did_you_mean(target, TARGETS)
        raise NrwError(f"cannot write {to}: the targets are {', '.join(TARGETS)}{hint}")
    if target == "prolog" and not system.language.rewrites:
        raise NrwError(f"{system.name} is a Prolog program already")
    writer = import_module(f"nrw.languages.rules.writers.{target}")
    return "".join(f"{line}\n" for line in writer.lines(first_order(system, system.terms)))
