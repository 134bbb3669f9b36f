import type { NameId } from "../../document/names.ts";
import type { SourceForest } from "../../document/tree.ts";
import type { Change, NodeId } from "../../engine/shape.ts";
import { grown } from "../../support/arrays.ts";
import type { Anchors } from "./anchors.ts";
import { entryOf, YamlFlag, YamlKind } from "./kinds.ts";
import type { Merges } from "./merges.ts";

/** What a change of the source means for the data, beyond the entries that came and went. */
interface Effect {
  /** The entries whose instances may need another label or other content. */
  readonly relabelled: ReadonlySet<NodeId>;
  /** The mappings whose members must be listed again, as their merges may give others. */
  readonly remerged: ReadonlySet<NodeId>;
}

/** Keeps the anchors and merges up with the source. */
export class Changes {
  /** Each node's name, kind and flags as last seen, to tell when only its value changed. */
  private names = new Int32Array(16);
  private traits = new Uint16Array(16);

  constructor(
    private readonly source: SourceForest,
    private readonly anchors: Anchors,
    private readonly merges: Merges,
  ) {}

  /** Takes in a node while the source is first read, in the order of the text. */
  append(node: NodeId): void {
    this.anchors.append(node);
    this.merges.follow(node);
    this.remember(node);
  }

  follow(change: Change): Effect {
    const { source, anchors, merges } = this;
    const rebound = anchors.update(change);
    const relabelled = new Set(change.parents.filter((node) => source.kind[node] === YamlKind.Pair));
    for (const node of [...change.relabelled, ...rebound]) {
      relabelled.add(entryOf(source, node));
      for (const alias of anchors.aliasesOf(node)) relabelled.add(entryOf(source, alias));
    }

    const reshaped = new Set([...change.parents, ...rebound]);
    const keys = new KeyChanges(source, merges);
    for (const node of change.removed) keys.note(node, this.names[node], this.traits[node]);
    for (const node of change.added) {
      this.remember(node);
      keys.note(node, this.names[node], this.traits[node]);
      // A merge key has no instance that the new entry could be put behind.
      if (source.flags[source.previousSibling[node]] & YamlFlag.Merge) keys.unsure.add(source.parent[node]);
    }
    for (const node of change.relabelled) {
      const [name, traits] = [this.names[node], this.traits[node]];
      this.remember(node);
      if (name === this.names[node] && traits === this.traits[node]) continue;
      reshaped.add(node).add(source.parent[node]);
      keys.note(node, name, traits);
    }
    for (const entry of relabelled) if (source.kind[entry] === YamlKind.Pair) keys.unsure.add(source.parent[entry]);

    for (const mapping of keys.unsure) if (source.has(mapping)) reshaped.add(mapping);
    const remerged = merges.invalidate(reshaped);
    for (const mapping of keys.mappingsToRemerge()) remerged.add(mapping);
    return { relabelled, remerged };
  }

  private remember(node: NodeId): void {
    const { name, kind, flags } = this.source;
    this.names = grown(this.names, node + 1);
    this.traits = grown(this.traits, node + 1);
    this.names[node] = name[node];
    this.traits[node] = (kind[node] << 8) | flags[node];
  }
}

/** The own keys that came, went or changed in each mapping. Most cannot hide a merged key, and so cost no merge. */
class KeyChanges {
  /** Mappings in which a merge key changed, or a key whose name only the anchors tell. */
  readonly unsure = new Set<NodeId>();
  private readonly mergeKeyChanged = new Set<NodeId>();
  private readonly names = new Map<NodeId, Set<NameId>>();

  constructor(
    private readonly source: SourceForest,
    private readonly merges: Merges,
  ) {}

  note(node: NodeId, oldName: NameId, oldTraits: number): void {
    const { source, merges, names } = this;
    const mapping = source.parent[node];
    if (merges.follow(node)) this.mergeKeyChanged.add(mapping);
    if (this.mergeKeyChanged.has(mapping) || oldTraits >> 8 === YamlKind.Pair || source.kind[node] === YamlKind.Pair) {
      this.unsure.add(mapping);
    } else if (merges.has(mapping)) {
      names.set(mapping, (names.get(mapping) ?? new Set<NameId>()).add(oldName).add(source.name[node]));
    }
  }

  *mappingsToRemerge(): Generator<NodeId> {
    const { source, merges } = this;
    for (const mapping of this.unsure) {
      if (source.has(mapping) && (merges.has(mapping) || this.mergeKeyChanged.has(mapping))) yield mapping;
    }
    for (const [mapping, names] of this.names) if (merges.offers(mapping, names)) yield mapping;
  }
}
