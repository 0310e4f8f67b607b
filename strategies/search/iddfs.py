from collections.abc import Iterator

from nrw.plugin import Node, stand_in


@stand_in("iddfs")
def iddfs(root: Node) -> Iterator[Node]:
    """Iterative deepening: depth-first again and again, each time allowing more steps.

    The stride adapts so that the work about doubles in each round. A round that overshoots into
    a much wider part of the tree is given up, and tried again with a shorter stride. So a
    round keeps its leaves until it ends. If memory is too short for that, it is run twice.
    """
    searched, stride, work_before, must_repeat = -1, 1, 1, False
    while True:
        stack, leaves, work, cut_off = [root], [], 0, False
        is_safe, must_repeat = stride == 1 or must_repeat, False
        while stack and (is_safe or work < 8 * work_before):
            node = stack.pop()
            work += 1
            if node.depth > searched + stride:
                cut_off = True
            elif not node.is_leaf:
                yield node
                stack.extend(reversed(node.expand(len(stack))))
            elif node.depth > searched:
                if is_safe:
                    yield node
                elif root.budget.is_memory_short:
                    must_repeat = True
                else:
                    leaves.append(node)
        if stack:
            stride, must_repeat = max(1, stride // 4), False
        if stack or must_repeat:
            continue
        yield from sorted(leaves, key=lambda leaf: leaf.depth)
        if not cut_off:
            return
        searched += stride
        stride *= 2 if work < 2 * work_before else 1
        work_before = work
