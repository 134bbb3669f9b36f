import type { Change, NodeId } from "../engine/shape.ts";
import type { Job } from "../support/job.ts";
import type { Forest } from "./forest.ts";
import type { Offset, Part, Span } from "./span.ts";
import type { SourceForest, Tree } from "./tree.ts";

/** A document's resident source forest, with its place in the current text. */
export interface Source {
  readonly forest: SourceForest;
  start(node: NodeId): Offset;
  end(node: NodeId): Offset;
  slice(from: Offset, to: Offset): string;
}

/** Text to put around a node's own so that it reads as it does in place. */
export interface Enclosure {
  readonly before: string;
  readonly after: string;
  /** How many wrapper nodes it puts above the node. Each is the last child of the one before. */
  readonly depth: number;
}

/**
 * What a format knows about reading one document.
 *
 * After an edit, `parse` is given a window: the document with each run of siblings far from the edit cut down to
 * a stand-in for its first node, the real text in front of its last node, and a stand-in for that one. The window
 * is accepted when it has no fault, and each stand-in comes back as one node with just that span, under the same
 * ancestors with the same kinds and contexts. Otherwise a wider one is tried, and at last the whole text.
 */
export interface Reader {
  /**
   * Reads a text into an empty tree. It never throws on bad input: it reports faults and recovers. It yields every
   * few milliseconds, may be dropped at any yield, and other parses may run between two of them.
   */
  parse(text: string, tree: Tree): Job;

  /**
   * A short text that, in place of the node's span, reads as one sibling. Undefined for a node that cannot begin
   * or end a cut, such as an attribute; nodes in the middle of a cut are not asked. `last` is set for a cut's last
   * or only node, which real text follows.
   */
  standIn(source: Source, node: NodeId, last: boolean): string | undefined;

  /**
   * With an enclosure a window need not hold the node's ancestors, so that the cost of an edit does not grow with its
   * depth.
   */
  enclose?(source: Source, node: NodeId): Enclosure | undefined;

  /** False for a long leaf that cannot be read without its middle, because another node's label depends on it. */
  mayAbridge?(source: Source, node: NodeId): boolean;

  /** Builds the forest that rules see, where that is not the source forest itself. */
  project?(source: Source): Job<Projection>;
}

/** A fault that only the whole document shows, such as an alias without an anchor. It sits on a source node's head. */
export interface ProjectionFault {
  readonly node: NodeId;
  /** Set where it sits on the node's value instead. */
  readonly onValue?: boolean;
  readonly rule: "syntax" | "duplicate-key" | "limit";
  readonly message: string;
  /** The source node that it clashes with. */
  readonly related?: NodeId;
}

/** A forest derived from the source forest: aliases expanded, tables assembled, sections nested. */
export interface Projection {
  /** It shares the source forest's names. The document takes its journal. */
  readonly forest: Forest;
  /** The source node that shows where a node is. Several nodes may share one. */
  origin(node: NodeId): NodeId;
  /** A node's place, where that is not its origin's. */
  span?(node: NodeId, part: Part): Span;
  /** Follows a change of the source forest, at a cost that depends on what it changes. */
  update(change: Change): void;
  faults(): Iterable<ProjectionFault>;
}
