import { Kind } from "../../document/forest.ts";
import type { Span } from "../../document/span.ts";

/** A node of a sketch. Its offsets count from the start of its block's value. */
export interface Mark extends Span {
  /** The index of its parent, or -1. */
  readonly parent: number;
  readonly kind: number;
  readonly name: string;
  value: string;
  /** Whether its name is written in the text, as in raw HTML. If not, its head is the start of its first line. */
  readonly named: boolean;
}

/** The span of a node that stands for its whole block. */
export const WHOLE_BLOCK: Span = { from: -1, to: -1 };

/** The nodes that one leaf block turns into, in document order. It lives only until they are in the forest. */
export class Sketch {
  readonly marks: Mark[] = [];
  private current = -1;

  open(name: string, span: Span, named = false): void {
    this.current = this.add(Kind.Element, name, "", span, named);
  }

  /** Ends the open element, and moves its end if `to` is given. */
  close(to?: number): void {
    const mark = this.marks[this.current];
    mark.to = to ?? mark.to;
    this.current = mark.parent;
  }

  attribute(name: string, value: string, span: Span, named = false): void {
    this.add(Kind.Attribute, name, value, span, named);
  }

  /** Adds text, joined to any that it follows. */
  text(value: string, span: Span): void {
    if (value === "") return;
    const last = this.marks[this.marks.length - 1];
    if (last.kind !== Kind.Text || last.parent !== this.current) this.add(Kind.Text, "", value, span, false);
    else {
      last.value += value;
      last.to = span.to;
    }
  }

  private add(kind: number, name: string, value: string, { from, to }: Span, named: boolean): number {
    return this.marks.push({ parent: this.current, kind, name, value, from, to, named }) - 1;
  }
}
