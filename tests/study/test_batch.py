import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from nrw.errors import NrwError
from nrw.languages.loading import parse
from nrw.study import batch, isolation
from nrw.study.batch import compare_files
from nrw.study.problems import derived_goals, problem_files, stated_goals
from nrw.study.records import Comparison
from nrw.study.results import open_results
from nrw.study.totals import batch_text
from support.study import ADD, OUTERMOST, plugins_in

SETTINGS = {"max_steps": 40, "timeout": 300, "candidates": 50}
SMALL = {"strategies": ["outermost", "needed"], "searches": ["fair"], **SETTINGS}
NRW = [sys.executable, "-m", "nrw"]


@pytest.fixture
def folder(tmp_path):
    problems = tmp_path / "problems"
    (problems / "deeper").mkdir(parents=True)
    (problems / "a.trs").write_text(OUTERMOST)
    (problems / "deeper" / "b.trs").write_text(f"// try: add(X, Y) =:= suc(zero)\n{ADD}")
    (problems / "notes.txt").write_text("not a problem")
    return problems


@pytest.fixture
def started(monkeypatch):
    """Records the tasks instead of running them."""
    tasks = []

    def record(task, stop):
        tasks.append(Path(task.name).name)
        return Comparison(task.name, task.goal)

    monkeypatch.setattr(batch, "run_isolated", record)
    return tasks


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def test_files_are_found_once_at_any_depth(folder):
    files = problem_files([folder, folder / "a.trs"])
    assert [Path(file).name for file in files] == ["a.trs", "b.trs"]
    with pytest.raises(NrwError, match="no such file"):
        problem_files([folder / "missing"])


def test_stated_goals():
    text = "% try: p(X)\n-- try: f x\n; try: f(x) = a\n(COMMENT try: g(x) = h(x))\nretry: no"
    assert stated_goals(text) == ["p(X)", "f x", "f(x) = a", "g(x) = h(x)"]


@pytest.mark.parametrize(
    ("format", "text", "first"),
    [
        ("kites", ADD, "add(X1, X2) =:= suc(zero)"),
        ("kites", "f(f(X)) --> g(X)", "f(X1) = X2"),
        ("prolog", "p(a). q(X, X) :- p(X).", "q(X1,X2)"),
        ("curry", "neg True = False\nneg False = True", "neg x1 where x1 free"),
    ],
)
def test_derived_goals(format, text, first):
    assert derived_goals(parse(text, format))[0].replace(" ", "") == first.replace(" ", "")


def test_a_bad_file_is_one_row(folder, started):
    (folder / "bad.trs").write_text("f( -->")
    (folder / "empty.trs").write_text("")
    compared = compare_files([folder], **SMALL)
    assert [[row.status for row in c.rows] for c in compared] == [[], ["error"], [], ["error"]]
    assert "bad.trs:1:" in batch_text(compared)


def test_only_what_changed_is_done_again(folder, tmp_path, started):
    def redone(**changes):
        started.clear()
        assert len(compare_files([folder], results=tmp_path / "r.jsonl", **SMALL | changes)) == 2
        return started

    (folder / "a.trs").write_text(f'#include "rules.txt"\n{OUTERMOST}')
    (folder / "rules.txt").write_text("g --> zero")
    assert redone() == ["a.trs", "b.trs"]
    assert redone() == []
    (folder / "rules.txt").write_text("g --> suc(zero)")
    assert redone() == ["a.trs"]
    assert redone(max_steps=41) == ["a.trs", "b.trs"]
    assert redone(searches=["dfs"]) == ["a.trs", "b.trs"]


def test_a_file_torn_anywhere_loses_only_its_last_line(tmp_path):
    path = tmp_path / "r.jsonl"
    with open_results(path) as results:
        results.add("one", Comparison("é", "a"))
        results.add("two", Comparison("b", "b"))
    whole = path.read_bytes()
    for length in range(0, len(whole), 7):
        path.write_bytes(whole[:length])
        with open_results(path) as results:
            kept = list(results.known)
            results.add("three", Comparison("c", "c"))
        assert kept == ["one", "two"][: max(0, whole[:length].count(b"\n") - 1)]
        with open_results(path) as results:
            assert list(results.known) == [*kept, "three"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("my thesis", "not a results file"),
        ('{"format": "nrw-results", "version": 2}\n', "version 2"),
        ('{"format": "nrw-results", "version": 1}\n{"key": 1}\n', r"r.jsonl:2:1: .* damaged"),
    ],
)
def test_other_files_are_refused_and_left_alone(tmp_path, content, message):
    path = tmp_path / "r.jsonl"
    path.write_text(content)
    with pytest.raises(NrwError, match=message), open_results(path):
        pass
    assert path.read_text() == content


@pytest.mark.skipif(sys.platform != "linux", reason="needs signals, locks and memory limits")
class TestProcesses:
    def test_two_batches_cannot_share_a_file(self, tmp_path):
        path = tmp_path / "r.jsonl"
        with open_results(path), pytest.raises(NrwError, match="another batch"), open_results(path):
            pass

    @pytest.mark.parametrize(
        ("name", "status"),
        [
            ("dies", "crashed"),
            ("hangs", "timeout"),
            ("greedy", "memory-limit"),
            ("chatty", "exhausted"),
        ],
    )
    def test_a_run_that_goes_wrong_is_one_row(self, folder, tmp_path, monkeypatch, name, status):
        monkeypatch.setattr(isolation, "GRACE_SECONDS", 1)
        settings = {"timeout": 0.5 if name == "hangs" else 300, "max_memory": 100 << 20}
        strategies = [plugins_in(tmp_path)(name), "outermost"]
        (compared,) = compare_files(
            [folder / "a.trs"], strategies=strategies, searches=["fair"], **settings
        )
        assert [row.status for row in compared.rows] == [status, "exhausted"]
        assert compared.rows[1].miss == "for-good"

    @pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
    def test_a_batch_resumes_after_a_kill(self, folder, tmp_path, how):
        (folder / "a.trs").write_text("// try: a =:= a\nf --> a")  # Needs no step of the plug-in.
        waits = plugins_in(tmp_path)("waits")
        command = [*NRW, "compare", "problems", "--json", "--timeout", "300", "--search", "fair"]
        command += ["--strategy", waits, "--strategy", "needed"]
        results = tmp_path / "nrw-results.jsonl"
        with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
            until(lambda: list(tmp_path.glob("started-*")) and results.read_text().count("\n") == 2)
            process.send_signal(how)
        assert process.returncode == (0 if how == signal.SIGINT else -how)
        before = results.read_text()
        (tmp_path / "go").touch()
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        rows = [json.loads(line) for line in done.stdout.splitlines()]
        assert [(row["covered"], row["status"]) for row in rows] == [(1, "exhausted")] * 2 + [
            (2, "exhausted")
        ] * 2
        assert results.read_text().startswith(before)
        assert (before.count("\n"), results.read_text().count("\n")) == (2, 3)

    def test_a_cluster_that_loses_a_worker_gives_the_same_table(self, folder, tmp_path):
        distributed = pytest.importorskip("distributed")
        options = SMALL | {"strategies": [plugins_in(tmp_path)("waits"), "outermost"]}
        (folder / "c.trs").write_text(f"// try: add(X, X) =:= X\n{ADD}")
        cluster = distributed.LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            local_directory=tmp_path,
        )
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--no-nanny", "--nthreads", "1", "--local-directory", str(tmp_path)]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        with cluster, ThreadPoolExecutor(1) as pool:
            try:
                cluster.wait_for_workers(2, timeout=120)
                remote = pool.submit(
                    compare_files, [folder], scheduler=cluster.scheduler_address, **options
                )
                until(lambda: all((tmp_path / f"started-{w.pid}").exists() for w in workers))
                os.kill(workers[0].pid, signal.SIGKILL)
                workers[0].wait()
                (tmp_path / "go").touch()
                compared = remote.result(120)
            finally:
                for worker in workers:
                    worker.kill()
                    worker.wait()
        assert [len(comparison.rows) for comparison in compared] == [2, 2, 2]
        assert compared == compare_files([folder], jobs=2, **options)
