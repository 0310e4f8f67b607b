"""Solve equations with unknowns by narrowing."""
