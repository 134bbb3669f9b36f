import { readFileSync } from "node:fs";
import type { Offset } from "../../document/span.ts";
import type { Fault } from "../../document/tree.ts";
import type { Job } from "../../support/job.ts";
import { shipped } from "../../support/package.ts";
import { Exhausted, Instance } from "./instance.ts";
import { copySyntax, type Syntax } from "./syntax.ts";

/** A longer text is parsed in slices, in a memory that is given back afterwards. */
const LONG_TEXT = 65_536;
const OPERATIONS_A_SLICE = 10_000;
/** An instance that has grown past this is dropped, since a WebAssembly memory never shrinks. */
const MOST_KEPT_BYTES = 48 << 20;

let runtime: WebAssembly.Module | undefined;

/** Compiles tree-sitter's runtime. Each grammar is loaded when it is first used. */
export async function loadGrammars(): Promise<void> {
  runtime ??= await WebAssembly.compile(wasm("web-tree-sitter"));
}

function wasm(name: string): Uint8Array {
  return readFileSync(shipped("dist", "grammars", `${name}.wasm`));
}

/** One of the grammars in `grammars/`. Making one costs nothing; its methods need `loadGrammars` to have finished. */
export class Grammar {
  private module: WebAssembly.Module | undefined;
  private instance: Instance | undefined;
  private types: string[] | undefined;

  constructor(private readonly name: string) {}

  /** The name of the tokens with this symbol. Characters that no token matches are an `ERROR`. */
  type(symbol: number): string {
    if (!this.types) {
      this.instance ??= this.instantiate();
      this.types = this.instance.symbolNames();
    }
    return this.types[symbol] ?? "ERROR";
  }

  /**
   * Parses `text` from `from` to `to`, as if there were nothing around that part, without a pause.
   * The result is a fault where the grammar traps or does far too much work.
   */
  parse(text: string, from: Offset = 0, to: Offset = text.length): Syntax | Fault {
    const instance = this.instance ?? this.instantiate();
    this.instance = undefined;
    try {
      instance.begin(text, from, to);
      const tree = instance.advance(Number.POSITIVE_INFINITY);
      const syntax = copySyntax(instance, tree, from);
      if (instance.bytes.length <= MOST_KEPT_BYTES) {
        instance.end(tree);
        this.instance = instance;
      }
      return syntax;
    } catch (error) {
      return failure(error, from, to);
    }
  }

  /** The same as `parse`, in slices. The job may be dropped at any yield, and other parses may run in between. */
  *parseInSlices(text: string, from: Offset = 0, to: Offset = text.length): Job<Syntax | Fault> {
    if (to - from <= LONG_TEXT) return this.parse(text, from, to);
    const instance = this.instantiate();
    try {
      instance.begin(text, from, to);
      for (;;) {
        const tree = instance.advance(OPERATIONS_A_SLICE);
        if (tree !== 0) return copySyntax(instance, tree, from);
        yield instance.progress;
      }
    } catch (error) {
      return failure(error, from, to);
    }
  }

  private instantiate(): Instance {
    if (!runtime) throw new Error("loadGrammars() must finish before a text is parsed.");
    this.module ??= new WebAssembly.Module(wasm(this.name));
    return new Instance(runtime, this.module);
  }
}

function failure(error: unknown, from: Offset, to: Offset): Fault {
  const trapped = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
  if (!trapped && !(error instanceof Exhausted)) throw error;
  const cause = trapped
    ? "The parser failed on the text that starts here"
    : "The text that starts here takes too much work to parse";
  const message = `${cause}, so it is not checked. Check that the file is text in this format, or split it.`;
  return { rule: "limit", message, from, to: Math.min(from + 1, to), seenAt: to };
}
