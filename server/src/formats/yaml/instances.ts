import { Forest, Kind } from "../../document/forest.ts";
import type { NameId } from "../../document/names.ts";
import type { SourceForest } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { grown, resized } from "../../support/arrays.ts";
import { weightOf } from "./expansion.ts";
import { bareValue, YamlFlag, YamlKind } from "./kinds.ts";

/** The forest that rules see. Each node is an instance of a source entry, which has one for each way to reach it. */
export class Instances extends Forest {
  origin = new Int32Array(16);
  /** The source node whose children a node's children are instances of; NONE until it is labelled. */
  content = new Int32Array(16);
  weight = 0;

  /** The instances of each source node, as doubly linked lists. */
  private firstInstance = new Int32Array(16);
  private nextInstance = new Int32Array(16);
  private previousInstance = new Int32Array(16);

  constructor(private readonly source: SourceForest) {
    super(source.names);
  }

  /** Adds an instance without a label. */
  instantiate(entry: NodeId, parent: NodeId, before: NodeId): NodeId {
    const node = this.add(parent, before, Kind.Null);
    this.firstInstance = grown(this.firstInstance, this.source.bound);
    const next = this.firstInstance[entry];
    this.origin[node] = entry;
    this.content[node] = this.previousInstance[node] = NONE;
    this.nextInstance[node] = next;
    this.previousInstance[next] = this.firstInstance[entry] = node;
    this.weight += weightOf(0);
    return node;
  }

  instancesOf(entry: NodeId): NodeId[] {
    const instances: NodeId[] = [];
    for (let node = this.firstInstance[entry] ?? NONE; node !== NONE; node = this.nextInstance[node])
      instances.push(node);
    return instances;
  }

  /** Gives a node a name, and the kind and value of a source node. An alias, which here is a broken one, is null. */
  label(node: NodeId, name: NameId, content: NodeId): void {
    const { source, values } = this;
    const kind = source.kind[content];
    this.weight -= weightOf(values.length(node));
    if (kind === YamlKind.Alias) this.relabel(node, Kind.Null, name, "null");
    else if (this.content[node] !== NONE || source.flags[content] & YamlFlag.Anchored) {
      this.relabel(node, kind, name, bareValue(source, content));
    } else {
      this.kind[node] = kind;
      this.name[node] = name;
      values.copy(node, source.values, content);
    }
    this.weight += weightOf(values.length(node));
    this.content[node] = content;
  }

  override reserve(length: number): void {
    super.reserve(length);
    this.origin = resized(this.origin, this.parent.length);
    this.content = resized(this.content, this.parent.length);
    this.nextInstance = resized(this.nextInstance, this.parent.length);
    this.previousInstance = resized(this.previousInstance, this.parent.length);
  }

  protected override release(node: NodeId): void {
    const next = this.nextInstance[node];
    const previous = this.previousInstance[node];
    if (previous === NONE) this.firstInstance[this.origin[node]] = next;
    else this.nextInstance[previous] = next;
    this.previousInstance[next] = previous;
    this.weight -= weightOf(this.values.length(node));
    super.release(node);
  }
}
