import { Kind } from "../../document/forest.ts";
import type { NameId } from "../../document/names.ts";
import type { ProjectionFault } from "../../document/reader.ts";
import type { SourceForest } from "../../document/tree.ts";
import type { NodeId } from "../../engine/shape.ts";
import type { Anchors } from "./anchors.ts";
import { YamlFlag, YamlKind } from "./kinds.ts";

/** The members of mappings that have a merge key. Everything here is a source node. */
export class Merges {
  /** The merge keys of each mapping that has any. */
  private readonly keys = new Map<NodeId, Set<NodeId>>();
  private readonly known = new Map<NodeId, readonly NodeId[]>();
  /** Merge keys whose value cannot be merged. */
  private readonly broken = new Set<NodeId>();
  /** How many members have been looked at. */
  work = 0;

  constructor(
    private readonly forest: SourceForest,
    private readonly anchors: Anchors,
  ) {}

  has(mapping: NodeId): boolean {
    return this.keys.has(mapping);
  }

  /** Takes note of a node that was added, relabelled or removed. Tells whether it is or was a merge key. */
  follow(node: NodeId): boolean {
    const { forest, keys } = this;
    const mapping = forest.parent[node];
    if (!forest.has(node)) this.known.delete(node);
    if (forest.flags[node] & YamlFlag.Merge && forest.has(node)) {
      keys.set(mapping, (keys.get(mapping) ?? new Set<NodeId>()).add(node));
      return true;
    }
    if (keys.size === 0 || !keys.get(mapping)?.delete(node)) return false;
    if (keys.get(mapping)?.size === 0) keys.delete(mapping);
    this.broken.delete(node);
    return true;
  }

  /** Checks the value of every merge key. */
  checkAll(): void {
    for (const mapping of this.keys.keys()) this.check(mapping);
  }

  /**
   * Forgets what was known of the merges that depend on `changed`: nodes whose kind, children, children's keys or
   * anchor changed. It returns the mappings that merge something changed.
   */
  invalidate(changed: ReadonlySet<NodeId>): Set<NodeId> {
    const { kind, flags, parent } = this.forest;
    const reached = new Set(this.keys.size + this.known.size > 0 ? changed : []);
    const dependants = new Set<NodeId>();
    for (const node of reached) {
      const holder = parent[node];
      const mayBeMerged =
        flags[holder] & (YamlFlag.Merge | YamlFlag.Anchored) || kind[parent[holder]] === YamlKind.Pair;
      const isOperand = kind[holder] === YamlKind.Pair || (kind[holder] === Kind.Array && mayBeMerged);
      if (flags[node] & YamlFlag.Merge) dependants.add(holder);
      if (flags[node] & YamlFlag.Merge || isOperand) reached.add(holder);
      for (const alias of this.anchors.aliasesOf(node)) reached.add(alias);
      this.known.delete(node);
      this.check(node);
    }
    return dependants;
  }

  /** Whether a mapping's merge keys offer a member with one of these names. */
  offers(mapping: NodeId, names: ReadonlySet<NameId>): boolean {
    for (const merged of [...(this.keys.get(mapping) ?? [])].flatMap((key) => this.merged(key))) {
      for (const member of this.members(merged)) if (names.has(this.anchors.name(member))) return true;
    }
    return false;
  }

  /** A collection's entries: its own, and in place of each merge key those that no earlier or own key hides. */
  members(mapping: NodeId): Iterable<NodeId> {
    if (!this.has(mapping)) return this.forest.children(mapping);
    const pending = [mapping];
    while (pending.length > 0) {
      const next = pending[pending.length - 1];
      const waiting = pending.length;
      if (!this.known.has(next)) {
        for (const key of this.keys.get(next) ?? []) {
          for (const merged of this.merged(key)) if (this.has(merged) && !this.known.has(merged)) pending.push(merged);
        }
        if (pending.length > waiting) continue;
        this.known.set(next, this.combine(next));
      }
      pending.pop();
    }
    return this.known.get(mapping) ?? [];
  }

  *faults(): Generator<ProjectionFault> {
    const message =
      "`<<` merges a mapping or a list of mappings. Give it one, or put quotes around `<<` to make it a key.";
    for (const node of this.broken) yield { node, rule: "syntax", message };
  }

  private combine(mapping: NodeId): NodeId[] {
    const { forest, anchors } = this;
    const own = [...forest.children(mapping)];
    const isKey = (entry: NodeId): boolean => (forest.flags[entry] & YamlFlag.Merge) !== 0;
    const taken = new Set<NameId>(own.filter((entry) => !isKey(entry)).map((entry) => anchors.name(entry)));
    const members: NodeId[] = [];
    for (const entry of own) {
      if (!isKey(entry)) members.push(entry);
      for (const merged of isKey(entry) ? new Set(this.merged(entry)) : []) {
        for (const member of this.members(merged)) {
          const name = anchors.name(member);
          if (!taken.has(name)) members.push(member);
          taken.add(name);
          this.work++;
        }
      }
    }
    return members;
  }

  private operands(key: NodeId): NodeId[] {
    const { forest, anchors } = this;
    const value = anchors.content(key);
    if (forest.kind[value] !== Kind.Array || forest.flags[value] & YamlFlag.ForeignTag) return [value];
    return Array.from(forest.children(value), (item) => anchors.content(item));
  }

  private merged(key: NodeId): NodeId[] {
    return this.operands(key).filter((operand) => this.forest.kind[operand] === Kind.Object);
  }

  private check(mapping: NodeId): void {
    const { kind, flags } = this.forest;
    // A broken alias has its own fault, and a tag such as `!include` may well make a mapping.
    const isWrong = (operand: NodeId): boolean =>
      kind[operand] !== Kind.Object && kind[operand] !== YamlKind.Alias && !(flags[operand] & YamlFlag.ForeignTag);
    for (const key of this.keys.get(mapping) ?? []) {
      if (this.operands(key).some(isWrong)) this.broken.add(key);
      else this.broken.delete(key);
    }
  }
}
