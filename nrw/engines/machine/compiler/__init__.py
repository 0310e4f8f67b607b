"""From rules and clauses to bytecode. Each symbol is compiled when it is first called."""
