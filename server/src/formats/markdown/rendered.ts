import { Forest, Kind } from "../../document/forest.ts";
import { type NameId, NO_NAME } from "../../document/names.ts";
import type { Source } from "../../document/reader.ts";
import type { Part, Span } from "../../document/span.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { resized } from "../../support/arrays.ts";
import { headOfText } from "../html/text.ts";
import { type Mark, type Sketch, WHOLE_BLOCK } from "./sketch.ts";

/** Enough text to find a node's head in. */
const HEAD_REACH = 200;

/** The forest that rules see. Each node knows its block in the source forest, and its place in that block's value. */
export class RenderedForest extends Forest {
  block = new Int32Array(16);
  /** Two entries a node: the start of its mark, and its end, which is negated if the mark is `named`. */
  private places = new Int32Array(32);

  constructor(private readonly source: Source) {
    super(source.forest.names);
  }

  /** Adds a node that stands for a whole block. */
  wrapper(parent: NodeId, before: NodeId, kind: number, name: string, block: NodeId): NodeId {
    const node = this.add(parent, before, kind, this.nameFor(name));
    this.place(node, block, WHOLE_BLOCK);
    return node;
  }

  /** Makes the nodes below `root` those of a sketch. Where only labels differ, it changes only those. */
  draw(root: NodeId, { marks }: Sketch): void {
    const block = this.block[root];
    const nodes = [root];
    for (let node = this.following(root, root); node !== NONE; node = this.following(node, root)) nodes.push(node);
    const keep =
      nodes.length === marks.length &&
      marks.every(({ parent, kind }, index) => {
        return index === 0 || (this.parent[nodes[index]] === nodes[parent] && this.kind[nodes[index]] === kind);
      });
    while (!keep && this.firstChild[root] !== NONE) this.remove(this.firstChild[root]);
    for (let index = 1; index < marks.length; index++) {
      const mark = marks[index];
      if (keep) this.relabel(nodes[index], mark.kind, this.nameFor(mark.name), mark.value);
      else nodes[index] = this.addMark(nodes[mark.parent], NONE, mark);
      this.place(nodes[index], block, mark, mark.named);
    }
  }

  /** Gives a container the attribute of its sketch, if that has one, and leaves its blocks alone. */
  drawAttribute(root: NodeId, { marks }: Sketch): void {
    const first = this.firstChild[root];
    if (first !== NONE && this.kind[first] === Kind.Attribute) this.remove(first);
    if (marks.length === 1) return;
    this.place(this.addMark(root, this.firstChild[root], marks[1]), this.block[root], WHOLE_BLOCK);
  }

  span(node: NodeId, part: Part): Span {
    const { source } = this;
    const block = this.block[node];
    if (block === NONE) return { from: 0, to: 0 };
    const start = source.start(block);
    const { headFrom, headTo, valueFrom } = source.forest;
    const from = this.places[2 * node];
    const to = Math.abs(this.places[2 * node + 1]);
    if (from < 0) {
      return part === "head" ? { from: start + headFrom[block], to: start + headTo[block] } : this.extent(node);
    }
    // Until an edit is read, a block may be shorter than its value.
    const end = source.end(block);
    const at = (offset: number) => Math.min(end, start + valueFrom[block] + offset);
    if (part !== "head") return { from: at(from), to: at(to) };
    if (this.places[2 * node + 1] < 0) {
      const name = this.kind[node] === Kind.Element ? from + 1 : from;
      return { from: at(name), to: at(name + this.nameOf(node).length) };
    }
    const text = source.slice(at(from), at(Math.min(to, from + HEAD_REACH)));
    const head = headOfText(text, 0, text.length);
    return { from: at(from + head.from), to: at(from + head.to) };
  }

  override reserve(length: number): void {
    super.reserve(length);
    this.block = resized(this.block, this.parent.length);
    this.places = resized(this.places, 2 * this.parent.length);
  }

  /** A block's span, which for a section runs on to the end of its last block. */
  private extent(node: NodeId): Span {
    const { source, block } = this;
    let last = node;
    while (this.flags[last] !== 0) last = this.lastChild[last];
    return { from: source.start(block[node]), to: source.end(block[last]) };
  }

  private addMark(parent: NodeId, before: NodeId, { kind, name, value }: Mark): NodeId {
    return this.add(parent, before, kind, this.nameFor(name), value);
  }

  private nameFor(name: string): NameId {
    return name === "" ? NO_NAME : this.names.intern(name, "");
  }

  private place(node: NodeId, block: NodeId, { from, to }: Span, named = false): void {
    this.block[node] = block;
    this.places[2 * node] = from;
    this.places[2 * node + 1] = named ? -to : to;
  }
}
