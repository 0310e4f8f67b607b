"""Unification with the occurs check, and matching."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from nrw.terms.substitution import Substitution, resolve, walk
from nrw.terms.term import App, Term, Var


@dataclass(frozen=True)
class Mismatch:
    """Why two terms do not unify: two symbols clash, or `left` occurs in `right`."""

    kind: Literal["clash", "occurrence"]
    left: Term
    right: Term

    def __str__(self) -> str:
        verb = "clashes with" if self.kind == "clash" else "occurs in"
        return f"{self.left!r} {verb} {self.right!r}"


def occurs(variable: Var, term: Term, bindings: Substitution) -> bool:
    seen: set[int] = set()
    pending = [term]
    while pending:
        node = walk(pending.pop(), bindings)
        if node is variable:
            return True
        if isinstance(node, App) and not node.ground and id(node) not in seen:
            seen.add(id(node))
            pending.extend(node.args)
    return False


def unify(left: Term, right: Term) -> dict[Var, Term] | Mismatch:
    """The idempotent most general unifier. Of two variables, the right one is bound."""
    return unify_all([(left, right)])


def unify_all(equations: Iterable[tuple[Term, Term]]) -> dict[Var, Term] | Mismatch:
    """The idempotent most general unifier of all the pairs."""
    bindings: dict[Var, Term] = {}
    decomposed: set[tuple[int, int]] = set()
    pending = list(equations)[::-1]
    roots = pending[:]  # Keeps the terms alive, so that their ids stay theirs.
    while pending:
        left, right = pending.pop()
        left, right = walk(left, bindings), walk(right, bindings)
        if left is right:
            continue
        if isinstance(right, Var):
            left, right = right, left
        if isinstance(left, Var):
            if occurs(left, right, bindings):
                return Mismatch("occurrence", left, resolve(right, bindings))
            bindings[left] = right
        elif isinstance(right, App):
            if left.name != right.name or len(left.args) != len(right.args):
                return Mismatch("clash", left, right)
            if left.args and (id(left), id(right)) not in decomposed:
                decomposed.add((id(left), id(right)))
                pending.extend(zip(left.args[::-1], right.args[::-1], strict=True))
    del roots
    # Resolving all the values as one term does each shared part once.
    values = resolve(App("", tuple(bindings.values())), bindings)
    assert isinstance(values, App)
    return dict(zip(bindings, values.args, strict=True))


def unifiable(left: Term, right: Term) -> bool:
    return not isinstance(unify(left, right), Mismatch)


def match(pattern: Term, term: Term) -> dict[Var, Term] | None:
    """The substitution that turns the pattern into the term, if there is one."""
    found: dict[Var, Term] = {}
    pending = [(pattern, term)]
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
        else:
            pending.extend(zip(pattern.args[::-1], term.args[::-1], strict=True))
    return found


def are_variants(one: Term, other: Term) -> bool:
    """Whether the two are equal up to the names of their variables."""
    return match(one, other) is not None and match(other, one) is not None
