"""WST as COPS has it: plain, conditional or many-sorted."""

from __future__ import annotations

import re
from collections.abc import Iterator

from nrw.languages.rules.writers.expressible import condition_kind, sorts
from nrw.languages.rules.writers.names import all_symbols, all_variables, distinct, renamings, texts
from nrw.rules.system import System
from nrw.terms import Term, symbols

_LEGAL = re.compile(r'(?!(?:COMMENT|VAR|RULES|SIG)\Z)(?:(?!->|==|[(),"|\\])[!-~])+')


def lines(system: System) -> Iterator[str]:
    kind = condition_kind(system, "WST")
    names = distinct(all_symbols(system), _LEGAL.fullmatch)
    taken = set(names.values())
    declared: dict[str, None] = {}

    def written(*terms: Term) -> list[str]:
        own = distinct(all_variables(*terms), _LEGAL.fullmatch, is_taken=taken.__contains__)
        declared.update(dict.fromkeys(own.values()))
        return texts(terms, names, own)

    rules = []
    for rule in system.rules:
        lhs, rhs, *sides = written(*rule.terms)
        conditions = ", ".join(map("{} == {}".format, sides[::2], sides[1::2]))
        rules.append(f"  {lhs} -> {rhs}" + (f" | {conditions}" if conditions else ""))
    # Brackets in an old name would end the comment.
    notes = [re.sub("[()]", lambda b: f"\\x{ord(b[0]):x}", n) for n in renamings(" ", names)]
    notes += [f"  term: {written(term)[0]}" for term in system.terms]
    used_sorts = sorts(system)
    if used_sorts and not kind:
        of_sort = distinct({sort: sort for sort in used_sorts}, _LEGAL.fullmatch)
        yield "(SIG"
        for symbol, name in names.items():
            arguments, result, _ = system.declarations[symbol]
            *listed, last = (of_sort[str(sort)] for sort in (*arguments, result))
            yield f"  ({' '.join([name, *listed])} -> {last})"
        yield ")"
    else:
        if used_sorts:
            notes.append("  The sorts are left out: a conditional system has none.")
        if kind:
            yield f"(CONDITIONTYPE {kind.upper()})"
        yield f"({' '.join(['VAR', *declared])})"
        if len(symbols(*(term for rule in system.rules for term in rule.terms))) < len(names):
            yield f"(SIG {' '.join(f'({name} {arity})' for (_, arity), name in names.items())})"
    yield from ("(RULES", *rules, ")")
    if notes:
        yield from ("(COMMENT", *notes, ")")
