import pytest
from hypothesis import given

from nrw.errors import NrwError
from nrw.languages.loading import load, parse
from nrw.languages.rules.problems import ProblemNotation
from nrw.rules.system import Declaration, System
from nrw.terms import App, Var, canonical, size
from support.formats import (
    CORPUS,
    SAMPLES,
    error_of,
    needs_corpus,
    odd_systems,
    shape,
    shown,
    xml_problem,
    xml_rule,
    xml_term,
)
from support.tally import at_least, tally

A = xml_term("a")
RULE = xml_rule(A, A)
CONDITIONAL = xml_rule(
    A, A, f"<conditions><condition><lhs>{A}</lhs><rhs>{A}</rhs></condition></conditions>"
)


def signature(more):
    return f"<signature><funcsym><name>f</name><arity>1</arity>{more}</funcsym></signature>"


@pytest.mark.parametrize(
    ("format", "last_rule"),
    [
        ("wst", "+(süc(x), y) -> süc(+(x, y)) if x = x"),
        ("ari", "+(süc(x), y) -> süc(z) if +(x, y) ->* z"),
        ("xtc", "+(süc(x), y) -> süc(+(x, y))"),
        ("rec", "add(süc(M), N') -> süc(add(M, N')) if M = M and M <> süc(M)"),
    ],
)
def test_the_samples(format, last_rule):
    system = parse(SAMPLES[format], format)
    assert shown(system)[1:] == [last_rule]
    assert not system.warnings


@pytest.mark.parametrize(
    ("format", "text", "rules"),
    [
        (
            "wst",
            "(RULES f(x)->g(x,a())|x->a,x-><-b)(VAR x)",
            ["f(x) -> g(x, a) if x ->* a and x = b"],
        ),
        ("wst", "(VAR x)(RULES |(x, ==(x, \\)) -> <=(x, .))", ["|(x, ==(x, \\)) -> <=(x, .)"]),
        (
            "wst",
            '(COMMENT 1) it"s :-()\n(STRATEGY FULL)(from a (b))(RULES a -> b)(COMMENT :-(',
            ["a -> b"],
        ),
        (
            "ari",
            '(meta-info (comment "a; (b"))(format TRS)(rule (|a b| |x|) x)(fun |a b| 1)',
            ['"a b"(x) -> x'],
        ),
        ("ari", "(format CSTRS)(fun : 1 :replacement-map (1))(rule (: x) x)", [":(x) -> x"]),
        ("xtc", "\n " + xml_problem(xml_rule(xml_term("&lt;"), A)), ["< -> a"]),
        (
            "xtc",
            xml_problem(CONDITIONAL, "<conditiontype>JOIN</conditiontype>"),
            ["a -> a if a = a"],
        ),
    ],
)
def test_oddities(format, text, rules):
    assert shown(parse(text, format)) == rules


def test_string_rules():
    system = parse("(RULES a b -> c, c -> )", None, name="words.srs")
    assert shown(system) == ["a(b(x)) -> c(x)", "c(x) -> x"]


@pytest.mark.parametrize(
    ("format", "text", "named"),
    [
        ("ari", "(format ETRS)(fun + 2 :theory AC)", "theory AC"),
        ("ari", "(format CSTRS)(fun f 1 :replacement-map ())", "replacement map"),
        ("ari", "(format TRS)(rule x x :cost 0)", "relative"),
        ("ari", "(format higher-order)", "higher-order"),
        ("ari", "(format LCTRS)", "constrained"),
        ("ari", "(format TRS :number 2)", "commutation"),
        ("ari", "(format CTRS semi-equational)", "semi-equational"),
        ("ari", "(format TRS)(rule x x (= x x))", "needs (format CTRS"),
        ("ari", "(format TRS)(fun plus 1)(rule (pluss x) x)", "did you mean plus"),
        ("ari", "(format TRS)(fun f 1)(rule (f x x) x)", "f takes 1 argument"),
        ("ari", "(format TRS)(fun f 99999999999)", "up to 100,000"),
        ("ari", "(fun f 1)", "expected (format"),
        ("wst", "(THEORY (AC +))(RULES)", "theory AC"),
        ("wst", "(STRATEGY CONTEXTSENSITIVE (f 1))(RULES)", "replacement map"),
        ("wst", "(STRATEGY INNERMOST)(RULES)", "INNERMOST"),
        ("wst", "(RULES a ->= b)", "relative"),
        ("wst", "(VAR f)(RULES f(a) -> a)", "higher-order"),
        ("wst", "(CONDITIONTYPE SEMI-EQUATIONAL)(RULES)", "SEMI-EQUATIONAL"),
        ("wst", "(RULES a -> b | a == b)", "needs (CONDITIONTYPE"),
        ("wst", "(RULES a -> b\n(COMMENT c)", "expected"),
        ("wst", "(VAR x)", "expected a (RULES"),
        ("xtc", xml_problem(RULE, signature("<theory>C</theory>")), "theory C"),
        ("xtc", xml_problem(RULE, signature("<replacementmap/>")), "replacement map"),
        ("xtc", xml_problem(f"<relrules>{RULE}</relrules>"), "relative"),
        ("xtc", xml_problem(RULE, "<higherOrderSignature/>"), "higher-order"),
        ("xtc", xml_problem(RULE, strategy="OUTERMOST"), "OUTERMOST"),
        ("xtc", xml_problem(CONDITIONAL, "<conditiontype>OTHER</conditiontype>"), "OTHER"),
        ("xtc", '<!DOCTYPE problem [<!ENTITY e "a">]><problem>&e;</problem>', "entity e"),
        ("xtc", '<!DOCTYPE problem SYSTEM "absent.dtd"><problem>&e;</problem>', "entity e"),
        ("rec", "REC-SPEC A : Absent END-SPEC", "absent.rec"),
        ("rec", "REC-SPEC A RULES a -> b", "END-SPEC"),
        ("rec", "REC-SPEC A RULES META print END-META END-SPEC", "META"),
    ],
)
def test_refusals_name_the_cause(format, text, named):
    error = error_of(text, format)
    assert named in error.message
    assert error.place


def test_a_place_in_xml():
    error = error_of("\n\n<problem>\n<trs><!-- ää --><rulez/></trs></problem>", "xtc")
    assert (error.place.line, error.place.column) == (4, 17)


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("wst", "(VAR y)(RULES f(x, y) -> x)", "list x in (VAR"),
        ("wst", "(VARS u)(RULES f(u) -> u)", "did you mean VAR"),
        ("ari", "(format TRS)(fun f 1)(rule (f x) nil)", "(fun NAME 0)"),
        ("rec", "REC-SPEC A CONS zero : -> N EVAL zerro END-SPEC", "did you mean zero"),
        ("rec", "REC-SPEC A EVAL META\nfor (;;) { print $1 }\nEND-META END-SPEC", "META"),
    ],
)
def test_warnings(format, text, message):
    [warning] = parse(text, format).warnings
    assert message in warning.message


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("ari", "(format MSTRS)(sort N)(sort B)(fun z N)(fun p (-> N B))(rule (p x) RIGHT)"),
        ("wst", "(SIG (z -> N) (p N -> B))(RULES p(x) -> RIGHT)"),
        ("rec", "REC-SPEC A CONS z : -> N OPNS p : N -> B VARS x : N RULES p(x) -> RIGHT END-SPEC"),
    ],
)
def test_sorts_are_kept_unless_a_rule_breaks_them(format, text):
    sound = parse(text.replace("RIGHT", "(p z)" if format == "ari" else "p(z)"), format)
    assert sound.declarations["p", 1][:2] == (("N",), "B")
    broken = parse(text.replace("RIGHT", "x"), format)
    assert broken.declarations["p", 1][:2] == ((None,), None)
    assert "x has sort N where B is expected" in broken.warnings[0].message


def test_rec_imports(tmp_path):
    files = {
        "base": "REC-SPEC Base CONS a : -> S OPNS f : S -> S VARS b : S RULES f(b) -> b END-SPEC",
        "part": "REC-SPEC Part # imports Base\nCONS b : -> S RULES f(b) -> a END-SPEC",
        "left": "REC-SPEC Left : Base Part Top END-SPEC",
        "top": "REC-SPEC Top : Left Base EVAL f(b) END-SPEC",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.rec").write_text(text)
    top = load(tmp_path / "top.rec")
    assert [rule.lhs.args[0] for rule in top.rules] == [Var("b"), App("b")]
    assert top.declarations["a", 0] == Declaration((), "S", True)
    assert load(tmp_path / "part.rec").rules == top.rules


def test_goals():
    system = parse("(format TRS)(fun <= 2)(fun = 2)(fun |0| 0)(fun & 1)", "ari")
    query = system.notation.read_query("<=(X,|0|)=y&x=:=0 & =(_a, _) = &(x)", system)
    assert [unknown.name for unknown in query.unknowns] == ["X", "y", "x"]
    assert [system.notation.show(e.right) for e in query.equations] == ["y", "0", "&(x)"]
    with pytest.raises(NrwError, match="g is not in the signature"):
        system.notation.read_term("g(x)", system)


@at_least(compound=10)
@given(odd_systems())
def test_what_is_printed_reads_back(system):
    notation = ProblemNotation("xtc")
    for term in (canonical(side) for rule in system.rules for side in rule.terms):
        text = notation.show(term)
        query = notation.read_query(f"{text} = {text}", System(system.rules))
        assert query.terms == (term, term)
    tally(compound=any(size(rule.lhs) > 1 for rule in system.rules))


@needs_corpus
def test_the_corpus_loads_quietly_and_xtc_agrees_with_ari():
    files = [p for p in CORPUS.glob("*/**/*.*") if p.parent.name != "unsupported"]
    systems = {path: load(path) for path in files}
    assert not [warning for system in systems.values() for warning in system.warnings]
    for path in CORPUS.glob("xtc/SK90/*.xml"):
        assert shape(systems[path]) == shape(systems[CORPUS / "ari/SK90" / f"{path.stem}.ari"])


def test_string_rules_are_told_by_their_content():
    system = parse("(RULES a b -> b a, b b -> )", "wst")
    assert [system.notation.show_rule(rule) for rule in system.rules] == [
        "a(b(x)) -> b(a(x))",
        "b(b(x)) -> x",
    ]
