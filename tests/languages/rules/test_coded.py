import pytest
from hypothesis import given, settings

from nrw.errors import NrwError
from nrw.languages.loading import parse
from nrw.languages.rules.coded import decode, decode_rules, encode, standard_form
from nrw.terms import App, are_variants, size
from support.formats import SAMPLES, odd_systems, shown
from support.tally import at_least, tally

APPEND = parse(
    "append(cons(X, XS), Y) --> cons(X, append(XS, Y))  append(empty, Y) --> Y"
    " #instance append(alpha, empty)"
)


def test_symbols_are_numbered_throughout_and_variables_in_each_rule():
    standard = standard_form(APPEND)
    assert shown(standard) == ["f0(f1(X0, X1), X2) --> f1(X0, f0(X1, X2))", "f0(f2, X0) --> X0"]
    assert repr(standard.terms[0]) == "f0(f3, f2)"


def test_the_coded_form():
    coded = encode(parse("f(X) --> X"), App("a"))
    variable = "cons(var(zero), empty)"
    assert (
        repr(coded.rules)
        == f"cons(cons(cons(fun(zero), cons({variable}, empty)), {variable}), empty)"
    )
    assert repr(coded.instance) == "cons(fun(suc(zero)), empty)"


@at_least(compound=20)
@settings(max_examples=3 * settings().max_examples)
@given(odd_systems())
def test_decoding_undoes_encoding(system):
    coded = encode(system)
    assert tuple(decode_rules(coded.rules)) == standard_form(system).rules
    for old, new in zip(system.rules, decode_rules(coded.rules, coded.symbols), strict=True):
        assert are_variants(App("rule", old.terms), App("rule", new.terms))
    tally(compound=any(size(rule.lhs) > 1 for rule in system.rules))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("false", "expected a coded term"),
        ("empty", "expected fun"),
        ("cons(fun(X), empty)", "expected a number"),
        ("cons(var(zero), cons(a, empty))", "nothing after"),
        ("cons(fun(zero), empty)", "no symbol number 0 of arity 0"),
    ],
)
def test_what_is_not_coded_is_refused(text, message):
    with pytest.raises(NrwError, match=message):
        decode(parse(f"#instance {text}").terms[0], encode(APPEND).symbols)


def test_conditions_are_refused():
    with pytest.raises(NrwError, match="conditional"):
        encode(parse(SAMPLES["ari"], "ari"))
