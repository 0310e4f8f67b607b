"""Rules with conditions, written compactly, and random ones."""

from hypothesis import strategies as st

from nrw import App, Condition, Rule, System, parse
from nrw.languages.rules.kites import KitesNotation
from nrw.terms import variables
from support.systems import CONSTRUCTORS, FUNCTIONS, constructor_systems, terms

_KINDS = {"->*": "oriented", "<>": "differ", "=": "join"}


def _pair(left, right):
    return parse(f"pair({left}, {right}) --> pair(a, a)").rules[0].lhs.args


def conditional(*lines):
    """A system from lines such as `f(X) --> Y if g(X) ->* s(Y) and X <> a`."""
    rules = []
    for line in lines:
        rule, _, tests = line.partition(" if ")
        conditions = []
        for test in filter(None, tests.split(" and ")):
            sign = next(sign for sign in _KINDS if sign in test)
            conditions.append(Condition(*_pair(*test.split(sign)), _KINDS[sign]))
        rules.append(Rule(*_pair(*rule.split("-->")), tuple(conditions)))
    return System(rules, notation=KitesNotation())


@st.composite
def conditional_systems(draw, kinds=("oriented", "join", "differ")):
    """Terminating systems whose conditions call only functions defined earlier."""
    rules = []
    for rule in draw(constructor_systems(overlapping=draw(st.booleans()), terminating=True)).rules:
        earlier = CONSTRUCTORS + FUNCTIONS[: FUNCTIONS.index(rule.lhs.symbol)]
        sides = terms(earlier, tuple(variables(rule.lhs)), 1)
        rights = sides | st.sampled_from([App("a"), App("b")])
        tests = st.builds(Condition, sides, rights, st.sampled_from(kinds))
        rules.append(Rule(rule.lhs, rule.rhs, tuple(draw(st.lists(tests, max_size=2)))))
    return System(rules, notation=KitesNotation())
