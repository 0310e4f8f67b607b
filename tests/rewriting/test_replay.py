import ast
from dataclasses import replace
from pathlib import Path

import pytest

import nrw
from nrw import App, InvalidDerivation, NrwError, Rule, Var, check_derivation
from nrw.rewriting import replay
from nrw.terms import replace_at
from support.conditional import conditional

PEANO = nrw.parse("add(zero, Y) --> Y  add(suc(X), Y) --> suc(add(X, Y))")
ZERO = App("zero")


def reduction():
    return nrw.reduce(PEANO, "add(add(suc(zero), zero), zero)", trace=True).derivation


def narrowing():
    return list(nrw.solve(PEANO, "add(X, Y) =:= suc(zero)", trace=True))[-1].derivation


def resolution():
    program = nrw.parse("p(X) :- q(X), r(X). q(a). q(b). r(b).", "prolog")
    return next(nrw.solve(program, "p(X)", trace=True)).derivation


def with_step(derivation, index, **changes):
    steps = list(derivation.steps)
    steps[index] = steps[index]._replace(**changes)
    return replace(derivation, steps=steps)


def with_rewrite(derivation, index, **changes):
    rewrite = derivation[index].rewrites[0]._replace(**changes)
    return with_step(derivation, index, rewrites=(rewrite,))


TAMPERINGS = {
    "position": lambda d: with_rewrite(d, 0, position=(*d[0].positions[0][:-1], 2)),
    "no such position": lambda d: with_rewrite(d, 0, position=(7, 7)),
    "another rule": lambda d: with_rewrite(d, 0, rule=other_rule(d)),
    "foreign rule": lambda d: with_rewrite(d, 0, rule=Rule(d[0].rewrites[0].rule.lhs, ZERO)),
    "result": lambda d: with_step(d, 0, result=replace_at(d[0].result, (1,), App("x"))),
    "step left out": lambda d: replace(d, steps=d.steps[1:]),
    "steps swapped": lambda d: replace(d, steps=[d[1], d[0], *d.steps[2:]]),
}


def other_rule(derivation):
    return next(r for r in derivation.system.rules if r != derivation[0].rewrites[0].rule)


@pytest.mark.parametrize("tamper", TAMPERINGS.values(), ids=TAMPERINGS)
@pytest.mark.parametrize("make", [reduction, narrowing, resolution])
def test_a_tampered_derivation_is_rejected(make, tamper):
    derivation = make()
    check_derivation(derivation)
    with pytest.raises(InvalidDerivation, match="step 1 is wrong"):
        check_derivation(tamper(derivation))


@pytest.mark.parametrize("make", [narrowing, resolution])
def test_a_goal_must_be_solved(make):
    with pytest.raises(InvalidDerivation, match="left un"):
        check_derivation(replace(make(), steps=make().steps[:1]))


def test_substitutions_and_answers_are_checked():
    with pytest.raises(InvalidDerivation):
        check_derivation(with_step(narrowing(), 0, substitution={Var("X"): ZERO}))
    check_derivation(narrowing(), {"X": App("suc", (ZERO,)), "Y": ZERO})
    with pytest.raises(InvalidDerivation, match="other values"):
        check_derivation(narrowing(), {"X": ZERO, "Y": ZERO})


def test_a_strict_equation_needs_a_constructor_term():
    system = nrw.parse("f(a) --> a")
    derivation = next(nrw.solve(system, "f(b) = f(b)", trace=True)).derivation
    check_derivation(derivation)
    strict = App("&", (App("=:=", derivation.start.args[0].args),))
    with pytest.raises(InvalidDerivation, match="unsolved"):
        check_derivation(replace(derivation, start=strict))


@pytest.mark.parametrize("test", ["g(X) ->* b", "g(X) = b", "g(X) <> a"])
def test_a_condition_needs_its_proof(test):
    system = conditional(f"f(X) --> yes if {test}", "g(a) --> b")
    derivation = nrw.reduce(system, "f(a)", trace=True).derivation
    check_derivation(derivation)
    for evidence in (None, (), (((), ()),)):
        with pytest.raises(InvalidDerivation, match="condition"):
            check_derivation(with_rewrite(derivation, 0, evidence=evidence))


def test_what_cannot_be_replayed_is_not_called_wrong():
    for text, language, goal in [
        ("p(X) :- X is 1.", "prolog", "p(X)"),
        ("p = 1 + 1", "curry", "p"),
    ]:
        answer = next(nrw.solve(nrw.parse(text, language), goal, trace=True))
        with pytest.raises(NrwError, match="replayed") as raised:
            check_derivation(answer.derivation)
        assert not isinstance(raised.value, InvalidDerivation)


def test_the_checker_runs_none_of_the_engines_code():
    module = ast.parse(Path(replay.__file__).read_text())
    imported = {node.module for node in module.body if isinstance(node, ast.ImportFrom)}
    assert {name for name in imported if name.startswith("nrw")} == {"nrw.errors"}
