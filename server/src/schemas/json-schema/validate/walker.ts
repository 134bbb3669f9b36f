import type { Forest } from "../../../document/forest.ts";
import { NONE, type NodeId } from "../../../engine/shape.ts";
import type { Outcome, State, Summary, Walker } from "../../../engine/walker.ts";
import type { Instance } from "../subschema.ts";
import { type Automaton, IDLE, type Transition } from "./automaton.ts";
import { Status } from "./facts.ts";
import type { UniqueItems } from "./unique-items.ts";

/** A node as assertions see it. It reads only what they ask for. */
export class NodeInstance implements Instance {
  private value: string | undefined;

  constructor(
    private readonly forest: Forest,
    private readonly unique: UniqueItems,
    private node: NodeId = NONE,
  ) {}

  moveTo(node: NodeId): this {
    this.node = node;
    this.value = undefined;
    return this;
  }

  get kind(): number {
    return this.forest.kind[this.node];
  }

  get text(): string {
    this.value ??= this.forest.value(this.node);
    return this.value;
  }

  get size(): number {
    return this.forest.childCount[this.node];
  }

  get hasDuplicates(): boolean {
    return this.unique.repeats(this.node, 1).length > 0;
  }
}

/** Runs a schema's automaton on a forest. Its faults are the roots to explain, and the nodes that a pattern gave up on. */
export class SchemaWalker implements Walker {
  readonly start: State;
  private readonly cursor: NodeInstance;

  constructor(
    private readonly automaton: Automaton,
    private readonly forest: Forest,
    unique: UniqueItems,
  ) {
    this.start = automaton.start;
    this.cursor = new NodeInstance(forest, unique);
  }

  open(node: NodeId, state: State): State {
    if (state === IDLE || this.forest.firstChild[node] === NONE) return IDLE;
    return this.automaton.entry(this.transition(node, state), this.forest.kind[node]).inner;
  }

  close(node: NodeId, state: State, _inner: State, below: Summary, out: Outcome): void {
    if (state === IDLE) {
      out.state = IDLE;
      out.summary = 0;
      out.fault = false;
      return;
    }
    const { automaton } = this;
    const transition = this.transition(node, state);
    const verdict = automaton.entry(transition, this.forest.kind[node]).plan.judge(this.cursor.moveTo(node), below);
    out.state = transition.next;
    out.summary = automaton.summary(transition, verdict);
    out.fault = verdict.gaveUp || transition.slot.gaveUp;
    if (state === this.start) out.fault ||= verdict.of(automaton.root) >= Status.Warned;
  }

  join(left: Summary, right: Summary): Summary {
    return this.automaton.summaries.join(left, right);
  }

  private transition(node: NodeId, state: State): Transition {
    return this.automaton.transition(state, this.forest.nameOf(node));
  }
}
