"""The pieces to write terms and rules with in Python."""

from __future__ import annotations

from collections.abc import Callable

from nrw.terms import App, Term, Var


def _split(names: str) -> list[str]:
    return names.replace(",", " ").split()


def variables(names: str) -> list[Var]:
    """A variable for each name: `X, Y = variables("X Y")`."""
    return [Var(name) for name in _split(names)]


def constants(names: str) -> list[App]:
    """A constant for each name: `zero, empty = constants("zero empty")`."""
    return [App(name) for name in _split(names)]


def functions(names: str) -> list[Callable[..., App]]:
    """For each name, what applies it to terms: `suc, add = functions("suc add")`."""
    return [_applier(name) for name in _split(names)]


def _applier(name: str) -> Callable[..., App]:
    def apply(*args: Term) -> App:
        for arg in args:
            if not isinstance(arg, App | Var):
                raise TypeError(f"the arguments of {name} must be terms, and one is {arg!r}")
        return App(name, args)

    apply.__name__ = apply.__qualname__ = name
    return apply
