import pytest
from hypothesis import given

from nrw.errors import NrwError
from nrw.languages.loading import load, parse
from nrw.languages.rules.writers import TARGETS, convert
from nrw.terms import size
from support.formats import CORPUS, SAMPLES, needs_corpus, odd_systems, shape, shown
from support.tally import at_least, tally


@pytest.mark.parametrize(
    ("target", "kind"), [("ari", "join"), ("wst", "oriented"), ("kites", None)]
)
def test_random_systems_read_back_up_to_renaming(target, kind):
    @at_least(compound=10)
    @given(odd_systems(kind))
    def reads_back(system):
        assert shape(parse(convert(system, target), None)) == shape(system)
        tally(compound=any(size(rule.lhs) > 1 for rule in system.rules))

    reads_back()


@needs_corpus
@pytest.mark.parametrize("target", ["ari", "wst", "kites"])
def test_the_corpus_reads_back(target):
    for path in (p for p in CORPUS.glob("*/**/*.*") if p.parent.name != "unsupported"):
        system = load(path)
        kinds = {condition.kind for rule in system.rules for condition in rule.conditions}
        if "differ" in kinds or (kinds and target == "kites"):
            continue
        again = parse(convert(system, target), None)
        assert shape(again) == shape(system), path
        if target == "ari":
            assert (again.rules, again.signature) == (system.rules, system.signature)


@pytest.mark.parametrize("target", ["ari", "wst"])
def test_sorts_and_unused_symbols_are_kept(target):
    for text in (
        "(SIG (z -> N) (p N -> B))(RULES p(x) -> p(x))",
        "(SIG (f 2) (a 0))(RULES a -> a)",
    ):
        system = parse(text, "wst")
        assert parse(convert(system, target), target).declarations == system.declarations


def test_legal_names_stay_and_others_give_way():
    system = parse("(VAR x X)(RULES +(x, X) -> plus(Nil, nil))", "wst")
    assert convert(system, "kites").splitlines() == [
        "// plus1 stands for +/2",
        "// nil1 stands for Nil/0",
        "plus1(X1, X) --> plus(nil1, nil)",
    ]


def test_functions_are_flattened():
    system = parse("rev(cons(X, XS)) --> append(rev(XS), cons(X, empty)) #include append")
    assert convert(system, "prolog").startswith(
        "rev(cons(X, XS), R) :- rev(XS, R1), append(R1, cons(X, empty), R).\n"
    )


def test_clauses_become_conditional_rules():
    system = parse("e(1, a). p(X, Z) :- e(X, Y), true, Y = Z.", "prolog")
    assert shown(parse(convert(system, "ari"), "ari")) == [
        "e(1, a) -> true",
        "p(X, Z) -> true if e(X, Y) ->* true and =(Y, Z) ->* true",
        "=(X, X) -> true",
    ]


def test_first_order_curry_brings_what_it_uses_of_the_prelude():
    system = parse("rev [] = []\nrev (x:xs) = rev xs ++ [x]", "curry")
    assert len(parse(convert(system, "kites")).rules) == 4


@pytest.mark.parametrize(
    ("format", "text", "target", "named"),
    [
        ("rec", SAMPLES["rec"], "ari", "<>"),
        ("ari", SAMPLES["ari"], "kites", "conditional"),
        ("wst", "(RULES a -> b | a -> b, a -><- b)", "wst", "oriented and join"),
        ("kites", "f(f(X)) --> X", "prolog", "constructor-based"),
        ("kites", "X --> a", "prolog", "variable as a left side"),
        ("kites", "X --> a", "maude", "variable as a left side"),
        ("kites", "a --> X", "maude", "extra variable X"),
        ("wst", "(RULES a -> b | b -> a)", "maude", "function on its right"),
        ("wst", "(RULES a -> b | b -> a)", "prolog", "function on its right"),
        ("prolog", "a :- !.", "ari", "the cut"),
        ("prolog", "a(X) :- X is 1.", "ari", "is/2"),
        ("prolog", "a(a(_)).", "ari", "both a predicate and data"),
        ("prolog", "a(1, X) :- b(X).", "ari", "b/1"),
        ("curry", "f g x = g x", "ari", "higher-order"),
        ("curry", "f x = x * x", "maude", "built-in"),
    ],
)
def test_what_cannot_be_expressed_is_refused(format, text, target, named):
    with pytest.raises(NrwError) as raised:
        convert(parse(text, format), target)
    assert named in raised.value.message
    assert raised.value.place


@pytest.mark.parametrize("target", TARGETS)
def test_no_writer_recurses_on_depth(target):
    assert convert(parse(f"a --> {'w(' * 3000}z{')' * 3000}"), target).count("w") >= 3000
