"""The rewrite relation, derivations, and their replay."""
