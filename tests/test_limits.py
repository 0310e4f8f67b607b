import gc

import pytest

import nrw
from nrw.limits import fewer_collections

SYSTEM = nrw.parse("loop --> loop")
CALLS = [
    lambda **limit: nrw.solve(SYSTEM, "loop =:= X", **limit),
    lambda **limit: nrw.reduce(SYSTEM, "loop", **limit),
    lambda **limit: nrw.narrowing_tree(SYSTEM, "loop =:= X", **limit),
    lambda **limit: nrw.check(SYSTEM, **limit),
    lambda **limit: nrw.compare(SYSTEM, "loop =:= X", **limit),
]


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("max_steps", -1),
        ("max_steps", 2.5),
        ("timeout", "1"),
        ("timeout", float("nan")),
        ("max_memory", "1G"),
    ],
)
def test_a_limit_that_could_never_be_reached_is_refused(call, name, value):
    with pytest.raises(nrw.NrwError, match=name):
        call(**{name: value})


def test_the_collector_is_restored_whichever_run_ends_first():
    usual, one, other = gc.get_threshold(), fewer_collections(), fewer_collections()
    one.__enter__()
    other.__enter__()
    one.__exit__(None, None, None)
    assert gc.get_threshold() != usual
    other.__exit__(None, None, None)
    assert gc.get_threshold() == usual
