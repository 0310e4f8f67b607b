from html.parser import HTMLParser

import pytest

import nrw
from nrw import render, renderer
from nrw.running.exploring import narrowing_tree
from nrw.running.reduction_graph import reduction_graph
from nrw.study.comparison import compare

NAME = "<script>&amp;"
F = f'"{NAME}"'
SYSTEM = nrw.parse(f"{F}(zero) --> zero\n{F}(suc(X)) --> {F}(X)", name="<script>")
GOAL, TERM = f"{F}(X) =:= zero", f"{F}(suc(zero))"


class Page(HTMLParser):
    def __init__(self, shown):
        super().__init__()
        self.text, self.tags, self.unclosed = "", set(), []
        self.feed(shown._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.unclosed += [tag] * (tag != "br")

    def handle_endtag(self, tag):
        assert self.unclosed.pop() == tag

    def handle_data(self, data):
        self.text += data


def traced_answer():
    return next(nrw.solve(SYSTEM, GOAL, search="dfs", trace=True))


SHOWN = {
    "term": (lambda: nrw.App(NAME, (nrw.Var("X"),)), "(X)"),
    "variable": (lambda: nrw.Var(NAME), NAME),
    "rule": (lambda: SYSTEM.rules[0], "(zero) --> zero"),
    "system": (lambda: SYSTEM, f"2{F}(suc(X)) --> {F}(X)"),
    "definitional tree": (lambda: SYSTEM.tree((NAME, 1)), "X1 = suc(X2)"),
    "answer": (traced_answer, "X = zero"),
    "derivation": (lambda: traced_answer().derivation, "binding {X -> zero}"),
    "reduction": (lambda: nrw.reduce(SYSTEM, TERM, trace=True), "normal form; steps: 2"),
    "narrowing tree": (lambda: narrowing_tree(SYSTEM, GOAL, max_nodes=9), "X = suc(zero)"),
    "reduction graph": (lambda: reduction_graph(SYSTEM, TERM), "2zeronormal form"),
    "report": (lambda: nrw.check(nrw.parse(f"{F} --> a {F} --> b")), "confluentno"),
    "comparison": (
        lambda: compare(SYSTEM, f"{TERM} =:= X", strategies=["lazy"], searches=["bfs"]),
        "lazybfs",
    ),
}


@pytest.mark.parametrize("kind", SHOWN)
def test_shows_itself_with_names_as_text(kind):
    make, expected = SHOWN[kind]
    page = Page(make())
    assert expected in page.text
    assert NAME in page.text
    assert "script" not in page.tags
    assert not page.unclosed


def test_showing_a_run_does_not_advance_it():
    run = nrw.solve(SYSTEM, f"{TERM} =:= X")
    assert "Iterate" in Page(run).text
    assert run.budget.steps == 0
    assert len(list(run)) == 1
    assert "These are all the solutions" in Page(run).text


def test_what_is_huge_is_folded():
    doubling = nrw.parse("d(X) --> p(X, X)")
    term = "d(" * 60 + "a" + ")" * 60
    reduction = nrw.reduce(doubling, term, strategy="leftmost-innermost", trace=True)
    for shown in (reduction, reduction.term, nrw.Answer({"X": reduction.term})):
        assert len(Page(shown).text) < 100_000
    endless = narrowing_tree(nrw.parse("a --> a"), "a =:= b", max_nodes=1200)
    assert "and 1,000 more nodes" in Page(endless).text


def test_a_new_class_and_a_new_format_can_be_added():
    class Peano(nrw.App):
        pass

    renderer(Peano, "html")(lambda number: "<i>0</i>")
    renderer(nrw.App, "shouted")(lambda term: repr(term).upper())
    assert Peano("zero")._repr_html_() == "<i>0</i>"
    assert Page(nrw.App("zero")).text == render(nrw.App("zero"), "text") == "zero"
    assert render(Peano("zero"), "shouted") == "ZERO"
    with pytest.raises(nrw.NrwError, match="nothing shows a System as shouted"):
        render(SYSTEM, "shouted")
    with pytest.raises(nrw.NrwError, match="no format called pdf"):
        render(SYSTEM, "pdf")
