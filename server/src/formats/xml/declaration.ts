import type { Offset, Span } from "../../document/span.ts";
import { code } from "../../support/wording.ts";
import { matchAt, skip } from "../recovery.ts";
import { SPACE } from "./characters.ts";

/** The `<?xml … ?>` at the start of a document or an external entity. */
export interface XmlDeclaration {
  /** Where the text goes on, after the byte-order mark and the declaration. Either may be missing. */
  readonly end: Offset;
  readonly text: string;
  readonly version: string;
  readonly standalone: boolean;
  readonly fault?: Span & { readonly message: string };
}

const FIELDS = [
  { name: "version", valid: /^1\.[0-9]+$/, example: "1.0" },
  { name: "encoding", valid: /^[A-Za-z][\w.-]*$/, example: "UTF-8" },
  { name: "standalone", valid: /^(?:yes|no)$/, example: "yes" },
];
const FIELD = /[ \t\r\n]+([a-z]+)[ \t\r\n]*=[ \t\r\n]*("[^"<>]*"|'[^'<>]*')/y;

export function readDeclaration(text: string, of: "document" | "entity"): XmlDeclaration {
  const start = text.charCodeAt(0) === 0xfeff ? 1 : 0;
  let at = skip(/<\?xml(?=[ \t\r\n?])/y, text, start);
  const values: Record<string, string> = {};
  const result = (end: Offset, fault?: XmlDeclaration["fault"]): XmlDeclaration => {
    const { version = "1.0", standalone } = values;
    return { end, text: text.slice(start, end), version, standalone: standalone === "yes", fault };
  };
  if (at === start) return result(start);
  const faulty = (message: string, from: Offset, to: Offset) =>
    result(skip(/[^<>]*>?/y, text, at), { message, from, to });

  const required = of === "document" ? "version" : "encoding";
  const shape =
    of === "document"
      ? '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
      : '<?xml version="1.0" encoding="UTF-8"?>';
  const misshapen = () => {
    const from = skip(SPACE, text, at);
    const message = `The XML declaration is malformed here. Write it as \`${shape}\`, in that order; only \`${required}\` is required.`;
    return faulty(message, from, skip(/\w+|./uy, text, from));
  };
  for (const { name, valid, example } of of === "document" ? FIELDS : FIELDS.slice(0, 2)) {
    const match = matchAt(FIELD, text, at);
    if (match?.[1] !== name) {
      if (name === required) return misshapen();
      continue;
    }
    at += match[0].length;
    values[name] = match[2].slice(1, -1);
    if (!valid.test(values[name])) {
      const message = `${code(values[name])} is not a valid \`${name}\`. Write a value such as \`${example}\`.`;
      return faulty(message, at - match[2].length, at);
    }
  }
  const end = skip(/[ \t\r\n]*\?>/y, text, at);
  return end === at ? misshapen() : result(end);
}

/** What is wrong with the target of a processing instruction, if anything. */
export function targetFault(target: string): string | undefined {
  if (target === "xml") return "The XML declaration must be the very first thing in the file. Move or remove it.";
  if (target.toLowerCase() === "xml")
    return `The name ${code(target)} is reserved. Write \`<?xml\` in lower case, at the very start.`;
  return target.includes(":") ? "The name of a processing instruction cannot hold a `:`. Remove it." : undefined;
}
