// The Properties tab: the report, the KiTES modes, critical pairs and definitional trees.

import { pane } from "./api.js";
import { program } from "./documents.js";
import { $, badge, el, errorNote, fill, note, offer } from "./dom.js";
import { currentTab, tabs } from "./frame.js";
import { outline, reader, readings } from "./reading.js";
import { treeView } from "./tree.js";

const checker = pane("check");
const picture = treeView("Definitional tree");
let latest = 0;
let isCurrent = false;

const findings = (rows) => el("table", { class: "findings" }, rows.map(({ name, answer, reason }) =>
  el("tr", {}, el("th", { scope: "row" }, name), el("td", {}, badge(answer, answer)), el("td", { class: "muted" }, reason))));

function showReport({ properties, pairs, morePairs }) {
  fill($("facts"), findings(properties));
  $("pairs-card").hidden = !pairs.length;
  fill($("pairs"), el("ul", { class: "code plain" }, pairs.map((pair) => el("li", {}, pair))),
    morePairs && el("p", { class: "muted" }, morePairs));
}

async function check() {
  const mine = latest += 1;
  $("facts").setAttribute("aria-busy", true);
  await checker.stop(200);
  if (mine !== latest) return;
  const reply = await checker.ask("check", { program: program() }).catch((error) => ({ error }));
  if (mine !== latest) return;
  $("facts").removeAttribute("aria-busy");
  if (reply.error) fill($("facts"), errorNote(reply.error));
  else showReport(reply);
}

async function drawTree() {
  const request = { program: program(), function: $("tree-function").value, choice: Number($("tree-choice").value) };
  const reply = await reader.ask("definitional-tree", request)
    .catch((error) => ({ nodes: [], count: 0, remark: error.message }));
  const choices = Array.from({ length: reply.count }, (_, value) => ({ value, label: `tree ${value + 1}` }));
  offer($("tree-choice"), choices);
  $("tree-choice").hidden = reply.count < 2;
  fill($("tree-note"), reply.remark && note("info", reply.remark));
  $("definitional-tree").hidden = !reply.nodes.length;
  picture.clear();
  picture.update(reply.nodes);
}

function refresh() {
  if (isCurrent || currentTab() !== "properties") return;
  isCurrent = true;
  const remark = outline ? outline.remarks.properties : "The program has an error. Its properties follow once it can be read.";
  fill($("properties-note"), remark && note("info", remark));
  $("report").hidden = !outline;
  if (!outline) return;
  $("facts-card").hidden = !outline.rewrites;
  $("modes-card").hidden = !outline.modes.length;
  $("trees-card").hidden = !outline.functions.length;
  fill($("modes"), findings(outline.modes));
  offer($("tree-function"), outline.functions.map((value) => ({ value })));
  if (outline.functions.length) drawTree();
  if (!outline.rewrites) $("pairs-card").hidden = true;
  else check();
}

export function startProperties() {
  fill($("definitional-tree"), picture.element);
  $("tree-function").onchange = () => {
    $("tree-choice").value = "0";
    drawTree();
  };
  $("tree-choice").onchange = drawTree;
  tabs.addEventListener("properties", () => outline && refresh());
  readings.addEventListener("read", ({ detail }) => {
    if (detail.isNewFile) showReport({ properties: [], pairs: [] });
    isCurrent = false;
    refresh();
  });
}
