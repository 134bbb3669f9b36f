import { Kind } from "../../document/forest.ts";
import { type NameId, NO_NAME } from "../../document/names.ts";
import type { Offset } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { code } from "../../support/wording.ts";
import { likelyUnclosed, MOST_DEPTH, tooDeep } from "../recovery.ts";
import type { JsonFaults } from "./faults.ts";
import { bracketSurplus } from "./mistakes.ts";

/** What has just been read. */
const After = { Nothing: 0, Opener: 1, Comma: 2, Key: 3, Colon: 4, Value: 5 } as const;

const opener = (kind: number) => (kind === Kind.Object ? "`{`" : "`[`");
const closer = (kind: number) => (kind === Kind.Object ? "`}`" : "`]`");

/** Nests keys, values and punctuation into a tree, and repairs them where they come in the wrong order. */
export class JsonBuilder {
  private after: number = After.Nothing;
  private depth = 0;
  /** The last object in which a value had no key. */
  private keyless = NONE;
  private lastComma: Offset = 0;
  /** The key that waits for its value. */
  private name: NameId = NO_NAME;
  private keyFrom: Offset = 0;
  private keyTo: Offset = 0;
  private counted: Record<number, number> | undefined;

  constructor(
    private readonly text: string,
    private readonly tree: Tree,
    private readonly faults: JsonFaults,
    private readonly lenient: boolean,
  ) {}

  get expectsKey(): boolean {
    return this.container === Kind.Object && this.name === NO_NAME;
  }

  key(name: string, from: Offset, to: Offset): void {
    this.faults.steps++;
    if (!this.expectsKey && !this.makeRoomForKey(from, to)) return;
    if (this.after === After.Value) this.missingComma(from, to);
    this.name = this.tree.names.intern(name);
    this.keyFrom = from;
    this.keyTo = to;
    this.after = After.Key;
  }

  colon(at: Offset): void {
    if (this.after === After.Key) this.after = After.Colon;
    else
      this.faults.add("This `:` does not follow a key. Remove it, or put a key in double quotes in front.", at, at + 1);
  }

  comma(at: Offset): void {
    if (this.name !== NO_NAME) this.missingValue(at);
    if (this.after !== After.Value || this.depth === 0) {
      const beyondTop = this.depth === 0 && this.after === After.Value;
      if (beyondTop) this.beyondTop(at, at + 1);
      else this.faults.add("This `,` does not follow a value. Remove it.", at, at + 1);
      return;
    }
    this.after = After.Comma;
    this.lastComma = at;
  }

  /** Adds a scalar, whose value the caller then sets. Returns `NONE` if it has no place. */
  scalar(kind: number, from: Offset, to: Offset): NodeId {
    const node = this.begin(kind, from, to);
    if (node === NONE) return NONE;
    this.tree.close(to);
    this.after = After.Value;
    return node;
  }

  open(kind: number, at: Offset): void {
    const misplaced = this.depth > 0 && (this.after === After.Value || this.after === After.Key || this.expectsKey);
    if (misplaced && this.surplus[kind] > 0 && !(this.after === After.Comma && this.outerContainer === Kind.Array)) {
      this.dropBracket(kind, at, 1);
    } else if (this.depth === MOST_DEPTH) this.faults.report(tooDeep(at, at + 1));
    else if (this.begin(kind, at, at + 1) !== NONE) {
      this.depth++;
      this.after = After.Opener;
    }
  }

  close(kind: number, at: Offset): void {
    this.faults.steps++;
    if (this.name !== NO_NAME && this.surplus[kind] < 0) {
      this.dropBracket(kind, at, -1);
      return;
    }
    if (this.name !== NO_NAME) this.missingValue(at);
    if (this.container !== kind && !this.matchCloser(kind, at)) return;
    if (this.after === After.Comma && !this.lenient) {
      this.faults.addExact(
        "JSON does not allow a comma after the last item. Remove it.",
        this.lastComma,
        this.lastComma + 1,
      );
    }
    this.leave(at + 1);
  }

  /** Closes what is still open at the end of the text. */
  finish(): void {
    const { text, tree } = this;
    if (!this.faults.stopped && this.name !== NO_NAME) this.missingValue(text.length);
    const explained = this.faults.stopped || this.faults.recent;
    if (this.depth > 0 && !explained) this.unclosed(text.length, text.length);
    while (this.depth > 0) this.leave(text.length);
    if (tree.size === 0 && tree.faults.length === 0 && !this.lenient) {
      this.faults.add("The file holds no JSON value. Write one, such as `{}`.", 0, 0, text.length);
    }
  }

  /** Skips a bracket that has no partner. `sign` is 1 for an opening one and -1 for a closing one. */
  private dropBracket(kind: number, at: Offset, sign: number): void {
    this.surplus[kind] -= sign;
    this.faults.add(`This ${code(this.text[at])} cannot stand here. Remove it.`, at, at + 1);
  }

  private get container(): number {
    return this.depth === 0 ? -1 : this.tree.kind[this.tree.current];
  }

  private get outerContainer(): number {
    return this.depth < 2 ? -1 : this.tree.kind[this.tree.parent[this.tree.current]];
  }

  /** Kept up to date as brackets are made up or dropped. */
  private get surplus(): Record<number, number> {
    this.counted ??= bracketSurplus(this.text);
    return this.counted;
  }

  private begin(kind: number, from: Offset, to: Offset): NodeId {
    this.faults.steps++;
    if (this.expectsKey) this.missingKey(from, to);
    if (this.after === After.Key) {
      this.faults.add("A `:` is missing after this key. Add it.", this.keyFrom, this.keyTo, to);
    } else if (this.after === After.Value) {
      if (this.depth === 0) return this.beyondTop(from, to);
      this.missingComma(from, to);
    }
    const { name, keyFrom } = this;
    if (name === NO_NAME) return this.tree.open(kind, NO_NAME, from, from, to);
    this.name = NO_NAME;
    return this.tree.open(kind, name, keyFrom, keyFrom, this.keyTo, from);
  }

  private leave(end: Offset): void {
    this.tree.close(end);
    this.depth--;
    this.after = After.Value;
  }

  private missingComma(from: Offset, to: Offset): void {
    this.faults.add("A `,` is missing in front of this. Add it after the previous value.", from, to);
  }

  private missingValue(seenAt: Offset): void {
    const { keyFrom, keyTo } = this;
    const key = code(this.tree.names.text(this.name));
    const what = this.after === After.Key ? "a `:` and a value" : "one after the `:`";
    this.faults.add(
      `The key ${key} has no value. Add ${what}.`,
      keyFrom,
      keyTo,
      Math.min(seenAt + 1, this.text.length),
    );
    this.after = After.Colon;
    this.tree.values.set(this.scalar(Kind.Null, keyTo, keyTo), "null");
  }

  /** A value stands where a key should. */
  private missingKey(from: Offset, to: Offset): void {
    if (this.outerContainer === Kind.Array && this.surplus[Kind.Object] > 0) {
      this.closeEarly(from, to);
      return;
    }
    const message = "This value has no key. Put a key in double quotes and a `:` in front of it.";
    if (this.keyless === this.tree.current) this.faults.repairQuietly();
    else this.faults.add(message, from, to);
    this.keyless = this.tree.current;
    this.name = this.tree.names.intern("");
    this.keyFrom = from;
    this.keyTo = to;
    this.after = After.Colon;
  }

  /** A key stands where a value should. Says whether it can now be taken as a key. */
  private makeRoomForKey(from: Offset, to: Offset): boolean {
    if (this.depth === 0 && this.after === After.Value) this.beyondTop(from, to);
    else if (this.depth === 0 || this.surplus[Kind.Object] < 0) {
      this.faults.add("This key is not inside an object. Add a `{` in front of it.", from, to);
      this.surplus[Kind.Object]++;
      this.open(Kind.Object, from);
    } else if (this.name !== NO_NAME) this.missingValue(from);
    else if (this.outerContainer === Kind.Object && this.surplus[Kind.Array] > 0) this.closeEarly(from, to);
    else
      this.faults.add(
        "An array's items have no keys. Remove the key, or put the member between `{` and `}`.",
        from,
        to,
      );
    return this.expectsKey;
  }

  /** A closing bracket is not the open container's. Says whether it now closes something. */
  private matchCloser(kind: number, at: Offset): boolean {
    const { container, surplus } = this;
    if (this.depth > 0 && surplus[container] > 0 && surplus[kind] >= 0 && this.outerContainer === kind) {
      this.closeEarly(at, at + 1);
      this.after = After.Value;
      return true;
    }
    surplus[kind]++;
    if (this.depth === 0 || surplus[container] <= 0) {
      const message = `This ${closer(kind)} closes nothing. Remove it, or add the ${opener(kind)} that it needs.`;
      this.faults.addNesting({ message, from: at, to: at + 1 });
      return false;
    }
    surplus[container]--;
    const message = `This ${closer(kind)} does not match the ${opener(container)} on line {line}. Write ${closer(container)}.`;
    this.faults.addNesting({ message, from: at, to: at + 1, related: this.bracketOf(this.tree.current) });
    return true;
  }

  /** Closes a container that the token from `from` to `to` shows to lack its closing bracket. */
  private closeEarly(from: Offset, to: Offset): void {
    const { after } = this;
    this.unclosed(from, to);
    this.surplus[this.container]--;
    this.leave(after === After.Comma ? this.lastComma : from);
    if (after === After.Comma) this.after = after;
  }

  private unclosed(from: Offset, to: Offset): void {
    const { text, tree, container } = this;
    const closerOf = (node: NodeId) => (tree.kind[node] === container ? tree.end[node] - 1 : undefined);
    const node = tree.faults.length === 0 ? likelyUnclosed(text, tree, tree.current, closerOf) : tree.current;
    const bracket = this.bracketOf(node);
    const message = `The ${opener(container)} opened on line {line} is not closed. Add the missing ${closer(container)}.`;
    const place = node === tree.current && from < to ? { from, to } : bracket;
    this.faults.addNesting({ message, ...place, related: bracket, seenAt: to });
  }

  private bracketOf(node: NodeId): { from: Offset; to: Offset } {
    const from = this.tree.start[node] + this.tree.valueFrom[node];
    return { from, to: from + 1 };
  }

  private beyondTop(from: Offset, to: Offset): NodeId {
    const advice = "Remove what follows it, or check for a closing bracket too many before this.";
    this.faults.addNesting({
      message: `A JSON file holds one top value, which has already ended. ${advice}`,
      from,
      to,
    });
    this.faults.stopped = true;
    return NONE;
  }
}
