// Building elements. Strings only ever become text nodes, so a name in a rule is never markup.

export const $ = (id) => document.getElementById(id);

const isShown = (child) => child !== null && child !== undefined && child !== false && child !== "";

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(2).filter(isShown));
  return node;
}

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value !== null && value !== undefined) {
      node.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(node, ...children);
}

export const el = (tag, attributes = {}, ...children) =>
  build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const badge = (kind, text) => el("span", { class: `badge ${kind}` }, text);

export const note = (kind, ...children) =>
  el("div", { class: `note ${kind}`, role: kind === "bad" && "alert" }, ...children);

export function errorNote(error) {
  const caret = error.excerpt && `${error.excerpt}\n${" ".repeat(error.caret)}^`;
  return note("bad", error.where && `${error.where}: `, error.message, caret && el("pre", {}, caret));
}

export const counted = (n, noun, plural = `${noun}s`) =>
  `${n.toLocaleString("en")} ${n === 1 ? noun : plural}`;

/** Replace a list's options, and keep its choice where that is still possible. */
export function offer(select, options, wanted = select.value) {
  fill(select, options.map(({ label, ...rest }) => el("option", rest, label ?? rest.value)));
  const usable = options.filter((option) => !option.disabled).map((option) => String(option.value));
  select.value = usable.includes(wanted) ? wanted : usable[0] ?? "";
}
