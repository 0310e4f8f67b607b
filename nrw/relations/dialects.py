"""The dialect of goals which belong to no program."""

from __future__ import annotations

from nrw.rules.dialect import Dialect

PRIVATE = "\ud801"
"""Starts a name that is in no program, since a lone surrogate is in no decoded text."""

PYTHON = Dialect(PRIVATE + "cons", PRIVATE + "[]", PRIVATE + "True", PRIVATE + "False")
"""Loses nothing. A tuple is a list with another end, because kanren's `cons` unifies with both."""
EMPTY_TUPLE = PRIVATE + "()"
