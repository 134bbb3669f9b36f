import type { Finding } from "../checker/check.ts";
import { type Forest, Kind } from "../document/forest.ts";
import { NO_NAME } from "../document/names.ts";
import type { Update } from "../engine/hierarchy.ts";
import { MarkedAncestors } from "../engine/locate-ancestors.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { resized } from "../support/arrays.ts";
import type { Job } from "../support/job.ts";
import { closest, code, didYouMean } from "../support/wording.ts";
import { TooComplex } from "./diagrams.ts";
import { FirstNodes } from "./first-nodes.ts";
import { KeyEntries } from "./key-entries.ts";
import type { KeyPlan, KeySource } from "./key-plan.ts";
import type { Marking } from "./marking.ts";
import { setValue } from "./messages.ts";
import { hasTextBelow, hasValue } from "./nodes.ts";
import type { Rule } from "./rule.ts";
import { stringValue } from "./string-values.ts";
import { findingOf, type Ground, type Watch } from "./watch.ts";

/** "Did you mean" is offered while a rule's keys and references are at most this many different texts. */
const MOST_SUGGESTED = 2000;
/** …and while its findings are at most this many. */
const MOST_SUGGESTIONS = 20;
/** What the keys of one build or one edit may cost, in characters: this much, and this much for each node. */
const MOST_COST = 20_000_000;
const MOST_COST_A_NODE = 500;
const ENTRY_COST = 32;
/** How many keys a build reads between two pauses. */
const SLICE = 8192;

/** A rule with `unique` or `refers-to` on one document. Its automaton selects nodes, and an index compares them. */
export class Keys implements Watch {
  private readonly forest: Forest;
  private readonly first: FirstNodes;
  private readonly entries = new KeyEntries();
  /** The elements whose key is the text below them. */
  private readonly holders: MarkedAncestors;
  private marks = new Int32Array(0);
  /** The marks of the nodes that have a key or a reference, and of those that lead to a scope. */
  private readonly keyed: number;
  private readonly linking: number;
  /** Nested scopes, and nested elements as keys, cost the square of the depth. */
  private cost = 0;
  private known: { readonly most: number; readonly findings: Finding[] } | undefined;

  constructor(
    private readonly rule: Rule,
    private readonly plan: KeyPlan,
    private readonly ground: Ground,
    private readonly marking: Marking,
  ) {
    const { subject } = ground;
    this.forest = subject.forest;
    this.first = new FirstNodes(subject.forest);
    this.holders = new MarkedAncestors(subject.hierarchy);
    const sources = [...plan.keys, ...(plan.references ?? [])];
    this.keyed = sources.reduce((bits, { mark }) => bits | mark, 0);
    this.linking = sources.flatMap(({ links }) => links ?? []).reduce((bits, { mark }) => bits | mark, 0);
  }

  get work(): number {
    return this.marking.work;
  }

  *build(): Job {
    const selected: NodeId[] = [];
    yield* this.marking.build((node, marks) => {
      if (this.mark(node, marks) & this.keyed) selected.push(node);
    });
    for (const [index, node] of selected.entries()) {
      this.enter(node);
      if (index % SLICE === SLICE - 1) yield;
    }
  }

  update(update: Update, edit: Update): void {
    const { forest } = this;
    this.cost = 0;
    this.holders.update(edit);
    for (const node of edit.removed) {
      if (this.entries.forget(node)) this.known = undefined;
      this.mark(node, 0);
    }
    const stale = this.holders.around(edit);
    for (const node of edit.relabelled) if (this.marks[node] & this.keyed) stale.add(node);
    this.first.update(edit);
    const rescoped = new Set<NodeId>();
    this.marking.update(update, (node, marks) => {
      const changed = this.mark(node, marks);
      if (changed & this.keyed) stale.add(node);
      if (changed & this.linking) rescoped.add(node);
    });
    for (const node of edit.added) rescoped.delete(node);
    for (const top of rescoped) {
      for (let node = top; node !== NONE; node = forest.following(node, top)) {
        rescoped.delete(node);
        if (this.marks[node] & this.keyed) stale.add(node);
      }
    }
    for (const node of stale) this.enter(node);
    if (stale.size > 0) this.known = undefined;
  }

  findings(most: number): readonly Finding[] {
    if (this.known?.most !== most) {
      this.known = { most, findings: this.plan.references ? this.dangling(most) : this.duplicates(most) };
    }
    return this.known.findings;
  }

  /** Sets a node's marks, and returns those that changed. */
  private mark(node: NodeId, marks: number): number {
    const changed = (this.marks[node] ?? 0) ^ marks;
    if (changed === 0) return 0;
    this.marks = resized(this.marks, this.forest.parent.length);
    this.marks[node] = marks;
    return changed;
  }

  /** Puts a node's keys and references in the index, in place of those that it had. */
  private enter(node: NodeId): void {
    const { entries, plan } = this;
    const marks = this.marks[node];
    entries.forget(node);
    this.holders.set(node, (marks & this.keyed) !== 0 && hasTextBelow(this.forest.kind[node]) && this.byValue(node));
    for (const source of plan.keys) {
      const key = marks & source.mark ? this.keyOf(node, source, plan.references !== undefined) : undefined;
      if (key !== undefined)
        for (const scope of this.scopes(node, source)) entries.define(node, scope, plan.prefix + key);
    }
    const source = this.referenceOf(node);
    const key = source && this.keyOf(node, source, false);
    if (!source || key === undefined) return;
    const scopes = this.scopes(node, source);
    for (const scope of scopes.length > 0 ? scopes : [NONE]) entries.refer(node, scope, key);
  }

  private byValue(node: NodeId): boolean {
    const reads = ({ mark, byName }: KeySource): boolean => !byName && (this.marks[node] & mark) !== 0;
    return this.plan.keys.some(reads) || (this.plan.references?.some(reads) ?? false);
  }

  private referenceOf(node: NodeId): KeySource | undefined {
    return this.plan.references?.find(({ mark }) => this.marks[node] & mark);
  }

  /** An object or an array has no value. As the `target` of a reference, it goes by its name. */
  private keyOf(node: NodeId, { byName }: KeySource, target: boolean): string | undefined {
    const { forest } = this;
    const kind = forest.kind[node];
    if (byName || !hasValue(kind))
      return (byName || target) && forest.name[node] !== NO_NAME ? forest.nameOf(node) : undefined;
    const value = stringValue(forest, node);
    if (hasTextBelow(kind)) this.spend(value.length);
    // `1.0` and `1` are one number. A longer one may not survive the trip through a double.
    return kind === Kind.Number && value.length <= 15 && Number.isFinite(Number(value)) ? String(Number(value)) : value;
  }

  /** A node's scopes, the innermost first. */
  private scopes(node: NodeId, { links }: KeySource): NodeId[] {
    const { parent, childCount, firstChild } = this.forest;
    if (!links) {
      let root = childCount[NONE] === 1 ? firstChild[NONE] : node;
      while (parent[root] !== NONE) root = parent[root];
      return [root];
    }
    let nodes = [node];
    for (const { mark, self, above } of links) {
      if (above !== "all") {
        nodes = nodes.map((at) => (self ? at : parent[at])).filter((at) => this.marks[at] & mark);
        continue;
      }
      let at = nodes.length === 0 ? NONE : self ? nodes[0] : parent[nodes[0]];
      for (nodes = []; at !== NONE; at = parent[at]) if (this.marks[at] & mark) nodes.push(at);
    }
    if (this.plan.outermost) return nodes.slice(-1);
    this.spend(ENTRY_COST * nodes.length);
    return nodes;
  }

  private spend(cost: number): void {
    this.cost += cost;
    if (this.cost > MOST_COST + MOST_COST_A_NODE * this.forest.size) throw new TooComplex();
  }

  private duplicates(most: number): Finding[] {
    const { forest, plan } = this;
    const { subject } = this.ground;
    const earlier = (a: NodeId, b: NodeId): NodeId => (subject.compare(b, a) < 0 ? b : a);
    const firsts = new Map<NodeId, NodeId>();
    for (const group of this.entries.duplicates()) {
      const first = group.reduce(earlier);
      for (const node of group) {
        if (node !== first) firsts.set(node, firsts.has(node) ? earlier(firsts.get(node) ?? first, first) : first);
      }
    }
    return this.first.among(firsts.keys(), most).map((node) => {
      const source = plan.keys.find(({ mark }) => this.marks[node] & mark) ?? plan.keys[0];
      const key = this.keyOf(node, source, false) ?? "";
      const message = `${code(key)} is already used, and must be unique. Give this one another ${source.byName ? "name" : "value"}.`;
      const related = [{ node: firsts.get(node) ?? node, message: `${code(key)} is first used here.` }];
      return findingOf(this.rule, forest, node, { message, related }, () => key);
    });
  }

  private dangling(most: number): Finding[] {
    const { forest, rule } = this;
    const missed = this.entries.dangling();
    const targets = code(rule.definition.refersTo?.text.trim() ?? "", 120);
    const keys = new Map<NodeId, string[]>();
    const keysOf = (scope: NodeId): string[] => {
      if (!keys.has(scope)) keys.set(scope, this.entries.keys(scope, MOST_SUGGESTED));
      return keys.get(scope) ?? [];
    };
    return this.first.among(missed, most).map((node) => {
      const source = this.referenceOf(node);
      const key = (source && this.keyOf(node, source, false)) ?? "";
      const known = missed.length > MOST_SUGGESTIONS ? [] : this.entries.scopesOf(node).flatMap(keysOf);
      const meant = closest(key, known);
      const message = `${code(key)} matches nothing in ${targets}.${didYouMean(meant) || " Correct it, or add its target."}`;
      const renames = meant !== undefined && source?.byName;
      const fixes = renames ? [{ type: "rename", name: meant } as const] : setValue({ forest, node }, meant);
      return findingOf(rule, forest, node, { message, fixes }, () => key);
    });
  }
}
