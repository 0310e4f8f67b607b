"""Checking terms against declared sorts, and finding the sorts of their variables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from nrw.errors import NrwError
from nrw.rules.system import Declaration
from nrw.terms import App, Symbol, Term, Var, subterms


def variable_sorts(
    terms: Sequence[Term], declarations: Mapping[Symbol, Declaration]
) -> dict[Var, str | None]:
    """The sorts of the variables of one term, or of a rule's terms, whose sides agree in pairs.

    Raises `NrwError` at the first term that breaks a declaration.
    """
    sorts: dict[Var, str | None] = {}

    def sort_of(term: Term) -> str | None:
        if isinstance(term, Var):
            return sorts.get(term)
        return declarations[term.symbol].sort if term.symbol in declarations else None

    def require(term: Term, wanted: str | None) -> None:
        found = sort_of(term)
        if found and wanted and found != wanted:
            raise NrwError(f"{term.name} has sort {found} where {wanted} is expected")
        if isinstance(term, Var):
            sorts[term] = found or wanted

    for node in (node for term in terms for node in subterms(term)):
        if isinstance(node, App) and node.symbol in declarations:
            wanted = declarations[node.symbol].argument_sorts
            for argument, sort in zip(node.args, wanted, strict=True):
                require(argument, sort)
    for left, right in 2 * list(zip(terms[::2], terms[1::2], strict=False)):
        require(right, sort_of(left))
        require(left, sort_of(right))
    return sorts


def without_sorts(declarations: Mapping[Symbol, Declaration]) -> dict[Symbol, Declaration]:
    return {
        symbol: Declaration((None,) * symbol[1], None, declared.is_constructor)
        for symbol, declared in declarations.items()
    }
