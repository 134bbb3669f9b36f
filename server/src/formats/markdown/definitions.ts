import type { ProjectionFault, Source } from "../../document/reader.ts";
import type { NodeId } from "../../engine/shape.ts";
import { readDefinition, type Target } from "./links.ts";

/** How many characters the references of one document may copy from its definitions. */
const MOST_COPIED = 20_000_000;

interface Label {
  readonly definitions: Set<NodeId>;
  /** The blocks that asked for it, whether or not it is defined. */
  readonly users: Set<NodeId>;
  /** What its first definition says. It is worked out on demand. */
  target?: Target;
}

/** A document's link reference definitions, and which blocks depend on each. */
export class Definitions {
  private readonly labels = new Map<string, Label>();
  private readonly keys = new Map<NodeId, string>();
  private readonly uses = new Map<NodeId, { readonly keys: string[]; copied: number }>();
  private copied = 0;
  /** The blocks with a reference that is left unresolved because too much has been copied. */
  private readonly starved = new Set<NodeId>();
  /** The blocks that were rendered before one of their labels changed. */
  readonly stale = new Set<NodeId>();

  constructor(private readonly source: Source) {}

  define(node: NodeId): void {
    const key = readDefinition(this.source.forest.value(node), 0)?.key ?? "";
    this.keys.set(node, key);
    this.changed(key).definitions.add(node);
  }

  /** Forgets a node's definition, if it was one. */
  undefine(node: NodeId): void {
    const key = this.keys.get(node);
    if (key === undefined) return;
    this.keys.delete(node);
    this.changed(key).definitions.delete(node);
    this.prune(key);
  }

  /** The target of a label, for a reference in `block`. */
  use(block: NodeId, key: string): Target | undefined {
    const label = this.label(key);
    const use = this.uses.get(block) ?? { keys: [], copied: 0 };
    this.uses.set(block, use);
    if (!label.users.has(block)) use.keys.push(key);
    label.users.add(block);
    if (label.definitions.size === 0) return undefined;
    label.target ??= this.firstOf(label.definitions);
    const length = (label.target?.href.length ?? 0) + (label.target?.title?.length ?? 0);
    if (this.copied + length > MOST_COPIED) {
      this.starved.add(block);
      return undefined;
    }
    use.copied += length;
    this.copied += length;
    return label.target;
  }

  /** Forgets what a block has asked for. */
  release(block: NodeId): void {
    const use = this.uses.get(block);
    if (!use) return;
    this.uses.delete(block);
    this.stale.delete(block);
    this.starved.delete(block);
    this.copied -= use.copied;
    for (const key of use.keys) {
      this.label(key).users.delete(block);
      this.prune(key);
    }
  }

  *faults(): Iterable<ProjectionFault> {
    const [node] = this.starved;
    if (node === undefined) return;
    const most = MOST_COPIED.toLocaleString("en");
    const message = `Reference links repeat more than ${most} characters of their definitions, so some are not checked. Shorten the longest definitions.`;
    yield { node, rule: "limit", message };
  }

  private firstOf(definitions: Set<NodeId>): Target | undefined {
    const { source } = this;
    const first = [...definitions].reduce((one, other) => (source.start(other) < source.start(one) ? other : one));
    return readDefinition(source.forest.value(first), 0);
  }

  private label(key: string): Label {
    const label = this.labels.get(key) ?? { definitions: new Set(), users: new Set() };
    this.labels.set(key, label);
    return label;
  }

  private changed(key: string): Label {
    const label = this.label(key);
    label.target = undefined;
    for (const user of label.users) this.stale.add(user);
    return label;
  }

  private prune(key: string): void {
    const { definitions, users } = this.label(key);
    if (definitions.size + users.size === 0) this.labels.delete(key);
  }
}
