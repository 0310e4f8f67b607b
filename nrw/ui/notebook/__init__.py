"""How objects show themselves in a notebook, and the point at which others can add to it."""

from nrw.ui.notebook import html  # noqa: F401  (Importing it registers the renderers.)
from nrw.ui.notebook.dispatch import render, renderer

__all__ = ["render", "renderer"]
