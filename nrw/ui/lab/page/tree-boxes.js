// The size and the drawing of one node of a tree, with the edge that leads to it.

import { svg } from "./dom.js";

const [LINE, EDGE_LINE, PADDING, BEND] = [16, 14, 10, 26];
const MAX_LINES = 3;
const MAX_CHARACTERS = 46;
// Before a relation or an arrow, and between bindings.
const BREAKS = / (?=(?:=:=|-->|->|&) )|(?<=,) (?=\S+ [=↦] )/;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `12px ${getComputedStyle(document.body).getPropertyValue("--mono")}`;

const widthOf = (lines) => Math.max(0, ...lines.map((line) => ruler.measureText(line).width));

function shortened(text) {
  const characters = [...text];
  return characters.length <= MAX_CHARACTERS ? text : `${characters.slice(0, MAX_CHARACTERS - 1).join("")}…`;
}

function wrapped(text, room) {
  const lines = [];
  for (const phrase of text ? text.split(BREAKS) : []) {
    const isJoined = lines.length === MAX_LINES || lines.at(-1)?.length + phrase.length < room;
    lines.push(isJoined ? `${lines.pop()} ${phrase}` : phrase);
  }
  return lines.map(shortened);
}

/** `room` is how many characters a line should have at most. */
export function boxFor(node, depth, room) {
  const lines = wrapped(node.label, Math.min(room, MAX_CHARACTERS));
  const edge = wrapped(node.edge, Math.min(room, MAX_CHARACTERS));
  const inner = widthOf(lines) + 2 * PADDING;
  const edgeWidth = (widthOf(edge) * 11) / 12;
  const height = lines.length * LINE + PADDING;
  return { node, depth, lines, edge, inner, edgeWidth, height, width: Math.max(inner, edgeWidth), children: [] };
}

/** Give each box its `y`, and the `top` at which its edge's label starts. Returns the whole height. */
export function stack(boxes) {
  const levels = [];
  for (const box of boxes) (levels[box.depth] ??= []).push(box);
  let top = -4;
  for (const level of levels) {
    const y = top + 4 + EDGE_LINE * Math.max(...level.map((box) => box.edge.length));
    for (const box of level) Object.assign(box, { top, y });
    top = y + Math.max(...level.map((box) => box.height)) + BEND;
  }
  return top;
}

export function drawEdge(parent, child, isOnPath) {
  const { x, y, top, edge, edgeWidth } = child;
  const from = parent.y + parent.height;
  const start = y - 4 - edge.length * EDGE_LINE;
  return svg("g", { class: isOnPath ? "edge on-path" : "edge" },
    svg("path", { d: `M${parent.x} ${from}V${top - BEND}C${parent.x} ${top - 4} ${x} ${top - BEND + 4} ${x} ${top}V${y}` }),
    edge.length > 0 && svg("rect", { x: x - edgeWidth / 2, y: start, width: edgeWidth, height: edge.length * EDGE_LINE }),
    edge.map((line, i) => svg("text", { x, y: start + i * EDGE_LINE + 11 }, line)), svg("title", {}, child.node.edge));
}

export function drawNode({ node, x, y, depth, inner, height, lines, hidden }, id, isSelected) {
  const sign = hidden ? `+${hidden.toLocaleString("en")}` : "−";
  const wide = hidden ? 10 + 6.5 * sign.length : 13;
  const handle = node.children.length > 0 && svg("g", { class: hidden ? "handle closed" : "handle" },
    svg("rect", { x: -wide / 2, y: height - 4, width: wide, height: 13, rx: 6.5 }),
    svg("text", { y: height + 6 }, sign));
  const attributes = {
    id,
    class: `node ${node.state}`,
    "data-index": node.index,
    transform: `translate(${x} ${y})`,
    role: "treeitem",
    "aria-level": depth + 1,
    "aria-selected": String(isSelected),
    "aria-expanded": node.children.length > 0 && String(!hidden),
    "aria-label": `${node.label} (${node.state})`,
  };
  return svg("g", attributes, svg("title", {}, `${node.label} (${node.state})`),
    svg("rect", { x: -inner / 2, width: inner, height, rx: 6 }),
    lines.map((line, i) => svg("text", { y: 17 + i * LINE }, line)), handle);
}
