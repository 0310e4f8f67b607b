// A tree that can grow, fold, pan and zoom. A node is {parent, label, edge, state}, parents first.

import { el, fill, svg } from "./dom.js";
import { boxFor, drawEdge, drawNode, stack } from "./tree-boxes.js";
import { layOut } from "./tree-layout.js";
import { viewport } from "./viewport.js";

const FIRST_SHOWN = 120;
const CHILDREN_SHOWN = 24;
const PIXELS_FOR_A_CHARACTER = 28;

let treesMade = 0;

export function treeView(name, onChoose = () => {}) {
  const prefix = `tree-${treesMade += 1}`;
  const group = svg("g");
  const canvas = svg("svg", { role: "tree", tabindex: 0, "aria-label": name }, group);
  const view = viewport(canvas, group);
  let nodes = [];
  let boxes = new Map();
  let selected = null;

  /**
   * Breadth first until enough are shown. A node that the user opened gets an allowance of its
   * own, and the path to the selected node is always there.
   */
  function visibleBoxes(path) {
    const room = (canvas.getBoundingClientRect().width || 900) / PIXELS_FOR_A_CHARACTER;
    const list = [{ ...boxFor(nodes[0], 0, Infinity), allowance: { left: FIRST_SHOWN } }];
    for (const box of list) {
      const { node } = box;
      const allowance = node.opened ? { left: FIRST_SHOWN / 2 } : box.allowance;
      const count = node.folded || allowance.left <= 0 ? 0 : CHILDREN_SHOWN * (node.opened || 1);
      const children = node.children.filter((child, i) => i < count || path.has(child));
      allowance.left -= children.length;
      box.children = children.map((child) => ({ ...boxFor(child, box.depth + 1, room), allowance }));
      box.hidden = node.size - 1 - children.reduce((sum, child) => sum + child.size, 0);
      list.push(...box.children);
    }
    return list;
  }

  function draw() {
    if (!nodes.length) return void fill(group);
    for (const node of nodes) node.size = 1;
    for (const node of nodes.toReversed()) if (node.above) node.above.size += node.size;
    const path = new Set();
    for (let node = selected; node; node = node.above) path.add(node);
    const list = visibleBoxes(path);
    layOut(list);
    boxes = new Map(list.map((box) => [box.node, box]));
    const bottom = stack(list);
    fill(group, list.map((box) => box.children.map((child) => drawEdge(box, child, path.has(child.node)))),
      list.map((box) => drawNode(box, `${prefix}-${box.node.index}`, box.node === selected)));
    view.setBounds({
      left: Math.min(...list.map((box) => box.x - box.width / 2)),
      right: Math.max(...list.map((box) => box.x + box.width / 2)),
      bottom,
    });
  }

  function select(node) {
    selected = node;
    draw();
    if (!node) return canvas.removeAttribute("aria-activedescendant");
    canvas.setAttribute("aria-activedescendant", `${prefix}-${node.index}`);
    const { x, y, top, inner, height } = boxes.get(node);
    view.bringIntoView(x - inner / 2, top, x + inner / 2, y + height + 10);
  }

  function toggle(node) {
    node.folded = !boxes.get(node).hidden && node.children.length > 0;
    node.opened = node.folded ? 0 : (node.opened ?? 0) + 1;
    select(node);
  }

  function choose(node) {
    select(node);
    onChoose(node.index);
  }

  function neighbour(step) {
    const level = [...boxes.values()].filter((box) => box.depth === boxes.get(selected).depth);
    return level[level.indexOf(boxes.get(selected)) + step]?.node;
  }

  // The press, not the click: a growing tree replaces its elements between press and release.
  canvas.addEventListener("pointerdown", (event) => {
    const node = nodes[event.target.closest(".node")?.dataset.index];
    if (!node || event.button) return;
    if (event.target.closest(".handle")) toggle(node);
    else choose(node);
    canvas.focus({ preventScroll: true });
    event.preventDefault();
  });
  canvas.addEventListener("keydown", (event) => {
    if (!nodes.length || event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (arrow && event.shiftKey) view.pan(60 * arrow[0], 60 * arrow[1]);
    else if (arrow && !selected) select(nodes[0]);
    else if (arrow) select((arrow[0] ? neighbour(-arrow[0]) : arrow[1] > 0 ? selected.above : selected.children[0]) ?? selected);
    else if (event.key === "Enter") choose(selected ?? nodes[0]);
    else if (event.key === " ") toggle(selected ?? nodes[0]);
    else if (event.key === "+" || event.key === "=") view.zoom(1.25);
    else if (event.key === "-") view.zoom(0.8);
    else if (event.key === "0") view.fitAll();
    else return;
    event.preventDefault();
  });

  const tool = (label, text, onclick) => el("button", { title: label, "aria-label": label, tabindex: -1, onclick }, text);
  const tools = el("div", { class: "tools" }, tool("Zoom out", "−", () => view.zoom(0.8)),
    tool("Zoom in", "+", () => view.zoom(1.25)), tool("Fit the whole tree", "Fit", view.fitAll));

  return {
    element: el("div", { class: "tree" }, canvas, tools),
    clear() {
      nodes = [];
      view.reset();
      select(null);
    },
    /** Append nodes, and change the state of earlier ones. */
    update(added, states = {}) {
      for (const data of added) {
        const node = { ...data, index: nodes.length, above: nodes[data.parent], children: [] };
        node.above?.children.push(node);
        nodes.push(node);
      }
      const changes = Object.entries(states);
      for (const [index, state] of changes) nodes[index].state = state;
      if (added.length || changes.length) draw();
    },
    selectNewest: () => select(nodes.at(-1) ?? null),
    select: (index) => select(nodes[index] ?? null),
  };
}
