import { Kind } from "../../document/forest.ts";
import type { NameId } from "../../document/names.ts";
import type { ProjectionFault, Source } from "../../document/reader.ts";
import { type Change, NONE, type NodeId } from "../../engine/shape.ts";
import { grown } from "../../support/arrays.ts";
import { closest, code, didYouMean } from "../../support/wording.ts";
import { OrderedNodes } from "../ordered-nodes.ts";
import { anchorName, bareValue, YamlFlag, YamlKind } from "./kinds.ts";

/** With more pairs of an anchor name and a broken alias than this, no name is suggested. */
const MOST_COMPARED = 2000;

/** Binds each alias to the latest earlier anchor of its name in its document, and reads the source through them. */
export class Anchors {
  /** The anchors and aliases, in a set for each document and name. */
  private readonly mentions: OrderedNodes;
  private readonly sets = new Map<string, number>();
  private readonly setKeys: string[] = [""];
  private readonly freeSets: number[] = [];
  private roots = new Int32Array(16);
  /** The anchor of each alias, or NONE. */
  private readonly targets = new Map<NodeId, NodeId>();
  /** Aliases without an anchor, or inside their own. */
  private readonly broken = new Set<NodeId>();

  constructor(private readonly source: Source) {
    this.mentions = new OrderedNodes((node) => source.start(node));
  }

  get aliases(): Iterable<NodeId> {
    return this.targets.keys();
  }

  get hasAliases(): boolean {
    return this.targets.size > 0;
  }

  /** Takes in a node while the source is first read, in the order of the text. */
  append(node: NodeId): void {
    if (this.add(node) && this.targets.has(node)) this.bindFrom(node, []);
  }

  /** Follows a change, and returns the aliases that now stand for another node. */
  update({ added, removed, relabelled }: Change): NodeId[] {
    const { forest } = this.source;
    const isAlias = (node: NodeId): boolean => forest.kind[node] === YamlKind.Alias;
    const renamed = relabelled.filter(
      (node) =>
        this.keyOf(node) !== this.setKeys[this.mentions.setOf(node)] || isAlias(node) !== this.targets.has(node),
    );
    const unsure = [...removed, ...renamed].map((node) => this.remove(node));
    for (const node of [...renamed, ...added]) if (this.add(node)) unsure.push(node, this.mentions.next(node));
    const rebound: NodeId[] = [];
    const aliases = unsure.filter((node) => this.targets.has(node));
    for (const alias of aliases.sort((a, b) => this.source.start(a) - this.source.start(b)))
      this.bindFrom(alias, rebound);
    return rebound;
  }

  /** The aliases that are bound to a node. */
  aliasesOf(node: NodeId): NodeId[] {
    const aliases: NodeId[] = [];
    if (!(this.source.forest.flags[node] & YamlFlag.Anchored)) return aliases;
    for (let at = this.mentions.next(node); this.targets.has(at); at = this.mentions.next(at)) aliases.push(at);
    return aliases;
  }

  /** The node that gives an entry its kind, value and children. For a broken alias, the alias itself. */
  content(entry: NodeId): NodeId {
    const { kind, lastChild } = this.source.forest;
    const value = kind[entry] === YamlKind.Pair ? lastChild[entry] : entry;
    return kind[value] !== YamlKind.Alias || this.broken.has(value) ? value : (this.targets.get(value) ?? value);
  }

  /** An entry's key: a string's value, the value of an aliased scalar, and otherwise the key as written. */
  name(entry: NodeId): NameId {
    const { forest } = this.source;
    if (forest.kind[entry] !== YamlKind.Pair) return forest.name[entry];
    const key = this.content(forest.firstChild[entry]);
    const kind = forest.kind[key];
    const isSpelt =
      kind === Kind.String || (key !== forest.firstChild[entry] && kind > Kind.Array && kind <= Kind.Null);
    return isSpelt ? forest.names.intern(bareValue(forest, key)) : forest.name[entry];
  }

  *faults(): Generator<ProjectionFault> {
    for (const node of this.broken) {
      const name = this.source.forest.value(node);
      const related = this.targets.get(node);
      const [alias, anchor] = [code(`*${name}`), code(`&${name}`)];
      if (related) {
        const message = `${alias} stands inside ${anchor}, so the data would never end. Refer to another anchor.`;
        yield { node, onValue: true, rule: "limit", message, related };
      } else {
        const message = `${alias} has no anchor ${anchor} above it in this document.${this.advice(node, name)}`;
        yield { node, onValue: true, rule: "syntax", message };
      }
    }
  }

  private advice(alias: NodeId, name: string): string {
    const prefix = `${this.roots[alias]} `;
    const sets = this.sets.size * this.broken.size > MOST_COMPARED ? [] : [...this.sets];
    const names = sets
      .filter(([key, set]) => key.startsWith(prefix) && !this.targets.has(this.mentions.first(set)))
      .map(([key]) => key.slice(prefix.length));
    return didYouMean(closest(name, names.sort())) || " Define it first, or put quotes around the value if it is text.";
  }

  private keyOf(node: NodeId): string {
    const name = anchorName(this.source.forest, node);
    return name === undefined ? "" : `${this.roots[node]} ${name}`;
  }

  /** Tells whether the node is an anchor or an alias. */
  private add(node: NodeId): boolean {
    const { parent, kind } = this.source.forest;
    this.roots = grown(this.roots, node + 1);
    this.roots[node] = this.roots[parent[node]] || node;
    const key = this.keyOf(node);
    if (key === "") return false;
    const set = this.sets.get(key) ?? this.freeSets.pop() ?? this.setKeys.length;
    this.sets.set(key, set);
    this.setKeys[set] = key;
    this.mentions.insert(set, node);
    if (kind[node] === YamlKind.Alias) this.targets.set(node, -1);
    return true;
  }

  /** Returns the mention that followed the node. */
  private remove(node: NodeId): NodeId {
    const set = this.mentions.setOf(node);
    if (set === 0) return NONE;
    const next = this.mentions.next(node);
    this.mentions.delete(node);
    this.targets.delete(node);
    this.broken.delete(node);
    if (this.mentions.first(set) === NONE) {
      this.sets.delete(this.setKeys[set]);
      this.freeSets.push(set);
    }
    return next;
  }

  /** Binds an alias, and those after it that were bound wrongly. The mentions before it must be right. */
  private bindFrom(first: NodeId, rebound: NodeId[]): void {
    const { source, targets, mentions } = this;
    const previous = mentions.previous(first);
    const target = targets.get(previous) ?? previous;
    for (let alias = first; (targets.get(alias) ?? target) !== target; alias = mentions.next(alias)) {
      targets.set(alias, target);
      if (target === NONE || source.end(target) > source.start(alias)) this.broken.add(alias);
      else this.broken.delete(alias);
      rebound.push(alias);
    }
  }
}
