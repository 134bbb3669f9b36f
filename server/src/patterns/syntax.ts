import { type AST, RegExpParser, RegExpSyntaxError } from "@eslint-community/regexpp";

/** A pattern's syntax tree, and the mode that it was read in: `u`, `v`, or neither (by UTF-16 code units). */
export interface Syntax {
  readonly tree: AST.Pattern;
  readonly mode: "u" | "v" | "";
}

/** Why a pattern cannot be used: a sentence without the pattern in it, and an offset into the pattern. */
export interface PatternFault {
  readonly fault: string;
  readonly index: number;
}

/** Reads a pattern in Unicode mode or, failing that, in the lenient syntax that real schemas are written in. */
export function parse(source: string, unicodeSets: boolean): Syntax | PatternFault {
  if (unicodeSets) return parseIn("v", source);
  const strict = parseIn("u", source);
  if ("tree" in strict) return strict;
  // Outside Unicode mode `\p{L}` would mean the letter p, so a mere needless escape must not cost that mode.
  const repaired = parseIn("u", withoutNeedlessEscapes(source));
  return "tree" in repaired ? repaired : parseIn("", source);
}

function parseIn(mode: Syntax["mode"], source: string): Syntax | PatternFault {
  try {
    const flags = { unicode: mode === "u", unicodeSets: mode === "v" };
    return { tree: new RegExpParser().parsePattern(source, 0, source.length, flags), mode };
  } catch (error) {
    if (error instanceof RangeError) return { fault: "Its groups are nested too deeply.", index: 0 };
    if (!(error instanceof RegExpSyntaxError)) throw error;
    return { fault: `${error.message.slice(error.message.lastIndexOf(": ") + 2)}.`, index: error.index };
  }
}

function withoutNeedlessEscapes(source: string): string {
  return source.replace(/\\([^a-zA-Z0-9])/gu, (_, mark: string) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
}
