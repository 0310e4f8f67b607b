"""Runs on the server: they can be ended whatever they do, and what they show is bounded."""

import multiprocessing
import os
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from types import SimpleNamespace

import pytest

from nrw.languages.source import LIBRARY
from nrw.ui.lab import workers
from support.lab import PEANO, Client, serving

ENDLESS_CONDITION = """\
(format CTRS oriented) (fun f 0) (fun a 0) (fun loop 0)
(rule loop loop) (rule f a (= loop a))
"""


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("lab")) as server:
        yield Client(server)


def stopped(client, action, **request):
    """The reply to a request that does not end by itself. The server answers meanwhile."""
    with ThreadPoolExecutor() as pool:
        reply = pool.submit(client.work, action, **request)
        while wait([reply], timeout=0.3).not_done:
            assert client.call("stop", page="test", pane="pane")[0] == 200
        return reply.result()


def test_a_step_that_never_ends_is_stopped_and_the_reduction_kept(client):
    client.work("reduction/start", ENDLESS_CONDITION, "a.ari", term="loop")
    client.work("reduction/step", strategy="auto")
    assert stopped(client, "reduction/apply", position=[], choice=0)["steps"] == 2
    reply = stopped(client, "reduction/start", text=ENDLESS_CONDITION, path="a.ari", term="f")
    assert reply["error"]["stopped"]
    assert stopped(client, "reduction/step", strategy="leftmost-innermost")["error"]["stopped"]
    assert client.work("reduction/text")["text"] == "f"


def test_a_worker_that_does_not_obey_is_killed_and_replaced(client, monkeypatch):
    monkeypatch.setattr(workers, "_SECONDS_TO_OBEY", 0.1)
    client.call("leave", page="test")
    before = set(multiprocessing.active_children())
    client.work("reduction/start", term="zero")
    (process,) = set(multiprocessing.active_children()) - before
    os.kill(process.pid, signal.SIGSTOP)
    assert "by force" in stopped(client, "reduction/look")["error"]["message"]
    assert not process.is_alive()
    assert "start it again" in client.work("reduction/look")["error"]["message"]


def test_the_oldest_worker_makes_room_and_a_page_that_leaves_takes_its_own(client, monkeypatch):
    monkeypatch.setattr(workers, "MAX_WORKERS", 1)
    client.call("leave", page="test")
    before = set(multiprocessing.active_children())
    for pane in ("one", "two"):
        client.work("nothing", pane=pane)
        assert len(set(multiprocessing.active_children()) - before) == 1
    client.call("leave", page="test")
    assert set(multiprocessing.active_children()) <= before


def test_a_term_of_exponential_size_is_folded_and_not_copied(client):
    term = "d(" * 60 + "a" + ")" * 60
    client.work("reduction/start", "d(X) --> p(X, X)", term=term)
    reply = client.work("reduction/run", strategy="leftmost-innermost", fresh=True)
    while not reply["normal"]:
        reply = client.work("reduction/run")
    assert reply["steps"] == 60
    assert len(reply["rows"][-1]["term"]["text"]) < 2000
    assert "too large to copy" in client.work("reduction/text")["error"]["message"]
    assert client.work("reduction/undo")["rows"][-1]["term"]["text"] == term


def test_a_fold_says_that_it_hides_a_redex_and_unfolds_to_it(client):
    term = "suc(" * 300 + "add(zero, zero)" + ")" * 300
    by_hand = {"mode": "rewrite-system"}
    (fold,) = client.work("reduction/start", term=term, **by_hand)["rows"][-1]["term"]["marks"]
    assert fold["kind"] == "fold hiding"
    view = client.work("reduction/unfold", position=fold["position"], **by_hand)["rows"][-1]["term"]
    (redex,) = view["marks"]
    assert view["text"][redex["start"] : redex["end"]] == "add(zero, zero)"


def test_a_refused_strategy_leaves_the_other_side_running(client):
    sides = [{"strategy": name, "search": "fair"} for name in ("needed", "weakly-needed")]
    client.work("search/start", "coin --> a\ncoin --> b", goal="coin =:= X", sides=sides)
    refused, running = client.work("search/run")["sides"]
    assert "needed does not apply" in refused["error"]["message"]
    while not running["verdict"]:
        running = client.work("search/run")["sides"][1]
    assert running["answerCount"] == 2


def test_an_error_in_a_run_keeps_its_answers_and_output(client):
    program, sides = (
        "p(1) :- write(hi).\np(X) :- X is foo.",
        [{"strategy": "auto", "search": "dfs"}],
    )
    replies = client.work("search/start", program, "a.pl", goal="p(X)", sides=sides)["sides"]
    while not replies[-1]["error"]:
        assert not replies[-1]["verdict"]
        replies += client.work("search/run")["sides"]
    assert "foo" in replies[-1]["error"]["message"]
    assert [answer["text"] for reply in replies for answer in reply["answers"]] == ["X = 1"]
    assert "".join(reply["output"] for reply in replies) == "hi"


def test_an_unfinished_search_is_not_said_to_have_missed_for_good(client):
    sides = [{"strategy": "needed", "search": "fair"}]
    client.work("search/start", goal="add(X, Y) =:= suc(zero)", sides=sides)
    (missed,) = client.work("search/missed")["sides"]
    assert missed["title"] == "Not found so far: 2 of 2."


@pytest.mark.parametrize("name", sorted(path.name for path in (LIBRARY / "examples").iterdir()))
def test_every_example_opens_with_a_goal_that_starts(client, name):
    path = f"library:examples/{name}"
    text = client.call("open", path=path)[1]["text"]
    goal, *_ = client.work("read", text, path)["goals"]
    sides = [{"strategy": "auto", "search": "auto"}]
    (side,) = client.work("search/start", text, path, goal=goal, sides=sides)["sides"]
    assert (side["error"], side["nodes"][0]["parent"]) == (None, None)


def test_the_command_serves_and_ends_on_ctrl_c(tmp_path):
    (tmp_path / "a.trs").write_text(PEANO)
    (tmp_path / "pickle.py").write_text("raise SystemExit('a worker imported from the folder')")
    as_installed = "import sys; sys.path.pop(0); from nrw.ui.cli import main; main()"
    command = [sys.executable, "-c", as_installed, "lab", "a.trs", "--no-browser", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}

    def as_at_a_terminal():  # A shell starts background jobs with Ctrl-C ignored.
        os.setpgrp()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=as_at_a_terminal, **pipes) as lab:
        try:
            port, token = re.fullmatch(
                r"http://127.0.0.1:(\d+)/(.+)/\n", lab.stdout.readline()
            ).groups()
            client = Client(SimpleNamespace(port=int(port), token=token))
            assert client.call("files")[1]["first"] == "a.trs"
            assert client.work("read")["rules"] == 2
            os.killpg(lab.pid, signal.SIGINT)
            assert lab.wait(60) == 0
            assert "Traceback" not in lab.stderr.read()
        finally:
            lab.kill()
