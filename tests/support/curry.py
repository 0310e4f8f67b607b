"""Runs Curry goals."""

import pytest

import nrw


def run(program, goal, **options):
    system = nrw.parse(program, "curry") if isinstance(program, str) else program
    return nrw.solve(system, goal, **{"max_steps": 1_000_000, **options})


def answers(program, goal, **options):
    """All the answers as they are printed, sorted. The search must end with nothing suspended."""
    search = run(program, goal, **options)
    found = sorted(map(str, search))
    assert (search.summary.status, search.summary.suspended) == ("exhausted", 0)
    return found


def rules(program):
    system = nrw.parse(program, "curry")
    return [system.notation.show_rule(rule) for rule in system.rules]


def error(program, goal="()"):
    with pytest.raises(nrw.NrwError) as raised:
        list(run(program, goal))
    return str(raised.value)
