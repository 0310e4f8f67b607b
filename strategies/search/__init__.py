"""Searches: which branch moves next."""
