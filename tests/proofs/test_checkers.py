"""A damaged proof is rejected, and a prover that errs gives `unknown`."""

from dataclasses import replace

import pytest

import nrw
from nrw.languages.curry.language import CURRY
from nrw.languages.loading import parse
from nrw.limits import Budget, LimitReached
from nrw.proofs import confluence, overlapping, totality
from nrw.proofs.checkers import confluence as checker
from nrw.proofs.checkers.orders import Interpretation, PathOrder, Projection, WeightOrder
from nrw.proofs.checkers.termination import ByCalls, Call, Proof, Step, proves_termination
from nrw.proofs.checkers.totality import Cases, proves_totality
from nrw.proofs.checkers.trees import is_sequential_tree
from nrw.proofs.sequentiality import inductively_sequential
from nrw.proofs.termination import dependency, model, terminates
from nrw.proofs.termination.dependency import DependencyProof
from nrw.rules import primitives, trees
from nrw.rules.finding import REJECTED
from nrw.rules.index import Index
from nrw.rules.rule import Rule
from nrw.terms import App, Var, fresh

A, B, F, G, S, Z = ("a", 0), ("b", 0), ("f", 1), ("g", 1), ("s", 1), ("z", 0)
AND_TYPO = "and(true, Y) --> Y  and(X, false) --> false  and(X, true) --> false"
DIVISION = """
    minus(X, z) --> X  minus(s(X), s(Y)) --> minus(X, Y)
    quot(z, s(Y)) --> z  quot(s(X), s(Y)) --> s(quot(minus(X, Y), s(Y)))"""
OMEGA = "self f = f f\nomega = self self"


def conditional(rules, kind="oriented"):
    signature = "(fun a 0) (fun b 0) (fun s 1) (fun c 2) (fun f 1) (fun g 1)"
    return parse(f"(format CTRS {kind}) {signature} {rules}", "ari")


def curry(text):
    return model.with_library(parse(text, "curry"))


def found_proof(system):
    plain = model.plain_model(system)
    search = DependencyProof(plain, Budget())
    search.advance(10_000)
    proof = Proof(plain.rules, search.finished())
    assert passes(system, proof)
    return proof


def passes(system, proof):
    return proves_termination(system, proof, Budget())


@pytest.mark.parametrize(
    ("text", "good", "bad"),
    [
        ("f(X) --> g(X)", PathOrder([F, G]), PathOrder([G, F])),
        ("f(X) --> g(X)", PathOrder([F, G]), PathOrder([F, G], status={F: ()})),
        ("f(X) --> g(X)", WeightOrder([], {F: 2, G: 1}), WeightOrder([], {F: 2})),
        ("f(X) --> g(X)", WeightOrder([], {F: 2, G: 1}), WeightOrder([], {F: 2, G: -1})),
        ("f(X) --> g(X)", WeightOrder([], {F: 2, G: 1}), WeightOrder([], {F: 1, G: 0.5})),
        # Each of these bad ones orients a rule that loops.
        ("a --> f(a)", None, WeightOrder([F, A, F], {F: 0, A: 1})),
        ("a --> f(a)", None, PathOrder([A, F], filtering={F: ()})),
        ("a --> f(a)", None, Interpretation({A: (1,)})),
    ],
)
def test_damaged_orders(text, good, bad):
    system = parse(text)
    assert good is None or passes(system, Proof(system.rules, good))
    assert not passes(system, Proof(system.rules, bad))


def test_no_part_of_a_proof_by_calls_can_be_left_out():
    system = parse(DIVISION)
    rules, (calls, steps) = found_proof(system)
    assert len(calls) == len(steps) == 3
    for n in range(3):
        unordered = [step._replace(order=None) if m == n else step for m, step in enumerate(steps)]
        other = [calls[n - 1] if m == n else call for m, call in enumerate(calls)]
        assert not passes(system, Proof(rules, ByCalls(calls, steps[:n] + steps[n + 1 :])))
        assert not passes(system, Proof(rules, ByCalls(other, steps)))
        assert passes(system, Proof(rules, ByCalls(calls, unordered))) == (not steps[n].order)
    assert not passes(system, Proof(rules, ByCalls([], [])))
    assert not passes(system, Proof(rules[:-1], ByCalls(calls, steps)))


def one_call(system, order, outline=None):
    lhs, rhs = system.rules[0].terms
    outline = parse(f"a --> {outline}").rules[0].rhs if outline else App(rhs.name, (fresh(),))
    calls = [Call(lhs, rhs, outline), *(Call(lhs, arg, arg) for arg in rhs.args if arg.ground)]
    steps = [Step([n], None, [n]) for n in range(1, len(calls))] + [Step([0], order, [0])]
    return Proof(system.rules, ByCalls(calls, steps))


@pytest.mark.parametrize(
    ("ends", "loops", "order", "outline"),
    [
        ("f(s(X)) --> f(X)", "f(s(X)) --> f(s(X))", Projection({("f#", 1): 0}), None),
        # The rule for a is usable, and grows.
        (
            "f(b) --> f(a)  a --> z",
            "f(b) --> f(a)  a --> b",
            Interpretation({("f#", 1): (1, 0), B: (1,)}),
            None,
        ),
        ("f(b) --> f(a)", "f(b) --> f(a)  a --> b", None, "f(a)"),
        ("f(b) --> f(a)", "f(b) --> f(b)", None, "f(a)"),
    ],
)
def test_the_proof_of_one_system_does_not_fit_its_looping_twin(ends, loops, order, outline):
    fits = [passes(s, one_call(s, order, outline)) for s in map(parse, (ends, loops))]
    assert fits == [True, False]


@pytest.mark.parametrize("polynomial", [(-1, 0), (0.5, 0), (1,)])
def test_coefficients_are_natural_numbers(polynomial):
    system = parse("f(s(X)) --> f(X)")
    good = {("f#", 1): (1, 0), S: (1, 1)}
    assert passes(system, one_call(system, Interpretation(good)))
    assert not passes(system, one_call(system, Interpretation(good | {G: polynomial})))


def test_a_cycle_cannot_be_judged_in_pieces():
    system = parse("f(s(X)) --> g(X)  g(X) --> f(s(X))")
    calls = [Call(r.lhs, r.rhs, App(r.rhs.name, (fresh(),))) for r in system.rules]
    steps = [Step([0], Projection({("f#", 1): 0, ("g#", 1): 0}), [0]), Step([1], None, [1])]
    assert not passes(system, Proof(system.rules, ByCalls(calls, steps)))


@pytest.mark.parametrize("kind", ["oriented", "join"])
def test_a_model_evaluates_each_condition_and_goes_on_from_it(kind):
    system = conditional("(rule (f x) x (= (g x) a))", kind)
    asking, answered = model.plain_model(system).rules
    order = PathOrder([F, asking.rhs.symbol, G, A])
    assert passes(system, Proof([asking, answered], order))
    unasked = Rule(asking.lhs, App(asking.rhs.name, (App("a"), *asking.rhs.args[1:])))
    choosy = Rule(App(answered.lhs.name, (App("b"), *answered.lhs.args[1:])), answered.rhs)
    bare = Rule(asking.lhs, answered.rhs)
    for rules in ([asking], [unasked, answered], [asking, choosy], [bare], system.rules):
        assert not passes(system, Proof(rules, order))


@pytest.mark.parametrize("text", ["a --> f(X)", "X --> a"])
def test_a_model_has_no_extra_variable_and_no_bare_one(text):
    system = parse(text)
    assert not passes(system, Proof(system.rules, ByCalls([], [])))


def test_a_model_of_curry_must_apply_functions(monkeypatch):
    assert terminates(curry("twice f x = f (f x)"))
    monkeypatch.setattr(model, "_application_rules", lambda _: ())
    assert terminates(curry(OMEGA)) == REJECTED


def test_a_primitive_may_give_any_value(monkeypatch):
    monkeypatch.setattr(model, "primitives_used", lambda _: [])
    assert terminates(curry("f 1 = f (0 + 1)")) == REJECTED


def test_the_library_is_not_left_out():
    system = parse("f = repeat 1", "curry")
    assert not passes(system, Proof(system.rules, ByCalls([], [])))
    assert not checker.is_plain(parse("f = 0 ? 1", "curry"))


def test_a_primitive_that_says_nothing_of_itself_is_doubted(monkeypatch):
    monkeypatch.setattr(model, "SEARCHING_PRIMITIVES", {})
    rule = Rule(App("f"), App(primitives.MATCH[0], (App("a"), App("a"))))
    system = nrw.System([rule], language=CURRY)
    assert terminates(system) == REJECTED
    assert nrw.confluent(system) == REJECTED


def test_an_index_that_finds_nothing_proves_nothing(monkeypatch):
    monkeypatch.setattr(Index, "unifying", lambda *_: iter(()))
    report = nrw.check(parse(AND_TYPO + " loop --> loop"))
    findings = report.orthogonal, report.weakly_orthogonal, report.modes["program"]
    assert {*findings, report.terminating} == {REJECTED}
    assert report.confluent.answer == "unknown"
    assert nrw.confluent(parse(AND_TYPO)) == REJECTED
    run = nrw.solve(parse(AND_TYPO), "and(X, Y) = Z", strategy="standard")
    assert list(run) and not run.summary.complete


def test_a_wrong_order_for_a_cycle_proves_nothing(monkeypatch):
    monkeypatch.setattr(dependency.DependencyProof, "_usable", lambda *_: [])
    assert terminates(parse("f(b) --> f(a)  a --> b")) == REJECTED


@pytest.mark.parametrize("text", ["any --> X", "X --> f(X)"])
def test_orthogonality_is_not_enough_for_every_system(monkeypatch, text):
    monkeypatch.setattr(confluence, "_obstacle", lambda _: "")
    assert nrw.confluent(parse(text)) == REJECTED


@pytest.mark.parametrize(
    ("kind", "rules"),
    [
        ("join", "(rule b (f b)) (rule (f x) a (= x (f x)))"),
        ("join", "(rule (f x) y (= x (s y)))"),
        ("oriented", "(rule (f x) y (= x a))"),
        ("oriented", "(rule (f x) y (= y a))"),
        ("oriented", "(rule (f x) a (= x b)) (rule b a)"),
        ("oriented", "(rule (f x) a (= (g x) (s x)))"),
        ("oriented", "(rule (f x) y (= x (c y y)))"),
        ("oriented", "(rule (f x) y (= x (f y)))"),
    ],
)
def test_conditions_that_are_not_right_stable(kind, rules):
    system = conditional(rules, kind)
    assert not checker.is_right_stable(system, Budget())
    assert not nrw.confluent(system)


def test_a_repeated_variable_is_not_orthogonal():
    assert not checker.is_orthogonal(parse("f(X, X) --> a"), Budget(), weakly=True)


def test_one_overlap_is_found_in_a_large_table():
    table = " ".join(f"f(c{n // 30}, c{n % 30}) --> c{n % 7}" for n in range(900))
    assert checker.is_orthogonal(parse(table), Budget())
    assert checker.is_orthogonal(parse(table + " f(c0, c3) --> c3"), Budget())
    for extra in ("f(X, c29) --> c0", "c17 --> c0", "g(f(c4, X)) --> X"):
        assert not checker.is_orthogonal(parse(f"{table} {extra}"), Budget(), weakly=True)


def test_checkers_keep_to_the_budget():
    ended, system = Budget(), parse(DIVISION)
    ended.interrupt()
    with pytest.raises(LimitReached):
        checker.is_locally_confluent(system, ended)
    with pytest.raises(LimitReached):
        proves_termination(system, found_proof(system), ended)
    with pytest.raises(LimitReached):
        proves_totality(parse("a --> b"), (), {A: Cases((), {})}, ended)


def test_damaged_trees():
    system = parse("f(z) --> z  f(s(X)) --> X")
    tree = system.tree(F)
    zero, successor = tree.cases[Z], tree.cases[S]
    misplaced = successor._replace(tree=replace(successor.tree, slots={Var("X"): 0}))
    assert is_sequential_tree(system, F, tree)
    for damaged in (
        None,
        zero.tree,
        replace(tree, slot=1),
        replace(tree, cases={Z: zero}),
        replace(tree, cases={Z: successor, S: zero}),
        replace(tree, cases={Z: zero, S: misplaced}),
    ):
        assert not is_sequential_tree(system, F, damaged)
    for extra in parse("z --> a  X --> a  f(z) --> a").rules:
        assert not is_sequential_tree(replace(system, rules=[*system.rules, extra]), F, tree)


def test_a_tree_for_a_repeated_variable_proves_nothing(monkeypatch):
    monkeypatch.setattr(trees, "repeated_variable", lambda _: None)
    system = parse("eq(X, X) --> yes")
    assert system.tree(("eq", 2)) is not None
    assert not inductively_sequential(system) and not overlapping.orthogonal(system)
    assert nrw.solve(system, "eq(X, a) =:= yes").summary.strategy == "basic"


def test_damaged_case_distinctions():
    system = parse("f(z) --> z  f(s(X)) --> X")
    zero, successor = system.rules
    invented = Rule(successor.lhs, App("z"))
    good = Cases((1,), {Z: zero, S: successor})
    assert proves_totality(system, (), {F: good}, Budget())
    assert not proves_totality(system, [App("a")], {F: good}, Budget())
    assert not proves_totality(system, (), {}, Budget())
    for cover in (
        zero,
        Cases((1,), {Z: zero}),
        Cases((1,), {Z: successor, S: zero}),
        Cases((1,), {Z: zero, S: invented}),
        good._replace(position=(2,)),
        good._replace(position=()),
    ):
        assert not proves_totality(system, (), {F: cover}, Budget())


def test_a_rule_that_may_not_apply_covers_nothing(monkeypatch):
    guarded = conditional("(rule (f x) a (= x a))")
    assert not proves_totality(guarded, (), {F: guarded.rules[0]}, Budget())
    monkeypatch.setattr(totality, "repeated_variable", lambda _: None)
    assert totality.total(parse("eq(X, X) --> a")) == REJECTED
