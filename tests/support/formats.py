"""Samples of each format, random systems with odd names, and a comparison up to renaming."""

from pathlib import Path

import pytest
from hypothesis import strategies as st

from nrw.errors import NrwError
from nrw.languages.loading import parse
from nrw.languages.rules.coded import standard_form
from nrw.rules.rule import Condition, Rule
from nrw.rules.system import System
from nrw.terms import App, Var, variables

CORPUS = Path(__file__).resolve().parents[3] / "shared" / "corpus"
needs_corpus = pytest.mark.skipif(
    not CORPUS.is_dir(), reason="no competition files beside the clone"
)


def xml_term(name, *args):
    return f"<funapp><name>{name}</name>{''.join(f'<arg>{a}</arg>' for a in args)}</funapp>"


def xml_rule(lhs, rhs, more=""):
    return f"<rule><lhs>{lhs}</lhs><rhs>{rhs}</rhs>{more}</rule>"


def xml_problem(rules, rest="", strategy="FULL"):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<problem type="termination">\n'
        f"<trs><rules>\n{rules}\n</rules>{rest}</trs>\n<strategy>{strategy}</strategy></problem>\n"
    )


_X, _Y = "<var>x</var>", "<var>y</var>"
SAMPLES = {
    "kites": "// Zähler\nadd(zero, Y) --> Y\n/* two */ add(süc(X), Y) -> süc(add(X, Y))\n"
    "#include lib/append.trs\n#instance add(zero, zero)\n",
    "wst": "(CONDITIONTYPE JOIN)\n(VAR x y)\n(RULES\n  +(0, y) -> y\n"
    "  +(süc(x), y) -> süc(+(x, y)) | x == x\n)\n(COMMENT Zähler (nested))\n",
    "ari": "; Zähler\n(format CTRS oriented)\n(fun + 2)\n(fun |0| 0)\n(fun süc 1)\n"
    "(rule (+ |0| y) y :cost 2)\n(rule (+ (süc x) y) (süc z) (= (+ x y) z))\n",
    "xtc": xml_problem(
        xml_rule(xml_term("+", xml_term("0"), _Y), _Y)
        + "\n"
        + xml_rule(xml_term("+", xml_term("süc", _X), _Y), xml_term("süc", xml_term("+", _X, _Y))),
        "<signature><funcsym><name>+</name><arity>2</arity></funcsym></signature>",
    ),
    "rec": "REC-SPEC Add # Zähler\nSORTS\n  Nat\nCONS\n  d0 : -> Nat\n  süc : Nat -> Nat\n"
    "OPNS\n  add : Nat Nat -> Nat\nVARS\n  M N' : Nat\nRULES\n  add(d0, M) -> M\n"
    "  add(süc(M); N') -> süc(add(M, N')) if M = M and-if M <> süc(M)\n"
    "EVAL\n  add(süc(d0), d0)\nEND-SPEC\n",
    "prolog": "% Zähler\n:- op(700, xfx, less).\nadd(zero, Y, Y).\n"
    "add(süc(X), Y, süc(Z)) :- add(X, Y, Z).\n/* two */ X less Y :- ( X < Y -> true ; fail ).\n"
    "names(['a\\n', \"b\", 0'c, -1.5e3|_]).\ngreeting --> [hello], names.\n",
    "curry": "-- Zähler\ndata Nat = Z | Süc Nat\n\ninfixl 6 +.\n(+.) :: Nat -> Nat -> Nat\n"
    'Z +. y = y\nSüc x +. y = Süc (x +. y)\n\n{- two -}\nsize n | n == Z = [c | c <- "ab"]\n'
    "       | otherwise = case n of\n    Süc m -> let k = m in twice (\\v -> v) (size k)\n"
    "  where twice f = f . f\n",
}
EXTENSIONS = {"kites": "trs", "wst": "trs", "xtc": "xml", "prolog": "pl"} | {
    format: format for format in ("ari", "rec", "curry")
}

ODD_NAMES = [
    *("f", "g", "a", "F", "X", "x", "x1", "0", "007", "-1", "+", "++", "plus", "plusplus", "-"),
    *("=", "==", "=:=", "&", "->", "-->", "->=", "|", "||", "a|b", "\\", ".", ":", ",", ";", "#"),
    *("(", "a)", "a b", "'", '"', "f'", "_", "__", "_1", "a_b", "a-b", "ä", "λ", "[]", "[|]", "//"),
    *("---", "***", "%", "if", "fun", "rule", "RULES", "eq", "op", "is", "length", "call", "dif"),
    *("true", "result", "dynamic", "end_of_file", ":-", "X:Term", "Term", "a\nb", "{}", "$VAR"),
]
odd_names = st.sampled_from(ODD_NAMES)


def terms_over(signature, leaves):
    constants = [App(name) for name, arity in signature if not arity]
    compound = [symbol for symbol in signature if symbol[1]]

    def extend(smaller):
        return st.one_of(
            [
                st.tuples(*[smaller] * arity).map(lambda a, n=name: App(n, a))
                for name, arity in compound
            ]
        )

    base = st.sampled_from([*constants, *leaves])
    return st.recursive(base, extend, max_leaves=5) if compound else base


@st.composite
def odd_systems(draw, kind=None):
    """Any rules at all, over names that are hard to write."""
    signature = draw(st.lists(st.tuples(odd_names, st.integers(0, 2)), min_size=2, max_size=6))
    terms = terms_over(
        signature, [Var(name) for name in draw(st.lists(odd_names, min_size=1, max_size=3))]
    )
    conditions = st.lists(
        st.builds(Condition, terms, terms, st.just(kind)), max_size=2 if kind else 0
    )
    return System(draw(st.lists(st.builds(Rule, terms, terms, conditions.map(tuple)), max_size=4)))


def random_program(random, names=None):
    """Total, terminating and orthogonal functions on trees, with some ground terms to reduce."""
    names = random.sample(names, 6) if names else ["leaf", "wrap", "pair", "f", "g", "h"]
    constructors = list(zip(names[:3], range(3), strict=True))
    usable, rules = list(constructors), []

    def term(leaves, depth):
        name, arity = random.choice(usable)
        if not depth or random.random() < 0.2:
            return random.choice([App(names[0]), *leaves])
        return App(name, tuple(term(leaves, depth - 1) for _ in range(arity)))

    for function in names[3:]:
        for name, arity in constructors:
            parts = [Var("X"), Var("Y")][:arity]
            lhs = App(function, (App(name, tuple(parts)), Var("Z")))
            calls = [App(function, (part, Var("Z"))) for part in parts[:1]]
            rules.append(Rule(lhs, term([*variables(lhs), *calls], 2)))
        usable.append((function, 2))
    return System(rules, [term([], 2) for _ in range(3)])


def shape(system):
    """Equal for two systems if they differ only by a one-to-one renaming."""
    packed = [Rule(App("the sides", rule.terms), App("no side")) for rule in system.rules]
    kinds = [[c.kind for c in rule.conditions] for rule in system.rules]
    return standard_form(System(packed)).rules, kinds


def shown(system):
    return [system.notation.show_rule(rule) for rule in system.rules]


def error_of(text, format="kites", **options):
    with pytest.raises(NrwError) as raised:
        parse(text, format, **options)
    return raised.value
