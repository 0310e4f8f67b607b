"""Random rewrite systems and goals for hypothesis, and a plain rewriter to judge answers by."""

from itertools import count, product

from hypothesis import strategies as st

from nrw.languages.rules.kites import KitesNotation
from nrw.rules.query import Equation
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Var, match, positioned_subterms, replace_at, substitute, variables

CONSTRUCTORS = (("a", 0), ("b", 0), ("s", 1), ("c", 2))
FUNCTIONS = (("f", 1), ("g", 2), ("h", 1))
UNKNOWNS = (Var("X"), Var("Y"))


@st.composite
def terms(draw, symbols=CONSTRUCTORS + FUNCTIONS, leaves=UNKNOWNS, depth=2):
    """A term over the symbols, with the given terms as further leaves."""
    choice = draw(st.sampled_from([*leaves, *(s for s in symbols if depth or not s[1])]))
    if not isinstance(choice, tuple):
        return choice
    return App(choice[0], tuple(draw(terms(symbols, leaves, depth - 1)) for _ in range(choice[1])))


def _left_sides(draw, pattern, names, depth, total):
    """The leaves of a random definitional tree."""
    open_variables = variables(pattern)
    if not depth or not open_variables or draw(st.integers(0, depth + 1)) == 0:
        return [pattern]
    variable = draw(st.sampled_from(open_variables))
    some = st.lists(st.sampled_from(CONSTRUCTORS), min_size=1, max_size=3, unique=True)
    sides = []
    for name, arity in CONSTRUCTORS if total else draw(some):
        case = App(name, tuple(Var(f"V{next(names)}") for _ in range(arity)))
        below = substitute(pattern, {variable: case})
        sides += _left_sides(draw, below, names, depth - 1, total)
    return sides


def _smaller_calls(lhs):
    """Recursive calls on a variable from inside the first argument, which must end."""
    first, *others = lhs.args
    inside = variables(first) if isinstance(first, App) else []
    return [App(lhs.name, (variable, *others)) for variable in inside]


@st.composite
def constructor_systems(
    draw, *, overlapping=False, terminating=False, total=False, extra_variables=False
):
    """Left-linear constructor systems for f/1, g/2 and h/1.

    Without `overlapping` they are inductively sequential, and so confluent unless they have
    `extra_variables`.
    """
    rules = []
    for index, (name, arity) in enumerate(FUNCTIONS):
        names = count(1)
        call = App(name, tuple(Var(f"V{next(names)}") for _ in range(arity)))
        for _ in range(draw(st.integers(1, 2)) if overlapping else 1):
            for lhs in _left_sides(draw, call, names, 1 if total else 2, total):
                leaves = variables(lhs) + ([Var("E")] if extra_variables else [])
                if terminating:
                    symbols, leaves = CONSTRUCTORS + FUNCTIONS[:index], leaves + _smaller_calls(lhs)
                else:
                    symbols = CONSTRUCTORS + FUNCTIONS
                rules.append(Rule(lhs, draw(terms(symbols, tuple(leaves)))))
    return System(rules, notation=KitesNotation())


def calls(leaves=UNKNOWNS):
    """Terms with a function at the root."""
    return st.sampled_from(FUNCTIONS).flatmap(
        lambda f: st.tuples(*[terms(leaves=leaves, depth=1)] * f[1]).map(lambda a: App(f[0], a))
    )


def equations(strict=True):
    """A call against a small term. The unknowns are X and Y, and Z on the right."""
    right = terms(CONSTRUCTORS, (Var("Z"),), 1) | terms(depth=1)
    return st.builds(Equation, calls(), right, st.just(strict))


def ground_values(depth, constructors=CONSTRUCTORS):
    """All the ground constructor terms up to a depth."""
    below = ground_values(depth - 1, constructors) if depth else []
    return [App(n, args) for n, arity in constructors for args in product(below, repeat=arity)]


def reducts(system, term, most=300):
    """Terms that plain rewriting reaches, breadth-first, and whether those are all of them."""
    found, seen = [term], {term}
    for each in found:
        for (position, subterm), rule in product(positioned_subterms(each), system.rules):
            matcher = match(rule.lhs, subterm)
            if matcher is not None:
                result = replace_at(each, position, substitute(rule.rhs, matcher))
                if result not in seen:
                    seen.add(result)
                    found.append(result)
                    if len(found) >= most:
                        return seen, False
    return seen, True


def holds(system, equation, substitution, most=300):
    """Whether plain rewriting solves the instance of the equation. None if it cannot tell."""
    (left, all_left), (right, all_right) = (
        reducts(system, substitute(side, substitution), most) for side in equation[:2]
    )
    if any(not equation.strict or system.is_constructor_term(t) for t in left & right):
        return True
    return False if all_left and all_right else None


def covers(answer, solution):
    """Whether a solution, a dict from variables to terms, is an instance of the answer."""
    general = App("", tuple(answer[variable] for variable in solution))
    return match(general, App("", tuple(solution.values()))) is not None
