"""A reader and a printer for each language."""

from nrw.syntax.loading import FORMATS, load, parse

__all__ = ["FORMATS", "load", "parse"]
