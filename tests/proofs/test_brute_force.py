"""No answer of an analysis is contradicted by brute force, and no checker rejects a true proof."""

from itertools import combinations, product

import pytest
from hypothesis import given, settings

from nrw.languages.loading import parse
from nrw.limits import Budget
from nrw.proofs.checkers import confluence as checker
from nrw.proofs.checkers import pairing
from nrw.proofs.confluence import confluent
from nrw.proofs.critical import critical_pairs
from nrw.proofs.report import check
from nrw.proofs.sequentiality import inductively_sequential
from nrw.proofs.termination import terminates
from nrw.proofs.totality import total
from nrw.rewriting.rewriter import Rewriter
from nrw.rules.finding import REJECTED
from nrw.terms import App, Mismatch, canonical, positioned_subterms, replace_at, substitute, unify
from support import brute_force as brute
from support.overlapping import (
    conditional_reducts,
    conditional_systems,
    plain_systems,
    recursive_systems,
    wild_systems,
)
from support.tally import at_least, tally

MANY = settings(max_examples=max(300, settings().max_examples))
A, B = App("a"), App("b")


def unordered(left, right):
    return frozenset(canonical(App("", sides)) for sides in ((left, right), (right, left)))


def naive_overlaps(system):
    for outer, inner in product(system.rules, [rule.renamed() for rule in system.rules]):
        are_variants = canonical(App("", outer.terms)) == canonical(App("", inner.terms))
        for position, part in positioned_subterms(outer.lhs):
            unifier = unify(part, inner.lhs)
            is_overlap = isinstance(part, App) if position else not are_variants
            if is_overlap and not isinstance(unifier, Mismatch):
                terms = outer.lhs, outer.rhs, replace_at(outer.lhs, position, inner.rhs)
                yield [substitute(term, unifier) for term in terms]


@at_least(several=90, none=20)
@MANY
@given(wild_systems)
def test_the_critical_pairs_are_those_of_the_definition(system):
    expected = {unordered(left, right) for _, left, right in naive_overlaps(system)}
    found = [unordered(pair.left, pair.right) for pair in critical_pairs(system)]
    assert set(found) == expected and len(found) == len(expected)
    for few, trivial in product((0, pairing._FEW_PAIRS), (True, False)):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(pairing, "_FEW_PAIRS", few)
            pairs = list(checker.overlaps(system.rules, Budget(), trivial=trivial))
        wanted = [(s, t) for _, s, t in naive_overlaps(system) if trivial or s != t]
        assert {unordered(*pair) for pair in pairs} == {unordered(*pair) for pair in wanted}
    tally(several=len(expected) > 1, none=not expected)


@at_least(proved=10, refuted=15)
@given(wild_systems)
def test_no_checker_rejects_what_a_prover_finds(system):
    report = check(system, max_steps=2000)
    findings = [*report.structure.values(), *report.modes.values()]
    assert REJECTED not in [*findings, report.terminating, report.confluent]
    tally(proved=report.confluent, refuted=report.confluent.answer == "no")


def has_unjoinable_reducts(edges):
    reach = {term: {term} | brute.descendants(edges, term) for term in edges}
    closed = [terms for terms in reach.values() if terms <= edges.keys()]
    return any(one.isdisjoint(other) for one, other in combinations(closed, 2))


@at_least(yes_with_overlaps=20, by_termination=9, no=50)
@settings(max_examples=2 * MANY.max_examples)
@given(plain_systems)
def test_confluence(system):
    finding, rules = confluent(system, max_steps=2000), brute.plain_rules(system)
    peaks = [brute.plain(peak) for peak, _, _ in naive_overlaps(system)]
    graphs = [brute.graph(rules, start, most=20) for start in (*peaks, *brute.ground_terms(1))]
    is_refuted = any(has_unjoinable_reducts(edges) for edges, _ in graphs)
    is_decided = all(is_whole for _, is_whole in graphs[: len(peaks)])
    assert finding != REJECTED and not (finding and is_refuted)
    if finding.answer == "no" and is_decided:
        assert is_refuted
    tally(
        yes_with_overlaps=finding and peaks,
        by_termination=finding and "terminates" in finding.reason,
        no=finding.answer == "no" and is_decided,
    )


def loops(rules, start):
    """Whether a term was seen to make an instance of itself, and whether all were explored."""
    edges, is_whole = brute.graph(rules, start, most=20)
    later = ((term, t) for term in edges for t in brute.descendants(edges, term))
    return any(brute.is_instance(p, term) for term, t in later for p in brute.parts(t)), is_whole


@at_least(recursive=50, by_pairs=5, no=30)
@MANY
@given(plain_systems | recursive_systems)
def test_termination(system):
    finding, rules = terminates(system, max_steps=3000), brute.plain_rules(system)
    assert finding != REJECTED
    if finding:
        starts = (*brute.ground_terms(1), *(lhs for lhs, _ in rules))
        assert not any(loops(rules, start)[0] for start in starts)
    if finding.answer == "no":
        first = parse_term(finding.details[0])
        assert loops(rules, first) != (False, True)
    is_recursive = any(part[0] == lhs[0] for lhs, rhs in rules for part in brute.parts(rhs))
    tally(
        recursive=finding and is_recursive,
        by_pairs=finding and "pairs" in finding.reason,
        no=finding.answer == "no",
    )


def parse_term(text):
    return brute.plain(parse(f"start --> {text}").rules[0].rhs)


@at_least(yes=30, no=100)
@MANY
@given(wild_systems)
def test_totality(system):
    finding = total(system, A, B)
    names = {"a", "b"} | {s[0] for s in system.signature if not system.is_defined(s)}
    values = [t for t in brute.ground_terms(2) if all(p[0] in names for p in brute.parts(t))]
    sides = [lhs for lhs, _ in brute.plain_rules(system)]
    is_stuck = any(
        not any(brute.is_instance((name, *args), lhs) for lhs in sides)
        for name, arity in system.definitions
        for args in product(values, repeat=arity)
    )
    assert finding.answer != ("yes" if is_stuck else "no") and finding != REJECTED
    tally(yes=finding, no=finding.answer == "no")


@at_least(yes=15)
@MANY
@given(wild_systems)
def test_an_inductively_sequential_system_has_no_overlap(system):
    finding = inductively_sequential(system)
    assert finding != REJECTED and not (finding and any(naive_overlaps(system)))
    tally(yes=finding)


def conditional_calls():
    small = [A, B, App("g", (A,)), App("p", (A,)), App("q", (A,))]
    return [App(name, (arg,)) for name in "qr" for arg in small]


@at_least(yes=15, ambiguous=30)
@MANY
@given(conditional_systems)
def test_conditional_confluence(system):
    finding, reducts = confluent(system, max_steps=2000), conditional_reducts(system)
    ends = [[t for t in reducts(call) if len(reducts(t)) == 1] for call in conditional_calls()]
    is_ambiguous = any(len(terms) > 1 for terms in ends)
    assert finding != REJECTED and not (finding and is_ambiguous)
    assert terminates(system, max_steps=3000).answer != "no"
    tally(yes=finding and any(rule.conditions for rule in system.rules), ambiguous=is_ambiguous)


@at_least(by_conditions=100)
@MANY
@given(conditional_systems)
def test_a_condition_is_found_to_hold_exactly_when_it_does(system):
    reducts, rewriter = conditional_reducts(system), Rewriter(system)
    for call in conditional_calls():
        end = rewriter.normal_form(call)
        assert end in reducts(call) and reducts(end) == {end}
        assert rewriter.is_normal(call) == (len(reducts(call)) == 1)
    tally(by_conditions=any(rule.conditions for rule in system.rules))


@pytest.mark.parametrize(
    "rules",
    [
        "(rule r a (= (p a) y) (= y (p a)))",
        "(rule (q (p a)) a) (rule r a (= (p a) y) (= (q y) a))",
        "(rule (q x) y (= (p x) y)) (rule r a (= (q a) (p a)))",
    ],
)
def test_a_condition_may_bind_a_variable_to_a_call(rules):
    signature = "(format CTRS oriented) (fun a 0) (fun b 0) (fun p 1) (fun q 1) (fun r 0)"
    system = parse(f"{signature} (rule (p a) b) {rules}", "ari")
    assert Rewriter(system).normal_form(App("r")) == A
