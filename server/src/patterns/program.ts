import type { AST } from "@eslint-community/regexpp";
import type { Syntax } from "./syntax.ts";

/** What stands on one side of a position in the text. */
export const Side = { Edge: 0, Newline: 1, Word: 2, Other: 3 } as const;

type CharacterTest = (code: number) => boolean;

/** A repeat. Its counter rises as its body is entered. */
export interface Loop {
  readonly op: "loop";
  /** Its own index among the steps. */
  readonly at: number;
  readonly min: number;
  readonly max: number;
  readonly greedy: boolean;
  body: number;
  readonly next: number;
  /** The capture groups in its body. */
  readonly groups: number[];
}

/** One step of a program. `next`, `body`, `loop` and `options` are indexes of other steps. */
export type Instruction =
  | Loop
  | { readonly op: "match" }
  | { readonly op: "character"; readonly test: number; readonly backward: boolean; readonly next: number }
  | { readonly op: "choice"; readonly options: readonly number[] }
  | { readonly op: "assert"; readonly holds: (before: number, after: number) => boolean; readonly next: number }
  | { readonly op: "enter" | "repeat"; readonly loop: number }
  | { readonly op: "save"; readonly slot: number; readonly next: number }
  | { readonly op: "look"; readonly negate: boolean; readonly body: number; readonly next: number }
  | {
      readonly op: "reference";
      readonly groups: readonly number[];
      readonly ignoreCase: boolean;
      readonly backward: boolean;
      readonly next: number;
    };

interface Context {
  readonly ignoreCase: boolean;
  readonly multiline: boolean;
  readonly dotAll: boolean;
  /** Set inside a look-behind, which reads from right to left. */
  readonly backward: boolean;
  /** The repeats around this place, outermost first. */
  readonly loops: readonly Loop[];
}

const MATCH = 0;
const WORD_CODES = new Set(
  Array.from({ length: 128 }, (_, code) => code).filter((code) => /\w/.test(String.fromCharCode(code))),
);

/** A pattern as a graph of steps. Repeats keep counters, so its size is that of the pattern's text. */
export class Program {
  readonly steps: Instruction[] = [{ op: "match" }];
  /** For each step, the repeats whose counters are live there, outermost first. */
  readonly loops: (readonly Loop[])[] = [[]];
  readonly tests: CharacterTest[] = [];
  readonly start: number;
  /** Whether it reads code points, not code units. */
  readonly unicode: boolean;
  /** Whether it has an assertion that looks at neighbouring characters. */
  readsSides = false;
  readonly groups = new Map<AST.CapturingGroup, number>();
  private readonly testIndexes = new Map<string, number>();

  constructor(
    private readonly syntax: Syntax,
    flags: string,
  ) {
    this.unicode = syntax.mode !== "";
    const [ignoreCase, multiline, dotAll] = [..."ims"].map((flag) => flags.includes(flag));
    const context = { ignoreCase, multiline, dotAll, backward: false, loops: [] };
    this.start = this.choice(syntax.tree.alternatives, MATCH, context);
  }

  private add(step: Instruction, context: Context): number {
    this.loops.push(context.loops);
    return this.steps.push(step) - 1;
  }

  private choice(alternatives: readonly AST.Alternative[], next: number, context: Context): number {
    const options = alternatives.map(({ elements }) =>
      (context.backward ? elements : elements.toReversed()).reduce((rest, at) => this.element(at, rest, context), next),
    );
    return options.length === 1 ? options[0] : this.add({ op: "choice", options }, context);
  }

  private element(element: AST.Element, next: number, context: Context): number {
    const { backward, ignoreCase } = context;
    switch (element.type) {
      case "Group":
        return this.choice(element.alternatives, next, modified(context, element.modifiers));
      case "CapturingGroup": {
        const group = this.group(element);
        for (const loop of context.loops) loop.groups.push(group);
        const last = this.add({ op: "save", slot: 2 * group + (backward ? 0 : 1), next }, context);
        const body = this.choice(element.alternatives, last, context);
        return this.add({ op: "save", slot: 2 * group + (backward ? 1 : 0), next: body }, context);
      }
      case "Backreference": {
        const groups = [element.resolved].flat().map((group) => this.group(group));
        return this.add({ op: "reference", groups, ignoreCase, backward, next }, context);
      }
      case "Quantifier": {
        const { min, max, greedy } = element;
        const step: Loop = { op: "loop", at: this.steps.length, min, max, greedy, body: MATCH, next, groups: [] };
        const inside = { ...context, loops: [...context.loops, step] };
        const loop = this.add(step, inside);
        step.body = this.element(element.element, this.add({ op: "repeat", loop }, inside), inside);
        return this.add({ op: "enter", loop }, context);
      }
      case "Assertion":
        return this.assertion(element, next, context);
      default:
        return this.add({ op: "character", test: this.test(element, context), backward, next }, context);
    }
  }

  private assertion(element: AST.Assertion, next: number, context: Context): number {
    const assert = (holds: (before: number, after: number) => boolean) =>
      this.add({ op: "assert", holds, next }, context);
    const ends = (side: number) => side === Side.Edge || (context.multiline && side === Side.Newline);
    this.readsSides ||= context.multiline || element.kind === "word";
    switch (element.kind) {
      case "start":
        return assert(ends);
      case "end":
        return assert((_, after) => ends(after));
      case "word":
        return assert((before, after) => ((before === Side.Word) !== (after === Side.Word)) !== element.negate);
      default: {
        const body = this.choice(element.alternatives, MATCH, { ...context, backward: element.kind === "lookbehind" });
        return this.add({ op: "look", negate: element.negate, body, next }, context);
      }
    }
  }

  private group(group: AST.CapturingGroup): number {
    const index = this.groups.get(group) ?? this.groups.size;
    this.groups.set(group, index);
    return index;
  }

  /** The native engine decides one character at a time, which cannot take long, and knows the Unicode tables. */
  private test(element: AST.Element, context: Context): number {
    const literal = element.type === "Character" ? element.value : undefined;
    const hex = literal?.toString(16).padStart(4, "0");
    const source = hex === undefined ? element.raw : this.unicode ? `\\u{${hex}}` : `\\u${hex}`;
    const flags = `${this.syntax.mode}${context.ignoreCase ? "i" : ""}${context.dotAll ? "s" : ""}`;
    const known = this.testIndexes.get(`${flags}/${source}`);
    if (known !== undefined) return known;
    this.testIndexes.set(`${flags}/${source}`, this.tests.length);
    if (literal !== undefined && !context.ignoreCase) return this.tests.push((code) => code === literal) - 1;
    const native = new RegExp(`^${source}$`, flags);
    return this.tests.push((code) => native.test(String.fromCodePoint(code))) - 1;
  }
}

function modified(context: Context, modifiers: AST.Modifiers | null): Context {
  if (!modifiers) return context;
  const flag = (name: "ignoreCase" | "multiline" | "dotAll") =>
    modifiers.add[name] || (context[name] && !modifiers.remove?.[name]);
  return { ...context, ignoreCase: flag("ignoreCase"), multiline: flag("multiline"), dotAll: flag("dotAll") };
}

/** The side that a character makes. Past an end of the text, `charCodeAt` gives NaN, which is an edge. */
export function sideOf(code: number): number {
  if (Number.isNaN(code)) return Side.Edge;
  if (code === 10 || code === 13 || code === 0x2028 || code === 0x2029) return Side.Newline;
  return WORD_CODES.has(code) ? Side.Word : Side.Other;
}
