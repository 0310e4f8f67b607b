"""Random rewrite systems, and rewriting by brute force on nested tuples, to judge the analyses.

A variable is a string here, and an application is its name followed by its arguments.
"""

from itertools import product

from hypothesis import strategies as st

from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Var, variables

SIGNATURE = (("a", 0), ("b", 0), ("f", 1), ("g", 1), ("h", 2))


def terms(leaves, max_leaves=3):
    def grow(below):
        unary = st.builds(lambda name, arg: App(name, (arg,)), st.sampled_from("fg"), below)
        return unary | st.builds(lambda *args: App("h", args), below, below)

    return st.recursive(st.sampled_from([*leaves, App("a"), App("b")]), grow, max_leaves=max_leaves)


@st.composite
def rules(draw):
    lhs = draw(terms([Var("X"), Var("Y")] * 2).filter(lambda term: isinstance(term, App)))
    return Rule(lhs, draw(terms(variables(lhs) * 2)))


systems = st.lists(rules(), min_size=1, max_size=4).map(System)


def plain(term):
    return repr(term) if isinstance(term, Var) else (term.name, *map(plain, term.args))


def _matches(pattern, term, found):
    if isinstance(pattern, str):
        return found.setdefault(pattern, term) == term
    return (
        not isinstance(term, str)
        and (pattern[0], len(pattern)) == (term[0], len(term))
        and all(_matches(p, t, found) for p, t in zip(pattern[1:], term[1:], strict=True))
    )


def is_instance(term, pattern):
    return _matches(pattern, term, {})


def _instance(term, found):
    if isinstance(term, str):
        return found[term]
    return (term[0], *(_instance(arg, found) for arg in term[1:]))


def reducts(pairs, term):
    if isinstance(term, str):
        return
    for lhs, rhs in pairs:
        if _matches(lhs, term, found := {}):
            yield _instance(rhs, found)
    for i in range(1, len(term)):
        for reduct in reducts(pairs, term[i]):
            yield (*term[:i], reduct, *term[i + 1 :])


def parts(term):
    yield term
    if not isinstance(term, str):
        for arg in term[1:]:
            yield from parts(arg)


def plain_rules(system):
    return [(plain(rule.lhs), plain(rule.rhs)) for rule in system.rules]


def graph(pairs, start, most=40, largest=30):
    """The reducts of the terms that were explored, and whether those are all that are reached."""
    edges, queue, is_whole = {}, [start], True
    for term in queue:
        if term not in edges:
            if len(edges) >= most or sum(1 for _ in parts(term)) > largest:
                is_whole = False
            else:
                edges[term] = set(reducts(pairs, term))
                queue += sorted(edges[term], key=repr)
    return edges, is_whole


def descendants(edges, start):
    """The terms reached in one step or more."""
    found, queue = set(), [start]
    for term in queue:
        queue += (new := edges.get(term, set()) - found)
        found |= new
    return found


def ground_terms(depth):
    below = ground_terms(depth - 1) if depth else []
    return [(name, *args) for name, arity in SIGNATURE for args in product(below, repeat=arity)]
