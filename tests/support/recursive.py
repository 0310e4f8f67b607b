"""Random recursive programs over numbers and lists, each with a goal that is known to be solvable.

Blind terms mostly clash at the first step. Here every term has the right sort, and a goal is made
by running a ground call and then hiding parts of it behind unknowns. The symbols are those of
`systems`: `a` and `s` build numbers, and `b` and `c` build lists.
"""

from itertools import count
from typing import NamedTuple

from hypothesis import strategies as st

import nrw
from nrw.languages.rules.kites import KitesNotation
from nrw.rules.query import Equation
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import (
    App,
    Var,
    match,
    positioned_subterms,
    replace_at,
    size,
    substitute,
    variables,
)
from support import systems
from support.systems import FUNCTIONS

# A variable's name begins with its sort: N for a number, and L for a list.
_CONSTRUCTORS = {"N": {"a": "", "s": "N"}, "L": {"b": "", "c": "NL"}}


class Problem(NamedTuple):
    system: System
    goal: list[Equation]
    call: App | None
    """The ground call that the first equation was made from."""

    def __repr__(self):
        rules = [f"{rule.lhs} --> {rule.rhs}" for rule in self.system.rules]
        equations = [f"{s} {'=:=' if strict else '='} {t}" for s, t, strict in self.goal]
        return "\n".join(["", *rules, " & ".join(equations), str(self.call)])


class _Program:
    def __init__(self, random, overlapping, terminating, extra_variables):
        self.random, self.terminating, self.extra_variables = random, terminating, extra_variables
        self.names = count(1)
        self.sorts = {f: (random.choices("NNL", k=n), random.choice("NNL")) for f, n in FUNCTIONS}
        self.rules = []
        for name, (arguments, _) in self.sorts.items():
            call = self.pattern(name, arguments)
            sides = self.cases(call, call.args[0])
            if overlapping and random.random() < 0.6:
                sides.append(random.choice([call, *self.cases(call, call.args[-1])]))
                random.shuffle(sides)
            self.rules += [Rule(lhs, self.right_side(lhs)) for lhs in sides]

    def pattern(self, name, sorts):
        return App(name, tuple(Var(f"{sort}{next(self.names)}") for sort in sorts))

    def cases(self, call, variable):
        """The leaves of a definitional tree that branches first on the variable."""
        sides = []
        for constructor in _CONSTRUCTORS[variable.name[0]].items():
            lhs = substitute(call, {variable: self.pattern(*constructor)})
            if variables(lhs) and self.random.random() < 0.2:
                sides += self.cases(lhs, self.random.choice(variables(lhs)))
            elif self.random.random() < 0.95:
                sides.append(lhs)
        return sides

    def right_side(self, lhs):
        random, (arguments, result) = self.random, self.sorts[lhs.name]
        if random.random() < 0.1:
            return self.value(result, 0)
        leaves = [(v, v.name[0]) for v in variables(lhs)]
        if self.extra_variables and random.random() < 0.25:
            leaves.append((Var(f"{result}0"), result))
        callees = list(self.sorts)
        if self.terminating or random.random() < 0.7:
            del callees[callees.index(lhs.name) :]
        inside = variables(lhs.args[0]) if isinstance(lhs.args[0], App) else []
        for smaller in (v for v in inside if v.name[0] == arguments[0]):
            others = (self.term(sort, leaves, callees, 1) for sort in arguments[1:])
            leaves += [(App(lhs.name, (smaller, *others)), result)] * 4
        return self.term(result, leaves, callees, 2)

    def term(self, sort, leaves, callees, depth):
        fitting = [leaf for leaf, its_sort in leaves if its_sort == sort]
        if not depth or (fitting and self.random.random() < 0.6 / depth):
            return self.random.choice(fitting) if fitting else self.value(sort, 0)
        calls = [(f, self.sorts[f][0]) for f in callees if self.sorts[f][1] == sort]
        constant, compound = _CONSTRUCTORS[sort].items()
        name, sorts = self.random.choice([constant, compound, compound, *calls, *calls])
        return App(name, tuple(self.term(each, leaves, callees, depth - 1) for each in sorts))

    def value(self, sort, length):
        if not length:
            return App("a" if sort == "N" else "b")
        rest = self.value(sort, length - 1)
        if sort == "N":
            return App("s", (rest,))
        return App("c", (self.value("N", self.random.randint(0, 2)), rest))

    def call(self, name, depth=1):
        arguments = []
        for sort in self.sorts[name][0]:
            inner = [f for f, (_, result) in self.sorts.items() if result == sort]
            if depth and inner and self.random.random() < 0.5:
                arguments.append(self.call(self.random.choice(inner), depth - 1))
            else:
                arguments.append(self.value(sort, self.random.randint(1, 4)))
        return App(name, tuple(arguments))

    def long_run(self, term):
        """A value that outermost rewriting reaches in 6 to 25 steps, or None."""
        for steps in range(26):
            redexes = [
                (position, rule, matcher)
                for position, subterm in positioned_subterms(term)
                if subterm.name in self.sorts
                for rule in self.rules
                if rule.lhs.name == subterm.name
                and (matcher := match(rule.lhs, subterm)) is not None
            ]
            if not redexes:
                is_value = all(t.name not in self.sorts for _, t in positioned_subterms(term))
                return term if is_value and steps >= 6 else None
            position, rule, matcher = self.random.choice(
                [redex for redex in redexes if redex[0] == redexes[0][0]]
            )
            guesses = {Var(f"{sort}0"): self.value(sort, 1) for sort in "NL"}
            term = replace_at(term, position, substitute(rule.rhs, guesses | matcher))
            if size(term) > 40:
                break
        return None

    def hide(self, term, unknown):
        """Put the unknown in place of some value inside the term."""
        places = [
            position
            for position, subterm in positioned_subterms(term)
            if subterm.ground
            and all(t.name not in self.sorts for _, t in positioned_subterms(subterm))
        ]
        return replace_at(term, self.random.choice(places), Var(unknown)) if places else term

    def equation(self, unknowns, strict):
        """A solvable equation and its ground call, or None."""
        for _ in range(4):
            call = left = self.call(self.random.choice(list(self.sorts)))
            if (right := self.long_run(call)) is not None:
                for unknown in unknowns[: self.random.randint(1, len(unknowns))]:
                    left = self.hide(left, unknown)
                if self.random.random() < 0.3:
                    right = self.hide(right, "Z")
                elif self.random.random() < 0.15:
                    right = call
                return Equation(left, right, strict), call
        return None


def _branches_and_ends(system, goal):
    run = nrw.solve(system, goal, engine="relational", search="dfs", max_steps=80)
    return list(run) and run.status == "exhausted" and run.budget.peak_frontier > 1


@st.composite
def problems(
    draw,
    *,
    overlapping=False,
    terminating=True,
    extra_variables=False,
    strict=True,
    equations=1,
    finite=False,
):
    """A left-linear constructor system, and a goal of up to so many equations in X, Y and Z.

    Each equation has a solution by plain rewriting, though a conjunction may have none. Without
    `overlapping` the system is inductively sequential. With `finite`, nearly every goal has a
    small search tree that branches.
    """
    random = draw(st.randoms(use_true_random=True))
    retries = 20 if finite else 0  # Bounded, so that a broken engine fails a test and hangs none.
    while True:
        program = _Program(random, overlapping, terminating, extra_variables)
        if first := program.equation("XY", strict):
            others = [program.equation("Y", strict) for _ in range(random.randrange(equations))]
            goal = [equation for equation, _ in filter(None, [first, *others])]
            system = System(program.rules, notation=KitesNotation())
            if not retries or _branches_and_ends(system, goal):
                return Problem(system, goal, first[1])
            retries -= 1


@st.composite
def mixed_problems(draw, strict=True, most=1, finite=False, **kind):
    """Mostly recursive problems. The rest are ill-sorted, partial and full of clashes."""
    if draw(st.randoms(use_true_random=True)).random() < 0.85:
        return draw(problems(strict=strict, equations=most, finite=finite, **kind))
    system = draw(systems.constructor_systems(**{"terminating": True, **kind}))
    return Problem(
        system, draw(st.lists(systems.equations(strict), min_size=1, max_size=most)), None
    )


@st.composite
def reductions(draw, **kind):
    """A system and a term: mostly a ground call that takes many steps, or else any term at all."""
    system, _, call = draw(mixed_problems(**kind))
    return system, call or draw(systems.terms(depth=3))
