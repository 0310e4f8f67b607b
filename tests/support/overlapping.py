"""Random systems that are hard on the analyses, and conditional rewriting by brute force."""

import random
from functools import cache

from hypothesis import strategies as st

from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.terms import App, Var, match, positioned_subterms, replace_at, substitute, variables

CONSTRUCTORS = (("a", 0), ("b", 0), ("g", 1))
FUNCTIONS = (("f", 1), ("h", 2))
X, Y, Z = map(Var, "XYZ")


def _term(chance, symbols, leaves, depth):
    choice = chance.choice([*leaves, *(s for s in symbols if depth or not s[1])])
    if not isinstance(choice, tuple):
        return choice
    return App(
        choice[0], tuple(_term(chance, symbols, leaves, depth - 1) for _ in range(choice[1]))
    )


def _system(seed, wild):
    chance, rules = random.Random(seed), []
    inside = CONSTRUCTORS + chance.choice([(), (), FUNCTIONS])
    constants = chance.choice([0.1, 0.5, 0.8])
    for _ in range(chance.randint(2, 5)):
        name, arity = chance.choice([*FUNCTIONS, FUNCTIONS[1]])
        names = chance.choice([(X, Y)] * 4 + [(X, X)])
        depths = (chance.choice([0, 1, 1, 2]) for _ in range(arity))
        lhs = App(
            name, tuple(_term(chance, inside, [names[i]] * 2, d) for i, d in enumerate(depths))
        )
        leaves = variables(lhs) * 2
        if wild and chance.random() < 0.05:
            lhs, leaves = chance.choice([(X, [X]), (lhs, [*leaves, Z, Z])])
        rhs = _term(chance, CONSTRUCTORS + FUNCTIONS, leaves, chance.randint(0, 2))
        rules.append(Rule(lhs, App(chance.choice("aab")) if chance.random() < constants else rhs))
        if chance.random() < 0.05:
            rules.append(rules[-1].renamed())
    return System(rules)


def _recursive_system(seed):
    """Each right side has a call, which may be below a constructor or have calls inside."""
    chance, rules = random.Random(seed), []
    for _ in range(chance.randint(1, 3)):
        lhs = _call(chance, (X, Y), CONSTRUCTORS[1:] * 2 + FUNCTIONS[:1])
        call = _call(chance, variables(lhs), CONSTRUCTORS + FUNCTIONS[:1])
        rules.append(Rule(lhs, chance.choice([call, call, App("g", (call,))])))
    return System(rules)


def _call(chance, leaves, inside):
    name, arity = chance.choice(FUNCTIONS)
    return App(name, tuple(_term(chance, inside, leaves, 2) for _ in range(arity)))


def _conditional_system(seed):
    """Each function calls only those before it, so that brute force ends."""
    chance, rules, symbols = random.Random(seed), [], CONSTRUCTORS
    for name in "pqr":
        patterns = chance.choice([[X], [App("a")], [App("a"), App("g", (X,))], [X, X]])
        if rules and chance.random() < 0.2:
            patterns = [rules[0].lhs]
        for pattern in patterns:
            bound, conditions = variables(pattern), []
            for new in (Y, Z)[: chance.randint(0, 2) if rules else 0]:
                asked = _term(chance, symbols + symbols[3:] * 2, bound[-1:] * 3, 1)
                kind = chance.choice(["oriented"] * 4 + ["join"])
                leaves = [new] * 8 + bound if kind == "oriented" else bound
                wanted = _term(chance, symbols, leaves, 1)
                conditions.append(Condition(asked, wanted, kind))
                bound = variables(*bound, wanted)
            rhs = _term(chance, symbols, bound * 2, 1)
            rules.append(Rule(App(name, (pattern,)), rhs, tuple(conditions)))
        symbols += ((name, 1),)
    return System(rules)


_seeds = st.integers(0, 2**32)
plain_systems = _seeds.map(lambda seed: _system(seed, wild=False))
wild_systems = _seeds.map(lambda seed: _system(seed, wild=True))
"""These may also have extra variables, and bare variables on the left."""
recursive_systems = _seeds.map(_recursive_system)
conditional_systems = _seeds.map(_conditional_system)


def conditional_reducts(system):
    """A function from a ground term of a terminating system to all that it rewrites to."""

    def solutions(conditions, known):
        if not conditions:
            yield known
            return
        left, right = (substitute(s, known) for s in (conditions[0].left, conditions[0].right))
        targets = [right] if conditions[0].kind == "oriented" else reducts(right)
        for found in (match(target, reduct) for reduct in reducts(left) for target in targets):
            if found is not None:
                yield from solutions(conditions[1:], known | found)

    @cache
    def reducts(term):
        found = {term}
        for position, part in positioned_subterms(term):
            for rule in system.rules:
                if (matcher := match(rule.lhs, part)) is not None:
                    for known in solutions(rule.conditions, matcher):
                        found |= reducts(replace_at(term, position, substitute(rule.rhs, known)))
        return found

    return reducts
