"""How a random test asserts that enough of its cases were worth running.

@at_least(answered=30)
@given(systems(), goals())
def test_answers_are_sound(system, goal):
    answers = ...
    tally(answered=answers)
"""

from collections import Counter
from functools import wraps

_counts = Counter()


def tally(**kinds):
    """Count the present case under each kind whose value is true."""
    _counts.update(kind for kind, value in kinds.items() if value)


def at_least(**fewest):
    """Fail a test that tallied fewer cases of a kind. Put it above `given`."""

    def decorate(test):
        @wraps(test)
        def counted(*args, **kwargs):
            _counts.clear()
            test(*args, **kwargs)
            is_enough = all(_counts[kind] >= number for kind, number in fewest.items())
            assert is_enough, f"too many trivial cases: wanted {fewest}, counted {dict(_counts)}"

        return counted

    return decorate
