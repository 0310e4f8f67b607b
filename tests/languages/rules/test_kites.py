import pytest
from hypothesis import given

from nrw.errors import NrwError
from nrw.languages.loading import load, parse
from nrw.languages.rules.kites import KitesNotation
from nrw.terms import App, Var, are_variants, fresh, size, variables
from support.formats import error_of, odd_systems, shown
from support.tally import at_least, tally

PEANO = parse("add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))")


def test_the_language():
    system = parse("if-then(0 x_1',,Ärger)\n->/* c */größe(Ärger) X-->f(_, _) #instance a() // c")
    assert shown(system) == ["if-then(0, x_1', Ärger) --> größe(Ärger)", "X --> f(_, _)"]
    assert len(variables(system.rules[1].rhs)) == 2
    assert system.terms == (App("a"),)


def test_a_part_that_is_left_out_prints_as_dots():
    assert KitesNotation().show(App("f", (Var("..."),))) == "f(...)"


def test_an_accent_may_be_a_separate_character():
    assert parse("a\u0308 --> b").rules == parse("ä --> b").rules


def test_each_file_is_included_once_and_in_its_place(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "b.trs").write_text("#include ../append.trs\nb --> c\n#instance b")
    (tmp_path / "append.trs").write_text(
        "a --> b\n#include sub\\b.trs// c\n#include sub/b\n#include lib/append.trs\nc --> d"
    )
    system = load(tmp_path / "append.trs")
    assert [rule.lhs.name for rule in system.rules] == ["a", "b", "append", "append", "c"]
    assert not system.terms


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("f(X) --> g(X))", (1, 14), "closes nothing"),
        ("f(X) --> g(X\nh --> a", (2, 3), "the ')' that closes g( of line 1"),
        ("f(X) = X", (1, 6), "expected '-->'"),
        ("f(X) -->\n\n", (1, 9), "expected a term"),
        ("F(X) --> X", (1, 1), "F is a variable"),
        ("a --> b.", (1, 8), "nothing ends a rule"),
        ("a --> b /* c", (1, 9), "never closed"),
        ("#include maximun.trs", (1, 10), "did you mean maximum.trs"),
    ],
)
def test_errors(text, place, message):
    error = error_of(text)
    assert (error.place.line, error.place.column) == place
    assert message in error.message


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("f(XS) --> g(Xs)", 13, "Xs is used only once"),
        ("f(X, Y) --> g(X, X)", 6, "Y is used only once"),
        ("f(X) --> a  g --> f(a, a)", 19, "f has 2 arguments here and 1"),
        ("equal(zero, suc(x)) --> false", 17, "x is a constant; for a variable, write X"),
        ("f(Tail) --> g(tail)", 15, "write Tail"),
        ("not(b) --> a #include boolean.trs", 1, "lib/boolean.trs defines not too"),
    ],
)
def test_likely_slips_are_pointed_out(text, column, message):
    assert any(message in w.message and w.place.column == column for w in parse(text).warnings)


def test_ordinary_rules_get_no_warning():
    assert not parse("first(X, Y) --> X  mul(z, Y) --> z  any --> _X  f(A) --> a").warnings


def test_a_goal():
    query = PEANO.notation.read_query("add(Y, _)=:=add(_, _Z) & X = new(Y)", PEANO)
    assert [equation.strict for equation in query.equations] == [True, False]
    assert [unknown.name for unknown in query.unknowns] == ["Y", "X"]
    assert len(variables(*query.terms)) == 5
    assert query.system is PEANO


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("add(X) =:= zero", "<goal>:1:1: add takes 2 arguments, but has 1"),
        ("X =:= suc", "suc takes 1 argument, but has none"),
        ("add(X, Y)", "expected '=:=' or '='"),
        ("X == zero", "found '=='"),
        ("X = zero Y", "expected '&'"),
        ("", "expected a term"),
    ],
)
def test_bad_goals(goal, message):
    with pytest.raises(NrwError, match=message):
        PEANO.notation.read_query(goal, PEANO)


def test_slips_in_a_goal():
    warnings = PEANO.notation.read_query("ad(x, zero) =:= zero", PEANO).system.warnings
    assert [w.message.split("; ")[1] for w in warnings] == [
        "for an unknown, write X",
        "did you mean add?",
    ]


@at_least(compound=10)
@given(odd_systems())
def test_what_is_printed_reads_back(system):
    notation = KitesNotation()
    for rule in system.rules:
        term = App("both", (*rule.terms, fresh(), fresh("x")))
        assert are_variants(notation.read_term(notation.show(term), system)[1], term)
    tally(compound=any(size(rule.lhs) > 1 for rule in system.rules))
