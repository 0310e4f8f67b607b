from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw.running import registry
from support.recursive import mixed_problems
from support.tally import at_least, tally

SEARCHES = registry.names("search")
PEANO = nrw.parse("add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))")
FORK = nrw.parse("a --> b  a --> c  b --> d  c --> e  d --> x  e --> x")


def outline(tree):
    return [(tree.show(node), node.state) for node in tree.nodes]


def test_answers_and_dead_ends():
    tree = nrw.narrowing_tree(PEANO, "add(X, zero) =:= suc(zero)", search="dfs")
    assert outline(tree) == [
        ("add(X, zero) =:= suc(zero)", "inner"),
        ("zero =:= suc(zero)", "failed"),
        ("suc(add(_1, zero)) =:= suc(zero)", "inner"),
        ("suc(zero) =:= suc(zero)", "answer"),
        ("suc(suc(add(_2, zero))) =:= suc(zero)", "failed"),
    ]
    assert tree.show_step(tree.nodes[2]) == "rule 2 at 1.1"
    assert tree.show_substitution(tree.nodes[2]) == "{X -> suc(_1)}"
    assert tree.summary.complete


@at_least(finished=10, cut_off=15)
@given(
    st.booleans().flatmap(
        lambda strict: mixed_problems(strict, finite=True, overlapping=True, terminating=False)
    ),
    st.sampled_from(["standard", "lazy", "weakly-needed"]),
    st.sampled_from(SEARCHES),
)
def test_a_finished_tree_has_the_answers_of_solve(problem, strategy, search):
    system, equation, _ = problem
    options = {"strategy": strategy, "search": search}
    tree = nrw.narrowing_tree(system, equation, max_nodes=30, max_steps=40, **options)
    if tree.status == "exhausted":
        assert Counter(tree.answers) == Counter(nrw.solve(system, equation, **options))
        assert "open" not in {node.state for node in tree.nodes}
    else:
        assert "open" in {node.state for node in tree.nodes}
        assert not tree.summary.complete
    tally(finished=tree.status == "exhausted" and tree.answers, cut_off=tree.status != "exhausted")


@pytest.mark.parametrize(("search", "order"), [("dfs", "abdxcex"), ("bfs", "abcdexx")])
def test_it_grows_a_node_at_a_time_in_the_order_of_the_search(search, order):
    tree = nrw.narrowing_tree(FORK, "a =:= x", search=search, max_nodes=1)
    sizes = [len(tree.nodes)]
    while tree.grow():
        sizes.append(len(tree.nodes))
    assert sizes == [1, 2, 3, 4, 5, 6]
    assert "".join(tree.show(node)[0] for node in tree.nodes) == order


def test_a_node_can_be_expanded_out_of_turn():
    tree = nrw.narrowing_tree(FORK, "a =:= x", search="dfs", max_nodes=1)
    tree.expand(tree.nodes[0])
    tree.expand(tree.nodes[2])
    assert [state for _, state in outline(tree)] == ["inner", "open", "inner", "open"]
    while tree.grow():
        pass
    assert (len(tree.nodes), tree.summary.steps, tree.summary.complete) == (7, 6, True)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("bound", [{"max_depth": 2}, {"max_steps": 3}, {"timeout": 0}])
def test_bounds_leave_branches_cut_off(search, bound):
    tree = nrw.narrowing_tree(PEANO, "add(X, Y) =:= Z", search=search, **bound)
    assert len(tree.nodes) <= 6
    assert "open" in {node.state for node in tree.nodes}
    assert not tree.summary.complete


def test_prolog():
    program = nrw.parse("p(a). p(b). q(b). r(X) :- p(X), q(X).", "prolog")
    assert outline(nrw.narrowing_tree(program, "r(X)", search="dfs")) == [
        ("r(X)", "inner"),
        ("p(X), q(X)", "inner"),
        ("q(a)", "failed"),
        ("q(b)", "inner"),
        ("true", "answer"),
    ]


@pytest.mark.parametrize(
    "goal",
    [
        "xs ++ [x] =:= [1,2] where xs, x free",
        "double coin",
        "final [1,2,3]",
        "allValues coin",
        "isEmpty (set0 coin)",
        "sortValues (set1 (map double) [coin, 2])",
        "zero coin",
        "take 3 (let ones = 1 : ones in ones)",
        "x + 1 where x free",
    ],
)
def test_curry_traces_and_trees_agree_with_solve(goal):
    text = "import Control.Search.Unsafe\ncoin = 0 ? 1\ndouble x = x + x\nfinal (_ ++ [x]) = x"
    program = nrw.parse(f"{text}\nzero 0 = True\nzero'default _ = False", "curry")
    plain, traced = (nrw.solve(program, goal, search="dfs", trace=t) for t in (False, True))
    tree = nrw.narrowing_tree(program, goal, search="dfs")
    found = list(traced)
    assert list(plain) == found == tree.answers
    assert plain.summary.complete == traced.summary.complete == tree.summary.complete
    assert all(str(answer.derivation) and answer.as_json()["trace"] for answer in found)
    assert sum(node.state == "suspended" for node in tree.nodes) == plain.summary.suspended


def test_a_reduction_graph_has_each_term_once():
    graph = nrw.reduction_graph(FORK, "a")
    edges = {graph.show(edge.source) + graph.show(edge.target) for edge in graph.edges}
    assert edges == {"ab", "ac", "bd", "ce", "dx", "ex"}
    assert (list(map(str, graph.normal_forms)), graph.is_exhausted) == (["x"], True)
    assert len(nrw.reduction_graph(FORK, "p(a, a)", strategy="parallel-innermost").nodes) == 4
    assert nrw.reduction_graph(nrw.parse("f(X) --> f(Y)"), "f(a)").is_exhausted


def test_a_reduction_graph_can_grow_on_after_a_bound():
    graph = nrw.reduction_graph(FORK, "a", max_nodes=2)
    assert [node.state for node in graph.nodes] == ["open", "open"]
    while graph.grow():
        pass
    assert (len(graph.nodes), len(graph.edges)) == (6, 6)
    assert nrw.reduction_graph(FORK, "a", max_steps=3).limit == "step-limit"
    assert len(nrw.reduction_graph(FORK, "a", max_depth=1).nodes) == 3
