import json

import pytest
from click.testing import CliRunner

from nrw.ui import output
from nrw.ui.cli import cli

RULES = "a --> b  b --> c(c(a))  f(X, b, Y) --> d  #instance f(a, a, d)"
PEANO = "add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))"


def nrw(command, *args, rules=RULES):
    return CliRunner().invoke(cli, [command, "-", *args], input=rules, catch_exceptions=False)


def test_the_normal_form_alone_is_on_standard_output():
    done = nrw("reduce")
    assert (done.stdout, done.exit_code) == ("d\n", 0)


def test_a_trace_as_json():
    line = json.loads(
        nrw("reduce", "--strategy", "rightmost-outermost", "--trace", "--json").stdout
    )
    assert (line["term"], line["status"], line["steps"]) == ("d", "normal-form", 2)
    assert line["trace"] == [
        {"positions": [[2]], "rules": [1], "result": "f(a, b, d)", "matchers": [{}]},
        {"positions": [[]], "rules": [3], "result": "d", "matchers": [{"X": "a", "Y": "d"}]},
    ]


def test_redexes_are_highlighted_on_a_terminal(monkeypatch):
    assert "\x1b" not in nrw("reduce", "--trace").stdout
    monkeypatch.setattr(output, "is_coloured", lambda: True)
    mark = "\x1b[1;4;33m{}\x1b[0m".format
    assert nrw("reduce", "--trace").stdout.startswith(f"f({mark('a')}, {mark('a')}, d)\n")
    solved = nrw("solve", "suc(add(X, X)) =:= suc(zero)", "--trace", rules=PEANO)
    assert f"suc({mark('add(X, X)')}) =:= suc(zero)" in solved.stdout


def test_a_limit():
    done = nrw("reduce", "--strategy", "leftmost-innermost", "--max-steps", "2")
    assert (done.stdout, done.exit_code) == ("f(c(c(a)), a, d)\n", 3)
    assert "Not a normal form" in done.stderr


@pytest.mark.parametrize(
    ("args", "complaint"),
    [
        ([], "no term of its own"),
        (["zero", "--strategy", "neded"], "did you mean needed"),
        (["zero", "--use-tree", "add"], "FUNCTION=N"),
        (["zero", "--use-tree", "add=2"], "only one"),
        (["zero", "--trace", "--engine", "machine"], "no trace"),
    ],
)
def test_refusals(args, complaint):
    done = nrw("reduce", *args, rules=PEANO)
    assert done.exit_code == 2
    assert complaint in done.stderr


def test_narrow():
    done = nrw("narrow", "add(X, zero)", rules=PEANO)
    assert done.stdout == "{X=zero} zero\n{X=suc(_1)} suc(add(_1, zero))\n"
    done = nrw("narrow", "add(X, zero)", "--steps", "3", "--json", "--trace", rules=PEANO)
    *found, summary = map(json.loads, done.stdout.splitlines())
    assert (len(found), summary["status"]) == (4, "exhausted")
    assert found[0]["trace"][0]["substitution"] == {"X": "zero"}
