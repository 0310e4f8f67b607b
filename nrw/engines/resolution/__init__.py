"""Resolution for clauses."""
