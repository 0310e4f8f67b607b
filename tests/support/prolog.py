"""Runs Prolog goals in nrw and in SWI-Prolog, and gives the same transcript from both."""

import io
import os
import re
import shutil
import subprocess
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import pytest

import nrw
from nrw.engines import machine
from nrw.rules.control import Thrown
from nrw.terms import canonical

MOST_ANSWERS = 100

needs_swipl = pytest.mark.skipif(not shutil.which("swipl"), reason="swipl is not installed")
needs_machine = pytest.mark.skipif(bool(machine.why_unavailable()), reason="no compiled machine")
both_engines = pytest.mark.parametrize(
    "engine", ["relational", pytest.param("machine", marks=needs_machine)]
)

_DRIVER = r"""
:- module(driver, [drive/1]).
:- use_module([library(apply), library(lists)]).
drive(Most) :-
    read_line_to_string(user_input, Text),
    (   Text == end_of_file -> true
    ;   catch(answers(Text, Most), Ball, raised(Ball)), write('\n=====\n'), drive(Most)
    ).
answers(Text, Most) :-
    term_string(Goal, Text, [variable_names(All), module(user)]),
    exclude(hidden, All, Shown),
    forall(limit(Most, user:Goal), shown(Shown)).
hidden(Name = _) :- sub_atom(Name, 0, 1, _, '_').
raised(error(Formal, _)) :- !, shown([error = Formal]).
raised(Ball) :- shown([ball = Ball]).
shown(Bindings) :-
    copy_term(Bindings, Copy, _), term_variables(Copy, Variables),
    foldl(named, Variables, Names, 1, _),
    Options = [quoted(true), numbervars(true), variable_names(Names), module(user)],
    write('<'),
    forall(member(Name = Value, Copy), format("~w=~W;", [Name, Value, Options])),
    write('>\n').
named(Variable, Name = Variable, N, M) :- atom_concat('_', N, Name), M is N + 1.
"""


def _without_addresses(text):
    return re.sub(r"_G\w+|_\d{3,}", "_G", text)


def swipl_transcripts(program, goals):
    """For each goal, what it writes and its answers, in order. A goal is one line."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "driver.pl").write_text(_DRIVER, "utf-8")
        Path(folder, "program.pl").write_text(program, "utf-8")
        start = f"set_prolog_flag(occurs_check, true), driver:drive({MOST_ANSWERS})"
        done = subprocess.run(
            [
                "swipl",
                "-q",
                "-g",
                f"prompt(_, ''), {start}",
                "-t",
                "halt",
                "driver.pl",
                "program.pl",
            ],
            input="\n".join(goals) + "\n",
            cwd=folder,
            env={**os.environ, "LC_ALL": "C.UTF-8"},
            capture_output=True,
            encoding="utf-8",
            timeout=60,
            check=True,
        )
    transcripts = _without_addresses(done.stdout).split("\n=====\n")[:-1]
    assert len(transcripts) == len(goals), done.stderr
    return transcripts


def transcript(system, goal, engine, **options):
    """The same from nrw, under depth-first search."""
    show = system.notation.show
    system.notation.program.column = 0
    options = {"search": "dfs", "max_answers": MOST_ANSWERS, "timeout": 20, **options}
    with redirect_stdout(io.StringIO()) as out:
        try:
            run = nrw.solve(system, goal, engine=engine, **options)
            for answer in run:
                print("<", *(f"{n}={show(t)};" for n, t in answer.bindings.items()), ">", sep="")
            if run.status not in ("exhausted", "answer-limit"):
                print(run.status)
        except Thrown as thrown:
            is_error = thrown.ball.symbol == ("error", 2)
            name, term = ("error", thrown.ball.args[0]) if is_error else ("ball", thrown.ball)
            print(f"<{name}={show(canonical(term))};>")
    return _without_addresses(out.getvalue())


def disagreements(program, goals, engine):
    """Each goal on which the two differ, with our transcript and SWI-Prolog's."""
    system = nrw.parse(program, "prolog")
    ours = [transcript(system, goal, engine) for goal in goals]
    rows = zip(goals, ours, swipl_transcripts(program, goals), strict=True)
    return [row for row in rows if row[1] != row[2]]


def answers(program, goal, **options):
    return [str(answer) for answer in nrw.solve(nrw.parse(program, "prolog"), goal, **options)]


_SHAPES = [
    *["({}, {})"] * 4,
    *["({} ; {})"] * 2,
    "(\\+ {}, {})",
    "({} -> {} ; true)",
    "({} *-> true ; {})",
    "(once({}), {})",
    "call(({}, {}))",
    "(findall(X, {}, _), {})",
]


def random_body(rng, literals, operands, size):
    """`size` of the literals under random control constructs, with operands in place of `{}`."""
    if size == 1:
        return f"({rng.choice(literals).format(*rng.choices(operands, k=2))})"
    left = rng.randrange(1, size)
    parts = (random_body(rng, literals, operands, n) for n in (left, size - left))
    return rng.choice(_SHAPES).format(*parts)
