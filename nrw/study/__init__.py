"""Studies of completeness: the oracle, comparisons, batches and the search for counterexamples."""
