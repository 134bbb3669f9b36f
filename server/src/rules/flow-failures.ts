import type { Finding } from "../checker/check.ts";
import type { Update } from "../engine/hierarchy.ts";
import type { NodeId } from "../engine/shape.ts";
import type { Job } from "../support/job.ts";
import { Findings } from "./findings.ts";
import { FirstNodes } from "./first-nodes.ts";
import { Flow } from "./flow.ts";
import type { Rule } from "./rule.ts";
import type { Ground, Watch } from "./watch.ts";

/** A regular rule on one document, run without its algebra. */
export class FlowFailures implements Watch {
  private readonly flow: Flow;
  private readonly worded: Findings;
  private readonly first: FirstNodes;
  private readonly failing = new Set<NodeId>();
  /** The last listing, while the same nodes fail. */
  private listed: { readonly most: number; readonly nodes: readonly NodeId[] } | undefined;

  constructor(rule: Rule, ground: Ground) {
    this.flow = new Flow(rule, ground);
    this.worded = new Findings(rule, ground);
    this.first = new FirstNodes(ground.subject.forest);
  }

  get work(): number {
    return this.flow.work;
  }

  build(): Job {
    return this.flow.build((node, marks) => this.mark(node, marks));
  }

  update(update: Update, edit: Update): void {
    this.worded.update(edit);
    this.first.update(edit);
    for (const node of edit.removed) this.mark(node, 0);
    this.flow.update(update, (node, marks) => this.mark(node, marks));
  }

  findings(most: number): Finding[] {
    if (this.listed?.most !== most) this.listed = { most, nodes: this.first.among(this.failing, most) };
    const failures = this.listed.nodes.map((node) => ({ node }));
    return this.worded.of(failures, ({ node }) => this.flow.probe(node));
  }

  private mark(node: NodeId, marks: number): void {
    const { size } = this.failing;
    if (marks === 0) this.failing.delete(node);
    else this.failing.add(node);
    if (this.failing.size !== size) this.listed = undefined;
    this.worded.forget(node);
  }
}
