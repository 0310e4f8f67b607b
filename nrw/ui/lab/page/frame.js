// The tabs, and the divider between the editor and the experiments.

import { $ } from "./dom.js";
import { kept } from "./storage.js";

export const TABS = ["properties", "reduce", "narrow", "coded"];
export const tabs = new EventTarget();
export const currentTab = () => TABS.find((name) => !$(name).hidden);

export function showTab(chosen) {
  for (const name of TABS) {
    $(name).hidden = name !== chosen;
    $(`tab-${name}`).setAttribute("aria-selected", name === chosen);
    $(`tab-${name}`).tabIndex = name === chosen ? 0 : -1;
  }
  kept.set("tab", chosen);
  tabs.dispatchEvent(new Event(chosen));
}

export function focusTab(name) {
  showTab(name);
  $(`tab-${name}`).focus();
}

function setWidth(wanted) {
  const percent = Math.round(Math.min(75, Math.max(15, wanted)) * 10) / 10;
  document.body.style.setProperty("--editor-width", `${percent}%`);
  $("divider").setAttribute("aria-valuenow", percent);
  kept.set("width", percent);
}

const direction = (event) => ({ ArrowLeft: -1, ArrowRight: 1 })[event.key] ?? 0;

export function startFrame() {
  TABS.forEach((name, i) => {
    $(`tab-${name}`).onclick = () => showTab(name);
    $(`tab-${name}`).onkeydown = (event) => {
      if (direction(event)) focusTab(TABS.at((i + direction(event)) % TABS.length));
    };
  });
  const divider = $("divider");
  divider.onpointerdown = (event) => divider.setPointerCapture(event.pointerId);
  divider.onpointermove = (event) => {
    if (divider.hasPointerCapture(event.pointerId)) setWidth((100 * event.clientX) / innerWidth);
  };
  divider.onkeydown = (event) => setWidth(Number(divider.getAttribute("aria-valuenow")) + 2 * direction(event));
  setWidth(kept.get("width") ?? 32);
  showTab(TABS.includes(kept.get("tab")) ? kept.get("tab") : TABS[0]);
}
