from hypothesis import given, settings
from hypothesis import strategies as st

from nrw.rules.index import Index
from nrw.terms import Var, match, renaming, repeated_variable, substitute, unifiable
from support.brute_force import terms
from support.tally import at_least, tally

TERMS = terms([Var(name) for name in "XYZUV"], max_leaves=4)


@at_least(selective=25)
@settings(max_examples=3 * settings().max_examples)
@given(st.lists(TERMS, max_size=12), TERMS)
def test_queries_miss_nothing_and_are_exact_for_linear_terms(filed, query):
    query = substitute(query, renaming(query))
    index = Index((term, number) for number, term in enumerate(filed))
    unifying, matching = set(index.unifying(query)), set(index.matching(query))
    for number, term in enumerate(filed):
        unifies, matches = unifiable(term, query), match(term, query) is not None
        assert unifies <= (number in unifying)
        assert matches <= (number in matching)
        if not repeated_variable(term) and not repeated_variable(query):
            assert (unifies, matches) == (number in unifying, number in matching)
    tally(selective=0 < len(unifying) < len(filed))
