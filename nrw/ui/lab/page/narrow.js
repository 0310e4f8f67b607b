// The Narrow tab. A run is a series of short requests, so it ends when the page stops asking.

import { pane } from "./api.js";
import { documents, program } from "./documents.js";
import { $, el, errorNote, fill, note } from "./dom.js";
import { complain, copy } from "./popups.js";
import { outline, readings } from "./reading.js";
import { sideView } from "./side.js";
import { kept } from "./storage.js";
import { suggestInto } from "./suggestions.js";

const worker = pane("narrow");
const sides = ["First", "Second"].map((name, side) => sideView(name, {
  onSettings: () => {
    kept.set(`sides/${program().path}`, sides.map((view) => view.settings()));
    reset();
  },
  onNode: (node) => showDerivation({ side, node }),
}));

/** The request that the searches on show were started with. */
let started = null;
let finished = false;
let running = false;
let growing = false;
let era = 0;

const shownSides = () => sides.slice(0, $("side-by-side").checked ? 2 : 1);
const request = () => ({ program: program(), goal: $("goal").value, sides: shownSides().map((side) => side.settings()) });
const isCurrent = () => JSON.stringify(started) === JSON.stringify(request());

function showControls() {
  $("narrow-stop").disabled = !growing;
  $("narrow-run").disabled = running;
  $("narrow-step").disabled = running || (finished && isCurrent());
  $("sides").classList.toggle("two", $("side-by-side").checked);
  sides[1].element.hidden = !$("side-by-side").checked;
}

function reset() {
  era += 1;
  [started, finished, running, growing] = [null, false, false, false];
  for (const side of sides) side.clear();
  $("derivation").hidden = true;
  fill($("narrow-note"));
  showControls();
  return worker.stop(200);
}

/** The reply, or null if it failed or the searches were reset while it was on its way. */
async function advance(action, details, mine) {
  const reply = await worker.ask(`search/${action}`, details).catch((error) => ({ error }));
  if (mine !== era) return null;
  if (reply.error) {
    fill($("narrow-note"), reply.error.stopped ? note("info", "Stopped.") : errorNote(reply.error));
    started = null;
    return null;
  }
  if (reply.warnings) fill($("narrow-note"), reply.warnings.map((text) => note("warn", text)));
  reply.sides.forEach((progress, i) => sides[i].update(progress, running ? "running" : action === "run" ? "stopped" : "paused"));
  finished = reply.sides.every((progress) => progress.error || progress.verdict);
  return reply;
}

async function grow(toTheEnd) {
  if (growing && isCurrent()) return;
  const fresh = !isCurrent() || finished;
  const idle = fresh ? reset() : worker.stop(200);
  const mine = era;
  [growing, running] = [true, toTheEnd];
  if (fresh) started = request();
  showControls();
  await idle;
  let reply = await (fresh ? advance("start", started, mine) : advance(toTheEnd ? "run" : "step", {}, mine));
  while (reply && running && !finished) reply = await advance("run", {}, mine);
  if (mine !== era) return;
  [growing, running] = [false, false];
  for (const side of sides) side.showVerdict(toTheEnd ? "stopped" : "paused");
  showControls();
  if (document.activeElement === document.body) $("goal").focus();
  if (reply && (finished || toTheEnd) && $("side-by-side").checked) await showMissed(mine);
}

async function showMissed(mine) {
  const reply = await worker.ask("search/missed").catch(() => null);
  if (mine !== era || growing) return;
  reply?.sides.forEach((missed, i) => missed && sides[i].showMissed(missed));
}

async function showDerivation(which) {
  const mine = era;
  const reply = await worker.ask("search/derivation", which).catch(complain);
  if (!reply || mine !== era) return;
  const { title, rows } = reply;
  const text = rows.map(({ step, goal }) => (step ? `  ⇝ ${step}\n${goal}` : goal)).join("\n");
  const close = () => {
    $("derivation").hidden = true;
    $("goal").focus();
  };
  fill($("derivation"),
    el("h2", {}, "Derivation", el("span", { class: "code muted grow" }, title),
      el("button", { onclick: () => copy(text) }, "Copy"), el("button", { onclick: close }, "Close")),
    el("ol", { tabindex: 0 }, rows.map(({ step, goal }) => el("li", {},
      step && el("div", { class: "then" }, step), el("span", { class: "term" }, goal)))));
  $("derivation").hidden = false;
}

export const run = () => grow(true);

export function stopNarrowing() {
  if (running) for (const side of sides) side.showVerdict("stopped");
  running = false;
  worker.stop(1500);
}

function offerPlugins({ detail: { isNewFile } }) {
  if (outline) {
    const wanted = kept.get(`sides/${program().path}`) ?? outline.sides;
    sides.forEach((side, i) => side.offer(outline.plugins, isNewFile ? wanted[i] : undefined));
  }
  const edited = started && JSON.stringify(started.program) !== JSON.stringify(program());
  if (started) fill($("narrow-note"), edited && note("warn", "This search uses the rules as they were before your edit. Run starts it again."));
  showControls();
}

export function startNarrow() {
  fill($("sides"), sides.map((side) => side.element));
  suggestInto($("goal"), ({ goals }) => goals);
  readings.addEventListener("read", offerPlugins);
  documents.addEventListener("open", reset);
  $("side-by-side").checked = kept.get("side-by-side") ?? false;
  $("side-by-side").onchange = () => {
    kept.set("side-by-side", $("side-by-side").checked);
    reset();
  };
  $("goal").addEventListener("input", showControls);
  $("narrow-form").onsubmit = (event) => {
    event.preventDefault();
    run();
  };
  $("narrow-step").onclick = () => grow(false);
  $("narrow-stop").onclick = stopNarrowing;
  $("narrow-reset").onclick = reset;
  reset();
}
