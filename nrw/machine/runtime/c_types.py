"""The C types as the type checker sees them. The build puts Cython's in their place."""

from __future__ import annotations

from typing import Any, TypeAlias

Word: TypeAlias = int
Real: TypeAlias = float
Flag: TypeAlias = bool
Words: TypeAlias = Any
"""A pointer to words."""
