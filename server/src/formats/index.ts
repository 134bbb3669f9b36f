import type { Format, FormatName } from "./format.ts";

export { loadGrammars } from "./tree-sitter/index.ts";

export const formats = {
} as Record<FormatName, Format>;
