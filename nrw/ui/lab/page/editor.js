// A text area with colours, line numbers and marks on the lines that have a problem.

import { $, el, fill } from "./dom.js";
import { highlighted } from "./highlight.js";

const LINE = 20; // Pixels, as in editor.css.
const MAX_COLOURED = 60_000;

const source = $("source");
let format = null;
let marks = [];
let lineCount = 1;

/** Only the lines in view are numbered, so a long file costs no more than a short one. */
function followScroll() {
  const first = Math.floor(source.scrollTop / LINE);
  const length = Math.max(0, Math.min(lineCount - first, Math.ceil(source.clientHeight / LINE) + 1));
  $("gutter").textContent = Array.from({ length }, (_, i) => first + i + 1).join("\n");
  $("gutter").style.translate = `0 ${first * LINE - source.scrollTop}px`;
  $("colours").style.translate = `${-source.scrollLeft}px ${-source.scrollTop}px`;
  fill($("marks"), marks.map(({ line, kind }) => {
    const band = el("div", { class: kind, "data-line": line });
    band.style.translate = `0 ${(line - 1) * LINE - source.scrollTop}px`;
    return band;
  }));
}

function paint() {
  const coloured = source.value.length <= MAX_COLOURED;
  lineCount = source.value.split("\n").length;
  source.classList.toggle("coloured", coloured);
  fill($("colours"), coloured && highlighted(source.value, format));
  followScroll();
}

/** Type the text at the cursor. Unlike setting the value, this can be undone. */
function type(text) {
  source.focus();
  if (document.execCommand("insertText", false, text)) return;
  source.setRangeText(text, source.selectionStart, source.selectionEnd, "end");
  source.dispatchEvent(new Event("input"));
}

export const editor = {
  get text() {
    return source.value;
  },
  set text(text) {
    source.value = text;
    source.setSelectionRange(0, 0);
    source.scrollTo(0, 0);
    marks = [];
    paint();
  },
  onEdit: (listener) => source.addEventListener("input", listener),
  focus: () => source.focus(),
  colourAs(language) {
    if (language === format) return;
    format = language;
    paint();
  },
  mark(lines) {
    marks = lines;
    followScroll();
  },
  goTo(line, column = 1) {
    const lines = source.value.split("\n");
    const before = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const offset = before + [...(lines[line - 1] ?? "")].slice(0, column - 1).join("").length;
    source.focus();
    source.setSelectionRange(offset, offset);
    source.scrollTop = (line - 1) * LINE - source.clientHeight / 2;
  },
  insertLine(line, text) {
    this.goTo(line);
    type(line > lineCount ? `\n${text}\n` : `${text}\n`);
  },
};

source.addEventListener("input", paint);
source.addEventListener("scroll", followScroll);
source.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.isComposing) return;
  const before = source.value.slice(0, source.selectionStart);
  const indentation = before.slice(before.lastIndexOf("\n") + 1).match(/^[ \t]*/)[0];
  if (!indentation) return;
  event.preventDefault();
  type(`\n${indentation}`);
});
new ResizeObserver(followScroll).observe(source);
