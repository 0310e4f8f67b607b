// Menus, questions and short messages.

import { $, el } from "./dom.js";

let toastTimer;

export function toast(message, kind = "") {
  $("toast").textContent = message;
  $("toast").className = `shown ${kind}`;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => { $("toast").className = kind; }, kind ? 7000 : 2200);
}

export const complain = (error) => toast(error.message, "bad");

export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    toast("Copied");
  } catch {
    const box = el("textarea", { class: "code", rows: 8, readonly: true, autofocus: true }, text);
    box.addEventListener("focus", () => box.select());
    await ask("Copy this text", box, ["Close"]);
  }
}

/** A modal question. Gives the label of the button pressed, or "" for Escape. Enter presses the first. */
export function ask(title, body, choices) {
  const buttons = choices.map((value, i) => el("button", { value, class: !i && "primary" }, value));
  const form = el("form", { method: "dialog" }, body, el("div", { class: "row buttons" }, buttons));
  const dialog = el("dialog", { "aria-label": title }, el("h2", {}, title), form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(dialog.returnValue);
  }));
}

/** A menu below an element. Each item has a label, an action and perhaps a hint. */
export function menu(anchor, title, items) {
  const close = () => {
    list.removeEventListener("focusout", leave);
    list.remove();
  };
  const leave = (event) => list.contains(event.relatedTarget) || close();
  const buttons = items.map(({ label, hint, action }) => el("button", {
    role: "menuitem",
    tabindex: -1,
    onmousedown: (event) => event.preventDefault(), // Safari would move the focus out.
    onmouseenter: (event) => event.currentTarget.focus({ preventScroll: true }),
    onclick() {
      close();
      anchor.focus();
      action();
    },
  }, hint && el("span", { class: "muted" }, hint), el("span", {}, label)));
  const list = el("div", { class: "menu", role: "menu", "aria-label": title }, el("p", {}, title), buttons);
  list.addEventListener("focusout", leave);
  list.addEventListener("keydown", (event) => {
    const at = buttons.indexOf(document.activeElement);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (to !== undefined) buttons.at(to % buttons.length).focus();
    else if (event.key === "Escape" || event.key === "Tab") {
      close();
      anchor.focus();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  });
  document.body.append(list);
  const box = anchor.getClientRects()[0];
  list.style.left = `${Math.max(8, Math.min(box.left, innerWidth - list.offsetWidth - 8))}px`;
  list.style.top = `${Math.max(8, Math.min(box.bottom + 4, innerHeight - list.offsetHeight - 8))}px`;
  buttons[0].focus();
}
