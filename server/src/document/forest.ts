import { NONE, type NodeId, Shape } from "../engine/shape.ts";
import { resized } from "../support/arrays.ts";
import { type NameId, type Names, NO_NAME } from "./names.ts";
import { Values } from "./values.ts";

/** What a node is. Rules and schemas see only the kinds below `Private`. */
export const Kind = {
  /** The one root of an XML, HTML or Markdown forest. */
  Document: 0,
  Element: 1,
  /** Attributes and namespace declarations come before an element's other children. Their value is normalised. */
  Attribute: 2,
  /** An `xmlns` or `xmlns:…` declaration. Rules do not see it; a DTD does. */
  Namespace: 3,
  /** Decoded character data, white space included. Two are neighbours only across a comment or an instruction. */
  Text: 4,
  /** JSON, YAML and TOML values. A member carries its key as its name; an item or a top value has no name. */
  Object: 5,
  Array: 6,
  String: 7,
  /** Its value is in JSON's number syntax, with every digit as written, or `Infinity`, `-Infinity` or `NaN`. */
  Number: 8,
  /** Its value is `true` or `false`. */
  Boolean: 9,
  /** Its value is `null`. */
  Null: 10,
  /** The first of the kinds that a format may use in a source forest which it projects. */
  Private: 16,
} as const;

/** A shape whose nodes carry a kind, a name, a value and flags. A node's `flags` mean what its format says. */
export class Forest extends Shape {
  kind = new Uint8Array(16);
  name = new Int32Array(16);
  flags = new Uint8Array(16);
  readonly values = new Values();

  constructor(readonly names: Names) {
    super();
  }

  /** Adds a leaf under `parent`, in front of its child `before`, or last. */
  add(parent: NodeId, before: NodeId, kind: number, name: NameId = NO_NAME, value = ""): NodeId {
    const node = this.insert(parent, before);
    this.kind[node] = kind;
    this.name[node] = name;
    this.flags[node] = 0;
    if (value !== "") this.values.set(node, value);
    return node;
  }

  /** Sets a node's label, and journals a relabel if that changes it. */
  relabel(node: NodeId, kind: number, name: NameId, value: string, flags = 0): void {
    const same = this.kind[node] === kind && this.name[node] === name && this.flags[node] === flags;
    if (same && this.value(node) === value) return;
    this.kind[node] = kind;
    this.name[node] = name;
    this.flags[node] = flags;
    this.values.set(node, value);
    this.touch(node);
  }

  /** A scalar's, attribute's or text node's own value; empty for the other kinds. */
  value(node: NodeId): string {
    return this.values.get(node);
  }

  /** A node's key, or its name as written. */
  nameOf(node: NodeId): string {
    return this.names.text(this.name[node]);
  }

  /** The first child with this name, found by a scan of the children. */
  child(parent: NodeId, name: string): NodeId {
    for (const child of this.children(parent)) {
      if (this.name[child] !== NO_NAME && this.nameOf(child) === name) return child;
    }
    return NONE;
  }

  override reserve(length: number): void {
    super.reserve(length);
    this.kind = resized(this.kind, this.parent.length);
    this.name = resized(this.name, this.parent.length);
    this.flags = resized(this.flags, this.parent.length);
  }

  protected override release(node: NodeId): void {
    this.values.clear(node);
  }
}
