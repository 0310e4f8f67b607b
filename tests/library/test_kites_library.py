from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nrw.languages.loading import load, parse
from nrw.languages.rules.coded import decode, encode
from nrw.languages.source import LIBRARY
from nrw.proofs.sequentiality import inductively_sequential
from nrw.running.reducing import reduce
from nrw.terms import App
from support.formats import random_program
from support.tally import at_least, tally

FILES = sorted((LIBRARY / "kites").glob("*.trs"))
EVERYTHING = parse("\n".join(f"#include lib/{path.name}" for path in FILES))


def number(n):
    return "suc(" * n + "zero" + ")" * n


def listed(items):
    return "".join(f"cons({item}, " for item in items) + "empty" + ")" * len(items)


def value(term):
    return str(reduce(EVERYTHING, term))


def test_the_files_combine_into_one_sequential_program():
    assert inductively_sequential(EVERYTHING)
    assert not EVERYTHING.warnings


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_each_file_includes_what_it_calls(path):
    alone = load(path)
    assert all(alone.is_defined(s) == EVERYTHING.is_defined(s) for s in alone.signature)


def test_numbers_and_lists():
    for m, n in product(range(3), repeat=2):
        assert value(f"leq({number(m)}, {number(n)})") == str(m <= n).lower()
        assert value(f"equal({number(m)}, {number(n)})") == str(m == n).lower()
        assert value(f"max({listed([number(m), number(1), number(n)])})") == number(max(m, n, 1))
    assert value(f"append({listed('ab')}, {listed('c')})") == listed("abc")


def test_formulas():
    x = [f"var({number(n)})" for n in range(3)]
    for truth in product([False, True], repeat=3):
        pairs = listed([f"cons({v}, {str(t).lower()})" for v, t in zip(x, truth, strict=True)])
        expected = truth[0] and (not truth[2] or truth[1])
        assert (
            value(f"val(land({x[0]}, lor(neg({x[2]}), {x[1]})), {pairs})") == str(expected).lower()
        )


def interpreted(system, term, *choices):
    coded = encode(system, term)
    more = [parse(f"#instance {listed([number(n) for n in c])}").terms[0] for c in choices]
    result = reduce(EVERYTHING, App("compute", (coded.rules, coded.instance, *more))).term
    return False if result == App("false") else decode(result, coded.symbols)


@at_least(several_steps=20)
@given(st.integers(0, 10**6))
def test_decoding_what_the_interpreter_computes_equals_reducing_directly(seed):
    system = random_program(Random(seed))
    for term in system.terms:
        direct = reduce(
            system, term, strategy="leftmost-outermost", engine="relational", max_steps=12
        )
        if direct.status == "normal-form":
            assert interpreted(system, term) == direct.term
            tally(several_steps=direct.steps > 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "same(X, X) --> yes  #instance p(same(c(a), c(a)), same(c(a), c(b)))",
            "p(yes, same(c(a), c(b)))",
        ),
        ("loop --> loop  first(X, Y) --> X  #instance first(a, loop)", "a"),
        ("f(X) --> one  f(a) --> two  #instance p(f(a), Y)", "p(one, X0)"),
    ],
)
def test_the_interpreter_is_outermost_and_takes_the_first_rule(text, expected):
    assert repr(interpreted(parse(text), None)) == expected


@pytest.mark.parametrize(
    ("choices", "expected"),
    [
        ([1, 1, 1], "p(heads, heads)"),
        ([2, 1, 1], "p(tails, heads)"),
        ([3, 4, 1], "p(heads, tails)"),
        ([3, 2, 1, 7], "p(tails, heads)"),
        ([4, 1, 1], "False"),
        ([0, 1, 1], "False"),
        ([1, 1], "False"),
    ],
)
def test_choices_count_outermost_redexes_and_then_rules(choices, expected):
    system = parse("coin --> heads  coin --> tails  id(X) --> X  #instance p(coin, id(coin))")
    assert repr(interpreted(system, None, choices)) == expected
