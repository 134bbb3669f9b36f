import { loadGrammars } from "./formats/index.ts";
import { checkText } from "./library/check.ts";
import { compileLanguage } from "./library/language.ts";

/** Zero-based. `character` counts UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Finding {
  /** The absolute path of the document or, for a `setup` fault, of the config or schema that has it. */
  readonly file: string;
  /** A rule's id, or `syntax`, `duplicate-key`, `schema`, `setup` or `limit`. */
  readonly rule: string;
  readonly severity: "error" | "warning" | "info";
  readonly message: string;
  readonly range: { readonly start: Position; readonly end: Position };
}

export interface CheckOptions {
  /** The document's path, which decides its format and its rules. The file is not read, and need not exist. */
  readonly file: string;
  /** The config's path. By default, the nearest `hedgerow.yaml` at or above `file`. */
  readonly configFile?: string;
  /** A config's text, read in place of `configFile` or else as a `hedgerow.yaml` in the working folder. */
  readonly configText?: string;
}

/** What `hedgerow check` would find in a file that holds `text`. It rejects if the file has no known format. */
export async function check(text: string, options: CheckOptions): Promise<Finding[]> {
  await loadGrammars();
  return checkText(text, options);
}

/** A forest automaton over node names, as in a rule's `automaton` file. `*` stands for any other name. */
export interface Automaton {
  readonly initial: string;
  readonly final: readonly string[];
  /** By the state after a node's children, then by its name: the node's state. */
  readonly vertical: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** By the state after some siblings, then by the next sibling's state: the state after that sibling. */
  readonly horizontal: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export interface Tree {
  readonly name: string;
  readonly children?: readonly Tree[];
}

export interface Classification {
  /** Whether the vertical monoid is in ZG, so that a relabel takes constant time. */
  readonly almostCommutative: boolean;
  /** The sizes of the two monoids of the syntactic forest algebra. */
  readonly horizontal: number;
  readonly vertical: number;
  /** The names whose nodes can be removed, children kept, without changing a verdict. */
  readonly neutralLetters: readonly string[];
  /** Set outside ZG: two forests that differ only in the order of two contexts that ZG says should commute. */
  readonly witness?: { readonly accepted: readonly Tree[]; readonly rejected: readonly Tree[] };
}

/** One forest of a fixed shape. Its nodes are numbered from 0 in document order. */
export interface Tracker {
  /** Whether the forest, as it is now, is in the language. */
  readonly accepted: boolean;
  /** Gives a node another name. It throws a `RangeError` if there is no such node. */
  relabel(node: number, name: string): void;
}

export interface Language {
  /** Undefined where the syntactic forest algebra is past the budget. */
  classify(): Classification | undefined;
  /** Reads a forest in linear time, onto the fastest engine that the language allows. The trees are not kept. */
  track(forest: readonly Tree[]): Tracker;
}

/** The language of an automaton. It rejects, with a message that names the cause, if the automaton has a fault. */
export async function compileAutomaton(automaton: Automaton): Promise<Language> {
  await loadGrammars();
  return compileLanguage(automaton);
}
