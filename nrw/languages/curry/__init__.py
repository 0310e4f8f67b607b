"""Curry."""
