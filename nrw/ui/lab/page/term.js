// A term as text with marked stretches: redexes, contracted parts and folds. Marks nest.

import { el } from "./dom.js";

/**
 * `view` is {text, marks}; each mark has `start` and `end` in code points and a `kind`.
 * `actionFor(mark)` gives the function to call with the mark's element, or nothing if it is inert.
 */
export function termView(view, actionFor = () => null) {
  const characters = [...view.text];
  const root = el("span", { class: "term" });
  const open = [{ element: root, end: characters.length }];
  const actions = new Map();
  let done = 0;

  function writeUpTo(offset) {
    for (;;) {
      const { element, end } = open.at(-1);
      const upTo = Math.min(end, offset);
      // A chance to break after each bracket keeps lines full in a term without spaces.
      for (const piece of characters.slice(done, upTo).join("").split(/(?<=[()])(?=[^,])/)) {
        element.append(piece);
        if (/[()]$/.test(piece)) element.append(el("wbr"));
      }
      done = upTo;
      if (end > offset || open.length === 1) return;
      open.pop();
    }
  }

  for (const mark of view.marks.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    writeUpTo(mark.start);
    const action = actionFor(mark);
    const element = el("span", {
      class: mark.kind,
      title: mark.title,
      role: action && "button",
      tabindex: action && (actions.size ? -1 : 0),
    });
    if (action) actions.set(element, action);
    open.at(-1).element.append(element);
    open.push({ element, end: mark.end });
  }
  writeUpTo(characters.length);

  root.addEventListener("click", (event) => {
    const element = event.target.closest("[role=button]");
    actions.get(element)?.(element);
  });
  root.addEventListener("keydown", (event) => {
    const elements = [...actions.keys()];
    const at = elements.indexOf(event.target);
    const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (to !== undefined) elements.at(to % elements.length).focus();
    else if (event.key === "Enter" || event.key === " ") actions.get(event.target)(event.target);
    else return;
    event.preventDefault();
  });
  return root;
}
