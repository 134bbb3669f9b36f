import { Order } from "../engine/order.ts";
import type { Change, NodeId, Shape } from "../engine/shape.ts";

/** Picks the first few of a document's nodes. It keeps nothing until it has had to leave some out. */
export class FirstNodes {
  private order: Order | undefined;

  constructor(private readonly shape: Shape) {}

  update({ added }: Change): void {
    this.order?.add(added);
  }

  /** The `most` nodes that come first in the document, in no order. */
  among(nodes: Iterable<NodeId>, most: number): NodeId[] {
    let kept: NodeId[] = [];
    let last: NodeId | undefined;
    const trim = (): void => {
      this.order ??= new Order(this.shape);
      const { order } = this;
      kept = kept.sort((a, b) => order.compare(a, b)).slice(0, most);
      last = kept.at(-1);
    };
    for (const node of nodes) {
      if (last !== undefined && this.order && this.order.compare(node, last) > 0) continue;
      if (kept.push(node) > 2 * most) trim();
    }
    if (kept.length > most) trim();
    return kept;
  }
}
