"""Syntax, messages and warnings."""

import pickle

import pytest

import nrw
from support.curry import answers, error, rules


@pytest.mark.parametrize(
    "program",
    [
        "module M (f, T(..), module M) where { data T = T; f = g where { g = 1 } }",
        "module M where\nf = 1",
        "  f = g\n  g = 1",
        "f = let a = 1\n\tb = a in b",
        "f = a\n where\n a = b\n   where b = 1",
        "f = case 0 of\n  0 -> a\n  where a = 1",
        "f = (case 0 of 0 -> 1)",
        "f = head [x | let x = 1, True]",
        "f = let {} in let in 1 where",
        "{-# LANGUAGE X #-}\n{- a {- nested -} comment -}\nf = 1 --> a comment",
        "f, g :: forall a. (Data a, Prelude.Eq a) => [(a, _)] → ()\nf = 1\ng = 2",
        "data T a = a `C` a | (:*) a a\n  deriving (Eq, Ord)\nf = (\\(x `C` _) -> x) (C 1 2)",
        "default (Int)\nexternal data E\ndata Void\ntype P a = (a, a)\nf = 1 :: Int",
        "größe' = 1\nf = größe'",
        "{-# LANGUAGE CPP #-}\n#ifdef X\nf = 2\n#elif defined(Y)\nf = 3\n#else\nf = 1\n#endif",
        "import Test.Prop\nimport System.IO\nf = 1\nmain = hFlush stdout >> print f\np = f -=- 1",
    ],
)
def test_forms_that_are_read(program):
    assert answers(program, "f") == ["1"]


def test_a_literate_program_keeps_its_places():
    text = "Prose = not code\n\n> f = 1\n\nMore.\n\n> g = h\n"
    with pytest.raises(nrw.NrwError, match=r"a\.lcurry:7:7: h is not defined"):
        nrw.parse(text, "curry", name="a.lcurry")


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("class C a where", "1:1: class declarations are not supported"),
        ("f = 1\ninstance Eq T where", "2:1: instance declarations are not supported"),
        ("data P = P { x :: Int }", "1:12: record syntax is not supported"),
        ("f p = p { x = 1 }", "1:9: record syntax is not supported"),
        ("f = lenght []", "1:5: lenght is not defined; did you mean length?"),
        ("f count = cont", "1:11: cont is not defined; did you mean count?"),
        ("f Nothng = 1", "1:3: Nothng is not defined; did you mean Nothing?"),
        ("f (Just x y) = 1", "1:4: Just takes 1 argument, but this pattern gives 2"),
        ("f = Just 1 2", "1:5: Just takes 1 argument, but is given 2"),
        ("f x = 1\nf = 2", "2:1: this rule of f has 0 arguments, but the one on line 1 has 1"),
        ("f = (1,\ng = 2", "1:8: expected an expression, found the end of the line"),
        ("f = (1\ng = 2", "1:5: this '(' is never closed"),
        ("f = 1\n  g = 2", "2:5: unexpected '='"),
        (" f = 1\ng = 2", "2:1: unexpected 'g'; is it, or the line before it, indented wrongly?"),
        ("f = 1 == 2 == 3", "need parentheses"),
        ('f = "a', "1:5: this string is not closed"),
        ("f = 'ab'", "1:5: expected one character"),
        ('f = "\\q"', "1:6: unknown escape sequence \\q"),
        ("f = 1e999", "1:5: this number is too large"),
        ("f = [A..B]", "a range needs a space"),
        ("(a, b) = (1, 2)", "1:1: a pattern can be bound only in let or where"),
        ("x free", "1:1: free variables can be declared only in let or where"),
        ("f = x where x = 1; x = 2", "1:20: the local variable x is declared twice"),
        ("data T = A | A", "1:14: the constructor A is declared twice"),
        ("f x | x, x = 1", "1:8: a guard is one Boolean expression"),
        ("f (\\x -> x) = 1", "1:4: this is not a pattern"),
        ("f = x@1", "1:5: @ and ~ can be used only in a pattern"),
        ("f x = case x of _ ++ [y] -> y", "1:19: ++ is a function, and case takes no functional"),
        ("f x = case x of { [] -> 1; 0 -> 2 }", "1:28: this pattern is not of the same type"),
        ("f'default = 1", "1:1: f has a default rule and no other"),
        ("import Missing", "1:8: module Missing not found"),
        ("{-# LANGUAGE CPP #-}\n#ifdef X\nf = 1", "2:1: this #if has no #endif"),
        ("f (g x) = x\ng x = h x\nh = f", "1:4: the program is not stratified"),
        ("f (g x) = x\ng x = h x\nh = f", "(f -> g -> h -> f)"),
    ],
)
def test_faults_in_a_program(program, message):
    assert message in error(program)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("main", "<text>:3:8: do notation (with putStrLn) is not supported"),
        ("map greet []", "<text>:2:11: print is not supported"),
        ("now", "<text>:5:7: getCPUTime is not defined; it may be from System.CPUTime"),
        ("outside", "<text>:6:1: outside is external"),
        ("getLine", "<goal>:1:1: getLine is not supported"),
        ("minBound", "<goal>:1:1: minBound is not supported"),
        ("1 = 1", "<goal>:1:3: a goal is an expression"),
    ],
)
def test_an_unsupported_feature_is_refused_when_a_goal_reaches_it(goal, message):
    program = """import System.CPUTime
greet x = print x
main = do
  putStrLn "hello"
now = getCPUTime
outside external
"""
    assert answers(program, "1") == ["1"]
    assert message in error(program, goal)


def test_an_undeclared_unknown_gets_advice():
    assert "declare it with 'where q free'" in error("", "q =:= 1")


@pytest.mark.parametrize(
    ("program", "warnings"),
    [
        ("fac 0 = 1\nfac n = n * fac (n - 1)", ["2:1: this rule of fac also applies"]),
        ("fac 0 = 1\nfac n | n > 0 = n\ncoin = 0\ncoin = 1", []),
        ("f [] = 1\ng = 2\nf [_] = 3", ["3:1: f also has rules from line 1"]),
        ("total :: Int\ntotl = 1", ["1:1: total has a signature but no rules; did you mean totl?"]),
        ("f x = case x of { y -> 1; 0 -> 2 }", ["1:27: this alternative is never taken"]),
    ],
)
def test_warnings(program, warnings):
    found = nrw.parse(program, "curry").warnings
    assert len(found) == len(warnings)
    assert all(wanted in str(notice) for wanted, notice in zip(warnings, found, strict=True))


def test_lifted_rules_are_readable():
    program = """
scale k xs = go xs
  where go ys = case ys of
          []     -> []
          y : _  -> let z = k * y in [z, z]
final xs | _ ++ [x] =:= xs = x where x free
"""
    assert rules(program) == [
        "scale k xs = scale.go k xs",
        "scale.go k ys = scale.go.case1 k ys",
        "scale.go.case1 k [] = []",
        "scale.go.case1 k (y : _) = scale.go.case1.let1 (k * y)",
        "scale.go.case1.let1 z = [z,z]",
        "final xs = cond (_ ++ [x] =:= xs) x where x free",
    ]


DEEP = 2000


@pytest.mark.parametrize(
    "expression",
    [
        "(" * DEEP + "1" + ")" * DEEP,
        "length " + "[" * DEEP + "]" * DEEP,
        "head [" + "1," * DEEP + "1]",
        "0 + " * DEEP + "1",
        "if False then 0 else " * DEEP + "1",
        "let x = (" * DEEP + "1" + ") in x" * DEEP,
        'case "" of { "' + "a" * DEEP + '" -> 0; _ -> 1 }',
        "1 :: " + "[" * DEEP + "Int" + "]" * DEEP,
    ],
    ids=range(8),
)
def test_nothing_recurses_on_the_text(expression):
    assert answers(f"f = {expression}", "f") == ["1"]


def test_a_goal_leaves_the_system_as_it_was():
    system = nrw.parse("f = 1", "curry")
    first, second = (system.notation.read_query("map (\\x -> x) []", system) for _ in range(2))
    assert first.expression == second.expression
    assert (len(system.rules), len(system.library)) == (1, 0)
    assert ("map", 2) in first.system.library


def test_a_system_can_be_pickled():
    system = pickle.loads(pickle.dumps(nrw.parse("data T = A | B\nf = show [A ..]", "curry")))
    assert answers(system, "(f, not True, sum [1, 2])") == ['("[A,B]",False,3)']
