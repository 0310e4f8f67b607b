from collections import deque
from collections.abc import Iterator

from nrw.plugin import Node, stand_in
from nrw_strategies.search.iddfs import iddfs

TURN = 1000


@stand_in("fair")
def fair(root: Node) -> Iterator[Node]:
    """Wide and deep in turns: reaches every answer, small ones first, and deep ones soon.

    When memory gets short it drops the open branches, and deepens iteratively for the other leaves.
    """
    budget, given = root.budget, set()
    for node in _wide_and_deep(root):
        if budget.is_memory_short and budget.peak_frontier > 1:
            break
        if node.is_leaf:
            given.add(node.path)
        yield node
    else:
        return
    yield from (node for node in iddfs(root) if not (node.is_leaf and node.path in given))


def _wide_and_deep(root: Node) -> Iterator[Node]:
    """A wide turn does what `bfs` would do next. A deep turn backtracks, for twice as long.

    The open nodes are kept from left to right in two rows, so that one endless branch cannot take
    all the deep turns. In each row the depth falls from left to right.
    """
    rows = left, right = deque([root]), deque[Node]()
    budget, allowed = root.budget, root.budget.steps + 900
    while left or right:
        moves, steps = 0, budget.steps
        while moves < TURN and (left or right):
            busy = rows if left and right else (left or right,)
            depth = min(busy[0][-1].depth, busy[-1][-1].depth)
            for row in busy:
                level = []
                while row and row[-1].depth == depth:
                    level.append(row.pop())
                while level:
                    yield (node := level.pop())
                    moves += 1
                    children = node.expand(len(left) + len(right) + len(level))
                    if children and children[0].depth == depth:  # A choice alone is not a step.
                        level.extend(reversed(children))
                    else:
                        row.extend(children)
        allowed += 18 * (budget.steps - steps)  # A move need not be a step, so count these too.
        for row in right, left:
            for _ in range(2 * moves):
                if left and not row:
                    right.append(left.pop())
                if not row or budget.steps >= allowed:
                    break
                yield (node := row.popleft())
                row.extendleft(reversed(node.expand(len(left) + len(right))))
