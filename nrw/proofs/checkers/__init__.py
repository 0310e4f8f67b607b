"""What a `yes` rests on. Each checker follows a definition, and imports nothing from a prover.

A proof is plain data that says what was found, and not how. A checker takes no steps from its
budget, and keeps to its time and memory.
"""
