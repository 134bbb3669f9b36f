import type { Finding } from "../checker/check.ts";
import type { Update } from "../engine/hierarchy.ts";
import type { Response } from "../engine/locate.ts";
import type { NodeId } from "../engine/shape.ts";
import type { Facts } from "./alphabet.ts";
import type { Signal } from "./circuit.ts";
import type { Scene } from "./messages.ts";
import { hasTextBelow } from "./nodes.ts";
import type { Rule } from "./rule.ts";
import { isFlat, shortValue } from "./string-values.ts";
import { findingOf, type Ground } from "./watch.ts";

/** The most broken demands that one message lists. */
const MOST_DEMANDS = 3;

/** A failing node. Only the cluster engine knows a response. */
export interface Failure {
  readonly node: NodeId;
  readonly response?: Response;
}

/** Tells the signals of a failing node. */
type Probe = (failure: Failure) => (signal: Signal) => boolean;

/** Words the findings of a regular rule on one document, and keeps each until an edit may change it. */
export class Findings {
  private readonly worded = new Map<NodeId, { readonly response?: Response; readonly finding: Finding }>();

  constructor(
    private readonly rule: Rule,
    private readonly ground: Ground,
  ) {}

  /** A message depends on its node, on the node's children and their text, and on its response. */
  update({ relabelled, parents, removed }: Update): void {
    const { worded } = this;
    if (worded.size === 0) return;
    const { parent } = this.ground.subject.forest;
    for (const node of removed) worded.delete(node);
    for (const node of [...relabelled, ...parents]) {
      for (const near of [node, parent[node], parent[parent[node]]]) worded.delete(near);
    }
  }

  forget(node: NodeId): void {
    this.worded.delete(node);
  }

  of(failures: readonly Failure[], probe: Probe): Finding[] {
    if (this.worded.size > 2 * failures.length + 1000) this.worded.clear();
    return failures.map((failure) => {
      const known = this.worded.get(failure.node);
      return known && known.response === failure.response ? known.finding : this.word(failure, probe);
    });
  }

  /** What the rule knows of a node by itself. */
  factsOf(node: NodeId): Facts {
    const { labels } = this.ground;
    return labels.factsOf(this.rule, labels.labels[node]);
  }

  private word(failure: Failure, probe: Probe): Finding {
    const { rule } = this;
    const { node, response } = failure;
    const { forest } = this.ground.subject;
    let lasting = true;
    const scene: Scene = {
      forest,
      node,
      value: (holder = node) => {
        // Text deeper than the children can change unnoticed.
        lasting &&= !hasTextBelow(forest.kind[holder]) || isFlat(forest, holder);
        return shortValue(forest, holder);
      },
      has: (child, signal) => rule.circuit.evaluator(this.factsOf(child), () => false)(signal),
    };
    const holds = rule.demands.length > 1 && probe(failure);
    const broken = holds ? rule.demands.filter((demand) => holds(demand.broken)) : rule.demands;
    const parts = broken.slice(0, MOST_DEMANDS).map((demand) => demand.advise(scene));
    const message = [...new Set(parts.map((part) => part.message))].join(" ");
    const fixes = parts.flatMap((part) => part.fixes ?? []);
    const related = parts.flatMap((part) => part.related ?? []);
    const advice = {
      message,
      fixes: fixes.length > 0 ? fixes : undefined,
      related: related.length > 0 ? related : undefined,
    };
    const finding = findingOf(rule, forest, node, advice, scene.value);
    if (lasting) this.worded.set(node, { response, finding });
    return finding;
  }
}
