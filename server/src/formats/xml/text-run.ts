import { Kind } from "../../document/forest.ts";
import { NO_NAME } from "../../document/names.ts";
import type { Offset } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import { XmlFlag } from "./flags.ts";
import type { Reading } from "./reading.ts";

/** A text node's head is its first line that is not blank, up to this length. */
const LONGEST_HEAD = 80;

/** Gathers neighbouring character data, references and CDATA sections into one text node. */
export class TextRun {
  private readonly document: string;
  /** The run's span in the document; `to` is 0 while there is no run. */
  private from: Offset = 0;
  private to: Offset = 0;
  private flags = 0;
  /** The value, unless it is the span's text as it stands. */
  private value: string | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly tree: Tree,
  ) {
    this.document = reading.text;
  }

  /** Adds the current token, which stands for `value` or else for itself. */
  add(value?: string, flags = 0): void {
    if (value === "") return;
    const { text, tokens, reference } = this.reading;
    const { from, to } = reference ?? tokens;
    if (this.to === 0) this.from = this.to = from;
    if (value !== undefined || reference || this.value !== undefined || from !== this.to) {
      this.value =
        (this.value ?? this.document.slice(this.from, this.to)) + (value ?? text.slice(tokens.from, tokens.to));
    }
    this.to = to;
    this.flags |= reference ? flags | XmlFlag.Expanded : flags;
  }

  /** Ends the run, if there is one. */
  flush(): void {
    const { document, tree, from, to, value } = this;
    if (to === 0) return;
    let headFrom = from;
    while (headFrom < to && document.charCodeAt(headFrom) <= 0x20) headFrom++;
    let headTo = headFrom;
    if (headFrom === to) headFrom = from;
    else {
      const limit = Math.min(to, headFrom + LONGEST_HEAD);
      for (let at = headFrom; at < limit; at++) {
        const unit = document.charCodeAt(at);
        if (unit === 0x0a || unit === 0x0d) break;
        if (unit > 0x20 && (unit & 0xfc00) !== 0xd800) headTo = at + 1;
      }
    }
    const node = tree.open(Kind.Text, NO_NAME, from, headFrom, headTo);
    tree.flags[node] = this.flags;
    if (value === undefined) tree.values.set(node, document, from, to);
    else tree.values.set(node, value);
    tree.close(to);
    this.to = this.flags = 0;
    this.value = undefined;
  }
}
