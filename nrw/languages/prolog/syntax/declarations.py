"""The directives that declare something about a program: operators, flags and predicates."""

from __future__ import annotations

from dataclasses import dataclass, field

from nrw.errors import Notice, NrwError, Place
from nrw.languages.prolog.builtins import unsupported
from nrw.languages.prolog.builtins.errors import (
    iso_error,
    need_atom,
    need_integer,
    need_natural,
    type_error,
)
from nrw.languages.prolog.builtins.operators import CLAUSE, TYPES
from nrw.languages.prolog.builtins.registry import Program
from nrw.languages.prolog.builtins.table import PROTECTED
from nrw.languages.prolog.builtins.writer import brief, symbol_text
from nrw.languages.prolog.syntax.bodies import unqualified
from nrw.rules.control import NIL, TRUE, arguments, conjuncts, split_list
from nrw.terms import App, Symbol, Term

_FLAGS = {"double_quotes": ("string", "codes", "chars", "atom"), "unknown": ("error", "fail")}
_HARMLESS_FLAGS = {"verbose", "optimise", "stack_limit", "answer_write_options", "encoding"}
_HARMLESS = {"meta_predicate", "module_transparent", "public", "mode", "encoding", "license"}
_HOOKS = {("term_expansion", 2), ("goal_expansion", 2), ("attr_unify_hook", 2)}
_SLIPS = {
    ",": "; is there a full stop where a comma was meant?",
    "->": "; a grammar rule is written with -->",
}


def listed(term: Term) -> list[Term]:
    """The items of `a, b` or `[a, b]`."""
    items, tail = split_list(term)
    return items if tail == NIL else conjuncts(term)


def _indicated(term: Term) -> list[Symbol]:
    found = []
    for item in map(unqualified, listed(term)):
        parts = arguments(item, "/", 2) or arguments(item, "//", 2)
        if not parts:
            raise type_error("predicate_indicator", item)
        extra = 2 if arguments(item, "//", 2) else 0
        found.append((need_atom(parts[0]), need_natural(parts[1]) + extra))
    return found


@dataclass
class Declarations:
    program: Program
    warnings: list[Notice]
    scattered: set[Symbol] = field(default_factory=set)
    """Predicates whose clauses need not be together."""
    shared: set[Symbol] = field(default_factory=set)
    """Predicates that may have clauses in several files."""
    warn_of: set[str] = field(default_factory=lambda: {"singleton", "discontiguous"})

    def declare(self, goal: App, place: Place) -> bool:
        """Obey a directive. False if it is no declaration."""
        match goal.name, goal.args:
            case "op", (priority, kind, names):
                self._operator(priority, kind, names)
            case "module", (_, exports):
                for exported in listed(exports):
                    if declaration := arguments(exported, "op", 3):
                        self._operator(*declaration)
            case "dynamic" | "multifile", (names,):
                for symbol in _indicated(names):
                    check_definable(symbol, place)
                self.program.dynamic.update(_indicated(names))
                self.scattered.update(_indicated(names))
                self.shared.update(_indicated(names) if goal.name == "multifile" else ())
            case "discontiguous", (names,):
                self.scattered.update(_indicated(names))
            case "set_prolog_flag", (flag, value):
                self._flag(need_atom(flag), value, place)
            case "style_check", (App(name="-" | "+" as sign, args=(kind,)),):
                (self.warn_of.add if sign == "+" else self.warn_of.discard)(need_atom(kind))
            case "table", _:
                raise NrwError(unsupported.refusal("the directive table", "tabling"), place)
            case ("if" | "elif", (_,)) | ("else" | "endif", ()):
                what = f"the directive {goal.name}"
                raise NrwError(unsupported.refusal(what, "conditional compilation"), place)
            case _:
                return goal.name in _HARMLESS
        return True

    def _operator(self, priority: Term, kind: Term, names: Term) -> None:
        if not 0 <= need_integer(priority) <= CLAUSE:
            raise iso_error("domain_error", "operator_priority", priority)
        if need_atom(kind) not in TYPES:
            raise iso_error("domain_error", "operator_specifier", kind)
        for name in listed(names):
            if need_atom(unqualified(name)) == ",":
                raise iso_error("permission_error", "modify", "operator", name)
            declared = need_integer(priority), need_atom(kind), need_atom(unqualified(name))
            self.program.operators.declare(*declared)

    def _flag(self, flag: str, value: Term, place: Place) -> None:
        if flag in _FLAGS:
            if need_atom(value) not in _FLAGS[flag]:
                raise NrwError(f"the flag {flag} is one of {', '.join(_FLAGS[flag])}", place)
            self.program.flags[flag] = need_atom(value)
        elif flag not in _HARMLESS_FLAGS and (flag, value) != ("occurs_check", TRUE):
            message = f"the flag {flag} cannot be set to {brief(value)}, and stays as it is"
            self.warnings.append(Notice(message, place))


def check_definable(symbol: Symbol, place: Place) -> None:
    if symbol in _HOOKS:
        raise NrwError(unsupported.refusal(symbol_text(symbol), "hooks into the system"), place)
    if symbol in PROTECTED:
        hint = _SLIPS.get(symbol[0], "")
        raise NrwError(f"the built-in {symbol_text(symbol)} cannot be redefined{hint}", place)
