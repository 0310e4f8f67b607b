"""The checked build catches a bad word. It aborts, so each case has a process of its own."""

import subprocess
import sys

import pytest

from nrw.engines.machine.amalgamate import module_name

pytestmark = pytest.mark.skipif(module_name() != "_checked", reason="needs NRW_CHECKED=1")

START = """
from nrw.engines.machine import layout, opcodes
from nrw.engines.machine.driver import Runtime

runtime = Runtime({})
runtime.open(1 << 24, lambda: None)
runtime.add_code(list(opcodes.PROLOGUE), 0, 0)
word = runtime.pack([layout.small(7)])
assert runtime.unpack(word) == [layout.small(7)]
print("a good word passes", flush=True)
"""
COLLECT = """
runtime.pack([layout.NIL_WORD] * (layout.SMALLEST_HEAP + 1))
runtime.give(word)
runtime.run(1)
assert runtime.collections() == 1
assert runtime.unpack(runtime.register(0)) == [layout.small(7)]
"""
BACK_TO_EMPTY = "runtime.reset(layout.DEPTH_FIRST, layout.FOREVER)"


@pytest.mark.parametrize(
    ("spoil", "where"),
    [
        (COLLECT, "in the old half of the heap"),
        (BACK_TO_EMPTY, "past the top of the heap"),
        ("word += layout.REF", "through a word that still has its tag"),
        ("word = id(runtime)", "outside the machine's memory"),
    ],
    ids=["collected", "freed", "tagged", "foreign"],
)
def test_a_bad_word_is_caught(spoil, where):
    script = f"{START}\n{spoil}\nruntime.unpack(word)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "a good word passes\n"
    assert done.returncode != 0
    assert done.stderr.startswith("nrw: bad read at interface.py:")
    assert where in done.stderr
