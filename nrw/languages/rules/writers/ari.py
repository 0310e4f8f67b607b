"""ARI, with names as SMT-LIB spells them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from nrw.languages.rules.writers.expressible import condition_kind, sorts
from nrw.languages.rules.writers.names import all_symbols, all_variables, distinct, renamings
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var

_QUOTABLE = re.compile(r"[ -\[\]-{}~]+")  # Printable ASCII but for \ and |.
_SIMPLE = re.compile(r"(?![0-9])[a-zA-Z0-9~!@$%^&*_+=<>.?/-]+")
_RESERVED = {"format", "fun", "sort", "rule", "theory", "define-fun", "prule", "->", "="}
_RESERVED |= {"_", "!", "as", "let", "exists", "forall", "match", "par", "lambda"}


def lines(system: System) -> Iterator[str]:
    kind = condition_kind(system, "ARI")
    names = distinct(all_symbols(system), _QUOTABLE.fullmatch)
    taken = set(names.values())
    of_symbol = {symbol: _quoted(name) for symbol, name in names.items()}

    def expressions(*terms: Term) -> list[str]:
        own = distinct(all_variables(*terms), _QUOTABLE.fullmatch, is_taken=taken.__contains__)
        of_variable = {variable: _quoted(name) for variable, name in own.items()}
        return [_expression(term, of_symbol, of_variable) for term in terms]

    yield from renamings(";", names)
    used_sorts = sorts(system)
    if used_sorts and not kind:
        yield "(format MSTRS)"
        yield from _sorted_signature(system, used_sorts, of_symbol)
    else:
        if used_sorts:
            yield "; The sorts are left out: a CTRS has none."
        yield f"(format CTRS {kind})" if kind else "(format TRS)"
        yield from (f"(fun {name} {arity})" for (_, arity), name in of_symbol.items())
    for rule in system.rules:
        lhs, rhs, *sides = expressions(*rule.terms)
        pairs = zip(sides[::2], sides[1::2], strict=True)
        yield f"(rule {lhs} {rhs}{''.join(f' (= {left} {right})' for left, right in pairs)})"
    for term in system.terms:
        yield f"; term: {expressions(term)[0]}"


def _sorted_signature(
    system: System, used_sorts: list[str], of_symbol: Mapping[Symbol, str]
) -> Iterator[str]:
    legal = distinct({sort: sort for sort in used_sorts}, _QUOTABLE.fullmatch)
    of_sort: dict[str | None, str] = {sort: _quoted(name) for sort, name in legal.items()}
    yield from (f"(sort {name})" for name in of_sort.values())
    for symbol, name in of_symbol.items():
        arguments, result, _ = system.declarations[symbol]
        listed = " ".join(of_sort[sort] for sort in (*arguments, result))
        yield f"(fun {name} (-> {listed}))" if arguments else f"(fun {name} {listed})"


def _quoted(name: str) -> str:
    return name if _SIMPLE.fullmatch(name) and name not in _RESERVED else f"|{name}|"


def _expression(term: Term, of_symbol: Mapping[Symbol, str], of_variable: Mapping[Var, str]) -> str:
    pieces: list[str] = []
    pending: list[Term | None] = [term]
    while pending:
        node = pending.pop()
        if node is None:
            pieces.append(")")
        elif isinstance(node, App) and node.args:
            pieces.append(f" ({of_symbol[node.symbol]}")
            pending += (None, *reversed(node.args))
        else:
            pieces.append(
                f" {of_variable[node] if isinstance(node, Var) else of_symbol[node.symbol]}"
            )
    return "".join(pieces)[1:]
