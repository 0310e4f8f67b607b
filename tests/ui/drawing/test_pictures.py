import json
import shutil
from collections import Counter
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from nrw import App, NrwError, Rule, System, draw_goal, draw_term, draw_tree, parse
from nrw.ui.commands.draw import command

PEANO = """
    add(z, Y) --> Y  add(s(X), Y) --> s(add(X, Y))
    eq(z, z) --> t  eq(s(X), s(Y)) --> eq(X, Y)
    or(t, X) --> t  or(X, t) --> t  loop --> loop  same(X, X) --> t"""
needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def kinds(picture):
    return Counter(box.kind for box in picture.boxes)


def test_a_tree_marks_the_inductive_position_and_ends_in_the_rules():
    picture = draw_tree(parse(PEANO), "add")
    assert [(box.text, box.marked) for box in picture.boxes] == [
        ("add(X1, X2)", "X1"),
        ("add(z, Y) --> Y", ""),
        ("add(s(X), Y) --> s(add(X, Y))", ""),
    ]
    assert [arrow[:3] for arrow in picture.arrows] == [(0, 1, "X1 = z"), (0, 2, "X1 = s(X3)")]
    assert kinds(draw_tree(parse(PEANO), "or"))["or"] == 1


def test_a_tree_can_be_chosen():
    system = parse(PEANO)
    assert draw_tree(system, "eq", choice=2).boxes[0].marked == "X2"
    assert kinds(draw_tree(system, "eq/2", choice="all"))["start"] == 2


@pytest.mark.parametrize(
    ("function", "choice", "message"),
    [("eq", 3, "only 2"), ("eq", 0, "from 1"), ("ad", 1, "mean add"), ("same", 1, "X is repeated")],
)
def test_a_missing_tree_is_explained(function, choice, message):
    with pytest.raises(NrwError, match=message):
        draw_tree(parse(PEANO), function, choice=choice)


def test_answers_dead_ends_and_cut_off_branches_are_told_apart_in_words():
    whole = draw_goal(parse(PEANO), "add(X, Y) =:= s(z)")
    assert sorted(box.result for box in whole.boxes if box.caption == "answer") == [
        "X = s(z), Y = z",
        "X = z, Y = s(z)",
    ]
    assert whole.is_whole
    assert "dead end" in whole.dot()
    endless = draw_goal(parse(PEANO), "loop =:= z")
    assert (len(endless.boxes), endless.boxes[-1].caption) == (60, "cut off")
    assert "no solution" not in endless.dot()


def test_the_bound_holds_where_one_node_has_many_children():
    system = parse(" ".join(f"f(c{n}) --> a" for n in range(100)))
    pictures = draw_tree(system, "f", max_nodes=9), draw_goal(system, "f(X) =:= a", max_nodes=9)
    assert [(len(p.boxes), p.boxes[0].kind) for p in pictures] == [(9, "cut"), (9, "cut")]


def test_a_reduction_graph_joins_equal_terms():
    system = parse("a --> b  b --> a  b --> c")
    picture = draw_term(system, "a")
    assert [arrow[:2] for arrow in picture.arrows] == [(0, 1), (1, 0), (1, 2)]
    assert picture.boxes[2].caption == "normal form"
    assert len(draw_term(system, "a", strategy="leftmost-innermost").boxes) == 2


def test_curry_is_drawn_with_its_prelude():
    system = parse("double x = x ++ x", "curry")
    assert draw_tree(system, "++").boxes[0].text == "x1 ++ x2"
    assert kinds(draw_goal(system, "double xs =:= [1,1] where xs free"))["result"] == 1
    assert [b.result for b in draw_term(system, "double [1]").boxes if b.result] == ["[1,1]"]


@needs_graphviz
@pytest.mark.parametrize("name", ['<b>"x"</b>', "&lt;&amp;&nope;", r"\N\G\l\\", "]]>", "größe→"])
def test_names_stay_text(name):
    picture = draw_term(System([Rule(App(name), App("end"))]), App(name))
    texts = ElementTree.fromstring(picture.svg()).iter("{http://www.w3.org/2000/svg}text")
    assert name in [element.text for element in texts]


def draw(*args):
    return CliRunner().invoke(command, ["-", *map(str, args)], PEANO)


def test_the_command_prints_dot_or_writes_it(tmp_path):
    printed = draw("--tree", "add").stdout
    assert printed.startswith("digraph")
    result = draw("--tree", "add", "-o", tmp_path / "add.DOT", "--json")
    assert json.loads(result.stdout)["nodes"] == 3
    assert (tmp_path / "add.DOT").read_text() == printed


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ([], "say what to draw"),
        (["--tree", "add", "--term", "z"], "say what to draw"),
        (["--tree", "add", "--search", "dfs"], "--search goes with --goal"),
        (["--tree", "add", "--choice", "two"], "a number"),
        (["--tree", "add", "-o", "add.jpg"], ".svg"),
    ],
)
def test_the_command_refuses_what_it_cannot_do(args, message):
    assert message in str(draw(*args).exception)


def test_without_graphviz_an_old_file_is_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "add.svg").write_text("old")
    assert "needs Graphviz" in str(draw("--tree", "add", "-o", tmp_path / "add.svg").exception)
    assert (tmp_path / "add.svg").read_text() == "old"
