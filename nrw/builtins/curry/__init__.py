"""What Curry leaves to Python."""

from nrw.builtins.curry.completeness import commitment, may_enclose_unknowns

__all__ = ["commitment", "may_enclose_unknowns"]
