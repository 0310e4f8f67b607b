"""Runs: a request, the engine that takes it, its answers and its verdict."""
