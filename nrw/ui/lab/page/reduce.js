// The Reduce tab: a term reduced by hand, by single steps of a strategy, or to the end.

import { pane } from "./api.js";
import { documents, program } from "./documents.js";
import { $, badge, counted, el, errorNote, fill, note, offer } from "./dom.js";
import { focusTab } from "./frame.js";
import { complain, copy, menu } from "./popups.js";
import { outline, readings } from "./reading.js";
import { suggestInto } from "./suggestions.js";
import { termView } from "./term.js";

const ROWS_SHOWN = 60;

const worker = pane("reduce");
/** What the reduction on show was started from, and the server's last word on it. */
let started = null;
let state = null;
let rows = [];
let busy = false;
let running = false;
let era = 0;

const settings = () => ({ mode: $("mode").value, strategy: $("reduction-strategy").value });
const isStale = () => started !== null && JSON.stringify(started.program) !== JSON.stringify(program());

function actionFor(mark) {
  if (mark.kind.startsWith("fold")) return () => perform("unfold", { position: mark.position });
  if (!mark.rules) return null;
  return (element) => menu(element, `Rules that apply at ${mark.title}`, mark.rules.map(({ label, text }, choice) => ({
    hint: label,
    label: text,
    action: () => perform("apply", { position: mark.position, choice }),
  })));
}

function rowView(row, isLast) {
  return el("li", { class: isLast && "current" },
    el("span", { class: "count" }, row.steps.toLocaleString("en")),
    el("div", {}, termView(row.term, isLast ? actionFor : undefined), row.then && el("div", { class: "then" }, row.then)));
}

function showControls() {
  const usable = outline !== null && !outline.remarks.noReduction;
  const over = state?.normal && !isStale();
  $("program-controls").hidden = $("mode").value !== "program" && $("mode").value !== "strategy";
  $("reduce-start").disabled = !usable;
  for (const id of ["show-next", "reduce-step", "reduce-run"]) $(id).disabled = !usable || running || over;
  for (const id of ["copy-term", "copy-history"]) $(id).disabled = !state;
  $("undo").disabled = running || !(state?.count > 1);
  $("reduce-stop").disabled = !busy && !running;
  $("to-coded").hidden = !usable;
}

function show(reply) {
  const hadFocus = $("history").contains(document.activeElement);
  state = reply;
  rows.length = reply.count - reply.rows.length;
  rows.push(...reply.rows.map((row, i) => rowView(row, i === reply.rows.length - 1)));
  const earlier = rows.length > ROWS_SHOWN && el("li", { class: "muted" }, counted(rows.length - ROWS_SHOWN, "earlier term"));
  fill($("history"), earlier, rows.slice(-ROWS_SHOWN));
  $("history").scrollTop = $("history").scrollHeight;
  if (hadFocus) ($("history").querySelector(".current [role=button]") ?? $("history")).focus();
  showStatus();
}

function showStatus(stopped = false) {
  const kind = state.normal ? ["yes", "normal form"] : running ? ["busy", "running"] : stopped && ["unknown", "stopped"];
  fill($("reduce-status"), kind && badge(...kind), ` ${counted(state.steps, "step")}`,
    !running && state.remark && el("span", { class: "muted" }, ` · ${state.remark}`));
}

function showNote() {
  const again = el("button", { class: "link", onclick: begin }, "Start again");
  const remark = outline?.remarks.noReduction ?? outline?.remarks.reduction;
  fill($("reduce-note"), isStale() ? note("warn", "This reduction uses the rules as they were before your edit. ", again)
    : remark && note("info", remark));
}

/** Whether the request went through. While one is under way, further ones are dropped. */
async function perform(action, request = {}) {
  if (busy) return false;
  const mine = era;
  const asked = settings();
  busy = true;
  showControls();
  const reply = await worker.ask(`reduction/${action}`, { ...request, ...asked }).catch((error) => ({ error }));
  if (mine !== era) return false;
  busy = false;
  if (reply.error) fill($("reduce-note"), reply.error.stopped ? note("info", "Stopped.") : errorNote(reply.error));
  else {
    show(reply);
    showNote();
  }
  showControls();
  if (!reply.error && !running && asked.mode !== settings().mode) return perform("look");
  return !reply.error;
}

function clear() {
  era += 1;
  [started, state, rows, busy, running] = [null, null, [], false, false];
  fill($("history"), el("li", { class: "empty" }, "Give a term and press Start. Then click a highlighted redex to choose a rule."));
  fill($("reduce-status"));
  showControls();
  return worker.stop();
}

export async function begin() {
  await clear();
  const request = { program: program(), term: $("term").value };
  if (!(await perform("start", request))) return false;
  started = request;
  return true;
}

async function ready() {
  return (started?.term === $("term").value && !isStale()) || begin();
}

async function runToEnd() {
  if (!(await ready())) return;
  const mine = era;
  running = true;
  $("reduce-stop").disabled = false;
  $("reduce-stop").focus();
  let goesOn = await perform("run", { fresh: true });
  while (goesOn && running && !state.normal) goesOn = await perform("run");
  if (mine !== era) return;
  running = false;
  showStatus(true);
  showControls();
  if ([document.body, $("reduce-stop")].includes(document.activeElement)) $("history").focus();
}

export function stopReducing() {
  running = false;
  worker.stop(1000);
}

async function copyText(whole) {
  copy((await worker.ask("reduction/text", { whole })).text);
}

function offerModes({ detail: { isNewFile } }) {
  if (outline) {
    const modes = outline.reductionModes;
    offer($("mode"), modes, isNewFile ? "" : $("mode").value);
    offer($("reduction-strategy"), outline.plugins.reduction.map((value) => ({ value })));
  }
  showNote();
  showControls();
}

export function startReduce() {
  suggestInto($("term"), ({ terms }) => terms);
  readings.addEventListener("read", offerModes);
  documents.addEventListener("open", clear);
  $("reduce-form").onsubmit = async (event) => {
    event.preventDefault();
    if (await begin()) $("history").querySelector(".current [role=button]")?.focus();
  };
  $("mode").onchange = $("reduction-strategy").onchange = () => {
    running = false;
    if (state) perform("look");
    showControls();
  };
  $("show-next").onclick = async () => (await ready()) && perform("preview");
  $("reduce-step").onclick = async () => (await ready()) && perform("step");
  $("reduce-run").onclick = runToEnd;
  $("reduce-stop").onclick = stopReducing;
  $("undo").onclick = () => perform("undo");
  $("history").tabIndex = -1;
  $("history").onkeydown = (event) => void (event.key === "Backspace" && $("undo").click());
  $("copy-term").onclick = () => copyText(false).catch(complain);
  $("copy-history").onclick = () => copyText(true).catch(complain);
  $("to-coded").onclick = () => focusTab("coded");
  clear();
}
