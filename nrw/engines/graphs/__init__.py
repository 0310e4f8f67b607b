"""Needed and weakly needed narrowing on graphs, with Curry's primitives. `goal` is the way in."""
