"""Finds the problem files of a batch, and the goals to put to them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from itertools import count, islice
from pathlib import Path

from nrw.errors import NrwError
from nrw.rules.query import Query
from nrw.rules.quoting import is_larger
from nrw.rules.system import System
from nrw.study.oracle.domain import Domain
from nrw.study.oracle.effort import Fuel
from nrw.study.oracle.rewriting import Rewriter
from nrw.terms import App, Symbol, Term, Var, substitute, variables

EXTENSIONS = (".trs", ".srs", ".ari", ".xml", ".xtc", ".rec", ".pl", ".curry", ".lcurry")
MOST_DERIVED_GOALS = 3

_STATED = re.compile(r"(?m)^[ \t]*(?://|%+|--|;+|#|\(COMMENT|<!--)?[ \t]*try:[ \t]*(\S.*)$")
_SAMPLES, _FUEL, _LARGEST_VALUE, _MOST_FUNCTIONS = 12, 500, 12, 20


def problem_files(paths: Iterable[str | os.PathLike[str]]) -> list[str]:
    """The files named, and those in the folders named at any depth, each once."""
    found: dict[str, str] = {}
    for path in [os.fspath(path) for path in paths]:
        if path != "-" and not os.path.exists(path):
            raise NrwError(f"cannot read {path}: no such file or folder")
        files = sorted(_files_in(path)) if os.path.isdir(path) else [path]
        if not files:
            raise NrwError(f"{path} holds no problem files; they end in {', '.join(EXTENSIONS)}")
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def _files_in(folder: str) -> Iterator[str]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            path = Path(parent, name)
            if path.suffix.lower() in EXTENSIONS and not name.startswith(".") and path.is_file():
                yield str(path)


def stated_goals(text: str) -> list[str]:
    """The goals of the comments that say `try: GOAL`."""
    goals = []
    for found in _STATED.finditer(text):
        opening = found[0].lstrip()
        closing = ")" if opening.startswith("(") else "-->" if opening.startswith("<") else ""
        goals.append(found[1].strip().removesuffix(closing).strip())
    return list(dict.fromkeys(goals))


def derived_goals(system: System) -> list[str]:
    """A few goals about the last functions of a file, which tend to be its main ones."""
    last_first = list(system.definitions)[::-1]
    functions = ([symbol for symbol in last_first if symbol[1]] or last_first)[:_MOST_FUNCTIONS]
    if system.language.asks_equations:
        goals = _equations(system, functions)
    else:
        goals = (_open_call(system, symbol) for symbol in functions)
    return list(islice((goal for goal in goals if _reads(system, goal)), MOST_DERIVED_GOALS))


def _reads(system: System, goal: str) -> bool:
    try:
        system.notation.read_query(goal, system)
    except NrwError:
        return False
    return True


def _unknowns(system: System, letter: str = "X") -> Iterator[Var]:
    taken = {name for name, _ in system.signature}
    return (Var(f"{letter}{n}") for n in count(1) if f"{letter}{n}" not in taken)


def _open_call(system: System, symbol: Symbol) -> str:
    unknowns = tuple(islice(_unknowns(system, system.notation.variable_letter), symbol[1]))
    return system.notation.show_open_call(App(symbol[0], unknowns))


def _equations(system: System, functions: list[Symbol]) -> Iterator[str]:
    """A call, a call within a call, and another call, each against a value that it can take."""
    if not functions:
        return
    main, other = functions[0], functions[1 % len(functions)]
    shapes = [(main, None), (main, other), *((symbol, None) for symbol in functions[1:])]
    seen = set()
    for outer, inner in shapes:
        unknowns = _unknowns(system)
        args: list[Term] = []
        if inner and outer[1]:
            args.append(App(inner[0], tuple(islice(unknowns, inner[1]))))
        call = App(outer[0], (*args, *islice(unknowns, outer[1] - len(args))))
        if call not in seen:
            seen.add(call)
            value = _value(system, call) or next(unknowns)
            relation = "=:=" if value.ground and system.is_constructor_term(value) else "="
            yield f"{system.notation.show(call)} {relation} {system.notation.show(value)}"


def _value(system: System, call: App) -> Term | None:
    """A normal form of a small instance of the call: if possible a constructor term, not tiny."""
    unknowns = variables(call)
    domain = Domain(Query(system, tuple(unknowns), expression=call))
    rewriter = Rewriter(system, lambda variable, rule: [])
    ranges = [domain.range_of(unknown, likely=True) for unknown in unknowns]
    instances = [
        substitute(call, dict(zip(unknowns, terms, strict=True)))
        for terms in domain.smallest(ranges, _SAMPLES)
    ]
    values = [
        value
        for instance in instances
        for value in rewriter.normal_forms(instance, Fuel(_FUEL))
        if not is_larger(value, _LARGEST_VALUE)
    ]
    return max(values, key=lambda v: (system.is_constructor_term(v), is_larger(v, 1)), default=None)
