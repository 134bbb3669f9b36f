import { addEntry, removeEntry } from "./brackets.ts";
import { type Editor, replacing } from "./editor.ts";

export const jsonEditor: Editor = {
  rename: (document, node, name) => replacing(document.span(node, "head"), JSON.stringify(name)),
  setValue: (document, node, value) => replacing(document.span(node, "value"), JSON.stringify(value)),
  add: (document, node, name, value) => addEntry(document, node, `${JSON.stringify(name)}: ${JSON.stringify(value)}`),
  remove: (document, node) => removeEntry(document, node),
};
