import { code } from "../../support/wording.ts";
import type { Preamble } from "./compact-preamble.ts";
import type { Cursor } from "./compact-tokens.ts";
import { type Host, MOST_NESTING, RELAX_NG, SchemaError, TOO_DEEP } from "./syntax.ts";

/** Checks and skips the annotations of the compact syntax, which have no bearing on validity. */
export class Annotations {
  constructor(
    private readonly cursor: Cursor,
    private readonly preamble: Preamble,
    private readonly host: Host,
  ) {}

  /** Skips what comes in front of a construct, and tells whether there was an element in it. */
  leading(): boolean {
    const { cursor } = this;
    let elements = false;
    for (; cursor.peek().type === "documentation"; cursor.next()) elements = true;
    if (!cursor.take("[")) return elements;
    this.attributes(true);
    for (; !cursor.take("]"); elements = true) this.element();
    return elements;
  }

  /** Skips each `>> name […]` after a construct, and tells whether there was one. */
  following(): boolean {
    const found = this.cursor.sees(">>");
    while (this.cursor.take(">>")) this.element();
    return found;
  }

  /** Skips `name […]`. At depth 0 it would be a child of one of RELAX NG's own elements. */
  element(depth = 0): void {
    const { cursor } = this;
    const token = cursor.peek().type === "prefixed" ? cursor.next() : cursor.word("an annotation or `]`");
    const { namespace } = this.preamble.name(token, "");
    if (depth > MOST_NESTING) throw new SchemaError(token, TOO_DEEP);
    if (depth === 0 && namespace === RELAX_NG) {
      throw new SchemaError(token, "An annotation cannot be in RELAX NG's own namespace.");
    }
    this.host.annotation(namespace, () => token);
    cursor.expect("[");
    this.attributes(false);
    while (!cursor.take("]")) {
      if (cursor.peek().type === "literal") cursor.literal();
      else this.element(depth + 1);
    }
  }

  private attributes(mustBeForeign: boolean): void {
    const { cursor } = this;
    const seen = new Set<string>();
    while (cursor.sees("=", 1)) {
      const token = cursor.peek().type === "prefixed" ? cursor.next() : cursor.word("an attribute's name");
      const { namespace, key } = this.preamble.name(token, "");
      const fault = (problem: string) => new SchemaError(token, `The attribute ${code(token.text)} ${problem}.`);
      if (mustBeForeign && (namespace === "" || namespace === RELAX_NG)) {
        throw fault("needs a prefix for a namespace other than RELAX NG's");
      }
      if (key === "xmlns" || namespace === "http://www.w3.org/2000/xmlns") throw fault("has a reserved name");
      if (seen.has(key)) throw fault("is given twice");
      seen.add(key);
      cursor.expect("=");
      cursor.literal();
    }
  }
}
