import type { Tree } from "../../document/tree.ts";
import { Builder } from "./builder.ts";
import { KeyFinder } from "./keys.ts";
import { Scanner } from "./scanner.ts";

/** A collection or pair that is being read. */
export interface Frame {
  /** Reads on a little: one entry, or the end. It may push a frame for a nested collection, or pop itself. */
  step(): void;
}

/** What the frames of one parse share. The stack stands in for recursion. */
export class Parser {
  readonly scanner: Scanner;
  readonly builder: Builder;
  readonly keys: KeyFinder;
  readonly stack: Frame[] = [];
  /** Set once the outermost open bracket holds a fault. Further faults in it would mostly be echoes. */
  flowIsBroken = false;
  /** Where the last unclosed bracket was given up, and with it those around it. */
  flowEnd = -1;
  /** Whether the last entry was indented with a tab. */
  afterTab = false;

  constructor(text: string, tree: Tree) {
    this.scanner = new Scanner(text, tree);
    this.builder = new Builder(this.scanner);
    this.keys = new KeyFinder(text);
  }

  /** Ends the innermost frame and its node, at `end` or where its last child ends. */
  pop(end?: number): void {
    this.stack.pop();
    this.builder.close(end);
  }
}
