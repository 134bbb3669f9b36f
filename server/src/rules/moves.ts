import { type Circuit, FALSE, type Signal, TRUE } from "./circuit.ts";

/** An axis of the plain tree, in which attributes are the first children. */
export type Relation =
  "self" | "child" | "parent" | "descendant" | "ancestor" | "later" | "earlier" | "following" | "preceding";

/** A compiled step. It leads from a `source` along its relation to a `target`, or stays if `orSelf`; then it filters. */
export interface Move {
  readonly relation: Relation;
  readonly orSelf: boolean;
  readonly source: Signal;
  readonly target: Signal;
  readonly filter: Signal;
  /** On a sibling relation: it leads only to the `position`-th sibling that is `among` those that count. */
  readonly nth?: { readonly position: number; readonly among: Signal };
}

/** A compiled path. */
export interface Route {
  readonly absolute: boolean;
  readonly moves: readonly Move[];
}

const INVERSE: Record<Relation, Relation> = {
  self: "self",
  child: "parent",
  parent: "child",
  descendant: "ancestor",
  ancestor: "descendant",
  later: "earlier",
  earlier: "later",
  following: "preceding",
  preceding: "following",
};

/** The same union in fewer routes: those that differ in just one filter, as `a/c | b/c` do, become one. */
export function merged(circuit: Circuit, routes: readonly Route[]): Route[] {
  let fewer = [...routes];
  for (let at = Math.max(...routes.map(({ moves }) => moves.length)) - 1; at >= 0 && fewer.length > 1; at--) {
    const alike = new Map<string, Route>();
    for (const { absolute, moves } of fewer) {
      const filtered = (filter: Signal): Move[] =>
        moves.map((move, index) => (index === at ? { ...move, filter } : move));
      const key = JSON.stringify([absolute, filtered(TRUE)]);
      const filters = [alike.get(key)?.moves[at], moves[at]].map((move) => move?.filter ?? FALSE);
      alike.set(key, { absolute, moves: filtered(circuit.or(...filters)) });
    }
    fewer = [...alike.values()];
  }
  return fewer;
}

/** Whether some node in this relation to a node has the signal. It takes one channel. */
export function some(circuit: Circuit, relation: Relation, signal: Signal): Signal {
  if (relation === "self" || signal === FALSE) return signal;
  if (relation === "ancestor" && signal === circuit.root) return circuit.not(signal);
  return circuit.once(`${relation} ${signal}`, () => {
    const channel = circuit.channel(["parent", "ancestor", "earlier", "preceding"].includes(relation));
    const { entry, back } = channel;
    if (relation === "parent" || relation === "ancestor") {
      channel.down = relation === "parent" ? signal : circuit.or(signal, entry);
      channel.exit = entry;
    } else if (relation === "following" || relation === "preceding") {
      channel.down = entry;
      channel.exit = circuit.or(signal, back);
    } else channel.exit = circuit.or(signal, relation === "descendant" ? back : FALSE, entry);
    return relation === "child" || relation === "descendant" ? back : entry;
  });
}

/** Gives every node the signal that its root has. */
export function fromRoot(circuit: Circuit, signal: Signal): Signal {
  if (signal === TRUE || signal === FALSE) return signal;
  const holds = circuit.and(circuit.root, signal);
  return circuit.or(holds, some(circuit, "ancestor", holds));
}

/** The nodes from which a route leads to a node with the signal `goal`. With `atRoot`, it is right only for roots. */
export function leadsTo(circuit: Circuit, route: Route, goal: Signal, atRoot: boolean): Signal {
  const starts = route.moves.reduceRight((rest, { relation, orSelf, source, target, filter, nth }) => {
    const wanted = circuit.and(filter, rest);
    const arrives = circuit.and(target, wanted);
    const away = nth
      ? shifted(circuit, relation === "earlier", nth, (first) => circuit.choose(nth.among, arrives, first))
      : some(circuit, relation, arrives);
    return circuit.or(orSelf ? wanted : FALSE, circuit.and(source, away));
  }, goal);
  return route.absolute && !atRoot ? fromRoot(circuit, starts) : starts;
}

/** The nodes that a move leads to from the nodes with the signal `from`. */
export function advance(circuit: Circuit, from: Signal, move: Move): Signal {
  const { relation, orSelf, source, target, filter, nth } = move;
  const leaves = circuit.and(source, from);
  let arrives: Signal;
  if (nth) {
    const feed = (first: Signal): Signal => circuit.or(leaves, circuit.choose(nth.among, FALSE, first));
    arrives = circuit.and(nth.among, shifted(circuit, relation === "later", nth, feed));
  } else arrives = some(circuit, INVERSE[relation], leaves);
  return circuit.and(filter, circuit.or(orSelf ? from : FALSE, circuit.and(target, arrives)));
}

/** The nodes that any of these routes leads to from the nodes with the signal `from`. */
export function reached(circuit: Circuit, from: Signal, routes: readonly Route[]): Signal {
  const ends = routes.map(({ absolute, moves }) =>
    moves.reduce((nodes, move) => advance(circuit, nodes, move), absolute ? circuit.root : from),
  );
  return circuit.or(...ends);
}

/** The last bit of a register that travels along siblings and shifts at each one that counts. */
function shifted(
  circuit: Circuit,
  forward: boolean,
  { position, among }: NonNullable<Move["nth"]>,
  feed: (first: Signal) => Signal,
): Signal {
  let previous = circuit.channel(forward);
  previous.exit = feed(previous.entry);
  for (let bit = 1; bit < position; bit++) {
    const channel = circuit.channel(forward, previous.group);
    channel.exit = circuit.choose(among, previous.entry, channel.entry);
    previous = channel;
  }
  return previous.entry;
}
