"""A Prolog text as a system of clauses: its clauses, its directives and the files it includes."""

from __future__ import annotations

import gc
from dataclasses import replace
from pathlib import Path

from nrw.errors import Notice, NrwError, Place, did_you_mean
from nrw.languages.prolog.builtins import unsupported
from nrw.languages.prolog.builtins.data import is_atom
from nrw.languages.prolog.builtins.errors import IsoError, need_callable
from nrw.languages.prolog.builtins.registry import Program
from nrw.languages.prolog.builtins.table import predicates_of
from nrw.languages.prolog.builtins.text import atomic_text
from nrw.languages.prolog.builtins.writer import Style, brief, symbol_text, term_text
from nrw.languages.prolog.language import PROLOG
from nrw.languages.prolog.syntax.bodies import head_and_body, unqualified
from nrw.languages.prolog.syntax.declarations import Declarations, check_definable, listed
from nrw.languages.prolog.syntax.library import MODULES, Library
from nrw.languages.prolog.syntax.notation import PrologNotation
from nrw.languages.prolog.syntax.parser import Clause, clauses, parse_text, singleton_tokens
from nrw.languages.source import Source
from nrw.rules.control import CONS, TRUE, arguments, conjuncts, is_callable
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Symbol, Term

_NOT_FACTS = {":-", "?-", "-->", "=>", ":", "end_of_file"}
_LOADING = {"use_module", "autoload", "ensure_loaded", "consult", "include"}
_MAX_WARNINGS = 100
_LARGE = 1 << 18
_LASTING = (unsupported.DATABASE, unsupported.GLOBALS, unsupported.LOADING)


def read(source: Source) -> System:
    """Read a program."""
    collecting = gc.isenabled()
    gc.disable()  # Nothing made here is garbage, and looking for some doubles a table's time.
    try:
        loader = _Loader()
        loader.load(source, source)
        return loader.system(source.name)
    finally:
        if len(source.text) > _LARGE and not gc.get_freeze_count():
            # This makes it all old at once. Otherwise each young collection would walk through it.
            gc.freeze()
            gc.unfreeze()
        if collecting:
            gc.enable()


class _Loader:
    def __init__(self) -> None:
        self._program = Program(parse_text)
        self._rules: list[Rule] = []
        self._warnings: list[Notice] = []
        self._not_run: list[tuple[Term, Place]] = []
        self._loaded: set[Path | None] = set()
        self._homes: dict[Symbol, Source] = {}
        self._last: Symbol | None = None
        self._declared = Declarations(self._program, self._warnings)

    def system(self, name: str) -> System:
        program = self._program
        program.library = Library(program.clauses.keys() | program.dynamic)
        system = System(
            self._rules,
            notation=PrologNotation(program),
            language=PROLOG,
            library=program.library,
            predicates=predicates_of(program),
            name=name,
        )
        for goal, place in self._not_run:
            self._check_not_needed(system, goal, place)
        return replace(system, warnings=tuple(self._warnings[:_MAX_WARNINGS]))

    def _check_not_needed(self, system: System, goal: Term, place: Place) -> None:
        """Without a directive that changes the program, its answers would be wrong."""
        from nrw.languages.prolog.analysis.calls import reached

        for call in reached(system, goal):
            feature = unsupported.FEATURES.get(call.goal.name)
            if feature in _LASTING and call.goal.symbol not in system.definitions:
                what = f"{symbol_text(call.goal.symbol)}, which this directive calls,"
                raise NrwError(unsupported.refusal(what, feature), place)

    def load(self, source: Source, home: Source) -> None:
        """`home` is the file that the clauses count as part of, which differs under `include`."""
        self._loaded.add(source.path)
        for clause in clauses(source, self._program):
            term, place = clause.term, source.place(clause.start)
            self._warnings += clause.notices
            try:
                if type(term) is App and term.args and term.name not in _NOT_FACTS:
                    self._add(term, TRUE, place, home)
                elif term == App("end_of_file"):
                    return
                elif parts := arguments(term, ":-", 1) or arguments(term, "?-", 1):
                    self._directives(parts[0], clause, source, home)
                    continue
                elif arguments(term, "=>", 2):
                    raise NrwError(unsupported.refusal("=>", "single-sided unification"), place)
                else:
                    self._add(*head_and_body(term), place, home)
            except IsoError as error:
                raise NrwError(f"this is not a valid clause ({error.message})", place) from None
            if clause.singletons and len(self._warnings) < _MAX_WARNINGS:
                self._warn_of_singletons(source, clause)

    def _warn_of_singletons(self, source: Source, clause: Clause) -> None:
        if "singleton" not in self._declared.warn_of:
            return
        for token in singleton_tokens(source, clause):
            message = f"the variable {token.text} occurs only once; write _{token.text} if so meant"
            self._warnings.append(source.notice(message, token.start))

    def _add(self, head: App, body: Term, place: Place, home: Source) -> None:
        symbol = head.name, len(head.args)
        if symbol != self._last:
            self._begin(symbol, place, home)
        rule = Rule(head, body, (), place)
        self._program.clauses[symbol].append(rule)
        self._rules.append(rule)

    def _begin(self, symbol: Symbol, place: Place, home: Source) -> None:
        self._last = symbol
        if symbol not in self._homes:
            check_definable(symbol, place)
            self._homes[symbol], self._program.clauses[symbol] = home, []
        elif self._homes[symbol] is not home and symbol not in self._declared.shared:
            message = f"{symbol_text(symbol)} is already defined in {self._homes[symbol].name}"
            raise NrwError(f"{message}, and all files share one name space", place)
        elif symbol not in self._declared.scattered and "discontiguous" in self._declared.warn_of:
            self._declared.scattered.add(symbol)
            message = f"the clauses of {symbol_text(symbol)} are not together"
            self._warnings.append(Notice(message, place))

    def _directives(self, body: Term, clause: Clause, source: Source, home: Source) -> None:
        place = source.place(clause.start)
        for part in conjuncts(body):
            try:
                goal = need_callable(unqualified(part))
                is_declaration = self._declared.declare(goal, place)
                if not is_declaration and not self._consult(goal, clause, source, home):
                    self._pass_over(goal, place)
            except IsoError as error:
                raise NrwError(f"this is not a valid directive ({error.message})", place) from None

    def _consult(self, goal: App, clause: Clause, source: Source, home: Source) -> bool:
        loads = goal.name in _LOADING and goal.args
        if not loads and goal.symbol != (CONS, 2):
            return False
        for file in listed(goal.args[0] if loads else goal):
            if library := arguments(file, "library", 1):
                _check_bundled(_path(library[0]), source.place(clause.start))
                continue
            name = _path(file)
            included = source.include([f"{name}.pl", name], clause.start)
            if included is None:
                raise source.error(f"cannot find the file {name} or {name}.pl", clause.start)
            if included.path not in self._loaded:
                self._last = None
                self.load(included, home if goal.name == "include" else included)
                self._last = None if goal.name != "include" else self._last
        return True

    def _pass_over(self, goal: App, place: Place) -> None:
        if goal.name == "initialization" and goal.args and is_callable(goal.args[0]):
            goal = goal.args[0]
        if unsupported.FEATURES.get(goal.name) == unsupported.CONSTRAINTS:
            what = symbol_text(goal.symbol)
            raise NrwError(unsupported.refusal(what, unsupported.CONSTRAINTS), place)
        self._not_run.append((goal, place))
        text = brief(goal, self._program.operators)
        self._warnings.append(Notice(f"{text} is not run on loading; give it as the goal", place))


def _path(term: Term) -> str:
    if is_atom(term) or not arguments(term, "/", 2):
        return atomic_text(term)
    return term_text(term, Style(quoted=False))


def _check_bundled(name: str, place: Place) -> None:
    if name in unsupported.LIBRARIES:
        raise NrwError(unsupported.refusal(f"library({name})", unsupported.LIBRARIES[name]), place)
    if name not in MODULES:
        hint = did_you_mean(name, MODULES) or f"; there are {', '.join(sorted(MODULES))}"
        raise NrwError(f"library({name}) is not supported{hint}", place)
