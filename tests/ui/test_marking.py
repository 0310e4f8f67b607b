from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw.terms import App, Var, positioned_subterms
from nrw.ui.marking import SYMBOLS_SHOWN, FoldedTerm
from support.tally import at_least, tally

KITES = nrw.parse("").notation
terms = st.recursive(
    st.sampled_from([App("a"), App("aa"), App("(, )"), Var("X")]),
    lambda below: st.builds(App, st.sampled_from("af"), st.lists(below, max_size=3).map(tuple)),
    max_leaves=12,
)


@at_least(nested=20)
@given(terms)
def test_each_span_holds_the_text_of_its_subterm(term):
    view = FoldedTerm(KITES, term)
    spans = set()
    for position, subterm in positioned_subterms(term):
        start, end = view.span(position)
        assert view.text[start:end] == KITES.show(subterm)
        spans.add(start)
    assert len(spans) == len(view.shown)
    tally(nested=len(spans) > 2)


def test_spans_follow_infix_and_list_notation():
    system = nrw.parse("f x = x", "curry")
    system, term = system.notation.read_term("[f 1, f (f 2)] ++ f []", system)
    view = FoldedTerm(system.notation, term)
    calls = [p for p, t in positioned_subterms(term) if isinstance(t, App) and t.name == "f"]
    texts = [view.text[slice(*view.span(position))] for position in calls]
    assert texts == ["f 1", "f (f 2)", "(f 2)", "f []"]


def test_a_deep_term_is_folded_and_opens_a_part_at_a_time():
    term = App("z")
    for _ in range(100_000):
        term = App("s", (term,))
    view = FoldedTerm(KITES, term)
    assert view.text == "s(" * SYMBOLS_SHOWN + "…" + ")" * SYMBOLS_SHOWN
    assert view.nearest((1,) * 5000) == (1,) * SYMBOLS_SHOWN
    assert FoldedTerm(KITES, term, set(view.folded)).text.count("s") == 2 * SYMBOLS_SHOWN
