from collections import deque
from collections.abc import Iterator
from itertools import count

from nrw.plugin import Node

TURN = 1000


def fair(root: Node) -> Iterator[Node]:
    """Wide and deep in turns: reaches every answer, small ones first, and deep ones soon.

    A wide turn moves the shallowest branches, so none waits for ever. A deep turn backtracks,
    so an answer behind many choices does not wait for the whole tree above it.
    """
    queue: deque[Node] = deque([root])
    stack: deque[Node] = deque()
    for move in count():
        if not queue and not stack:
            return
        deep = move // TURN % 2
        if deep:
            node = (stack or queue).pop()
        elif stack and (not queue or stack[0].depth < queue[0].depth):
            node = stack.popleft()
        else:
            node = queue.popleft()
        yield node
        children = node.expand(len(queue) + len(stack))
        if deep:
            stack.extend(reversed(children))
        else:
            queue.extend(children)
