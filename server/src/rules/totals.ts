import { type Circuit, FALSE, type Signal } from "./circuit.ts";
import { TooComplex } from "./diagrams.ts";
import type { Route } from "./moves.ts";
import { type Direction, Walk } from "./walk.ts";
import { Bus, chooseWord, constant, type Tally, type Word } from "./words.ts";

/** What a node adds to a total, given whether it is one of those that count. */
export type Share = (counts: Signal) => Word;

/** The most sets of states in a determinised walk. */
const MOST_SETS = 100;

/** For a root: the total of the nodes with a signal, in document order. */
export function totalBelow(circuit: Circuit, tally: Tally, counts: Signal, share: Share): Word {
  const bus = Bus.one(circuit, false, tally.width);
  const subtree = tally.add(share(counts), bus.back);
  bus.send(tally.add(subtree, bus.entry));
  return subtree;
}

/** A set of states with which a walk leaves a node: `outward`, to the parent or previous sibling, or else inward. */
interface Leg {
  readonly outward: boolean;
  readonly states: readonly number[];
  /** An outward leg has two buses where order counts: for what comes before the node, and after its later siblings. */
  buses: Bus[];
}

/** The legs that may come next, and when. */
type Choice = { readonly leg: Leg; readonly when: Signal }[];

/** What a walk does on the node that it has reached. */
interface Visit {
  readonly ends: Signal;
  readonly down: Choice;
  readonly right: Choice;
  readonly out: Choice;
}

/**
 * For every node: the total of the distinct nodes that the routes lead to, in document order.
 *
 * Two nodes have one simple path between them, and the walk is determinised along it. So each node is reached in just
 * one way, and a bus for each set of states can sum what lies beyond an edge.
 */
export function totalAlong(circuit: Circuit, tally: Tally, routes: readonly Route[], share: Share): Word {
  const legs = new Legs(circuit, new Walk(circuit, routes));
  const start = legs.visit([Walk.START]);
  const plans: { leg: Leg; visits: Visit[] }[] = [];
  for (const leg of legs.all.values()) plans.push({ leg, visits: legs.arrivals(leg) });

  const busesOf = (leg: Leg): boolean[] => (leg.outward && !tally.commutative ? [true, true] : [leg.outward]);
  const buses = Bus.many(
    circuit,
    plans.flatMap(({ leg }) => busesOf(leg)),
    tally.width,
  );
  for (const { leg } of plans) leg.buses = buses.splice(0, busesOf(leg).length);

  const zero = constant(0, tally.width);
  const sum = (words: Word[]): Word => words.filter((word) => word !== zero).reduce(tally.add, zero);
  const beyond = (choice: Choice, read: (buses: Bus[]) => Word): Word =>
    choice.reduce((rest, { leg, when }) => chooseWord(circuit, when, read(leg.buses), rest), zero);
  const parts = ({ ends, down, right, out }: Visit): Word[] => [
    beyond(out, ([before]) => before.entry),
    share(ends),
    beyond(down, ([bus]) => bus.back),
    beyond(right, ([bus]) => bus.entry),
    tally.commutative ? zero : beyond(out, ([, after]) => after.entry),
  ];

  for (const { leg, visits } of plans) {
    const [first, second] = visits.map(parts);
    if (!leg.outward) leg.buses[0].send(sum(first));
    else if (tally.commutative) leg.buses[0].send(sum(second), sum(first));
    else {
      leg.buses[0].send(sum(second.slice(0, 3)), sum(first.slice(0, 3)));
      leg.buses[1].send(sum(second.slice(3)), sum(first.slice(3)));
    }
  }
  return sum(parts(start));
}

/** The subset construction of a walk. */
class Legs {
  readonly all = new Map<string, Leg>();

  constructor(
    private readonly circuit: Circuit,
    private readonly walk: Walk,
  ) {}

  /** An inward leg's visit; or an outward leg's two, from a first child and from a next sibling. */
  arrivals({ outward, states }: Leg): Visit[] {
    if (!outward) return [this.visit(states, "out")];
    const after = (direction: Direction): number[] =>
      this.walk.steps[direction].filter(([from]) => states.includes(from)).map(([, to]) => to);
    return [this.visit(after("up"), "down"), this.visit(after("left"), "right")];
  }

  /** `behind` is the edge that the walk came by, and does not take again. */
  visit(states: readonly number[], behind?: "down" | "right" | "out"): Visit {
    const { circuit } = this;
    const { stays, steps } = this.walk;
    const has = (state: number): Signal => circuit.or(...states.map((from) => stays[from][state]));
    const choice = (outward: boolean, pairs: readonly (readonly [number, number])[]): Choice => {
      const signals = new Array<Signal>(this.walk.states).fill(FALSE);
      for (const [from, to] of pairs) signals[to] = circuit.or(signals[to], has(from));
      const cases = circuit.cases(signals).filter(({ holding }) => holding.length > 0);
      return cases.map(({ holding, when }) => ({ leg: this.leg(outward, holding), when }));
    };
    const leaving = [...steps.up, ...steps.left].map(([from]) => [from, from] as const);
    return {
      ends: has(Walk.END),
      down: behind === "down" ? [] : choice(false, steps.down),
      right: behind === "right" ? [] : choice(false, steps.right),
      out: behind === "out" ? [] : choice(true, leaving),
    };
  }

  private leg(outward: boolean, states: readonly number[]): Leg {
    const key = `${outward} ${states}`;
    const leg = this.all.get(key) ?? { outward, states, buses: [] };
    if (this.all.set(key, leg).size > MOST_SETS) throw new TooComplex();
    return leg;
  }
}
