import type { Format, FormatName } from "./format.ts";
import { json, jsonc } from "./json/index.ts";
import { xml } from "./xml/index.ts";
import { yaml } from "./yaml/index.ts";

export { loadGrammars } from "./tree-sitter/index.ts";

export const formats = {
  json,
  jsonc,
  xml,
  yaml,
} as Record<FormatName, Format>;
