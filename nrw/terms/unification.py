"""Unification with the occurs check, and matching."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Protocol, cast

from nrw.limits import STRIDE, poll
from nrw.terms.substitution import Substitution, resolve, resolve_all, walk
from nrw.terms.term import App, Term, Var


class Bindings(Protocol):
    """What the unifier writes to: a dict, or a persistent map that is being changed."""

    def __setitem__(self, variable: Var, term: Term, /) -> None: ...


@dataclass(frozen=True)
class Mismatch:
    """Why two terms do not unify: two symbols clash, or `left` occurs in `right`."""

    kind: Literal["clash", "occurrence"]
    left: Term
    right: Term

    def __str__(self) -> str:
        verb = "clashes with" if self.kind == "clash" else "occurs in"
        return f"{self.left!r} {verb} {self.right!r}"


def _variables_in(term: Term, bindings: Substitution) -> list[Var]:
    """Those of the term, and of the values of the bound ones."""
    found: list[Var] = []
    seen: set[int] = set()
    pending = [term]
    while pending:
        node = pending.pop()
        if not node.ground and id(node) not in seen:
            seen.add(id(node))
            if isinstance(node, App):
                pending += node.args
            else:
                found.append(node)
                if (value := bindings.get(node)) is not None:
                    pending.append(value)
    return found


def occurs(variable: Var, term: Term, bindings: Substitution) -> bool:
    return variable not in bindings and variable in _variables_in(term, bindings)


def unify_into(
    store: Bindings, equations: Iterable[tuple[Term, Term]], by_age: bool = False
) -> list[Var] | Mismatch:
    """Add the bindings that unify the pairs, and give the variables that this bound.

    A value may hold bound variables. Of two variables the right one is bound, or `by_age` the
    younger, which keeps chains short. After a `Mismatch` the store is of no use.
    """
    bindings = cast(Substitution, store)
    bound: list[Var] = []
    decomposed: dict[tuple[int, int], tuple[Term, Term]] = {}  # Holding terms keeps their ids.
    pending = list(equations)[::-1]
    while pending:
        left, right = pending.pop()
        if isinstance(left, Var):
            left = walk(left, bindings)
        if isinstance(right, Var):
            right = walk(right, bindings)
        if left is right:
            continue
        if isinstance(right, Var) and not (
            by_age and isinstance(left, Var) and left.serial >= right.serial
        ):
            left, right = right, left
        if isinstance(left, Var):
            if isinstance(right, App) and not right.ground:
                inside = _variables_in(right, bindings)
                if left in inside:
                    return Mismatch("occurrence", left, resolve(right, bindings))
                if all(map(bindings.__contains__, inside)):
                    # Stored as the ground terms that they are, these are not walked again.
                    right, *values = resolve_all((right, *inside), bindings)
                    for variable, value in zip(inside, values, strict=True):
                        store[variable] = value
            store[left] = right
            bound.append(left)
        elif isinstance(right, App):
            if left.name != right.name or len(left.args) != len(right.args):
                return Mismatch("clash", left, right)
            if left.args and (id(left), id(right)) not in decomposed:
                decomposed[id(left), id(right)] = left, right
                pending.extend(zip(left.args[::-1], right.args[::-1], strict=True))
    return bound


def unify(left: Term, right: Term) -> dict[Var, Term] | Mismatch:
    """The idempotent most general unifier. Of two variables, the right one is bound."""
    return unify_all([(left, right)])


def unify_all(equations: Iterable[tuple[Term, Term]]) -> dict[Var, Term] | Mismatch:
    """The idempotent most general unifier of all the pairs."""
    bindings: dict[Var, Term] = {}
    bound = unify_into(bindings, equations)
    if isinstance(bound, Mismatch):
        return bound
    return dict(zip(bound, resolve_all(bindings.values(), bindings), strict=True))


def unifiable(left: Term, right: Term) -> bool:
    return not isinstance(unify_into({}, [(left, right)]), Mismatch)


def match(pattern: Term, term: Term) -> dict[Var, Term] | None:
    """The substitution that turns the pattern into the term, if there is one."""
    found: dict[Var, Term] = {}
    pending, work = [(pattern, term)], 0
    while pending:
        pattern, term = pending.pop()
        if isinstance(pattern, Var):
            known = found.setdefault(pattern, term)
            if known is not term and known != term:
                return None
        elif (
            isinstance(term, Var)
            or pattern.name != term.name
            or len(pattern.args) != len(term.args)
        ):
            return None
        elif len(term.args) == 1:
            pending.append((pattern.args[0], term.args[0]))
        elif term.args:
            pending.extend(zip(pattern.args[::-1], term.args[::-1], strict=True))
            if not (work := work + 1) % STRIDE:
                poll()
    return found


def are_variants(one: Term, other: Term) -> bool:
    """Whether the two are equal up to the names of their variables."""
    found = match(one, other)
    return found is not None and len({v for v in found.values() if type(v) is Var}) == len(found)
