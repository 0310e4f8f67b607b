"""Prolog: a function becomes a predicate with one more argument, and nested calls a conjunction."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from nrw.languages.rules.writers.expressible import cannot
from nrw.languages.rules.writers.names import (
    all_symbols,
    all_variables,
    alphanumeric,
    capitalised,
    distinct,
    renamings,
    texts,
)
from nrw.rules import control
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term, Var, fold, fresh, resolve, symbols
from nrw.terms.term import occurrences

# The predicates that SWI-Prolog does not let a file define, and the hooks that it would call.
_BUILT_IN = r"""
    =/2 \=/2 ==/2 \==/2 =../2 =:=/2 =\=/2 </2 >/2 =</2 >=/2 @</2 @>/2 @=</2 @>=/2 is/2 compare/3
    :/2 :-/1 :-/2 ?-/1 -->/2 =>/2 |/2 [|]/2 ./2 $/1 @/2 ^/2 {}/1 var/1 nonvar/1 atom/1 atomic/1
    number/1 integer/1 float/1 compound/1 callable/1 ground/1 acyclic_term/1 functor/3 arg/3
    copy_term/2 term_variables/2 numbervars/3 subsumes_term/2 unify_with_occurs_check/2 length/2
    sort/2 keysort/2 once/1 bagof/3 setof/3 phrase/2 phrase/3 halt/1 op/3 clause/2 abolish/1
    asserta/1 assertz/1 retract/1 retractall/1 dynamic/1 discontiguous/1 multifile/1
    initialization/1 predicate_property/2 atom_length/2 atom_chars/2 atom_codes/2 atom_concat/3
    sub_atom/5 char_code/2 number_chars/2 number_codes/2 char_conversion/2 nl/1 read/1 read/2
    write/1 write/2 writeq/1 writeq/2 open/3 open/4 close/1 close/2 flush_output/1 with_mutex/2
    at_end_of_stream/1 stream_property/2 portray/1 exception/3 resource/2 resource/3 module/2
    file_search_path/2 library_directory/1
"""
_RESERVED = {(n, int(a)) for n, a in (p.rsplit("/", 1) for p in _BUILT_IN.split())}
_RESERVED |= control.CONTROL
_RESERVED_FAMILIES = re.compile(
    r"(?:(?:get|put|peek)_(?:char|code|byte)|(?:read|write)_(?:term|canonical)|\w+_expansion"
    r"|(?:current|set)_(?:input|output|op|predicate|prolog_flag|stream_position|char_conversion)"
    r"|(?:thread|mutex|message|prolog|expand)_\w*[a-z])"
)
_ATOM = re.compile(r"[a-z][a-zA-Z0-9_]*")
_NUMBER = re.compile(r"0|-?[1-9][0-9]*")
_VARIABLE = re.compile(r"[A-Z][a-zA-Z0-9_]*")


def lines(system: System) -> Iterator[str]:
    for rule in system.rules:
        _require_flat(system, rule)
    signature = all_symbols(system)
    functions = [symbol for symbol in signature if system.is_defined(symbol)]
    names = _names(functions, 1) | _names([s for s in signature if not system.is_defined(s)], 0)
    yield from renamings("%", names)
    for function in functions:
        for rule in system.definitions[function]:
            yield _Clause(system, names).of_rule(rule)
        yield ""
    if system.terms:
        taken = {names[function] for function in functions if not function[1]}
        head = distinct({"": "result"}, bool, is_taken=taken.__contains__)[""]
        yield f"% {head}(Value): the values of the file's terms, in order."
        for term in system.terms:
            yield _Clause(system, names).of_term(head, term)


def _require_flat(system: System, rule: Rule) -> None:
    if not isinstance(rule.lhs, App):
        raise cannot("Prolog", "a variable as a left side", rule)
    for name, _ in filter(system.is_defined, symbols(*rule.lhs.args)):
        feature = f"the function {name} inside a left side: the system is not constructor-based"
        raise cannot("Prolog", feature, rule)
    for condition in rule.conditions:
        if condition.kind == "oriented" and not system.is_constructor_term(condition.right):
            raise cannot("Prolog", "an oriented condition with a function on its right", rule)


def _names(group: Sequence[Symbol], added: int) -> dict[Symbol, str]:
    """Names for predicates, which have an added argument, or for constructors."""
    by_arity: dict[int, dict[Symbol, str]] = {}
    for symbol in group:
        by_arity.setdefault(symbol[1] + added, {})[symbol] = symbol[0]
    names: dict[Symbol, str] = {}
    for arity, wanted in by_arity.items():

        def is_legal(name: str, arity: int = arity) -> bool:
            if not added:
                return (name, arity) != (".", 2)  # SWI-Prolog reads this as access to a dict.
            reserved = (name, arity) in _RESERVED or _RESERVED_FAMILIES.fullmatch(name)
            return not reserved and not name.startswith("$")

        names |= distinct(wanted, is_legal, alphanumeric)
    return names


def _atom(name: str, arity: int) -> str:
    if _ATOM.fullmatch(name) or (not arity and (_NUMBER.fullmatch(name) or name == "[]")):
        return name
    escaped = re.sub(r"[\\']", r"\\\g<0>", name)
    return "'" + re.sub("[^ -~]", lambda odd: f"\\x{ord(odd[0]):x}\\", escaped) + "'"


class _Clause:
    """The goals of one clause, gathered innermost first and from left to right."""

    def __init__(self, system: System, names: Mapping[Symbol, str]) -> None:
        self.system, self.names = system, names
        self.goals: list[App] = []
        self.required: dict[Var, Term] = {}
        """What conditions ask of the results of calls."""

    def of_rule(self, rule: Rule) -> str:
        assert isinstance(rule.lhs, App)
        patterns = [self.value(argument) for argument in rule.lhs.args]
        for condition in rule.conditions:
            left, right = self.value(condition.left), self.value(condition.right)
            if condition.kind == "differ":
                self.goals.append(App("dif", (left, right)))
            elif isinstance(left, Var) and isinstance(condition.left, App):
                self.required[left] = right
            else:
                self.goals.append(App("=", (left, right)))
        return self.text(App(self.names[rule.lhs.symbol], (*patterns, self.value(rule.rhs))))

    def of_term(self, head: str, term: Term) -> str:
        return self.text(App(head, (self.value(term),)))

    def value(self, term: Term) -> Term:
        """A constructor term for the term's value, after the goals that compute it."""
        return fold(term, lambda variable: variable, self._flattened)

    def _flattened(self, term: App, args: Sequence[Term]) -> Term:
        if not self.system.is_defined(term.symbol):
            return App(self.names[term.symbol], tuple(args))
        result = fresh("R")
        self.goals.append(App(self.names[term.symbol], (*args, result)))
        return result

    def text(self, head: App) -> str:
        atoms = [
            head,
            *(App(g.name, tuple(resolve(a, self.required) for a in g.args)) for g in self.goals),
        ]
        uses = occurrences(*atoms)
        repeated = {v: name for v, name in all_variables(*atoms).items() if uses[v] > 1}
        of_variable = dict.fromkeys(uses, "_") | distinct(
            repeated, _VARIABLE.fullmatch, capitalised
        )
        of_symbol = {symbol: _atom(*symbol) for symbol in symbols(*atoms)}

        def operand(term: Term) -> str:
            """A constant is bracketed, since it may be an operator."""
            [text] = texts([term], of_symbol, of_variable)
            return f"({text})" if isinstance(term, App) and not term.args else text

        first, *body = (
            " = ".join(map(operand, atom.args))
            if atom.symbol == ("=", 2)
            else texts([atom], of_symbol, of_variable)[0]
            for atom in atoms
        )
        return f"{first} :- {', '.join(body)}." if body else f"{first}."
