// Places a tree: each subtree is pushed as far left as the outline of its elder siblings allows.

const GAP = 14;

/**
 * Boxes come parents first, each with `width` and `children`. Sets the centre `x` of each, the
 * root's at 0. An outline lists the left and right edge of each level, the deepest first, so that
 * a parent extends that of its children instead of copying it.
 */
export function layOut(boxes) {
  const outlines = new Map();
  for (const box of boxes.toReversed()) {
    let outline = null;
    for (const child of box.children) {
      const next = outlines.get(child);
      child.x = outline ? clearance(outline, next) : 0;
      next.shift += child.x;
      outline = outline ? merged(outline, next) : next;
    }
    outline ??= { levels: [], shift: 0 };
    const middle = (box.children.at(-1)?.x ?? 0) / 2;
    for (const child of box.children) child.x -= middle;
    outline.shift -= middle;
    outline.levels.push([-box.width / 2 - outline.shift, box.width / 2 - outline.shift]);
    outlines.set(box, outline);
  }
  boxes[0].x = 0;
  for (const box of boxes) {
    for (const child of box.children) child.x += box.x;
  }
}

const edge = (outline, depth, side) => outline.levels.at(-1 - depth)[side] + outline.shift;
const sharedDepth = (left, right) => Math.min(left.levels.length, right.levels.length);

function clearance(left, right) {
  let needed = -Infinity;
  for (let depth = 0; depth < sharedDepth(left, right); depth += 1) {
    needed = Math.max(needed, edge(left, depth, 1) - edge(right, depth, 0) + GAP);
  }
  return needed;
}

function merged(left, right) {
  const deeper = left.levels.length >= right.levels.length ? left : right;
  for (let depth = 0; depth < sharedDepth(left, right); depth += 1) {
    const level = [edge(left, depth, 0) - deeper.shift, edge(right, depth, 1) - deeper.shift];
    deeper.levels[deeper.levels.length - 1 - depth] = level;
  }
  return deeper;
}
