// The dialog that picks a file to open.

import { $, el, fill } from "./dom.js";

const MAX_SHOWN = 200;

/** Each group has a title and files, each with a path, a label and perhaps a hint. */
export function chooseFile(groups) {
  const dialog = $("chooser");
  const filter = $("chooser-filter");
  let options = [];
  let at = 0;

  function select(index) {
    at = (index + options.length) % options.length;
    options.forEach((option, i) => option.setAttribute("aria-selected", i === at));
    filter.setAttribute("aria-activedescendant", options[at]?.id ?? "");
    options[at]?.scrollIntoView({ block: "nearest" });
  }

  function option({ path, label, hint }) {
    const attributes = { role: "option", id: `file-${options.length}`, onclick: () => dialog.close(path) };
    options.push(el("div", attributes, el("span", {}, label), hint && el("span", { class: "muted" }, hint)));
    return options.at(-1);
  }

  function list() {
    const typed = filter.value.trim();
    options = [];
    const sections = groups.map(({ title, files }) => {
      const matching = files.filter(({ label }) => label.toLowerCase().includes(typed.toLowerCase()));
      if (!matching.length) return [];
      const more = matching.length > MAX_SHOWN && el("p", { class: "muted" }, "Type to find the others.");
      return [el("h3", {}, title), ...matching.slice(0, MAX_SHOWN).map(option), more];
    });
    const unlisted = typed && !options.length && option({ path: typed, label: typed, hint: "open this path" });
    fill($("chooser-list"), sections, unlisted);
    select(0);
  }

  filter.value = "";
  filter.oninput = list;
  filter.onkeydown = (event) => {
    if (event.key === "Enter") options[at]?.click();
    else if (event.key === "ArrowDown") select(at + 1);
    else if (event.key === "ArrowUp") select(at - 1);
    else return;
    event.preventDefault();
  };
  dialog.onclick = (event) => event.target === dialog && dialog.close("");
  dialog.returnValue = "";
  dialog.showModal();
  list();
  return new Promise((resolve) => { dialog.onclose = () => resolve(dialog.returnValue); });
}
