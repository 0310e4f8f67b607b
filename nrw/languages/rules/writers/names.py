"""Giving symbols and variables names that a target can spell, without collisions."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from nrw.rules.system import System
from nrw.terms import Symbol, Term, Var, prefix_text, symbols, variables

K = TypeVar("K", bound=Hashable)

_WORDS = {
    **{"+": "plus", "-": "minus", "*": "times", "/": "slash", "\\": "backslash", "^": "hat"},
    **{"=": "eq", "<": "lt", ">": "gt", ".": "dot", ":": "colon", ",": "comma", ";": "semi"},
    **{"|": "bar", "&": "amp", "@": "at", "#": "hash", "!": "bang", "?": "query", "~": "tilde"},
    **{"'": "prime", "[": "open", "]": "close", "$": "dollar", "%": "percent", "ß": "ss"},
}
_WHOLE = {"[]": "nil", "[|]": "cons"}


def alphanumeric(name: str) -> str:
    """A readable stand-in of ASCII letters and digits, such as `plusplus` for `++`."""
    if re.fullmatch(r"\(,*\)", name):
        return f"tuple{len(name) - 1}" if "," in name else "unit"
    unquoted = re.sub(r"\A'(.)'\Z", r"char-\1", name)
    letters = unicodedata.normalize("NFKD", _WHOLE.get(name, unquoted))
    letters = re.sub(r"(?<=\w)[-_. ]([a-zA-Z])", lambda joint: joint[1].upper(), letters)
    return re.sub("[^a-zA-Z0-9]", lambda odd: _WORDS.get(odd[0], ""), letters) or "x"


def capitalised(name: str) -> str:
    word = alphanumeric(name) if name.strip("_") else "X"
    return word[0].upper() + word[1:] if word[0].isalpha() else f"X{word}"


def distinct(
    names: Mapping[K, str],
    is_legal: Callable[[str], object],
    repair: Callable[[str], str] = alphanumeric,
    is_taken: Callable[[str], bool] = lambda _: False,
) -> dict[K, str]:
    """A different name for each key. Legal names stay; a repaired one gets a number if need be."""
    kept: dict[str, K] = {}
    for key, name in names.items():
        if is_legal(name) and not is_taken(name):
            kept.setdefault(name, key)
    given = {key: name for name, key in kept.items()}
    tried: Counter[str] = Counter()
    for key, name in names.items():
        if key not in given:
            stem = new = repair(name)
            while new in kept or is_taken(new) or not is_legal(new):
                tried[stem] += 1
                new = f"{stem}{tried[stem]}"
            kept[new], given[key] = key, new
    return {key: given[key] for key in names}


def all_symbols(system: System) -> dict[Symbol, str]:
    return {symbol: symbol[0] for symbol in (*system.signature, *symbols(*system.terms))}


def all_variables(*terms: Term) -> dict[Var, str]:
    """Named variables come first, so that they keep their names."""
    found = sorted(variables(*terms), key=lambda variable: bool(variable.serial))
    return {v: "x" if v.serial and not v.name.strip("_") else v.name for v in found}


def renamings(comment: str, names: Mapping[Symbol, str]) -> Iterator[str]:
    """Comment lines that say which symbols have new names."""
    for (old, arity), new in names.items():
        if new != old:
            yield f"{comment} {new} stands for {ascii(old)[1:-1]}/{arity}"


def texts(
    terms: Iterable[Term], of_symbol: Mapping[Symbol, str], of_variable: Mapping[Var, str]
) -> list[str]:
    """Each of the terms as `f(a, b)`."""

    def spell(term: Term) -> str:
        return of_variable[term] if isinstance(term, Var) else of_symbol[term.symbol]

    return [prefix_text(term, spell) for term in terms]
