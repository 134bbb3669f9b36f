import type { Format, FormatName } from "./format.ts";
import { html } from "./html/index.ts";
import { json, jsonc } from "./json/index.ts";
import { markdown } from "./markdown/index.ts";
import { toml } from "./toml/index.ts";
import { xml } from "./xml/index.ts";
import { yaml } from "./yaml/index.ts";

export { loadGrammars } from "./tree-sitter/index.ts";

export const formats: Record<FormatName, Format> = {
  json,
  jsonc,
  xml,
  yaml,
  toml,
  html,
  markdown,
};
