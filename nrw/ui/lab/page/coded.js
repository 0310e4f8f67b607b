// The Coded form tab: the rules and the term of the Reduce tab, as KiTES codes them.

import { program } from "./documents.js";
import { $, el, errorNote, fill, note } from "./dom.js";
import { currentTab, tabs } from "./frame.js";
import { copy } from "./popups.js";
import { outline, reader, readings } from "./reading.js";

const MAX_SHOWN = 20_000;

function card({ title, text }) {
  const button = el("button", { "aria-label": `Copy: ${title}`, onclick: () => copy(text) }, "Copy");
  const rest = text.length > MAX_SHOWN && el("span", { class: "muted" }, " … (Copy gives all of it)");
  return el("section", { class: "card" }, el("h2", {}, title, el("span", { class: "grow" }), button),
    el("pre", { tabindex: 0 }, text.slice(0, MAX_SHOWN), rest));
}

async function refresh() {
  if (currentTab() !== "coded") return;
  const remark = outline ? outline.remarks.noCoding : "The program has an error. Its coded form follows once it can be read.";
  if (remark) return void fill($("coded-forms"), note("info", remark));
  try {
    const { forms } = await reader.ask("encode", { program: program(), term: $("term").value });
    fill($("coded-forms"), forms.map(card));
  } catch (error) {
    fill($("coded-forms"), errorNote(error));
  }
}

export function startCoded() {
  tabs.addEventListener("coded", () => outline && refresh());
  readings.addEventListener("read", refresh);
}
