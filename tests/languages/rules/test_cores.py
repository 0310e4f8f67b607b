import pytest

from nrw.errors import NrwError
from nrw.languages.precedence import NEGATION, Expression, fixity, operator
from nrw.languages.source import from_text
from nrw.languages.tokens import END, Cursor, Lexicon

LEXICON = Lexicon(
    {"word": r"(\w)+", "sign": r"[-+^=~!:]"},
    faults={'"': "no strings"},
    nested_comment=("{-", "-}"),
)
OPERATORS = {
    "+": fixity("+", "infixl", 6),
    ":": fixity(":", "infixr", 6),
    "^": fixity("^", "infixr", 8),
    "=": fixity("=", "infix", 4),
    "-": NEGATION,
    "~": operator("~", 9, "fy"),
    "!": operator("!", 1, "yf"),
}


def grouped(text, strict=True, build=lambda op, _, args: f"{op.name}({' '.join(args)})"):
    source = from_text(text)
    expression = Expression(source, build, strict)
    for token in LEXICON.scan(source):
        if token.kind == "word":
            expression.operand(token.text)
        elif token.kind == "sign":
            expression.operator(OPERATORS[token.text], token.start)
    return expression.finish()


def test_a_cursor_looks_ahead_and_stays_at_the_end():
    source = from_text("ab {- {- -} -} +\n")
    cursor = Cursor(source, LEXICON.scan(source))
    assert cursor.peek().start == cursor.peek().start == 15
    assert [cursor.advance().text for _ in range(4)] == ["ab", "+", "", ""]
    assert cursor.peek().kind == END


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a + b + c", "+(+(a b) c)"),
        ("a ^ b ^ c + d", "+(^(a ^(b c)) d)"),
        ("- a ^ b + c", "+(-(^(a b)) c)"),
        ("~ ~ a = - b ! !", "~(~(=(a -(!(!(b))))))"),
    ],
)
def test_grouping(text, expected):
    assert grouped(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *[(t, "clash") for t in ("a = b = c", "a + b : c", "a : b + c", "a + - b", "- - a")],
        ("a +", "expected an operand"),
        ("a {- {- -}", "never closed"),
        ('a "', "no strings"),
        ("a \x07", "U.0007"),
    ],
)
def test_errors(text, message):
    with pytest.raises(NrwError, match=message):
        grouped(text)


def test_prolog_is_lenient():
    assert grouped("a = ~ b", strict=False) == "=(a ~(b))"
    assert grouped("a : b + c", strict=False) == "+(:(a b) c)"


def test_a_long_chain_needs_no_recursion():
    assert grouped("a ^ " * 5000 + "a", build=lambda op, _, args: args[1]) == "a"
