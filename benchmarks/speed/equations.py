"""All the solutions of an equation, against Maude's narrowing and kanren. Start-up is left out."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

from kanren import conde, eq, lall, run, var
from measure import HERE, Measured, agree, call, maude, ratio_table

import nrw
from nrw.terms import App, Var, prefix_text, symbols

Goal = Callable[[Any], Iterator[Any]]


def relation(clauses: Callable[..., list[list[Goal]]]) -> Callable[..., Goal]:
    """A recursive kanren relation, whose body is built when it is called."""
    return lambda *args: lambda state: conde(*clauses(*args))(state)


@relation
def addo(x: Any, y: Any, total: Any) -> list[list[Goal]]:
    m, n = var(), var()
    return [
        [eq(x, "zero"), eq(y, total)],
        [eq(x, ("suc", m)), eq(total, ("suc", n)), addo(m, y, n)],
    ]


@relation
def appendo(xs: Any, ys: Any, both: Any) -> list[list[Goal]]:
    x, rest, others = var(), var(), var()
    step = [eq(xs, ("cons", x, rest)), eq(both, ("cons", x, others)), appendo(rest, ys, others)]
    return [[eq(xs, "empty"), eq(ys, both)], step]


@relation
def inserto(place: Any, x: Any, ys: Any, result: Any) -> list[list[Goal]]:
    n, y, rest, others = var(), var(), var(), var()
    later = [eq(place, ("suc", n)), eq(ys, ("cons", y, rest)), eq(result, ("cons", y, others))]
    return [[eq(place, "zero"), eq(result, ("cons", x, ys))], [*later, inserto(n, x, rest, others)]]


@relation
def permuteo(xs: Any, places: Any, result: Any) -> list[list[Goal]]:
    x, rest, n, ns, others = var(), var(), var(), var(), var()
    split = [eq(xs, ("cons", x, rest)), eq(places, ("cons", n, ns))]
    return [
        [eq(xs, "empty"), eq(places, "empty"), eq(result, "empty")],
        [*split, permuteo(rest, ns, others), inserto(n, x, others, result)],
    ]


@relation
def leqo(x: Any, y: Any) -> list[list[Goal]]:
    m, n = var(), var()
    return [[eq(x, "zero")], [eq(x, ("suc", m)), eq(y, ("suc", n)), leqo(m, n)]]


@relation
def sortedo(xs: Any) -> list[list[Goal]]:
    x, y, rest = var(), var(), var()
    two = eq(xs, ("cons", x, ("cons", y, rest)))
    return [[eq(xs, ("cons", x, "empty"))], [two, leqo(x, y), sortedo(("cons", y, rest))]]


@relation
def differo(one: Any, other: Any) -> list[list[Goal]]:
    colours = ("red", "green", "blue")
    return [[eq(one, a), eq(other, b)] for a in colours for b in colours if a != b]


def peano(number: int) -> Any:
    return reduce(lambda term, _: ("suc", term), range(number), "zero")


def listed(items: Sequence[Any]) -> Any:
    return reduce(lambda rest, item: ("cons", item, rest), reversed(items), "empty")


def text(term: Any) -> str:
    return term if isinstance(term, str) else f"{term[0]}({', '.join(map(text, term[1:]))})"


class Problem(NamedTuple):
    name: str
    file: str
    goal: str
    unknowns: int
    relation: Callable[..., Goal]
    folds: bool = False
    """Whether steps can be taken in many orders, so that Maude does better with `fvu-narrow`."""


def addition(total: int) -> Problem:
    goal = f"add(X, Y) =:= {text(peano(total))}"
    return Problem(f"X + Y = {total}", "peano", goal, 2, lambda x, y: addo(x, y, peano(total)))


def splitting(length: int) -> Problem:
    items = listed(["abc"[i % 3] for i in range(length)])
    goal = f"append(X, Y) =:= {text(items)}"
    return Problem(f"split {length} elements", "lists", goal, 2, lambda x, y: appendo(x, y, items))


def sorting(length: int) -> Problem:
    items, result = listed([peano(n) for n in range(length, 0, -1)]), var()
    return Problem(
        f"permutation sort of {length}",
        "sorting",
        f"sorted(permute({text(items)}, Places)) =:= true",
        1,
        lambda places: lall(permuteo(items, places, result), sortedo(result)),
        folds=True,
    )


def colouring(countries: int) -> Problem:
    """A strip of triangles, closed to a ring."""
    borders = [(i, (i + d) % countries) for i in range(countries) for d in (1, 2)]
    tests = [f"differ(C{i}, C{j})" for i, j in borders]
    goal = reduce(lambda rest, test: f"and({test}, {rest})", reversed(tests))
    return Problem(
        f"colour {countries} countries",
        "colouring",
        f"{goal} =:= true",
        countries,
        lambda *colours: lall(*(differo(colours[i], colours[j]) for i, j in borders)),
        folds=True,
    )


def system_of(problem: Problem) -> nrw.System:
    return nrw.load(HERE / "equations" / f"{problem.file}.trs")


def with_nrw(problem: Problem, engine: str) -> Measured:
    system = system_of(problem)
    query = system.notation.read_query(problem.goal, system)  # No peer's time has parsing in it.
    run = call(lambda: list(nrw.solve(system, query, engine=engine)))
    answers: Any = run.result
    return run._replace(result=sorted(tuple(map(repr, a.bindings.values())) for a in answers))


def with_kanren(problem: Problem) -> Measured:
    unknowns = tuple(var() for _ in range(problem.unknowns))
    measured = call(lambda: run(0, unknowns, problem.relation(*unknowns)))
    answers: Any = measured.result
    return measured._replace(result=sorted(tuple(map(text, answer)) for answer in answers))


def with_maude(problem: Problem) -> Measured:
    query = system_of(problem).notation.read_query(problem.goal, system_of(problem))
    rules = query.system.rules

    def written(term: nrw.Term) -> str:
        return prefix_text(term, lambda t: f"{t.name}:T" if isinstance(t, Var) else f"c-{t.name}")

    # Maude's search for these goals never ends, so it is told how many answers to find. It sees
    # the unknowns in the state, and so can fold the states that differ only in the order of steps.
    count = len(list(nrw.solve(query.system, query)))
    shown = tuple(Var(f"V{i}") for i in range(len(query.unknowns)))
    start = App("state", (query.terms[0], *query.unknowns))
    target = App("state", (query.terms[1], *shown))
    signature = symbols(start, target, *(term for rule in rules for term in rule.terms))
    program = [
        "mod PROBLEM is sort T .",
        *(f"op c-{name} : {'T ' * arity}-> T ." for name, arity in signature),
        *(f"rl {written(rule.lhs)} => {written(rule.rhs)} [narrowing] ." for rule in rules),
        "endm",
        f"{'f' * problem.folds}vu-narrow [{count}] {written(start)} =>* {written(target)} .",
    ]
    output = str(maude("\n".join(program) + "\n").result).replace("c-", "")
    blocks = (dict(re.findall(r"(\S+):T --> (.*)", b)) for b in output.split("Solution ")[1:])
    answers = sorted(tuple(bound[unknown.name] for unknown in shown) for bound in blocks)
    return Measured(int(re.findall(r"in (\d+)ms cpu", output)[-1]) / 1000, answers)


def _against(
    title: str, peer: str, solver: Callable[[Problem], Measured], engine: str, *problems: Problem
) -> None:
    def pairs() -> Iterator[tuple[str, Measured, Measured]]:
        for problem in problems:
            ours, theirs = with_nrw(problem, engine), solver(problem)
            agree(problem.name, ours.result, theirs.result)
            yield problem.name, ours, theirs

    ratio_table(title, peer, pairs())


def equations() -> None:
    sys.setrecursionlimit(100_000)  # kanren recurses on the depth of a term.
    problems = addition(400), splitting(100), sorting(3), colouring(3)
    _against("Equations, against Maude's `vu-narrow`", "Maude", with_maude, "machine", *problems)
    problems = addition(400), splitting(350), sorting(6), colouring(390)
    _against("Equations, against kanren", "kanren", with_kanren, "machine", *problems)
    _against("The relational engine", "kanren", with_kanren, "relational", addition(100))
