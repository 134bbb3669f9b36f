import { NONE, type NodeId } from "../engine/shape.ts";
import { resized } from "../support/arrays.ts";
import { Forest } from "./forest.ts";
import type { NameId } from "./names.ts";
import type { Offset, Span } from "./span.ts";

/** Text that is not well-formed, or that is past a limit. The nodes around it are a guess. */
export interface Fault extends Span {
  readonly rule: "syntax" | "limit";
  /** Where the message has a `related` place, `{line}` in it stands for that place's line number. */
  readonly message: string;
  /** Another place that explains the fault, such as the start tag that an end tag does not match. */
  related?: Span;
  /** How far the parser had read when it knew that no continuation could mend the text. By default, `to`. */
  seenAt?: Offset;
}

/** Something in the text, other than a node, that the checker needs. The nodes around it are exact. */
export type Note = Span &
  (
    | {
        /** A comment that `isDirective` accepts, an `xml-model` instruction, or a DOCTYPE. */
        readonly type: "comment" | "xml-model" | "doctype";
        /** A comment's or instruction's text without its delimiters; a DOCTYPE's text whole. */
        readonly text: string;
      }
    | {
        readonly type: "finding";
        readonly rule: "syntax" | "schema" | "setup" | "limit";
        readonly severity: "error" | "warning" | "info";
        readonly message: string;
        /** The URL that `hedgerow fetch` would have to download to mend it. */
        readonly fetch?: string;
      }
  );

/** Whether a comment's text, without its delimiters, may speak to Hedgerow. */
export function isDirective(comment: string): boolean {
  return /^\s*(hedgerow-|yaml-language-server:|:schema\s)/.test(comment);
}

/** A forest whose nodes stand in the text, in the order of the text. */
export class SourceForest extends Forest {
  /** The head (tag name, attribute name, key, or a nameless item's first token), counted from the node's start. */
  headFrom = new Int32Array(16);
  headTo = new Int32Array(16);
  /** Where a member's or an attribute's value starts, counted from the node's start. It runs to the node's end. */
  valueFrom = new Int32Array(16);
  /**
   * What, beside its kind, decides how the text of a node's children is read, interned as a name: the namespaces in
   * scope, say. While it and its ancestors' stay the same, children far from an edit are not read again.
   */
  context = new Int32Array(16);

  override reserve(length: number): void {
    super.reserve(length);
    this.headFrom = resized(this.headFrom, this.parent.length);
    this.headTo = resized(this.headTo, this.parent.length);
    this.valueFrom = resized(this.valueFrom, this.parent.length);
    this.context = resized(this.context, this.parent.length);
  }
}

/**
 * What a parser makes of a text: nodes, numbered from 1 in document order, with offsets into that text.
 * A node's span covers its children's, and siblings' spans follow each other. A member's span starts at its key.
 */
export class Tree extends SourceForest {
  start = new Int32Array(16);
  end = new Int32Array(16);
  readonly faults: Fault[] = [];
  readonly notes: Note[] = [];
  /** Where the nesting is a guess because of a fault, beyond the fault's own span. */
  readonly blurred: Span[] = [];
  /**
   * Set where well-formed text has an opener that takes all that follows, such as a code fence without its end.
   * Its closer is probably about to be typed, so a large document waits for a pause before it is read again.
   */
  runaway = false;
  /** The innermost node that is open. */
  current: NodeId = NONE;
  /** The offset of the last `open` or `close`. Later ones are raised to it, so that spans always nest. */
  private reached: Offset = 0;

  /** Starts a node at `start` as the last child of the open one. */
  open(kind: number, name: NameId, start: Offset, headFrom: Offset, headTo: Offset, valueFrom: Offset = start): NodeId {
    const node = this.add(this.current, NONE, kind, name);
    if (start > this.reached) this.reached = start;
    this.start[node] = this.reached;
    this.headFrom[node] = headFrom - this.reached;
    this.headTo[node] = headTo - this.reached;
    this.valueFrom[node] = valueFrom - this.reached;
    this.current = node;
    return node;
  }

  /** Ends the open node at `end`. */
  close(end: Offset): void {
    if (end > this.reached) this.reached = end;
    this.end[this.current] = this.reached;
    this.current = this.parent[this.current];
  }

  override reserve(length: number): void {
    super.reserve(length);
    this.start = resized(this.start, this.parent.length);
    this.end = resized(this.end, this.parent.length);
  }
}
