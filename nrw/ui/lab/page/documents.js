// The file in the editor: opening, saving, and the drafts that keep every unsaved edit.

import { call } from "./api.js";
import { chooseFile } from "./chooser.js";
import { $, el } from "./dom.js";
import { editor } from "./editor.js";
import { ask, complain, menu, toast } from "./popups.js";
import { kept, keptForTab, useFolder } from "./storage.js";

const BUNDLED = "library:";
const EXAMPLES = `${BUNDLED}examples/`;
const TEMPLATES = [
  ["KiTES", "trs", "// try: add(X, Y) =:= suc(zero)\nadd(zero, Y) --> Y\nadd(suc(X), Y) --> suc(add(X, Y))\n\n#instance add(suc(zero), suc(zero))\n"],
  ["Prolog", "pl", "% try: add(X, Y, s(0))\nadd(0, Y, Y).\nadd(s(X), Y, s(Z)) :- add(X, Y, Z).\n"],
  ["Curry", "curry", "-- try: add x y =:= S Z where x, y free\ndata Nat = Z | S Nat\n\nadd Z y = y\nadd (S x) y = S (add x y)\n"],
  ["ARI", "ari", "; try: add(x, y) =:= s(z)\n(format TRS)\n(fun z 0)\n(fun s 1)\n(fun add 2)\n(rule (add z y) y)\n(rule (add (s x) y) (s (add x y)))\n"],
];

let listing;
/** `saved` and `revision` are those of the file on disk, and null if there is none. */
let file;
let draftIsSafe = true;

export const documents = new EventTarget();
export const program = () => ({ path: file.path, text: editor.text, format: $("format").value || null });
export const libraryFiles = (folder) => listing.library
  .filter((path) => path.startsWith(`${BUNDLED}${folder}/`))
  .map((path) => path.slice(`${BUNDLED}${folder}/`.length));

const isBundled = (path) => path.startsWith(BUNDLED);
const baseName = (path) => path.split("/").at(-1);
const isEdited = () => editor.text !== file.saved;

function showState() {
  const name = isBundled(file.path) ? baseName(file.path) : file.path;
  $("file-name").textContent = $("file-name").title = name;
  $("file-state").textContent = isEdited() ? "not saved" : isBundled(file.path) ? "bundled" : "saved";
  $("revert").hidden = !isEdited();
  $("revert").textContent = file.saved === null ? "Discard" : "Revert";
  document.title = `${isEdited() ? "• " : ""}${baseName(name)} – nrw lab`;
}

/** The tab has a copy of its own, so that another tab on the same file cannot replace its edits. */
function keepDraft() {
  const key = `draft/${file.path}`;
  const wasSafe = draftIsSafe;
  const draft = { text: editor.text, revision: file.revision };
  if (isEdited()) {
    if (!keptForTab.set(key, draft)) keptForTab.remove(key);
    draftIsSafe = kept.set(key, draft);
  } else {
    if (kept.get(key)?.text === keptForTab.get(key)?.text) kept.remove(key);
    keptForTab.remove(key);
    draftIsSafe = true;
  }
  if (wasSafe && !draftIsSafe) complain({ message: "The browser cannot keep this edit. Save it before you leave." });
  showState();
}

function forgetDraft(path) {
  kept.remove(`draft/${path}`);
  keptForTab.remove(`draft/${path}`);
}

function remember() {
  keptForTab.set("current", file.path);
  kept.set("current", file.path);
  showState();
}

async function mayLeave() {
  const warning = el("p", {}, "The browser cannot keep your unsaved edits to this file.");
  return draftIsSafe || (await ask("Leave this file?", warning, ["Stay", "Lose the edits"])) === "Lose the edits";
}

function show(path, saved, revision, text) {
  file = { path, saved, revision };
  draftIsSafe = true;
  editor.text = text;
  $("format").value = (path === listing.first && listing.firstFormat) || kept.get(`format/${path}`) || "";
  remember();
  documents.dispatchEvent(new Event("open"));
}

async function open(path) {
  const draft = keptForTab.get(`draft/${path}`) ?? kept.get(`draft/${path}`);
  const disk = await call("open", { path }).catch((error) => {
    if (!draft) throw error;
    return { text: null, revision: null };
  });
  const edited = draft && draft.text !== disk.text;
  if (!edited) forgetDraft(path);
  else if (draft.revision !== disk.revision) toast(`${path} has changed on disk. These are your unsaved edits.`, "bad");
  show(path, disk.text, edited ? draft.revision : disk.revision, edited ? draft.text : disk.text);
}

function create([, extension, text]) {
  const taken = new Set([...listing.files, ...kept.keys("draft/"), file?.path]);
  let path = `untitled.${extension}`;
  for (let n = 2; taken.has(path); n += 1) path = `untitled-${n}.${extension}`;
  show(path, null, null, text);
  keepDraft();
}

export async function choose() {
  listing = await call("files");
  const drafts = kept.keys("draft/").sort();
  const entry = (prefix) => (path) => ({
    path,
    label: path.replace(prefix, ""),
    hint: drafts.includes(path) && "not saved",
  });
  const isExample = (path) => path.startsWith(EXAMPLES);
  const unlisted = drafts.filter((path) => !isBundled(path) && !listing.files.includes(path));
  const folder = listing.more ? "This folder (the nearest files; type the path of any other)" : "This folder";
  const path = await chooseFile([
    { title: folder, files: [...unlisted, ...listing.files].map(entry("")) },
    { title: "Examples", files: listing.library.filter(isExample).map(entry(EXAMPLES)) },
    { title: "Library", files: listing.library.filter((path) => !isExample(path)).map(entry(BUNDLED)) },
  ]);
  if (path && (await mayLeave())) await open(path);
}

async function write(path, revision) {
  const [source, text] = [file, editor.text];
  let reply;
  try {
    reply = await call("save", { path, text, revision });
  } catch (error) {
    if (!error.revision) throw error;
    const warning = el("p", {}, "Overwriting it loses what is on disk now.");
    const choice = await ask(error.message, warning, ["Cancel", "Save as…", "Overwrite"]);
    if (choice === "Overwrite") await write(path, error.revision);
    if (choice === "Save as…") await saveAs();
    return;
  }
  toast(`Saved ${path}`);
  if (file !== source) return;
  forgetDraft(file.path);
  file = { path, saved: text, revision: reply.revision };
  keepDraft();
  remember();
  documents.dispatchEvent(new Event("edit"));
}

async function saveAs() {
  const value = isBundled(file.path) ? baseName(file.path) : file.path;
  const name = el("input", { value, class: "code", "aria-label": "File name", autofocus: true });
  const body = [el("p", { class: "muted" }, `In ${listing.folder}`), name];
  if ((await ask("Save as", body, ["Save", "Cancel"])) !== "Save") return;
  const path = name.value.trim();
  await write(path, path === file.path ? file.revision : null);
}

export const save = () => (isBundled(file.path) || file.saved === null ? saveAs() : write(file.path, file.revision));

async function revert() {
  const warning = el("p", {}, "Your unsaved edits to this file will be lost.");
  if ((await ask("Discard the edits?", warning, ["Cancel", "Discard"])) !== "Discard") return;
  forgetDraft(file.path);
  await openFirstOf([file.path, listing.first]);
}

async function openFirstOf(paths) {
  const examples = listing.library.filter((path) => path.startsWith(EXAMPLES) && path.endsWith(".trs"));
  for (const path of [...paths, examples.find((path) => path.includes("peano")), ...examples]) {
    if (path && (await open(path).then(() => true, () => false))) return;
  }
  create(TEMPLATES[0]);
}

export async function loadListing() {
  listing = await call("files");
  useFolder(listing.folder);
}

export async function startDocuments() {
  await openFirstOf([keptForTab.get("current"), listing.first, kept.get("current")]);
  editor.onEdit(() => {
    keepDraft();
    documents.dispatchEvent(new Event("edit"));
  });
  $("format").onchange = () => {
    kept.set(`format/${file.path}`, $("format").value);
    documents.dispatchEvent(new Event("edit"));
  };
  $("open").onclick = () => choose().catch(complain);
  $("save").onclick = () => save().catch(complain);
  $("save-as").onclick = () => saveAs().catch(complain);
  $("revert").onclick = () => revert().catch(complain);
  $("new").onclick = () => menu($("new"), "A new program in", TEMPLATES.map((template) => ({
    label: template[0],
    action: async () => (await mayLeave()) && create(template),
  })));
  addEventListener("beforeunload", (event) => draftIsSafe || event.preventDefault());
}
