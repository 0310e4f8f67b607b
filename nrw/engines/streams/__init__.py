"""States, the streams that goals give, and the tree of nodes that a search walks."""
