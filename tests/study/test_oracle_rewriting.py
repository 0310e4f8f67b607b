import ast
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw.study.oracle
from nrw.languages.loading import parse
from nrw.rules.query import Equation
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.study.oracle.effort import Fuel
from nrw.study.oracle.judge import Claim, Oracle, row_of
from nrw.study.oracle.rewriting import Rewriter
from nrw.terms import App, Var, match, positioned_subterms, replace_at, substitute, variables
from support.tally import at_least, tally

ADD = "add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))\n"
COIN = "coin --> heads  coin --> tails  both(X) --> pair(X, X)\n"


def oracle(rules, goal, call_time=False, format="kites"):
    system = parse(rules, format)
    return Oracle(system.notation.read_query(goal, system), call_time)


def solutions(*args, **options):
    found = oracle(*args, **options).survey(candidates=300).solutions
    return {", ".join(map(repr, solution.args[:-1])) for solution in found}


def decision(*args, **options):
    outcome = oracle(*args, **options).outcome(())
    return "yes" if outcome.values else "no" if outcome.exact else "undecided"


def test_it_imports_nothing_that_narrows():
    allowed = ("nrw.terms", "nrw.rules", "nrw.errors", "nrw.trampoline", "nrw.study.oracle")
    for file in Path(nrw.study.oracle.__file__).parent.glob("*.py"):
        text = file.read_text()
        imports = [n.module for n in ast.walk(ast.parse(text)) if isinstance(n, ast.ImportFrom)]
        assert [m for m in imports if m.startswith("nrw") and not m.startswith(allowed)] == []
        assert ".tree(" not in text


def test_it_lists_the_small_solutions():
    assert solutions(ADD, "add(X, Y) =:= suc(zero)") == {"zero, suc(zero)", "suc(zero), zero"}


def test_call_time_choice_tosses_the_coin_once():
    alike = {"pair(heads, heads)", "pair(tails, tails)"}
    unlike = {"pair(heads, tails)", "pair(tails, heads)"}
    assert solutions(COIN, "both(coin) =:= P", call_time=True) == alike
    assert solutions(COIN, "both(coin) =:= P") == alike | unlike
    assert solutions(COIN, "pair(coin, coin) =:= P", call_time=True) == alike | unlike


@pytest.mark.parametrize("call_time", [False, True])
@pytest.mark.parametrize(
    ("rules", "goal", "expected"),
    [
        ("f(a) --> a", "f(b) = f(b)", "yes"),
        ("f(a) --> a", "f(b) =:= f(b)", "no"),
        ("loop --> loop", "loop =:= a", "no"),
        ("up(N) --> up(s(N))", "up(a) =:= a", "undecided"),
        ("up(N) --> up(s(N))  p --> up(a)  p --> a", "p =:= a", "yes"),
        ("up(N) --> up(s(N))  or(t, X) --> t  or(X, t) --> t", "or(up(t), t) =:= t", "yes"),
        ("from(N) --> c(N, from(s(N)))", "from(z) =:= c(z, c(z, nil))", "no"),
        ("ones --> c(ones)  more --> c(more)", "ones = more", "undecided"),
        ("f(X, X) --> z  g --> c(g)", "f(g, c(g)) = z", "yes"),
        ("f(f(X)) --> a", "f(f(f(b))) = f(a)", "yes"),
        ("any --> X  k --> s(z)", "any =:= s(s(z))", "yes"),
        (ADD, "add(_X, suc(zero)) =:= suc(suc(zero))", "yes"),
    ],
)
def test_decisions(rules, goal, expected, call_time):
    assert decision(rules, goal, call_time) == expected


@pytest.mark.parametrize(
    ("rules", "goal", "expected"),
    [
        ("up(N) --> up(s(N))  p --> up(a)  p --> a", "both(p) =:= pair(a, a)", "yes"),
        ("up(N) --> up(s(N))  p --> up(a)  p --> a", "both(p) =:= pair(b, b)", "undecided"),
        ("none --> none  none --> none  k(X) --> a", "k(both(none)) =:= a", "yes"),
        ("any --> X", "both(any) =:= pair(s(a), s(b))", "no"),
        ("any --> X", "both(any) =:= pair(s(s(s(a))), s(s(s(a))))", "yes"),
        ("f(a) --> a", "f(both(coin)) = f(pair(heads, tails))", "undecided"),
    ],
)
def test_decisions_under_call_time_choice(rules, goal, expected):
    assert decision(COIN + rules, goal, call_time=True) == expected


def test_an_extra_variable_beyond_the_guesses_is_undecided_and_not_refuted():
    assert decision("any --> X", "any =:= " + "s(" * 20 + "z" + ")" * 20) == "undecided"


CONDITIONAL = """(format CTRS {}) (fun a 0) (fun b 0) (fun c 0) (fun d 0) (fun f 1) (fun g 1)
(rule a b) (rule c b) (rule (f x) d (= x c)) {}"""


@pytest.mark.parametrize(
    ("kind", "more", "goal", "expected"),
    [
        ("oriented", "", "f(c) = d", "yes"),
        ("oriented", "", "f(a) = d", "no"),
        ("join", "", "f(a) = d", "yes"),
        ("join", "", "f(d) = d", "no"),
        ("oriented", "(rule (g x) y (= (f x) y))", "g(c) = d", "yes"),
        ("oriented", "(rule (g x) d (= a x))", "g(c) = d", "yes"),
        ("oriented", "(rule (g x) d (= x c) (= a x))", "g(c) = d", "no"),
        ("oriented", "(rule (g x) d (= (g x) d))", "g(c) = d", "undecided"),
    ],
)
def test_conditions(kind, more, goal, expected):
    assert decision(CONDITIONAL.format(kind, more), goal, format="ari") == expected


SORTED = """REC-SPEC Sorted
SORTS Nat Bool
CONS z : -> Nat  s : Nat -> Nat  yes : -> Bool  no : -> Bool
OPNS keep : Bool Nat -> Bool  other : Bool Bool -> Bool
VARS B C : Bool  N : Nat
RULES keep(B, N) -> B  other(B, C) -> yes if B <> C
EVAL
END-SPEC""".replace("  ", "\n")


def test_unknowns_range_over_their_declared_sorts():
    found = solutions(SORTED, "keep(b, n) = yes", format="rec")
    assert {"yes, z", "yes, s(z)"} <= found
    assert not any("no" in text or text.count("yes") > 1 for text in found)
    assert solutions(SORTED, "other(b, c) = yes", format="rec") == {"yes, no", "no, yes"}


def test_a_wrong_answer_gets_a_witness():
    judge = oracle(ADD, "add(X, Y) =:= Y")
    zero, open_ = App("zero"), Var("_1")
    assert judge.examine(Claim(row_of([zero, open_]))).refuted is None
    assert judge.examine(Claim(row_of([open_, zero]))).refuted.args[0] == App("suc", (zero,))


def test_an_answer_too_general_is_wrong_even_if_its_small_instances_are_solutions():
    judge = oracle("f(z) --> z  f(s(X)) --> f(X)", "f(X) =:= z")
    assert judge.examine(Claim(row_of([Var("_1")]))).refuted is not None


def test_deep_terms_do_not_overflow_the_stack():
    deep = "suc(" * 1500 + "zero" + ")" * 1500
    for call_time in False, True:
        judge = oracle(
            ADD + COIN,
            f"c(both(coin), add({deep}, zero)) =:= c(pair(tails, tails), {deep})",
            call_time,
        )
        assert judge.outcome((), fuel=100_000).values


def terms(leaves):
    return st.recursive(
        st.sampled_from(leaves),
        lambda inner: (
            st.builds(lambda name, a: App(name, (a,)), st.sampled_from("fs"), inner)
            | st.builds(lambda a, b: App("g", (a, b)), inner, inner)
        ),
        max_leaves=3,
    )


CONSTANTS = [App("a"), App("b"), App("c")]


@st.composite
def any_rules(draw):
    lhs = draw(terms([*CONSTANTS, Var("X"), Var("Y")]).filter(lambda t: isinstance(t, App)))
    return Rule(lhs, draw(terms([*CONSTANTS, *variables(lhs)])))


def reducts(rules, term, most=25):
    """Every reduct by the definition, and whether that is all."""
    found = [term]
    for current in found:
        for position, part in positioned_subterms(current):
            for rule in rules:
                if (matched := match(rule.lhs, part)) is not None:
                    reduct = replace_at(current, position, substitute(rule.rhs, matched))
                    found += [reduct] * (reduct not in found)
                    if len(found) > most:
                        return set(found), False
    return set(found), True


@at_least(joined=3, rewritten=8)
@given(
    st.lists(any_rules(), min_size=1, max_size=5), terms(CONSTANTS), terms(CONSTANTS), st.booleans()
)
def test_it_agrees_with_listing_every_reduct(rules, left, right, strict):
    system = System(rules)
    outcome = Rewriter(system, lambda *_: []).decide([Equation(left, right, strict)], Fuel(5000))
    (lefts, all_left), (rights, all_right) = reducts(rules, left), reducts(rules, right)
    common = [t for t in lefts & rights if not strict or system.is_constructor_term(t)]
    if common:
        assert outcome.values or not outcome.exact
    elif all_left and all_right:
        assert not outcome.values
    tally(joined=common, rewritten=len(lefts) + len(rights) > 2)
