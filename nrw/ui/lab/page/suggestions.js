// An input for a goal or a term, which starts from what the file suggests and is kept for each file.

import { program } from "./documents.js";
import { el, fill } from "./dom.js";
import { readings } from "./reading.js";
import { kept } from "./storage.js";

export function suggestInto(input, suggestionsOf) {
  const key = () => `${input.id}/${program().path}`;
  input.addEventListener("input", () => kept.set(key(), input.value));
  readings.addEventListener("read", ({ detail: { outline, isNewFile } }) => {
    const suggestions = outline ? suggestionsOf(outline) : [];
    fill(input.list, suggestions.map((value) => el("option", { value })));
    if (isNewFile || kept.get(key()) === null) input.value = kept.get(key()) ?? suggestions[0] ?? "";
  });
}
