import { Rows } from "../algebra/rows.ts";
import { Kind } from "../document/forest.ts";
import type { Update } from "../engine/hierarchy.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { grown, resized } from "../support/arrays.ts";
import { finish, type Job } from "../support/job.ts";
import type { Signal } from "./circuit.ts";
import type { Marking, Report } from "./marking.ts";
import type { Rule } from "./rule.ts";
import type { Ground } from "./watch.ts";

/** How many times a node is evaluated between two pauses. */
const SLICE = 2048;
/** The most answers that are remembered. A full table starts afresh. */
const MOST_ANSWERS = 16_384;

// A question is what a node knows: its label, 1 if it has children, its `entry` bits, then its `back` bits.
// An answer is the node's marks, its `exit` bits, then its `down` bits.
const ENTRIES = 2;
const EXITS = 1;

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
  private readonly question: Int32Array;
  private questions = new Rows();
  private answers = new Int32Array(0);

  constructor(
    private readonly rule: Rule,
    private readonly ground: Ground,
  ) {
    const { channels } = rule.circuit;
    this.words = Math.ceil(channels.length / 32);
    this.question = new Int32Array(ENTRIES + 2 * this.words);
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

  /** Tells any signal of a node, until another is asked about. */
  probe(node: NodeId): (signal: Signal) => boolean {
    const { circuit } = this.rule;
    const question = this.ask(node);
    const [label, inner] = question;
    const holds = circuit.evaluator(this.ground.labels.factsOf(this.rule, label), (input): boolean => {
      const channel = input >> 1;
      if (input & 1 && !inner) return holds(circuit.channels[channel].down);
      return ((question[ENTRIES + (input & 1) * this.words + (channel >> 5)] >> channel) & 1) === 1;
    });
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
    const { words } = this;
    const { parent, firstChild, lastChild, nextSibling, previousSibling } = this.ground.subject.forest;
    this.work++;
    this.stale[node] = 0;
    this.staleCount--;
    if (this.questions.size >= MOST_ANSWERS) this.questions = new Rows();
    const known = this.questions.size;
    const id = this.questions.intern(this.ask(node));
    const at = id * (EXITS + 2 * words);
    if (id === known) this.answer(node, at);
    const { answers } = this;
    this.marks[node] = answers[at];
    const [after, before] = [nextSibling[node] || parent[node], previousSibling[node] || parent[node]];
    for (let word = 0; word < words; word++) {
      this.send(this.exits, node, word, answers[at + EXITS + word], after, before);
      this.send(this.downs, node, word, answers[at + EXITS + words + word], firstChild[node], lastChild[node]);
    }
  }

  /** Reads a node's question off its wires. A root hears nothing from its siblings. */
  private ask(node: NodeId): Int32Array {
    const { words, exits, downs, question } = this;
    const { parent, firstChild, lastChild, nextSibling, previousSibling } = this.ground.subject.forest;
    const above = parent[node];
    question[0] = this.ground.labels.labels[node];
    question[1] = Number(firstChild[node] !== NONE);
    for (let word = 0; word < words; word++) {
      const forward = this.forward[word];
      const opening = downs[words * above + word];
      const before = previousSibling[node] ? exits[words * previousSibling[node] + word] : opening;
      const after = nextSibling[node] ? exits[words * nextSibling[node] + word] : opening;
      question[ENTRIES + word] = above === NONE ? 0 : (before & forward) | (after & ~forward);
      question[ENTRIES + words + word] =
        (exits[words * lastChild[node] + word] & forward) | (exits[words * firstChild[node] + word] & ~forward);
    }
    return question;
  }

  /** Works out the answer of the node that was last asked about, and puts it at `at` in `answers`. */
  private answer(node: NodeId, at: number): void {
    const { words } = this;
    const { channels, marks } = this.rule.circuit;
    const end = at + EXITS + 2 * words;
    this.answers = grown(this.answers, end).fill(0, at, end);
    const { answers } = this;
    if (this.ground.subject.forest.kind[node] === Kind.Namespace) {
      // Rules do not see this leaf, so it hands each bit on as it came.
      answers.set(this.question.subarray(ENTRIES, ENTRIES + words), at + EXITS);
      return;
    }
    const holds = this.probe(node);
    for (const [index, mark] of marks.entries()) answers[at] |= Number(holds(mark)) << index;
    for (const [index, { exit, down }] of channels.entries()) {
      answers[at + EXITS + (index >> 5)] |= Number(holds(exit)) << index;
      answers[at + EXITS + words + (index >> 5)] |= Number(holds(down)) << index;
    }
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
