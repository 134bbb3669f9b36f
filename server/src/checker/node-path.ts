import { type Forest, Kind } from "../document/forest.ts";
import { NO_NAME } from "../document/names.ts";
import { NONE, type NodeId } from "../engine/shape.ts";

/** A rule path that selects a node, such as `/jobs/build/steps/*[2]/uses`. It scans the siblings on the way. */
export function pathOf(forest: Forest, node: NodeId): string {
  const steps: string[] = [];
  for (let at = node; forest.parent[at] !== NONE; at = forest.parent[at]) {
    steps.push(childSteps(forest, forest.parent[at]).get(at) ?? "*");
  }
  return `/${steps.reverse().join("/")}`;
}

/** For each child, the step that selects it alone. An item always has its position. */
export function childSteps(forest: Forest, parent: NodeId): Map<NodeId, string> {
  const alike = new Map<string, NodeId[]>();
  for (const child of forest.children(parent)) {
    if (!isVisible(forest, child)) continue;
    const step = stepOf(forest, child);
    if (!alike.get(step)?.push(child)) alike.set(step, [child]);
  }
  const steps = new Map<NodeId, string>();
  for (const [step, nodes] of alike) {
    const numbered = step === "*" || (nodes.length > 1 && !step.startsWith("@"));
    for (const [index, node] of nodes.entries()) steps.set(node, numbered ? `${step}[${index + 1}]` : step);
  }
  return steps;
}

/** The step of a path that matches a node by its kind and name. */
export function stepOf(forest: Forest, node: NodeId): string {
  const kind = forest.kind[node];
  if (forest.parent[node] === NONE) return "/";
  if (kind === Kind.Text) return "text()";
  if (forest.name[node] === NO_NAME) return "*";
  const name = forest.names.local(forest.name[node]);
  const step = /^[\p{L}_$][\p{L}\p{N}_$.-]*$/u.test(name) ? name : name.includes("'") ? `"${name}"` : `'${name}'`;
  return kind === Kind.Attribute ? `@${step}` : step;
}

/** Whether rules see a node. */
export function isVisible(forest: Forest, node: NodeId): boolean {
  return forest.kind[node] !== Kind.Namespace && forest.kind[node] < Kind.Private;
}
