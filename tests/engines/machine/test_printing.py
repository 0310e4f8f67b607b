from hypothesis import given

import nrw
from nrw.engines.machine import reduction
from nrw.limits import Budget
from support.recursive import problems
from support.tally import at_least, tally


def text_of(system, term, eager=True, most=10**7):
    spell = nrw.parse("").notation.prefix_spelling()
    return reduction.normal_form_text(system, term, eager, Budget(), spell, most)


@at_least(nested=20)
@given(problems())
def test_the_text_is_that_of_the_term(problem):
    system, _, term = problem
    tally(nested=text_of(system, term).count("(") > 1)
    for eager in (True, False):
        assert text_of(system, term, eager) == repr(
            reduction.normal_form(system, term, eager, Budget())
        )


def test_a_long_text_and_its_limit():
    system = nrw.parse("d(X) --> paarë(X, X) #instance " + "d(" * 18 + "a" + ")" * 18)
    (term,) = system.terms
    assert text_of(system, term) == str(nrw.reduce(system, term))
    assert text_of(system, term, most=2**19 - 2) is None
