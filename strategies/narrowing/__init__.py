"""Narrowing strategies: which steps exist."""
