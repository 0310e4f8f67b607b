from collections.abc import Iterator

from nrw.plugin import Node, stand_in


@stand_in("dfs")
def dfs(root: Node) -> Iterator[Node]:
    """Depth-first, Prolog's order. An endless branch hides all that lies to its right."""
    stack = [root]
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(node.expand(len(stack))))
