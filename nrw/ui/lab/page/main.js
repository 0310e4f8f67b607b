// Starts the parts of the page, and binds the keys that work everywhere.

import { startCoded } from "./coded.js";
import { choose, loadListing, save, startDocuments } from "./documents.js";
import { $ } from "./dom.js";
import { editor } from "./editor.js";
import { TABS, currentTab, focusTab, showTab, startFrame } from "./frame.js";
import { run, startNarrow, stopNarrowing } from "./narrow.js";
import { complain } from "./popups.js";
import { startProperties } from "./properties.js";
import { reader, startReading } from "./reading.js";
import { begin, startReduce, stopReducing } from "./reduce.js";

const showKeys = () => $("keys").showModal();

function go() {
  if (currentTab() === "reduce") return begin();
  showTab("narrow");
  return run();
}

function stop() {
  stopReducing();
  stopNarrowing();
  reader.stop(1500);
}

function commandFor(event) {
  if (event.altKey && !event.ctrlKey) {
    // Where Alt and a digit type a bracket, as on some Macs, the bracket is what is wanted.
    const digit = /^[[\]{}|#@]$/.test(event.key) ? null : event.code.match(/^Digit([0-4])$/)?.[1];
    return digit && (digit === "0" ? editor.focus : () => focusTab(TABS[digit - 1]));
  }
  if (event.ctrlKey || event.metaKey) return !event.altKey && { s: save, o: choose, Enter: go }[event.key];
  return { F1: showKeys, Escape: stop }[event.key];
}

async function start() {
  await loadListing();
  for (const part of [startFrame, startReading, startProperties, startReduce, startNarrow, startCoded]) part();
  await startDocuments();
  $("help").onclick = showKeys;
  addEventListener("keydown", (event) => {
    const command = !document.querySelector("dialog[open]") && commandFor(event);
    if (!command) return;
    event.preventDefault();
    Promise.resolve(command()).catch(complain);
  });
}

start().catch(complain);
