import { type Forest, Kind } from "../document/forest.ts";
import { type Change, NONE, type NodeId } from "../engine/shape.ts";

/** The `$schema` members of a forest's top values, followed through changes without a scan of their siblings. */
export class SchemaKeys {
  readonly members = new Set<NodeId>();
  private readonly name: number;

  constructor(private readonly forest: Forest) {
    this.name = forest.names.intern("$schema");
    for (const root of forest.children(NONE)) {
      if (forest.kind[root] === Kind.Object) for (const member of forest.children(root)) this.consider(member);
    }
  }

  update({ added, removed, relabelled }: Change): void {
    for (const node of removed) this.members.delete(node);
    for (const node of added) this.consider(node);
    for (const node of relabelled) this.consider(node);
  }

  private consider(node: NodeId): void {
    const { name, kind, parent } = this.forest;
    if (name[node] === this.name && kind[node] === Kind.String && parent[parent[node]] === NONE) this.members.add(node);
    else this.members.delete(node);
  }
}
