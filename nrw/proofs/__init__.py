"""What must be proved about a system: termination, confluence, totality and the like."""
