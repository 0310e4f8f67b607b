"""Orders in words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from nrw.proofs.checkers.orders import Interpretation, Order, PathOrder, Projection, WeightOrder
from nrw.rules.quoting import symbol_name
from nrw.terms import Symbol


def described(order: Order) -> tuple[str, list[str]]:
    """The name of its kind, and lines that give its parameters."""
    if isinstance(order, PathOrder):
        return "lexicographic path order", _path_order(order)
    if isinstance(order, WeightOrder):
        return "Knuth-Bendix order", [_weights(order), _precedence(order.precedence)]
    if isinstance(order, Interpretation):
        return "linear interpretation", [_polynomials(order)]
    return "subterm criterion", [_projection(order)]


def _names(symbols: Iterable[Symbol]) -> dict[Symbol, str]:
    """Each symbol's name, with its arity where two share a name."""
    distinct = dict.fromkeys(symbols)
    uses = Counter(name for name, _ in distinct)
    return {s: symbol_name(s) + (f"/{s[1]}" if uses[s[0]] > 1 else "") for s in distinct}


def _call(name: str, arguments: Iterable[int]) -> str:
    listed = ", ".join(f"x{i + 1}" for i in arguments)
    return f"{name}({listed})" if listed else name


def _precedence(symbols: Sequence[Symbol]) -> str:
    return "precedence: " + (" > ".join(_names(symbols).values()) or "any")


def _path_order(order: PathOrder) -> list[str]:
    names = _names([*order.precedence, *order.status, *order.filtering])
    lines = [_precedence(order.precedence)]
    for symbol, status in order.status.items():
        places = ", ".join(str(i + 1) for i in status)
        lines.append(f"{names[symbol]} compares its arguments in the order {places}")
    filters = [
        f"{_call(names[symbol], range(symbol[1]))} = "
        + (f"x{kept + 1}" if isinstance(kept, int) else _call(names[symbol], kept))
        for symbol, kept in order.filtering.items()
    ]
    return [*lines, "filtering: " + "; ".join(filters)] if filters else lines


def _weights(order: WeightOrder) -> str:
    names = _names(order.weights)
    weights = ", ".join(f"{names[symbol]} = {w}" for symbol, w in order.weights.items())
    return f"weights: {weights}; variables = {order.variable_weight}"


def _polynomials(order: Interpretation) -> str:
    names = _names(order.polynomials)
    equations = []
    for symbol, (*factors, constant) in order.polynomials.items():
        parts = [f"{k if k > 1 else ''}x{i}" for i, k in enumerate(factors, 1) if k]
        value = " + ".join([*parts, str(constant)] if constant or not parts else parts)
        equations.append(f"{_call(names[symbol], range(symbol[1]))} = {value}")
    return "; ".join(equations)


def _projection(order: Projection) -> str:
    names = _names(order.arguments)
    return ", ".join(f"argument {i + 1} of {names[s]}" for s, i in order.arguments.items())
