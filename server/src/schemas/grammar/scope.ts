import { type Forest, Kind } from "../../document/forest.ts";
import { XML_NAMESPACE } from "../../document/names.ts";
import { SourceForest } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";

/** URIs by prefix, with the default namespace under `""`. */
export type Bindings = ReadonlyMap<string, string>;

const MOST_REMEMBERED = 256;

/** An element's attributes and namespace declarations. */
export function* attributesOf(forest: Forest, element: NodeId): Generator<NodeId> {
  for (const child of forest.children(element)) {
    if (forest.kind[child] !== Kind.Attribute && forest.kind[child] !== Kind.Namespace) return;
    yield child;
  }
}

/** Finds the namespaces in scope on the elements of a forest. */
export class Scopes {
  /** Elements with the same context have the same bindings, so most look-ups need not climb. */
  private readonly byContext = new Map<number, Bindings>();

  constructor(private readonly forest: Forest) {}

  at(element: NodeId): Bindings {
    if (!(this.forest instanceof SourceForest)) return this.climb(element);
    const context = this.forest.context[element];
    const bindings = this.byContext.get(context) ?? this.climb(element);
    if (this.byContext.size > MOST_REMEMBERED) this.byContext.clear();
    this.byContext.set(context, bindings);
    return bindings;
  }

  private climb(element: NodeId): Bindings {
    const { forest } = this;
    const bindings = new Map([["xml", XML_NAMESPACE]]);
    for (let node = element; node !== NONE; node = forest.parent[node]) {
      for (const attribute of attributesOf(forest, node)) {
        if (forest.kind[attribute] !== Kind.Namespace) continue;
        const prefix = forest.nameOf(attribute).slice("xmlns:".length);
        if (!bindings.has(prefix)) bindings.set(prefix, forest.value(attribute));
      }
    }
    return bindings.set("", bindings.get("") ?? "");
  }
}
