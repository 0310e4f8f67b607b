import pytest

from support.curry import answers
from support.prolog import both_engines

PROGRAM = "data Colour = Red | Green | Blue\ndata Nat = Z | S Nat"


@both_engines
@pytest.mark.parametrize(
    ("test", "count"),
    [
        ("x /= True && x /= False", 0),
        ("x /= Red && x /= Green && x /= Blue", 0),
        ("x /= Red && x /= Green", 1),
        ("x /= Nothing && x /= Just True && x /= Just False", 0),
        ("x /= True && y /= True && x /= y", 0),
        ("x /= Red && y /= Red && x /= y", 1),
        ("x /= Z && x /= S y && y /= S x", 1),
        ("x /= 0 && x /= 1", 1),
    ],
)
def test_disequalities_must_leave_a_value(test, count, engine):
    assert len(answers(PROGRAM, f"solve ({test}) where x, y free", engine=engine)) == count


@both_engines
def test_so_must_those_that_the_answer_does_not_show(engine):
    assert answers("", "solve (let z free in z /= True && z /= False)", engine=engine) == []
