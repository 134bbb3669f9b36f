import type { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import type { Offset, TextEdit } from "../document/span.ts";
import { NONE } from "../engine/shape.ts";
import type { FormatName } from "../formats/format.ts";
import { holdsData } from "../workspace/file-formats.ts";
import type { Checker } from "./checker.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { FILE, NEXT, nextNode } from "./suppression-comment.ts";

/** How much of a file's start is searched for what must stay first in it. */
const PROLOGUE = 20_000;

/** What must stay in front of a comment for the whole file. */
const FIRST: Partial<Record<FormatName, RegExp>> = {
  xml: /^<\?xml\s[^>]*\?>[ \t]*(\r\n?|\n)?/,
  html: /^\s*<!doctype[^>]*>[ \t]*(\r\n?|\n)?/i,
  markdown: /^(---|\+\+\+)[ \t]*[\r\n].*?[\r\n](\1|\.\.\.)[ \t]*(\r\n?|\n)/s,
  yaml: /^#(!|cloud-config).*(\r\n?|\n)/,
  toml: /^#(!|:schema).*(\r\n?|\n)/,
};

/** The comment that suppresses a finding on its node or in the whole file; undefined where none can. */
export function suppressionEdit(
  checker: Checker,
  { rule, from }: Diagnostic,
  scope: "next" | "file",
): TextEdit | undefined {
  const { document } = checker;
  const { format } = checker.setup;
  const unwritable = /[\s,]|--|\*\//.test(rule);
  if (format === "json" || unwritable || rule === "syntax" || rule === "limit" || rule === "setup") return undefined;
  const head = document.text.slice(0, Math.min(PROLOGUE, document.text.length));
  const eol = /\r\n?|\n/.exec(head)?.[0] ?? "\n";
  const words = `${scope === "next" ? NEXT : FILE} ${rule}`;
  const comment = format === "jsonc" ? `// ${words}` : holdsData(format) ? `# ${words}` : `<!-- ${words} -->`;
  const prologue = FIRST[format]?.exec(head)?.[0].length ?? 0;
  const insert = (at: Offset, text: string) => ({ from: at, to: at, text });
  if (scope === "file") return insert(prologue, comment + eol);

  const start = startOfTarget(document, format, from);
  if (start === undefined || start < prologue) return undefined;
  const lineStart = start - document.text.positionAt(start).character;
  const lead = document.text.slice(lineStart, Math.min(start, lineStart + PROLOGUE));
  const indent = /^[ \t]*/.exec(lead)?.[0] ?? "";
  if (indent !== lead && format === "jsonc") return insert(start, `/* ${words} */ `);
  if (indent !== lead && (format === "xml" || format === "html")) return insert(start, comment);
  // A comment on a line of its own speaks of the first node on the next line.
  const { source } = document;
  const around = source.nodeAt(lineStart);
  const inScalar = source.forest.kind[around] === Kind.String && source.start(around) < lineStart;
  const next = nextNode(document, lineStart);
  if (inScalar || next === NONE || source.end(next) <= from) return undefined;
  return insert(lineStart, indent + comment + eol);
}

/** Where the node starts that a comment can stand in front of. */
function startOfTarget({ source }: Document, format: FormatName, offset: Offset): Offset | undefined {
  const { kind, parent } = source.forest;
  let node = source.nodeAt(offset);
  if (node === NONE || kind[node] === Kind.Document) return undefined;
  if (kind[node] === Kind.Attribute || kind[node] === Kind.Namespace || kind[node] === Kind.Text) node = parent[node];
  // Inside a list or a quotation, a line of its own would change the structure.
  while (format === "markdown" && parent[parent[node]] !== NONE) node = parent[node];
  return kind[node] === Kind.Document ? undefined : source.start(node);
}
