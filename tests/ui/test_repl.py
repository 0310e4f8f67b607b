"""The prompt, through a pseudo-terminal and from a pipe."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from support.lab import PEANO

pexpect = pytest.importorskip("pexpect")

RULES = PEANO + "loop --> loop\nmultiplication(X) --> X\n"
COMMAND = [sys.executable, "-m", "nrw", "repl"]


class Prompt:
    def __init__(self, child):
        self.child = child

    def sees(self, *texts):
        for text in texts:
            self.child.expect_exact(text)
        return self.child.before

    def types(self, keys, *texts):
        self.child.send(keys)
        return self.sees(*texts)


@contextmanager
def terminal(folder):
    (folder / "rules.trs").write_text(RULES)
    env = {"XDG_STATE_HOME": str(folder / "state"), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    child = pexpect.spawn(
        COMMAND[0],
        [*COMMAND[1:], "rules.trs", "--max-memory", "300M"],
        cwd=folder,
        env=os.environ | env,
        encoding="utf-8",
        timeout=60,
        dimensions=(40, 160),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    child.delaybeforesend = None
    try:
        prompt = Prompt(child)
        prompt.sees("rules.trs: 4 rules", "nrw>")
        yield prompt
        prompt.types("\x04", pexpect.EOF)
        assert child.wait() == 0
    finally:
        child.close(force=True)


def test_answers_come_one_at_a_time(tmp_path):
    with terminal(tmp_path) as prompt:
        goal = "add(X, Y) =:= suc(suc(zero))\r"
        assert "X = suc" not in prompt.types(goal, "X = zero, Y = suc(suc(zero))", "more?")
        prompt.types(";", "X = suc(zero), Y = suc(zero)", "more?")
        prompt.types("q", "2 answers", "There may be other solutions", "nrw>")
        prompt.types(":strategy lazy\r", "strategy: lazy", "nrw>")
        prompt.types(":search bfs\r", "search: bfs", "nrw>")
        prompt.types(goal, "more?")
        prompt.types("a", "3 answers", "(lazy, bfs", "These are all the solutions", "nrw>")


def test_ctrl_c_returns_to_the_prompt(tmp_path):
    with terminal(tmp_path) as prompt:
        prompt.types("loop =:= zero\r", "Ctrl-C stops")
        prompt.types("\x03", "No answer", "There may be a solution", "nrw>")
        prompt.types(":reduce loop\r", "Ctrl-C stops")
        prompt.types("\x03", "Interrupted after", "nrw>")
        prompt.types("half a line\x03", "\r\n", "nrw>")
        prompt.types("add(suc(zero), zero)\r", "Normal form after 2 steps", "nrw>")


def test_completion_reload_stepping_and_history(tmp_path):
    with terminal(tmp_path) as prompt:
        prompt.types(":red", ":red")
        prompt.types("uce mul\t", "tiplication")
        prompt.types("(zero)\r", "Normal form after 1 step", "nrw>")

        (tmp_path / "rules.trs").write_text("coin --> heads\ncoin -->")
        prompt.types(":rel\t", "oad")
        prompt.types("\r", "rules.trs:2:", "error", "nrw>")
        prompt.types(":rules loop\r", "loop --> loop", "nrw>")
        (tmp_path / "rules.trs").write_text("coin --> heads\ncoin --> tails")
        prompt.types(":r\r", "rules.trs: 2 rules", "nrw>")

        prompt.types(":step coin\r", "* 1 at root by rule 1", "2 at root by rule 2", "step>")
        prompt.types("2\r", "tails\r\nNormal form after 1 step", "step>")
        prompt.types("u\r", "coin --> tails", "step>")
        prompt.types("\r", "heads\r\nNormal form", "step>")
        prompt.types("q\r", "nrw>")
        prompt.types("add(zero, zero)\r", "Normal form after 0 steps", "nrw>")
    with terminal(tmp_path) as prompt:
        prompt.types("\x1b[A", "add(zero, zero)")
        prompt.types("\r", "Normal form after 1 step", "nrw>")


def piped(folder, *lines):
    script = "".join(f"{line}\n" for line in lines)
    return subprocess.run(
        COMMAND, input=script, cwd=folder, capture_output=True, text=True, timeout=60
    )


def test_a_script_in_three_languages(tmp_path):
    (tmp_path / "my rules.trs").write_text(PEANO)
    (tmp_path / "a.pl").write_text("p(1) :- write(one).\np(2).\n")
    (tmp_path / "a.curry").write_text("coin = 0 ? 1\n")
    narrowing = (":load 'my rules.trs'", ":narrow add(X, Y) =:= zero", "", "9")
    done = piped(tmp_path, *narrowing, ":load a.pl", "p(X).", ":l a.curry", "coin + 10", ":q", "x")
    assert (done.returncode, done.stderr.count("error")) == (0, 0)
    assert "[1] zero =:= zero  (answer: X = zero, Y = zero)\n" in done.stdout
    assert "=:= zero  (failed)\n1 answer" in done.stdout
    assert "one\nX = 1\nX = 2\n" in done.stdout
    assert "10\n11\n" in done.stdout


def test_each_mistake_gets_a_message_and_the_prompt_goes_on(tmp_path):
    (tmp_path / "a.trs").write_text(PEANO)
    mistakes = {
        "zero": "no program is loaded",
        ":load gone.trs": "cannot read gone.trs",
        ":load a.trs": None,
        ":serch dfs": "did you mean :search?",
        ":strategy neded": "did you mean needed?",
        ":trace maybe": "trace is one of on, off",
        ":step": "write :step TERM",
        ":rules ad": "did you mean add?",
        "add(X =:= zero": "<goal>:1:7",
    }
    done = piped(tmp_path, *mistakes, "add(zero, zero)")
    errors = [line for line in done.stderr.splitlines() if "error:" in line]
    for error, expected in zip(errors, filter(None, mistakes.values()), strict=True):
        assert expected in error
    assert (done.returncode, "zero\nNormal form" in done.stdout) == (2, True)
