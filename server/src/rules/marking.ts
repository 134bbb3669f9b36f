import { Evaluation } from "../engine/evaluation.ts";
import type { Update } from "../engine/hierarchy.ts";
import { Locator } from "../engine/locate.ts";
import { Selection } from "../engine/locate-changes.ts";
import type { NodeId } from "../engine/shape.ts";
import { finish, type Job } from "../support/job.ts";
import type { Responses } from "./responses.ts";
import type { Rule } from "./rule.ts";
import type { Ground } from "./watch.ts";

/** Is given a node, and one bit for each of the circuit's marks that the node has. */
export type Report = (node: NodeId, marks: number) => void;

/** Follows the marks of all the nodes of a document. */
export interface Marking {
  readonly work: number;
  /** Reports at least every node with a mark, once. */
  build(report: Report): Job;
  /** Reports at least every node that is new and has a mark, or whose marks changed. */
  update(update: Update, report: Report): void;
}

/** A rule on the cluster engine: the values of the clusters, and the way down through them. */
export function clusterEngine(rule: Rule, { subject, labels }: Ground, tables: Responses) {
  const { hierarchy } = subject;
  const evaluation = new Evaluation(hierarchy, tables.algebra, labels, (label) => labels.letterOf(rule, label));
  return { evaluation, locator: new Locator(hierarchy, evaluation, tables) };
}

export function clusterMarking(rule: Rule, ground: Ground, tables: Responses): Marking {
  const { evaluation, locator } = clusterEngine(rule, ground, tables);
  const selection = new Selection(locator);
  return {
    get work() {
      return evaluation.work + locator.work;
    },
    *build(report) {
      yield* evaluation.build();
      yield* selection.refresh(report);
    },
    update(update, report) {
      evaluation.update(update);
      selection.update(update);
      finish(selection.refresh(report));
    },
  };
}
