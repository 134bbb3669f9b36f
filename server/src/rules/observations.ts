import { Kind } from "../document/forest.ts";
import type { NodeId } from "../engine/shape.ts";
import { code, list } from "../support/wording.ts";
import type { Scene } from "./messages.ts";
import { hasValue, TYPES } from "./nodes.ts";
import { type Expression, isSelf, plainStep } from "./syntax.ts";

/** The most children that are read to say what a node has. */
const MOST_CHILDREN = 200;
/** The most things that one message says were found. */
const MOST_OBSERVED = 3;

/** What a condition reads of a node, or of its children of one name. */
interface Reading {
  /** Undefined for the node itself. */
  readonly step?: { readonly axis: string; readonly name: string };
  readonly part: "presence" | "value" | "count" | "type" | "length";
}

/** By function: what it reads of its path. */
const PARTS: Record<string, Reading["part"] | undefined> = {
  count: "count",
  type: "type",
  "string-length": "length",
  not: "presence",
  boolean: "presence",
};

/** Says what a failing node has of what a condition reads, as ", but it has no `price`". It may say nothing. */
export function observed(condition: Expression): (scene: Scene) => string {
  const readings = readingsOf(condition, "presence");
  return (scene) => {
    const clauses = new Set(readings.flatMap((reading) => clause(reading, scene) ?? []));
    return clauses.size === 0 ? "" : `, but ${list([...clauses].slice(0, MOST_OBSERVED), "and")}`;
  };
}

function readingsOf(expression: Expression, part: Reading["part"]): Reading[] {
  if ("operands" in expression) return expression.operands.flatMap((operand) => readingsOf(operand, "presence"));
  if ("left" in expression) return [expression.left, expression.right].flatMap((side) => readingsOf(side, "value"));
  if (expression.type === "call") {
    const { name, args } = expression;
    if (/name|^(true|false|last|position)$/.test(name)) return [];
    const read = PARTS[name] ?? "value";
    return args.length === 0 ? [{ part: read }] : args.flatMap((argument) => readingsOf(argument, read));
  }
  if (isSelf(expression)) return part === "presence" || part === "count" ? [] : [{ part }];
  const step = plainStep(expression);
  return (step?.axis === "child" || step?.axis === "attribute") && !step.name.includes(":") ? [{ step, part }] : [];
}

function clause({ step, part }: Reading, scene: Scene): string | undefined {
  const { forest, node } = scene;
  if (!step) return state("it", node, part, scene);
  if (forest.childCount[node] > MOST_CHILDREN) return undefined;
  const attribute = step.axis === "attribute";
  const found = [...forest.children(node)].filter((child) => {
    const kind = forest.kind[child];
    const named = kind !== Kind.Namespace && forest.names.local(forest.name[child]) === step.name;
    return named && (kind === Kind.Attribute) === attribute;
  });
  const name = code(attribute ? `@${step.name}` : step.name);
  if (found.length === 0) return `it has no ${name}`;
  if (part === "count") return `it has ${found.length} of ${name}`;
  return part === "presence" || found.length > 1 ? undefined : state(`its ${name}`, found[0], part, scene);
}

function state(subject: string, node: NodeId, part: Reading["part"], scene: Scene): string | undefined {
  const kind = scene.forest.kind[node];
  if (part === "type" || !hasValue(kind)) return `${subject} has the type ${code(TYPES.get(kind) ?? "")}`;
  const value = scene.value(node);
  if (value === "…") return undefined;
  if (value === "") return `${subject} is empty`;
  return `${subject} is ${code(value)}${part === "length" ? `, of length ${[...value].length}` : ""}`;
}
