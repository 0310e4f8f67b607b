"""Prolog programs and goals."""

from nrw.syntax.prolog.program import read

__all__ = ["read"]
