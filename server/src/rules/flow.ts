import { Kind } from "../document/forest.ts";
import type { Update } from "../engine/hierarchy.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { resized } from "../support/arrays.ts";
import { finish, type Job } from "../support/job.ts";
import type { Facts } from "./alphabet.ts";
import type { Signal } from "./circuit.ts";
import type { Marking, Report } from "./marking.ts";
import type { Rule } from "./rule.ts";
import type { Ground } from "./watch.ts";

/** How many times a node is evaluated between two pauses. */
const SLICE = 2048;

/**
 * A rule's circuit on every node of a document, with the bit on each wire. It needs no algebra, so it runs the rules
 * whose algebra is too costly to build. An edit costs the nodes whose inputs it changes, which can be all of them.
 */
export class Flow implements Marking {
  work = 0;
  /** A node's channels take this many integers, 32 bits each, from `words * node`. */
  private readonly words: number;
  /** A bit for each channel that runs forward. */
  private readonly forward: Int32Array;
  private exits = new Int32Array(0);
  private downs = new Int32Array(0);
  private marks = new Int32Array(0);
  /** 1 for a node whose inputs have changed since it was evaluated. */
  private stale = new Uint8Array(0);
  private staleCount = 0;
  /** During an update: the nodes that became stale, in turn. */
  private trail: NodeId[] | undefined;
  /** By label. */
  private readonly facts: Facts[] = [];

  constructor(
    private readonly rule: Rule,
    private readonly ground: Ground,
  ) {
    const { channels } = rule.circuit;
    this.words = Math.ceil(channels.length / 32);
    this.forward = new Int32Array(this.words);
    for (const [index, { forward }] of channels.entries()) this.forward[index >> 5] |= Number(forward) << index;
  }

  *build(report: Report): Job {
    const { forest } = this.ground.subject;
    this.reserve();
    for (let node = 1; node < forest.bound; node++) if (forest.has(node)) this.disturb(node);
    yield* this.sweep();
    for (let node = 1; node < forest.bound; node++) if (forest.has(node)) report(node, this.marks[node]);
  }

  update({ added, relabelled, relinked, parents }: Update, report: Report): void {
    const trail: NodeId[] = [];
    this.trail = trail;
    this.reserve();
    for (const nodes of [added, relabelled, relinked, parents]) for (const node of nodes) this.disturb(node);
    // Changes that chase each other can cost the square of their number when followed one by one. Sweeps cannot.
    const most = this.ground.subject.forest.size / 4;
    for (let at = 0; at < trail.length && at < most; at++) this.evaluate(trail[at]);
    finish(this.sweep());
    for (const node of trail) report(node, this.marks[node]);
  }

  /** Tells any signal of a node. */
  probe(node: NodeId): (signal: Signal) => boolean {
    const { words, exits, downs } = this;
    const { circuit } = this.rule;
    const { labels, subject } = this.ground;
    const { parent, firstChild, lastChild, nextSibling, previousSibling } = subject.forest;
    const input = (index: number): boolean => {
      const channel = index >> 1;
      const { forward, down } = circuit.channels[channel];
      const back = index & 1;
      const sender = (back ? (forward ? lastChild : firstChild) : forward ? previousSibling : nextSibling)[node];
      if (back && sender === NONE) return seen ? holds(down) : input(index - 1);
      if (!back && parent[node] === NONE) return false;
      const at = channel >> 5;
      return (((sender === NONE ? downs[words * parent[node] + at] : exits[words * sender + at]) >> channel) & 1) === 1;
    };
    const seen = subject.forest.kind[node] !== Kind.Namespace;
    const label = labels.labels[node];
    this.facts[label] ??= labels.factsOf(this.rule, label);
    const holds = circuit.evaluator(this.facts[label], input);
    return holds;
  }

  /** Walks round the forest, each way in turn, until no node is stale. Each channel settles once the older ones have. */
  private *sweep(): Job {
    const { forest } = this.ground.subject;
    for (let forward = false; this.staleCount > 0; forward = !forward) {
      const [first, next] = forward
        ? [forest.firstChild, forest.nextSibling]
        : [forest.lastChild, forest.previousSibling];
      for (let node = first[NONE], entering = true; node !== NONE; ) {
        if (this.stale[node]) {
          this.evaluate(node);
          if (this.work % SLICE === 0) yield;
        }
        if (entering && first[node] !== NONE) node = first[node];
        else {
          entering = next[node] !== NONE;
          node = entering ? next[node] : forest.parent[node];
        }
      }
    }
  }

  private evaluate(node: NodeId): void {
    const { channels, marks } = this.rule.circuit;
    const { kind, parent, firstChild, lastChild, nextSibling, previousSibling } = this.ground.subject.forest;
    this.work++;
    this.stale[node] = 0;
    this.staleCount--;
    const holds = this.probe(node);
    // A node that rules do not see hands each bit on as it came.
    const seen = kind[node] !== Kind.Namespace;
    for (let word = 0; word < this.words; word++) {
      let exit = 0;
      let down = 0;
      for (let index = 32 * word; index < Math.min(32 * word + 32, channels.length); index++) {
        const channel = channels[index];
        if (holds(seen ? channel.exit : channel.back)) exit |= 1 << index;
        if (holds(seen ? channel.down : channel.entry)) down |= 1 << index;
      }
      this.send(this.exits, node, word, exit, nextSibling[node] || parent[node], previousSibling[node] || parent[node]);
      this.send(this.downs, node, word, down, firstChild[node], lastChild[node]);
    }
    this.marks[node] = seen ? marks.reduce((bits, mark, index) => bits | (Number(holds(mark)) << index), 0) : 0;
  }

  /** Puts bits on a node's wires. The forward channels lead to `ahead`, and the others to `behind`. */
  private send(wires: Int32Array, node: NodeId, word: number, bits: number, ahead: NodeId, behind: NodeId): void {
    const changed = wires[this.words * node + word] ^ bits;
    wires[this.words * node + word] = bits;
    if (changed & this.forward[word]) this.disturb(ahead);
    if (changed & ~this.forward[word]) this.disturb(behind);
  }

  private disturb(node: NodeId): void {
    if (node === NONE || this.stale[node]) return;
    this.stale[node] = 1;
    this.staleCount++;
    this.trail?.push(node);
  }

  private reserve(): void {
    const { length } = this.ground.subject.forest.parent;
    this.exits = resized(this.exits, this.words * length);
    this.downs = resized(this.downs, this.words * length);
    this.marks = resized(this.marks, length);
    this.stale = resized(this.stale, length);
  }
}
