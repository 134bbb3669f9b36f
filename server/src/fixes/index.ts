import type { Fix } from "../checker/check.ts";
import type { Document } from "../document/document.ts";
import { NO_NAME } from "../document/names.ts";
import type { TextEdit } from "../document/span.ts";
import type { NodeId } from "../engine/shape.ts";
import type { FormatName } from "../formats/format.ts";
import { code } from "../support/wording.ts";
import type { Editor } from "./editor.ts";
import { jsonEditor } from "./json.ts";
import { htmlEditor, xmlEditor } from "./markup.ts";
import { tomlEditor } from "./toml.ts";
import { yamlEditor } from "./yaml.ts";

interface QuickFix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

/** Markdown has no editor: most of its nodes have no name or attribute in the text. */
const editors: Partial<Record<FormatName, Editor>> = {
  json: jsonEditor,
  jsonc: jsonEditor,
  yaml: yamlEditor,
  toml: tomlEditor,
  xml: xmlEditor,
  html: htmlEditor,
};

/** Spells a fix in a document's syntax, if the way that the node is written allows it. */
export function quickFix(document: Document, format: FormatName, node: NodeId, fix: Fix): QuickFix | undefined {
  const editor = editors[format];
  const titled = (title: string, edits: TextEdit[] | undefined): QuickFix | undefined => edits && { title, edits };
  switch (fix.type) {
    case "rename":
      return titled(`Change to ${code(fix.name)}`, editor?.rename(document, node, fix.name));
    case "set-value":
      return titled(`Change to ${code(String(fix.value))}`, editor?.setValue(document, node, fix.value));
    case "add":
      return titled(`Add ${code(fix.name)}`, editor?.add(document, node, fix.name, fix.value));
    case "remove": {
      const what = document.forest.name[node] === NO_NAME ? "this" : code(document.forest.nameOf(node));
      return titled(`Remove ${what}`, editor?.remove(document, node));
    }
  }
}
