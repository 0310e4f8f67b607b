from pathlib import Path

import pytest

from support.prolog import both_engines, disagreements, needs_swipl

HERE = Path(__file__).parent
OPERATORS = """
:- op(700, xfx, likes), op(200, fy, not), op(100, xf, !), op(700, xfx, ===>).
:- op(400, xfy, [and, ∧]), op(500, xfy, or), op(200, fy, ¬).
"""


def by_name(folder, pattern):
    return pytest.mark.parametrize("path", sorted(folder.glob(pattern)), ids=lambda p: p.stem)


@needs_swipl
@both_engines
@by_name(HERE / "goals", "*.txt")
def test_built_ins(path, engine):
    program = OPERATORS if path.stem == "syntax" else ""
    assert disagreements(program, path.read_text("utf-8").splitlines(), engine) == []


@needs_swipl
@both_engines
@by_name(HERE / "programs", "*.pl")
def test_textbook_programs(path, engine):
    program = path.read_text("utf-8")
    goals = [line.removeprefix("% ?- ") for line in program.splitlines() if line.startswith("% ?-")]
    assert goals
    assert disagreements(program, goals, engine) == []
