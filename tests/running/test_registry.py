from dataclasses import replace

import pytest

import nrw
from nrw.plugin import NarrowingStep, Theorem, narrowing_strategy
from nrw.running import registry

ADD = nrw.parse("add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))")
NEEDED = registry.find("narrowing", "needed").value
DFS = registry.find("search", "dfs").value


def outcome(**request):
    run = nrw.solve(ADD, "add(X, Y) =:= suc(zero)", max_steps=1000, **request)
    return len(list(run)), run.summary.complete


def first_step(system, term):
    return list(NEEDED(system, term))[:1]


def test_a_bundled_plugin_is_trusted_however_it_is_given():
    assert outcome(strategy=NEEDED, search=DFS) == (2, True)
    assert registry.find("narrowing", NEEDED).name == "needed"


@pytest.mark.parametrize(
    "strategy",
    [
        first_step,
        narrowing_strategy(complete=[Theorem(())], shares=True)(first_step),
        replace(NEEDED, steps=first_step),
    ],
)
def test_a_strangers_strategy_runs_and_is_never_complete(strategy):
    assert outcome(strategy=strategy) == (1, False)


def test_a_strangers_search_is_complete_only_if_it_visited_every_node():
    def everything(root):
        yield from DFS(root)

    def first_answer(root):
        yield next(node for node in DFS(root) if node.is_leaf)

    def silent(root):
        return (node for node in DFS(root) if not node.is_leaf)

    assert outcome(search=everything) == (2, True)
    assert outcome(search=first_answer) == (1, False)
    assert outcome(search=silent) == (0, False)


def test_a_step_must_use_a_renamed_rule_of_the_system():
    def invented(system, term):
        yield NarrowingStep((1,), nrw.Rule(term.args[0], term.args[1]), {})

    def unrenamed(system, term):
        yield NarrowingStep((1,), system.rules[0], {})

    with pytest.raises(nrw.NrwError, match="not one of the rules"):
        outcome(strategy=invented)
    with pytest.raises(nrw.NrwError, match="renamed"):
        outcome(strategy=unrenamed)


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        ("def mine(:\n", "search", r"mine.py:1:10: .*cannot be loaded"),
        ("\nimport absent\n", "search", r"mine.py:2:1: .*ModuleNotFoundError"),
        ("raise SystemExit\n", "search", "SystemExit"),
        ("def mien(root): pass\n", "search", "defines no mine; did you mean mien"),
        ("mine = 3\n", "strategy", "should be a function"),
        ("def mine(root):\n    yield 1 / 0\n", "search", "mine.py:2:11: .*ZeroDivisionError"),
        ("def mine(root):\n    yield 1\n", "search", "must yield nodes"),
        ("def mine(system, term):\n    return None\n", "strategy", "failed: TypeError"),
    ],
)
def test_a_broken_plugin_gets_one_message(tmp_path, text, kind, message):
    (tmp_path / "mine.py").write_text(text)
    with pytest.raises(nrw.NrwError, match=message):
        outcome(**{kind: f"{tmp_path}/mine.py:mine"})


def test_broken_and_impostor_installations_leave_the_rest_working(tmp_path, monkeypatch):
    for name, entries in {
        "broken": "[nrw.search]\nghost = no_such_module:ghost\nfair = no_such_module:fair\n",
        "damaged": "[nrw.search]\nno equals sign\n",
    }.items():
        (info := tmp_path / f"{name}-1.dist-info").mkdir()
        (info / "METADATA").write_text(f"Name: {name}\nVersion: 1\n")
        (info / "entry_points.txt").write_text(entries)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(registry, "_entry_points", registry._entry_points.__wrapped__)
    searches = dict(registry.installed("search"))
    assert "no_such_module" in str(searches["ghost"])
    assert searches["fair"].is_bundled
    assert outcome() == (2, True)
