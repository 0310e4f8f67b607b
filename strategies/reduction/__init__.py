"""Reduction strategies: which redexes are contracted."""
