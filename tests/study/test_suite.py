import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from nrw.languages.loading import load
from nrw.study.problems import problem_files, stated_goals

SUITE = Path(__file__).parents[2] / "benchmarks" / "completeness"


def test_every_problem_has_a_goal_that_reads():
    files = problem_files([SUITE / "problems"])
    assert len(files) >= 40
    for file in files:
        system, (goal,) = load(file), stated_goals(Path(file).read_text("utf-8"))
        assert system.notation.read_query(goal, system).terms


def test_the_matrix_shows_that_only_outermost_narrowing_loses(tmp_path):
    picture = tmp_path / "matrix.svg"
    problem = SUITE / "problems" / "outermost-nested.trs"
    command = [sys.executable, SUITE / "matrix.py", problem, "--picture", picture]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    marks = dict(zip(*map(str.split, printed.splitlines()[:2]), strict=True))
    assert [name for name in marks if "X" in marks[name]] == ["outermost", "leftmost-outermost"]
    assert (marks["needed"], marks["resolution"], marks["kanren"]) == ("CCCC", "....", "+")
    assert "lost for good" in ElementTree.parse(picture).getroot().itertext()
