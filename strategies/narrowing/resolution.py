from collections.abc import Sequence

from nrw import System
from nrw.plugin import Resolution, stand_in
from nrw.terms import Term


@Resolution
@stand_in("leftmost literal")
def resolution(system: System, literals: Sequence[Term]) -> int:
    """The leftmost literal against each clause in source order, for Prolog."""
    return 0
