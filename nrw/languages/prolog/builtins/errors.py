"""The errors of ISO Prolog, and the checks of arguments that raise them."""

from __future__ import annotations

from nrw.languages.prolog.builtins.data import indicator, is_atom
from nrw.languages.prolog.builtins.writer import brief
from nrw.rules.control import Thrown, compound, is_callable, is_nil, split_list
from nrw.terms import App, Lit, Symbol, Term, Var, fresh


class IsoError(Thrown):
    """`error(Formal, Context)`. With no message, the formal term is put into words."""

    def __init__(self, formal: Term, message: str = "") -> None:
        message = message or describe(formal) or brief(formal)
        super().__init__(compound("error", formal, fresh()), message)
        self.formal = formal

    def raised_by(self, symbol: Symbol, goal: Term | None = None) -> Thrown:
        """The same error, naming the predicate that raised it."""
        where = compound("context", compound(":", App("system"), indicator(symbol)), fresh())
        culprit = brief(indicator(symbol) if goal is None else goal)
        return Thrown(compound("error", self.formal, where), f"{self.message}, in {culprit}")


def describe(formal: Term) -> str | None:
    """An error term in words, if it is one of the usual ones."""
    match formal:
        case App(name="instantiation_error", args=()):
            return "arguments are not sufficiently instantiated"
        case App(name="type_error", args=(App(name="evaluable"), culprit)):
            return f"type error: {brief(culprit)} is not an arithmetic function"
        case App(name="type_error" | "domain_error" as kind, args=(expected, culprit)):
            return f"{kind.replace('_', ' ')}: expected {brief(expected)}, found {brief(culprit)}"
        case App(name="evaluation_error", args=(App(name="zero_divisor"),)):
            return "arithmetic error: division by zero"
        case App(name="evaluation_error", args=(what,)):
            return f"arithmetic error: {brief(what).replace('_', ' ')}"
        case App(name="representation_error" | "syntax_error" as kind, args=(what,)):
            return f"{kind}: {brief(what)}".replace("_", " ")
    return None


def iso_error(name: str, *details: str | Term) -> IsoError:
    return IsoError(App(name, tuple(App(d) if isinstance(d, str) else d for d in details)))


def instantiation_error() -> IsoError:
    return iso_error("instantiation_error")


def type_error(expected: str, culprit: Term) -> IsoError:
    """A type error, or an instantiation error if the culprit is a variable."""
    if isinstance(culprit, Var):
        return instantiation_error()
    return iso_error("type_error", expected, culprit)


def too_large(what: str) -> IsoError:
    return IsoError(compound("resource_error", App("memory")), f"resource error: {what}")


def uncaught(ball: Term) -> Thrown:
    """What `throw(Ball)` raises."""
    if isinstance(ball, Var):
        return instantiation_error().raised_by(("throw", 1))
    words = describe(ball.args[0]) if ball.symbol == ("error", 2) else None
    return Thrown(ball, words or f"uncaught exception: {brief(ball)}")


def need_integer(term: Term) -> int:
    if isinstance(term, Lit) and isinstance(term.value, int):
        return term.value
    raise type_error("integer", term)


def need_natural(term: Term) -> int:
    number = need_integer(term)
    if number < 0:
        raise iso_error("domain_error", "not_less_than_zero", term)
    return number


def need_atom(term: Term) -> str:
    if not is_atom(term):
        raise type_error("atom", term)
    return term.name


def need_callable(term: Term) -> App:
    if not is_callable(term):
        raise type_error("callable", term)
    return term


def need_list(term: Term) -> list[Term]:
    items, tail = split_list(term)
    if not is_nil(tail):
        raise type_error("list", tail if isinstance(tail, Var) else term)
    return items
