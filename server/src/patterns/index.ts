import { Backtracker } from "./backtracker.ts";
import { Dfa } from "./dfa.ts";
import { Program } from "./program.ts";
import { type PatternFault, parse } from "./syntax.ts";
import { isRegular } from "./threads.ts";

export type { PatternFault };

const INLINE_FLAGS = /^\(\?([ims]+)\)/;

/** A pattern that is fed a text in pieces, none of which ends inside a surrogate pair. States are small integers. */
type PatternStream = Pick<Dfa, "start" | "step" | "accepts" | "isFinal">;

/** A regular expression that cannot hang. */
export interface Pattern {
  readonly source: string;
  /** Whether it matches somewhere in `text`. Undefined where that takes too much work, which is a `limit` finding. */
  test(text: string): boolean | undefined;
  /** Undefined for a pattern with look-around or back-references, which needs the text whole. */
  readonly stream: PatternStream | undefined;
}

/** Whether a text has the syntax that `compilePattern` reads when it is given no flags. */
export function isPattern(source: string): boolean {
  return "tree" in parse(source.replace(INLINE_FLAGS, ""), false);
}

/**
 * Compiles an ECMAScript pattern. The flags are `i`, `m`, `s`, and `v` for class subtraction and intersection (a
 * class matches single characters only). A leading `(?i)`, as other dialects write flags, is understood too.
 */
export function compilePattern(source: string, flags = ""): Pattern | PatternFault {
  const unknown = /[^imsuv]/.exec(flags);
  if (unknown) return { fault: "Its flags can only be `i`, `m` and `s`.", index: 0 };
  const [prefix, inlineFlags] = INLINE_FLAGS.exec(source) ?? ["", ""];
  const syntax = parse(source.slice(prefix.length), flags.includes("v"));
  if ("fault" in syntax) return { ...syntax, index: syntax.index + prefix.length };
  let program: Program;
  try {
    program = new Program(syntax, flags + inlineFlags);
  } catch (error) {
    if (error instanceof RangeError) return { fault: "Its groups are nested too deeply.", index: 0 };
    if (error instanceof SyntaxError)
      return { fault: "It has a character class that Node.js does not know.", index: 0 };
    throw error;
  }
  const stream = isRegular(program) ? new Dfa(program) : undefined;
  const matcher = stream ?? new Backtracker(program);
  return { source, stream, test: (text) => matcher.test(text) };
}
