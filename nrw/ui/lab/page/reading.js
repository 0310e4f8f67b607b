// Has the server read the program after each edit, and shows what is wrong with it.

import { pane } from "./api.js";
import { documents, libraryFiles, program } from "./documents.js";
import { $, counted, el, fill } from "./dom.js";
import { editor } from "./editor.js";
import { menu } from "./popups.js";

const PAUSE_IN_TYPING = 300;

export const reader = pane("read");

/** Sends "read" with {outline, isNewFile}. The outline is null while the text has an error. */
export const readings = new EventTarget();
export let outline = null;

let latest = 0;
let timer;
let isNewFile = true;

function showProblems(problems, summary) {
  editor.mark(problems.filter((problem) => problem.line));
  fill($("problems"), problems.map(({ kind, message, where, line, column }) => el(
    line ? "button" : "div",
    { class: `problem ${kind}`, onclick: () => line && editor.goTo(line, column) },
    el("b", {}, line ? `Line ${line}` : where ?? kind), " ", message,
  )), summary && el("div", { class: "problem fine" }, summary));
}

async function read() {
  const mine = latest += 1;
  await reader.stop(1000);
  if (mine !== latest) return;
  const reply = await reader.ask("read", { program: program() }).catch((error) => ({ problem: error }));
  if (mine !== latest) return;
  outline = reply.problem ? null : reply;
  if (reply.format) {
    editor.colourAs(reply.format);
    if (!$("format").value) $("format").options[0].textContent = `${$("format").querySelector(`[value=${reply.format}]`).text} (detected)`;
    $("include").disabled = reply.format !== "kites";
    $("include").title = reply.format === "kites" ? "" : "Only KiTES programs include library files";
  }
  if (reply.problem) showProblems([{ ...reply.problem, kind: "error" }]);
  else {
    const size = counted(reply.rules, reply.ruleWord);
    showProblems(reply.warnings.map((warning) => ({ ...warning, kind: "warning" })), `${size}, no errors`);
  }
  readings.dispatchEvent(new CustomEvent("read", { detail: { outline, isNewFile } }));
  if (outline) isNewFile = false;
}

function include(name) {
  const lines = editor.text.split("\n");
  const afterIncludes = lines.findLastIndex((line) => line.startsWith("#include")) + 1;
  editor.insertLine(afterIncludes + 1, `#include "${name}"`);
}

export function startReading() {
  documents.addEventListener("edit", () => {
    clearTimeout(timer);
    timer = setTimeout(read, PAUSE_IN_TYPING);
  });
  documents.addEventListener("open", () => {
    isNewFile = true;
    fill($("problems"), el("div", { class: "problem muted" }, "Reading…"));
    read();
  });
  $("include").onclick = () => menu($("include"), "Include from the library",
    libraryFiles("kites").map((name) => ({ label: name, action: () => include(name) })));
}
