// One search of the Narrow tab: its settings, tree, answers, verdict and missed solutions.

import { badge, counted, el, errorNote, fill, offer } from "./dom.js";
import { treeView } from "./tree.js";

export function sideView(name, { onSettings, onNode }) {
  const strategy = el("select", { "aria-label": `${name} strategy`, onchange: onSettings });
  const search = el("select", { "aria-label": `${name} search`, onchange: onSettings });
  const counts = el("span", { class: "muted counts" });
  const tree = treeView(`${name} search tree`, onNode);
  const treeNote = el("div", { class: "tree-note muted" });
  const verdict = el("div", { class: "verdict" });
  const answers = el("ol", { class: "answers", "aria-label": `${name} answers` });
  const unlisted = el("p", { class: "muted" });
  const missed = el("div", { class: "missed" });
  const output = el("pre", { class: "output", "aria-label": "Output" });
  let last = null;

  function answerView({ text, node }, index) {
    const button = el("button", { tabindex: index ? -1 : 0, title: "Show the derivation" }, text);
    button.onclick = () => {
      tree.select(node);
      onNode(node);
    };
    return el("li", {}, button);
  }

  answers.addEventListener("keydown", (event) => {
    const item = event.target.closest("li");
    const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key];
    if (!next) return;
    next.firstChild.focus();
    event.preventDefault();
  });

  function showVerdict(activity) {
    if (!last) return;
    if (last.error) return void fill(verdict, errorNote(last.error));
    const { kind, headline, reason } = last.verdict ?? {
      kind: activity === "running" ? "busy" : "unknown",
      headline: activity,
      reason: activity === "running" ? "" : "The search is not over, so there may be more solutions.",
    };
    fill(verdict, badge(kind, headline), " ", el("b", {}, counted(last.answerCount, "answer")), " ",
      el("span", { class: "muted" }, reason));
  }

  const element = el("section", { class: "side card", "aria-label": `${name} search` },
    el("div", { class: "row" }, strategy, search, el("span", { class: "grow" }), counts),
    tree.element, treeNote, el("div", { class: "results" }, verdict, answers, unlisted, missed, output));

  return {
    element,
    showVerdict,
    settings: () => ({ strategy: strategy.value || "auto", search: search.value || "auto" }),
    offer(plugins, wanted = this.settings()) {
      offer(strategy, plugins.narrowing.map((value) => ({ value })), wanted.strategy);
      offer(search, plugins.search.map((value) => ({ value })), wanted.search);
    },
    clear() {
      last = null;
      tree.clear();
      for (const part of [counts, treeNote, answers, unlisted, missed, output]) fill(part);
      fill(verdict, el("span", { class: "muted" }, "Run the goal, or grow its tree a step at a time."));
    },
    update(progress, activity) {
      last = progress;
      showVerdict(activity);
      if (!progress.answers) return;
      tree.update(progress.nodes, progress.states);
      if (activity === "paused" && progress.nodes.length) tree.selectNewest();
      const listed = answers.children.length;
      answers.append(...progress.answers.map((answer, i) => answerView(answer, listed + i)));
      const more = progress.answerCount - answers.children.length;
      fill(unlisted, more > 0 && `and ${counted(more, "more answer")}`);
      const chosen = [strategy.value === "auto" && progress.strategy, search.value === "auto" && progress.search];
      fill(counts, [...chosen, counted(progress.steps, "step")].filter(Boolean).join(" · "));
      fill(treeNote, progress.remark);
      if (progress.output) output.append(progress.output);
      fill(missed);
    },
    showMissed({ title, solutions, remark }) {
      missed.classList.toggle("some", solutions.length > 0);
      fill(missed, el("b", {}, title), " ", el("span", { class: "muted" }, remark),
        el("ul", { class: "code plain" }, solutions.map((text) => el("li", {}, text))));
    },
  };
}
