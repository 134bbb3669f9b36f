import { NO_NAME } from "../../document/names.ts";
import type { Offset } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import { lineEnd } from "./characters.ts";
import { YamlKind } from "./kinds.ts";

/** How far from a place its template tag is sought. */
const REACH = 400;

/** A Go or Jinja tag. `{{a: 1}: 2}`, a mapping whose key is a mapping, is none. */
const TAG = /^\{(?:%|#|\{[-+]\s|\{-?\s*\/\*|\{(?:"[^"\n]*"|[^{}"])*\}\})/;

/** Whether the brace at `at`, where a node would start, opens a template tag. */
export function startsTemplateTag(text: string, at: Offset): boolean {
  const next = text[at + 1];
  return (next === "{" || next === "%" || next === "#") && TAG.test(text.slice(at, at + REACH));
}

/** Whether `at` lies in a `{{ … }}` or `{% … %}` on its line. A workflow's `${{ … }}` does not count. */
export function isInTemplateTag(text: string, at: Offset): boolean {
  return (
    /(?:(?<!\$)\{\{|\{%)(?:(?![}%]\})[^\r\n])*$/.test(text.slice(Math.max(0, at - REACH), at)) &&
    /^(?:(?!\{[{%])[^\r\n])*[}%]\}/.test(text.slice(at, at + REACH))
  );
}

/** Ends the reading of a text that turned out, at `at`, to be a template: one notice stands for all its faults. */
export function endAsTemplate(text: string, tree: Tree, at: Offset): void {
  tree.open(YamlKind.Template, NO_NAME, at, at, at);
  tree.close(text.length);
  tree.faults.length = 0;
  tree.notes.push({
    type: "finding",
    rule: "syntax",
    severity: "info",
    message:
      "This file is a Helm or Jinja template, so it is not checked. Check the rendered file instead, or put quotes around the value if it is meant as text.",
    from: at,
    to: Math.min(lineEnd(text, at), at + 80),
  });
}
