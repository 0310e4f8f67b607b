"""Termination: proved by an order or by dependency pairs, and refuted by a loop."""

from nrw.proofs.termination.prover import terminates

__all__ = ["terminates"]
