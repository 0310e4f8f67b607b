from dataclasses import replace

import pytest

from nrw.errors import NrwError
from nrw.languages.loading import parse
from nrw.proofs import overlapping, sequentiality
from nrw.proofs.totality import total
from nrw.rules import properties
from nrw.rules.rule import Rule
from nrw.rules.system import Declaration, System
from nrw.terms import App, Lit, Var

PARALLEL_OR = "or(t, X) --> t  or(X, t) --> t  or(f, f) --> f"
BERRY = "g(a, b, X) --> one  g(X, a, b) --> two  g(b, X, a) --> three"


@pytest.mark.parametrize(
    ("name", "holds", "fails", "witness"),
    [
        ("left_linear", "f(X, Y) --> g(X, X)", "f(X, s(X)) --> a", "X is repeated"),
        ("left_normal", "f(s(X), Y) --> a", "f(s(X), b) --> a", "b stands after the variable X"),
        ("right_normal", "f(X, s(Y)) --> a", "f(s(X), Y) --> a", "s(X) stands before"),
        ("constructor_based", "f(s(X)) --> f(X)", "f(s(g)) --> a  g --> a", "the function g"),
        ("constructor_based", "a --> b", "X --> a", "bare variable"),
        ("orthogonal", BERRY, PARALLEL_OR, "overlap in or(t, t), giving t either way"),
        ("orthogonal", "f(g(X)) --> X", "f(f(X)) --> X", "overlaps itself in f(f(f(X)))"),
        ("weakly_orthogonal", PARALLEL_OR, "c --> h  c --> t", "giving h or t"),
        ("inductively_sequential", "h(c(X, a)) --> a  h(c(a, b)) --> b", BERRY, "g(X1, X2, X3)"),
        ("inductively_sequential", "f(X) --> a", "f(X) --> a  f(Y) --> a", "f(X) --> a; f(Y)"),
        ("no_extra_variables", "f(X) --> X", "f(X) --> Y", "Y is not on the left"),
        ("total", "f(z) --> z  f(s(X)) --> z", "f(z) --> z  f(s(z)) --> z", "f(s(s(X)))"),
    ],
)
def test_a_no_names_its_witness(name, holds, fails, witness):
    test = {**vars(properties), **vars(overlapping), **vars(sequentiality), "total": total}[name]
    assert test(parse(holds))
    finding = test(parse(fails))
    assert finding.answer == "no"
    assert witness in finding.reason
    assert finding.rules


@pytest.mark.parametrize(
    ("text", "allowed"),
    [
        ("any --> X", 0),
        ("X --> a", 1),
        ("f(f(X)) --> X", 1),
        ("f(X, X) --> a", 2),
        ("f(X) --> a  f(Y) --> a", 2),
        (BERRY, 3),
    ],
)
def test_each_mode_needs_the_one_before(text, allowed):
    modes = overlapping.modes(parse(text))
    assert [mode for mode, finding in modes.items() if finding] == [*overlapping.MODES[:allowed]]


def test_totality_counts_the_constructors_of_the_goal():
    system = parse("f(z) --> z  f(s(X)) --> z")
    assert "f(other)" in total(system, App("other"), Var("X")).reason


def test_totality_respects_sorts_unless_the_goal_breaks_them():
    unsorted = parse("zerop(z) --> true  zerop(s(X)) --> false")
    declarations = {
        ("z", 0): Declaration((), "Nat"),
        ("s", 1): Declaration(("Nat",), "Nat"),
        ("true", 0): Declaration((), "Bool"),
        ("false", 0): Declaration((), "Bool"),
        ("zerop", 1): Declaration(("Nat",), "Bool"),
    }
    system, x = replace(unsorted, declarations=declarations), Var("X")
    assert not total(unsorted)
    assert total(system, App("zerop", (x,)), App("true"))
    assert not total(system, App("zerop", (x,)), x)
    assert not total(system, App("zerop", (App("true"),)), x)


def test_no_finite_set_of_numbers_is_all_of_them():
    system = System([Rule(App("f", (Lit(0),)), Lit(0))])
    assert total(system).reason == "no rule applies to f(1)"


def test_totality_by_a_repeated_variable_is_not_denied():
    system = parse("eq(X, X) --> a  eq(a, b) --> b  eq(b, a) --> b")
    assert total(system).answer == "unknown"


def test_sorts_do_not_count_if_a_rule_passes_a_value_through_an_undeclared_symbol():
    declarations = {
        ("z", 0): Declaration((), "Nat"),
        ("true", 0): Declaration((), "Bool"),
        ("zerop", 1): Declaration(("Nat",), "Bool"),
    }
    rules = "zerop(z) --> true  "
    assert total(replace(parse(rules), declarations=declarations))
    smuggling = parse(rules + "any --> true  stuck --> zerop(any)")
    assert not total(replace(smuggling, declarations=declarations))


def test_a_primitive_is_not_known_to_be_total():
    system = parse("f x = failed", "curry")
    assert total(system.restricted_to(system.rules[0].lhs)).answer == "unknown"


def test_a_literal_cannot_be_rewritten():
    with pytest.raises(NrwError, match="cannot be a left side"):
        System([Rule(Lit(1), Lit(2))])
