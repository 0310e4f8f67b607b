import pickle
import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nrw
from nrw.languages.prolog.syntax.parser import clauses
from nrw.languages.prolog.syntax.quick import QuickReader
from nrw.languages.source import LIBRARY, from_text
from nrw.rules.control import NIL, make_list
from nrw.terms import App, Lit, Var, are_variants, symbols
from support.prolog import answers
from support.tally import at_least, tally

SYSTEM = nrw.parse(":- op(700, xfx, likes), op(200, fy, not), op(100, xf, !).", "prolog")

names = st.sampled_from(
    ["a", "A b", "", "-", "+", "*", "=", ",", "|", ";", ":-", "\\+", "^", "mod", "likes", "not"]
) | st.sampled_from(["!", "{}", ".", "dynamic", "é", "\n", "'", "/*", "%", "0", "→"])
constants = st.builds(
    Lit, st.integers() | st.floats(allow_nan=False) | st.text('a"\\\n', max_size=2)
)
terms = st.recursive(
    st.builds(App, names) | constants | st.sampled_from([Var("X"), Var("_Y"), NIL]),
    lambda inner: (
        st.builds(App, names, st.lists(inner, min_size=1, max_size=2).map(tuple))
        | st.builds(make_list, st.lists(inner, max_size=2), inner)
    ),
    max_leaves=6,
)


@at_least(compound=20, with_operator=5)
@given(terms)
def test_what_is_written_reads_back(term):
    notation = SYSTEM.notation
    assert notation.read_term(notation.show(term), SYSTEM)[1] == term
    names = [name for name, arity in symbols(term) if arity]
    tally(compound=names, with_operator=any(n in notation.program.operators for n in names))


def read_quickly(text):
    """Whether the short cut takes the text. If it does, it must agree with the parser."""
    program = SYSTEM.notation.program
    found = QuickReader(program).read(text, 0)
    if found:
        term, start, singletons, _ = next(clauses(from_text(text), program))
        assert are_variants(found[0], term), text
        assert (found[1], set(found[3])) == (start, singletons), text
    return bool(found)


def test_the_short_cut_reads_variables_escapes_and_operators():
    assert read_quickly(
        "% c\n p(X, _, [Y|X], 'it''s\\n'(1), -3, a-1, 2*(b+c), - 1, -a, 0'(, \"s\") :- \\+ q ; r.\n"
    )


def test_the_short_cut_accepts_only_what_the_parser_does():
    pieces = ["f(", "(", "[", "]", ")", ",", "|", " ", "a", "1", "'b'", "X", "_", "-", "=", "not"]
    pieces += ["*", "^", ":-", ";", "!", "likes", "'-'", "'='", '"s"', "0'", ".", "dynamic", "\\+"]
    chance = random.Random(0)
    texts = ("".join(chance.choices(pieces, k=chance.randint(1, 6))) for _ in range(15_000))
    taken = [read_quickly(around % text) for text in texts for around in ("p(%s).\n", "%s.\n")]
    assert sum(taken) > 2000


@at_least(compound_taken=20)
@given(terms)
def test_the_short_cut_agrees_on_what_is_written(term):
    is_taken = read_quickly(SYSTEM.notation.show(term) + " .\n")
    tally(compound_taken=is_taken and isinstance(term, App) and term.args)


def test_a_long_file_gets_the_same_warnings():
    system = nrw.parse("p(a).\n" * 3000 + "p(f(X, Y, X)).\n", "prolog")
    assert [(w.place.line, w.place.column) for w in system.warnings] == [(3001, 8)]


def test_a_variable_as_a_goal_is_called():
    (rule,) = nrw.parse("p(G, _) :- G, \\+ G.", "prolog").rules
    assert SYSTEM.notation.show_rule(rule) == "p(G,_) :- call(G), \\+call(G)."


@pytest.mark.parametrize(
    "text",
    ["f(" * 5000 + "a" + ")" * 5000, "[" * 5000 + "]" * 5000, "a" + "+a" * 5000, "a," * 5000 + "a"],
    ids=["compound", "list", "left", "right"],
)
def test_deep_terms(text):
    assert SYSTEM.notation.show(SYSTEM.notation.read_term(text, SYSTEM)[1]) == text


@pytest.mark.parametrize(
    "text, place, message",
    [
        ("p(a)\np(b).", "2:1", "full stop or a comma missing"),
        ("p(a", "1:4", "expected an operator, a comma or ')'"),
        ("p(a)", "1:5", "expected a full stop"),
        ("p (a).", "1:3", "no space may stand"),
        ("Parent(a).", "1:1", "cannot take arguments"),
        ("p('a).", "1:3", "quote is not closed"),
        ("/* p.", "1:1", "comment is never closed"),
        ("p('\\q').", "1:4", "unknown escape"),
        ("p(1e999).", "1:3", "not a valid number"),
        ("p :- a = b = c.", "1:8", "priority clash"),
        ("p(‘a’).", "1:3", "write ' instead"),
        ("p(X) :– q(X).", "1:6", "en dash"),
        ("p(X) :- X = −1.", "1:13", "minus sign"),
        ("p(X) :- X ≤ 1.", "1:11", "write =< instead"),
        ("p(X) :- X <= 1.", "1:11", "write =< instead"),
        ("s → np.", "1:1", "grammar rule is written with -->"),
        ("p :- a. b, c.", "1:9", "where a comma was meant"),
        ("p :- 1.", "1:1", "expected callable, found 1"),
        ("X.", "1:1", "not a valid clause"),
        ("\natom(x).", "2:1", "atom/1 cannot be redefined"),
        ("X is X.", "1:1", "is/2 cannot be redefined"),
        (":- op(1300, xfx, a).", "1:1", "operator_priority"),
        (":- dynamic p.", "1:1", "predicate_indicator"),
        (":- table p/1.", "1:1", "tabling"),
        (":- use_module(library(clpfd)).", "1:1", "library(clpfd) is not supported"),
        ("p(X) :- X #= 1.", "1:11", "CLP"),
        (":- use_module(library(list)).", "1:1", "did you mean lists?"),
        (":- assertz(p(1)).", "1:1", "assertz/1"),
        ("init :- assert(p).\n:- initialization(init).", "2:1", "assert/1"),
        (":- if(true).", "1:1", "conditional compilation"),
        ("p(X) => q(X).", "1:1", "single-sided unification"),
        ("term_expansion(a, b).", "1:1", "term_expansion/2 is not supported"),
        (":- [missing].", "1:1", "cannot find the file missing"),
    ],
)
def test_errors(text, place, message):
    with pytest.raises(nrw.NrwError, match=f"^<text>:{place}: .*{re.escape(message)}"):
        nrw.parse(text, "prolog")


@pytest.mark.parametrize(
    "text, warnings",
    [
        ("p(X, _Y, Z, Z).", ["1:3: the variable X occurs only once"]),
        (":- style_check(-singleton).\np(X).", []),
        ("p. q. p.", ["1:7: the clauses of p/0 are not together"]),
        (":- discontiguous p/0.\np. q. p.", []),
        (":- initialization(main).\nmain.", ["1:1: main is not run on loading"]),
        ("p :- (a → b ; c).", ["1:9: → is read as ->"]),
        (":- set_prolog_flag(occurs_check, false).", ["1:1: the flag occurs_check cannot"]),
        ("#!/usr/bin/swipl\n:- module(m, [p/0]).\n:- use_module(library(lists), [last/2]).", []),
    ],
)
def test_warnings(text, warnings):
    found = [str(notice) for notice in nrw.parse(text, "prolog").warnings]
    assert len(found) == len(warnings)
    assert all(f.startswith(f"<text>:{w}") for f, w in zip(found, warnings, strict=True))


@pytest.mark.parametrize(
    "flag, shown", [("codes", "[97]"), ("chars", "[a]"), ("atom", "a"), ("string", '"a"')]
)
def test_double_quotes(flag, shown):
    program = f':- set_prolog_flag(double_quotes, {flag}).\np("a").\n'
    assert answers(program, 'p(X), Y = "a"') == [f"X = {shown}, Y = {shown}"]


def test_goals():
    assert answers("p(1, 2).", "?- p(X, _Hidden).") == ["X = 1"]
    for goal, message in [("", "expected a term"), ("p. q", "nothing after"), ("3", "not a goal")]:
        with pytest.raises(nrw.NrwError, match=f"<goal>:.*{message}"):
            answers("", goal)


def test_included_files(tmp_path):
    (tmp_path / "inner").mkdir()
    main = tmp_path / "inner" / "main.pl"
    main.write_text(":- use_module(ops).\n:- [main, ops].\np(a <> b).\n:- include(more).")
    main.with_name("ops.pl").write_text(":- module(ops, [op(700, xfx, <>)]).\nq.")
    main.with_name("more.pl").write_text("p(c).")
    assert [str(a) for a in nrw.solve(nrw.load(main), "q, p(X)")] == ["X = (a<>b)", "X = c"]
    main.write_text("q.\n:- consult(ops).")
    with pytest.raises(nrw.NrwError, match="q/0 is already defined"):
        nrw.load(main)
    (tmp_path / "outer.pl").write_text("secret.")
    main.write_text(":- consult('../outer').")
    with pytest.raises(nrw.NrwError, match="outside"):
        nrw.load(main, root=main.parent)


def test_a_program_can_be_pickled():
    system = pickle.loads(pickle.dumps(nrw.parse("p(X, N) :- atom_length(X, N).", "prolog")))
    assert [str(answer) for answer in nrw.solve(system, "member(X, [ab]), p(X, N)")] == [
        "X = ab, N = 2"
    ]
    assert are_variants(system.rules[0].lhs, App("p", (Var("A"), Var("B"))))


@pytest.mark.parametrize(
    "name, count", [("colouring", 6), ("nikolaus", 88), ("family", 4), ("queens", 4), ("zebra", 1)]
)
def test_bundled_examples(name, count):
    path = LIBRARY / "examples" / f"{name}.pl"
    system = nrw.load(path)
    run = nrw.solve(system, re.search("try: (.*)", path.read_text())[1])
    assert (len(list(run)), run.summary.complete, list(system.warnings)) == (count, True, [])


def test_autoload_is_use_module():
    assert nrw.parse(":- autoload(library(lists), [append/3]).", "prolog").warnings == ()
