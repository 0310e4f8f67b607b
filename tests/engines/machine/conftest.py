import pytest

from nrw.engines import machine


@pytest.fixture(autouse=True)
def _needs_the_machine():
    if reason := machine.why_unavailable():
        pytest.skip(reason)
