import { Kind } from "../../document/forest.ts";
import type { Projection, ProjectionFault, Source } from "../../document/reader.ts";
import type { Part, Span } from "../../document/span.ts";
import type { SourceForest } from "../../document/tree.ts";
import { type Change, NONE, type NodeId } from "../../engine/shape.ts";
import { grown } from "../../support/arrays.ts";
import type { Job } from "../../support/job.ts";
import { Block, BlockFlag } from "./blocks.ts";
import { Definitions } from "./definitions.ts";
import { render } from "./render.ts";
import { RenderedForest } from "./rendered.ts";

const BLOCKS_A_SLICE = 512;
/** How many blocks show how large the forest will be. */
const SAMPLE = 16 * BLOCKS_A_SLICE;

/** A place among the children of `parent`: behind `after`, or in front of all its blocks. */
interface Slot {
  parent: NodeId;
  after: NodeId;
}

/**
 * Blocks with their inlines, nested in sections. A section's flags are its heading's level, and no other node has any.
 * A heading that is only `#`s has level 0 and governs nothing, since its level is still being typed.
 */
export class MarkdownProjection implements Projection {
  readonly forest: RenderedForest;
  private readonly blocks: SourceForest;
  private readonly definitions: Definitions;
  /** Each block's element. It is NONE for a hidden block, and during an update for one that has yet to be placed. */
  private elements: Int32Array;
  /** The alignments of the table that was last asked about. */
  private columns = { context: -1, alignments: [""] };

  static *build(source: Source): Job<MarkdownProjection> {
    const projection = new MarkdownProjection(source);
    const { forest } = source;
    const document = forest.firstChild[NONE];
    for (let block = document; block !== NONE; block = forest.following(block)) projection.define(block);
    let count = 0;
    for (let block = document; block !== NONE; block = forest.following(block)) {
      projection.add(block);
      if (++count % BLOCKS_A_SLICE !== 0) continue;
      // Growing by steps would leave each smaller array behind as garbage.
      if (count === SAMPLE)
        projection.forest.reserve(
          Math.min(source.end(document) >> 1, Math.ceil((projection.forest.size / count) * forest.size)),
        );
      yield count / forest.size;
    }
    return projection;
  }

  private constructor(private readonly source: Source) {
    this.forest = new RenderedForest(source);
    this.blocks = source.forest;
    this.definitions = new Definitions(source);
    this.elements = new Int32Array(source.forest.bound);
  }

  origin(node: NodeId): NodeId {
    return this.forest.block[node];
  }

  span(node: NodeId, part: Part): Span {
    return this.forest.span(node, part);
  }

  faults(): Iterable<ProjectionFault> {
    return this.definitions.faults();
  }

  update({ added, removed, relabelled, relinked }: Change): void {
    const { blocks, definitions, source } = this;
    this.elements = grown(this.elements, blocks.bound);
    for (const block of [...removed, ...relabelled]) definitions.undefine(block);
    for (const block of [...added, ...relabelled]) this.define(block);
    for (const block of removed) this.drop(block);
    const reshaped = relabelled.filter((block) => !this.keepsShape(block));
    for (const block of reshaped) this.drop(block);
    for (const block of relabelled) if (this.elements[block] !== NONE) this.draw(block);

    const starts = [...added, ...reshaped, ...relinked].map((block) => ({ block, start: source.start(block) }));
    for (const { block } of starts.sort((one, other) => one.start - other.start)) this.repair(block);
    for (const block of [...definitions.stale]) this.draw(block);
  }

  private define(block: NodeId): void {
    if (this.blocks.kind[block] === Block.Definition) this.definitions.define(block);
  }

  private isHidden(block: NodeId): boolean {
    return (this.blocks.flags[block] & BlockFlag.Hidden) !== 0;
  }

  private levelOf(block: NodeId): number {
    const { blocks } = this;
    const governs = blocks.kind[block] === Block.Heading && !(blocks.flags[block] & BlockFlag.Bare);
    return governs ? Number(blocks.nameOf(block)[1]) : 0;
  }

  /** A block's section if it is a heading, or else its element. */
  private outermost(block: NodeId): NodeId {
    const element = this.elements[block];
    const parent = this.forest.parent[element];
    return this.forest.block[parent] === block ? parent : element;
  }

  /** Whether a relabelled block's element can stay where it is, with any blocks inside it. */
  private keepsShape(block: NodeId): boolean {
    const { blocks, forest } = this;
    if (this.isHidden(block) || this.elements[block] === NONE || blocks.kind[block] === Block.Table) return false;
    const sameLevel = forest.flags[this.outermost(block)] === this.levelOf(block);
    return sameLevel && forest.name[this.elements[block]] === blocks.name[block];
  }

  /** Removes a block's element, and with a heading its whole section. */
  private drop(block: NodeId): void {
    const { forest } = this;
    if (this.elements[block] === NONE) return;
    const top = this.outermost(block);
    const parent = forest.parent[top];
    for (let node = top; node !== NONE; node = forest.following(node, top)) {
      if (this.elements[forest.block[node]] !== node) continue;
      this.elements[forest.block[node]] = NONE;
      this.definitions.release(forest.block[node]);
    }
    forest.remove(top);
    if (forest.childCount[parent] === 0 && forest.nameOf(parent) === "tbody") forest.remove(parent);
  }

  /** Places `first` and the siblings after it, up to one that is in the right section already. */
  private repair(first: NodeId): void {
    const { blocks, forest } = this;
    const container = blocks.parent[first];
    if (container !== NONE && this.elements[container] === NONE) return;
    for (let block = first; block !== NONE; block = blocks.nextSibling[block]) {
      if (this.isHidden(block)) continue;
      if (this.elements[block] !== NONE && forest.parent[this.outermost(block)] === this.slotFor(block).parent) return;
      this.drop(block);
      for (let inner = block; inner !== NONE; inner = blocks.following(inner, block)) this.add(inner);
    }
  }

  /** Where a block belongs, given that those in front of it are in place. */
  private slotFor(block: NodeId): Slot {
    const { blocks, forest } = this;
    let previous = blocks.previousSibling[block];
    while (previous !== NONE && this.isHidden(previous)) previous = blocks.previousSibling[previous];
    if (previous === NONE) {
      const parent = this.elements[blocks.parent[block]];
      const first = forest.firstChild[parent];
      return { parent, after: forest.kind[first] === Kind.Attribute ? first : NONE };
    }
    let after = this.levelOf(previous) > 0 ? this.elements[previous] : this.outermost(previous);
    if (blocks.kind[previous] === Block.HeaderRow) {
      const body = forest.nextSibling[after] || this.addBody(forest.parent[after], block);
      return { parent: body, after: NONE };
    }
    const level = this.levelOf(block);
    while (level > 0 && forest.flags[forest.parent[after]] >= level) after = forest.parent[after];
    return { parent: forest.parent[after], after };
  }

  private addBody(table: NodeId, row: NodeId): NodeId {
    return this.forest.wrapper(table, NONE, Kind.Element, "tbody", this.blocks.parent[row]);
  }

  private add(block: NodeId): void {
    if (this.isHidden(block)) return;
    const { blocks, forest } = this;
    let { parent, after } = this.slotFor(block);
    let before = after === NONE ? forest.firstChild[parent] : forest.nextSibling[after];
    if (blocks.kind[block] === Block.Heading) {
      parent = forest.wrapper(parent, before, Kind.Element, "section", block);
      forest.flags[parent] = this.levelOf(block);
      before = NONE;
    }
    const kind = blocks.kind[block] === Kind.Document ? Kind.Document : Kind.Element;
    this.elements[block] = forest.wrapper(parent, before, kind, blocks.nameOf(block), block);
    this.draw(block);
  }

  private draw(block: NodeId): void {
    const { blocks, definitions, forest } = this;
    definitions.release(block);
    const context = blocks.context[blocks.parent[block]];
    if (blocks.kind[blocks.parent[block]] === Block.Table && context !== this.columns.context) {
      this.columns = { context, alignments: blocks.names.text(context).split(",") };
    }
    const sketch = render(blocks, block, (key) => definitions.use(block, key), this.columns.alignments);
    if (blocks.kind[block] <= Block.Table) forest.drawAttribute(this.elements[block], sketch);
    else forest.draw(this.elements[block], sketch);
  }
}
