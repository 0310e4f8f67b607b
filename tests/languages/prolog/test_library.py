import pytest

import nrw
from nrw.languages.prolog.analysis.calls import CLOSURES, inner_goals
from nrw.languages.prolog.analysis.exactness import STATEMENTS
from nrw.languages.prolog.builtins.table import ORIGINAL, PROTECTED
from nrw.rules.control import CONTROL
from nrw.terms import App, Var

EMPTY = nrw.parse("", "prolog")


def literals(system, symbol):
    pending = [rule.rhs for rule in system.library[symbol]]
    while pending:
        goal = pending.pop()
        yield goal
        if isinstance(goal, App):
            pending += inner_goals(goal)


def is_defined(system, symbol):
    return symbol in CONTROL or symbol in system.library or symbol in system.predicates


def test_the_library_has_no_cut_and_calls_only_what_exists():
    called = {g.symbol for s in EMPTY.library for g in literals(EMPTY, s) if isinstance(g, App)}
    assert ("!", 0) not in called
    assert [symbol for symbol in called if not is_defined(EMPTY, symbol)] == []


def test_a_program_that_defines_everything_changes_nothing_in_the_library():
    names = {*EMPTY.library, *EMPTY.predicates} - PROTECTED - {(":", 2)}
    heads = [App(name, (Var("_"),) * arity) for name, arity in sorted(names)]
    system = nrw.parse("".join(f"{EMPTY.notation.show(head)} .\n" for head in heads), "prolog")
    called = {g.symbol for s in system.library for g in literals(system, s) if isinstance(g, App)}
    assert (ORIGINAL + "append", 3) in called
    assert called.isdisjoint(system.definitions)
    assert all(is_defined(system, symbol) for symbol in called)


def test_the_analyses_know_each_predicate_that_calls_an_argument():
    callers = {s for s in EMPTY.library if any(isinstance(g, Var) for g in literals(EMPTY, s))}
    public = {symbol for symbol in callers if not symbol[0].startswith("$")}
    assert public - CLOSURES.keys() == {
        ("apply", 2),
        ("phrase", 2),
        ("phrase", 3),
        ("is_of_type", 2),
    }


@pytest.mark.parametrize("table", [CLOSURES, STATEMENTS], ids=["closures", "statements"])
def test_the_tables_name_only_what_exists(table):
    assert [symbol for symbol in table if not is_defined(EMPTY, symbol)] == []
