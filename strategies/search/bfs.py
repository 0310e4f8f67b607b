from collections import deque
from collections.abc import Iterator

from nrw.plugin import Node, stand_in


@stand_in("bfs")
def bfs(root: Node) -> Iterator[Node]:
    """Breadth-first: answers come in the order of their number of steps."""
    queue = deque([root])
    while queue:
        node = queue.popleft()
        yield node
        children = node.expand(len(queue))
        if children and children[0].depth == node.depth:  # A choice alone is not a step.
            queue.extendleft(reversed(children))
        else:
            queue.extend(children)
