import type { Finding, Subject } from "../checker/check.ts";
import { type Forest, Kind } from "../document/forest.ts";
import type { Census } from "../engine/census.ts";
import type { Update } from "../engine/hierarchy.ts";
import type { NodeId } from "../engine/shape.ts";
import type { Job } from "../support/job.ts";
import type { Labels } from "./labels.ts";
import { type Advice, filledIn } from "./messages.ts";
import type { Rule } from "./rule.ts";

/** What the rules of one document share. */
export interface Ground {
  readonly subject: Subject;
  readonly labels: Labels;
  /** Present where some rule runs on the constant-time engine. */
  readonly census: Census | undefined;
}

/** One rule, resident on one document. */
export interface Watch {
  /** The work that the cluster engine and the descents have done. */
  readonly work: number;
  build(): Job;
  /** `edit` is the forest's change. `update` is the same, with just the nodes whose label changed as `relabelled`. */
  update(update: Update, edit: Update): void;
  findings(most: number): readonly Finding[];
}

/** The rule's finding on a node. Its own message, if it has one, replaces that of the advice. */
export function findingOf(rule: Rule, forest: Forest, node: NodeId, advice: Advice, value: () => string): Finding {
  const { id, severity, message, place } = rule.definition;
  return {
    rule: id,
    severity,
    message: message === undefined ? advice.message : filledIn(message, { forest, node, value }),
    node: visible(forest, node),
    origin: place,
    related: advice.related,
    fixes: advice.fixes,
  };
}

/** A markup document has no head of its own, so its first element stands for it. */
export function visible(forest: Forest, node: NodeId): NodeId {
  if (forest.kind[node] !== Kind.Document) return node;
  for (const child of forest.children(node)) if (forest.kind[child] === Kind.Element) return child;
  return node;
}
