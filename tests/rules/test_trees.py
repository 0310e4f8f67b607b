import nrw
from nrw.rules.trees import Branch, Leaf, Or, definitional_trees, is_sequential, nodes


def tree_of(text):
    system = nrw.parse(text)
    return system.tree(system.rules[0].lhs.symbol)


def test_a_tree_branches_below_the_arguments():
    tree = tree_of("h(c(X, a)) --> one  h(c(a, b)) --> two  h(c(b, b)) --> three")
    branches = [node for node in nodes(tree) if isinstance(node, Branch)]
    assert [branch.position for branch in branches] == [(1,), (1, 2), (1, 1)]
    assert repr(branches[-1].pattern) == "h(c(X2, b))"
    assert is_sequential(tree)


def test_or_nodes_keep_the_order_of_the_rules():
    tree = tree_of("or(t, X) --> a  or(X, t) --> b  or(f, f) --> c")
    assert isinstance(tree, Or) and not is_sequential(tree)
    assert [node.rule.rhs.name for node in nodes(tree) if isinstance(node, Leaf)] == list("abc")


def test_all_trees_can_be_listed():
    system = nrw.parse("eq(a, a) --> t  eq(a, b) --> f  eq(b, a) --> f")
    trees = definitional_trees(system.rules, system.is_defined)
    assert [tree.position for tree in trees] == [(1,), (2,)]


def test_only_linear_constructor_patterns_have_a_tree():
    assert tree_of("f(X, X) --> a") is None
    assert tree_of("f(f(X)) --> a") is None
