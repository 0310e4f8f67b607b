"""Termination: proved by an order or by dependency pairs, and refuted by a loop."""

from nrw.rules.termination.prover import terminates

__all__ = ["terminates"]
