"""Rules, systems, queries, definitional trees, and the properties that are read off rules."""
