import { type Circuit, FALSE, type Signal, TRUE } from "./circuit.ts";
import { TooComplex } from "./diagrams.ts";
import type { Move, Route } from "./moves.ts";

/** An edge of the left-child right-sibling tree. `up` leads only from a first child. */
export type Direction = "down" | "right" | "up" | "left";

type State = number;
/** At `[p][q]`: the automaton can get from state p to state q and be on the same node again. */
type Stays = Signal[][];
type Edge = readonly [from: State, to: State, when: Signal];

const MOST_STATES = 300;
/** The most entries that the closures of one walk may read. */
const MOST_WORK = 10_000_000;
const DETOURS_BELOW = [
  ["down", "up"],
  ["right", "left"],
] as const;

/** Routes as a nondeterministic automaton that walks on the left-child right-sibling tree. */
export class Walk {
  static readonly START: State = 0;
  static readonly END: State = 1;
  states = 2;
  readonly steps: Record<Direction, [from: State, to: State][]> = { down: [], right: [], up: [], left: [] };
  /** With detours counted in, so that the rest of any walk is the simple path between its ends. */
  readonly stays: Stays;
  private readonly guards: Edge[] = [];
  private work = 0;

  constructor(
    private readonly circuit: Circuit,
    routes: readonly Route[],
  ) {
    for (const { absolute, moves } of routes) {
      const start = absolute ? this.guard(this.repeat(this.guard(Walk.START), "left", "up"), circuit.root) : Walk.START;
      this.guards.push([moves.reduce((state, move) => this.move(state, move), start), Walk.END, TRUE]);
    }
    this.stays = this.withDetoursAbove([...this.guards, ...this.detoursBelow()]);
  }

  private move(from: State, move: Move): State {
    const arrived = this.guard(this.along(this.guard(from, move.source), move), move.target);
    if (move.orSelf) this.guards.push([from, arrived, TRUE]);
    return this.guard(arrived, move.filter);
  }

  /** `from` is new, so it may be given loops. */
  private along(from: State, { relation, nth }: Move): State {
    if (relation === "self") return from;
    if (relation === "child") return this.repeat(this.step(from, "down"), "right");
    if (relation === "descendant") return this.repeat(this.step(from, "down"), "down", "right");
    if (relation === "later" || relation === "earlier") {
      const direction = relation === "later" ? "right" : "left";
      if (!nth) return this.repeat(this.step(from, direction), direction);
      let state = from;
      for (let passed = 0; passed < nth.position; passed++) {
        const sibling = this.step(state, direction);
        this.guards.push([sibling, state, this.circuit.not(nth.among)]);
        state = this.guard(sibling, nth.among);
      }
      return state;
    }
    const parent = this.step(this.repeat(this.guard(from), "left"), "up");
    if (relation !== "parent") this.guards.push([parent, from, TRUE]);
    if (relation === "parent" || relation === "ancestor") return parent;
    if (relation === "following") return this.repeat(this.step(from, "right"), "down", "right");
    const earlier = this.repeat(this.step(from, "left"), "left");
    const end = this.guard(earlier);
    this.guards.push([this.repeat(this.step(earlier, "down"), "down", "right"), end, TRUE]);
    return end;
  }

  private guard(from: State, when = TRUE): State {
    this.guards.push([from, this.states, when]);
    return this.fresh();
  }

  private step(from: State, direction: Direction): State {
    this.steps[direction].push([from, this.states]);
    return this.fresh();
  }

  private repeat(state: State, ...directions: Direction[]): State {
    for (const direction of directions) this.steps[direction].push([state, state]);
    return state;
  }

  private fresh(): State {
    if (this.states >= MOST_STATES) throw new TooComplex();
    return this.states++;
  }

  /** The walks that go to a first child or a next sibling and come back, each known by a backward channel. */
  private detoursBelow(): Edge[] {
    const found = this.possibleDetours(this.guards, DETOURS_BELOW);
    const channels = new Map(found.map(({ there, home }) => [`${there} ${home}`, { there, home }]));
    const wired = new Map([...channels].map(([key, ends]) => [key, { ...ends, channel: this.circuit.channel(false) }]));
    const edges = found.map(({ from, there, home, to, out }): Edge => {
      const channel = wired.get(`${there} ${home}`)?.channel;
      return [from, to, (out === "down" ? channel?.back : channel?.entry) ?? FALSE];
    });
    const stays = this.closure([...this.guards, ...edges]);
    for (const { there, home, channel } of wired.values()) channel.exit = stays[there][home];
    return edges;
  }

  /** Adds the walks that go to the parent or the previous sibling and come back, each known by a forward channel. */
  private withDetoursAbove(edges: readonly Edge[]): Stays {
    const { circuit } = this;
    const found = this.possibleDetours(
      edges,
      DETOURS_BELOW.map(([there, back]) => [back, there] as const),
    );
    const channels = new Map<string, ReturnType<Circuit["channel"]>>();
    const wired = found.map((detour) => {
      const channel = channels.get(`${detour.from} ${detour.to}`) ?? circuit.channel(true);
      channels.set(`${detour.from} ${detour.to}`, channel);
      return { ...detour, channel };
    });
    const stays = this.closure([...edges, ...wired.map(({ from, to, channel }): Edge => [from, to, channel.entry])]);
    for (const { there, home, out, channel } of wired) {
      const port = out === "up" ? "down" : "exit";
      channel[port] = circuit.or(channel[port], stays[there][home]);
    }
    return stays;
  }

  /** The detours that some tree allows: a step `out` from `from` to `there`, a stay until `home`, a step back to `to`. */
  private possibleDetours(known: readonly Edge[], ways: readonly (readonly [Direction, Direction])[]) {
    const candidates = ways.flatMap(([out, back]) =>
      this.steps[out].flatMap(([from, there]) =>
        this.steps[back].map(([home, to]) => ({ from, there, home, to, out })),
      ),
    );
    const edges = known.map(([from, to, when]): Edge => [from, to, when === FALSE ? FALSE : TRUE]);
    for (let found = candidates.slice(0, 0); ; ) {
      const stays = this.closure([...edges, ...found.map(({ from, to }): Edge => [from, to, TRUE])]);
      const more = candidates.filter(({ there, home }) => stays[there][home] !== FALSE);
      if (more.length === found.length) return found;
      found = more;
    }
  }

  /** Warshall's reflexive and transitive closure. */
  private closure(edges: readonly Edge[]): Stays {
    const { circuit, states } = this;
    const stays = Array.from({ length: states }, () => new Array<Signal>(states).fill(FALSE));
    for (const [from, to, when] of edges) stays[from][to] = circuit.or(stays[from][to], when);
    for (let state = 0; state < states; state++) stays[state][state] = TRUE;
    for (let via = 0; via < states; via++) {
      for (const [from, row] of stays.entries()) {
        if (from === via || row[via] === FALSE) continue;
        this.work += states;
        if (this.work > MOST_WORK) throw new TooComplex();
        for (const [to, onward] of stays[via].entries()) {
          if (to !== via && onward !== FALSE) row[to] = circuit.or(row[to], circuit.and(row[via], onward));
        }
      }
    }
    return stays;
  }
}
