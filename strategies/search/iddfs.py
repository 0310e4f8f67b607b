from collections.abc import Iterator

from nrw.plugin import Node


def iddfs(root: Node) -> Iterator[Node]:
    """Iterative deepening: depth-first again and again, each time allowing more steps.

    The stride adapts so that the work about doubles in each round. A round that overshoots into
    a much wider part of the tree is given up, and tried again with a shorter stride.
    """
    searched, stride, work_before = -1, 1, 1
    while True:
        stack, leaves, work, cut_off = [root], [], 0, False
        while stack and (stride == 1 or work < 8 * work_before):
            node = stack.pop()
            work += 1
            if node.depth > searched + stride:
                cut_off = True
            elif not node.is_leaf:
                yield node
                stack.extend(reversed(node.expand(len(stack))))
            elif node.depth > searched:
                if stride == 1:
                    yield node
                else:
                    leaves.append(node)
        if stack:
            stride = max(1, stride // 4)
            continue
        yield from sorted(leaves, key=lambda leaf: leaf.depth)
        if not cut_off:
            return
        searched += stride
        stride *= 2 if work < 2 * work_before else 1
        work_before = work
