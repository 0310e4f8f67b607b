"""Rules, systems, definitional trees, and the properties that are read off the rules."""
