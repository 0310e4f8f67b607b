import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nrw.errors import NrwError
from nrw.languages.loading import FORMATS, parse
from nrw.languages.source import decode
from nrw.terms import size
from support.formats import SAMPLES, xml_problem, xml_rule, xml_term
from support.tally import at_least, tally

PIECES = [*(bytes([byte]) for byte in b"()[]{}<>|\\\"'`#%;:,.=-_&/*0Xa \n\t\0\xff"), "→²".encode()]


def damaged(data, random):
    for _ in range(random.randint(1, 3)):
        start = random.randrange(len(data) + 1)
        end = start + random.choice([0, 1, 1, 3, 10, len(data)])
        moved = data[random.randrange(len(data) + 1) :][: random.randint(1, 12)]
        data = data[:start] + random.choice([b"", moved, random.choice(PIECES)]) + data[end:]
    return data


@pytest.mark.parametrize("format", FORMATS)
@at_least(refused=100, read=1)
@settings(max_examples=settings().max_examples // 4)
@given(random=st.randoms(use_true_random=True))
def test_a_damaged_file_gives_a_system_or_a_located_error(format, random):
    for _ in range(15):
        data = damaged(SAMPLES[format].encode(), random)
        try:
            system = parse(decode(data, "damaged"), format)
        except NrwError as error:
            assert error.place and error.place.line >= 1, data
            assert not error.place.excerpt or error.place.column <= len(error.place.excerpt) + 1
            tally(refused=True)
        else:
            assert all(map(system.notation.show_rule, system.rules)), data
            tally(read=True)


DEPTH = 10_000
DEEP = "s(" * DEPTH + "z" + ")" * DEPTH
DEEP_XML = "<funapp><name>s</name><arg>" * DEPTH + xml_term("z") + "</arg></funapp>" * DEPTH
NESTED = {
    "kites": f"a --> {DEEP}",
    "wst": f"(RULES a -> {DEEP})",
    "ari": f"(format TRS)(fun a 0)(fun s 1)(fun z 0)(rule a {'(s ' * DEPTH}z{')' * DEPTH})",
    "xtc": xml_problem(xml_rule(xml_term("a"), DEEP_XML)),
    "rec": f"REC-SPEC A CONS z : -> N s : N -> N OPNS a : -> N RULES a -> {DEEP} END-SPEC",
    "prolog": f"a :- {DEEP}.",
    "curry": f"data N = Z | S N\na = {DEEP.upper()}",
}


@pytest.mark.parametrize("format", FORMATS)
def test_no_reader_recurses_on_depth(format):
    assert size(parse(NESTED[format], format).rules[0].rhs) == DEPTH + 1
