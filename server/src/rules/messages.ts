import type { Fix } from "../checker/check.ts";
import { type Forest, Kind } from "../document/forest.ts";
import { NO_NAME } from "../document/names.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { closest, code, didYouMean, list } from "../support/wording.ts";
import type { Signal } from "./circuit.ts";
import type { ContentModel } from "./content-model.ts";
import { hasValue, isData } from "./nodes.ts";
import { observed } from "./observations.ts";
import { type Expression, isCall, isLiteral, isSelf, literalLast, type Operator, plainStep } from "./syntax.ts";

/** The most children that are read to word one message. */
const MOST_CHILDREN = 2000;

/** A failing node, as a message may look at it. */
export interface Scene {
  readonly forest: Forest;
  readonly node: NodeId;
  /** The start of its value, or of a child's. */
  value(child?: NodeId): string;
  /** Whether one of its children has a signal that depends on that child alone. */
  has(child: NodeId, signal: Signal): boolean;
}

export interface Advice {
  readonly message: string;
  readonly fixes?: readonly Fix[];
  readonly related?: readonly { readonly node: NodeId; readonly message: string }[];
}

export type Adviser = (scene: Scene) => Advice;

/** One way in which a node can fail a rule. */
export interface Demand {
  readonly broken: Signal;
  readonly advise: Adviser;
}

/** A node as the subject of a sentence. */
function subject({ forest, node }: Pick<Scene, "forest" | "node">): string {
  const kind = forest.kind[node];
  if (forest.parent[node] === NONE) return "The document";
  if (kind === Kind.Text) return "This text";
  if (forest.name[node] === NO_NAME) return "This item";
  if (kind === Kind.Attribute) return `The attribute ${code(forest.nameOf(node))}`;
  return code(kind === Kind.Element ? `<${forest.nameOf(node)}>` : forest.nameOf(node));
}

const shown = (source: string): string => code(source.trim().replace(/\s*\n\s*/g, " "), 120);

/** A user's message with `{name}` and `{value}` filled in. */
export function filledIn(message: string, { forest, node, value }: Omit<Scene, "has">): string {
  return message.replace(/\{(name|value)\}/g, (_, part) =>
    code(part === "name" ? forest.nameOf(node) : value()).slice(1, -1),
  );
}

export function forbidden(source: string): Adviser {
  return (scene) => {
    const matches = `${subject(scene)} matches the forbidden path ${shown(source)}.`;
    if (scene.forest.parent[scene.node] === NONE) return { message: `${matches} Change it.` };
    return { message: `${matches} Remove or change it.`, fixes: [{ type: "remove" }] };
  };
}

export function rejected(file: string): Adviser {
  return (scene) => ({ message: `${subject(scene)} must have content that the automaton ${code(file)} accepts.` });
}

export function misordered(model: ContentModel, source: string): Adviser {
  return (scene) => {
    const { forest, node } = scene;
    const pattern = source.trim() === "" ? "()" : source;
    const demand = `${subject(scene)} must have the children ${shown(pattern)}`;
    if (forest.childCount[node] > MOST_CHILDREN) return { message: `${demand}.` };
    const { child, expected, mayEnd } = model.departure(forest.children(node), scene.has);
    const wanted = list([...expected.map((name) => code(name)), ...(mayEnd ? ["the end"] : [])]);
    if (child === undefined) return { message: `${demand}. Add ${wanted} at its end.` };
    const name = forest.nameOf(child);
    const found = name === "" ? "an item" : code(name);
    return {
      message: `${demand}. It has ${found} where ${wanted} must come.${didYouMean(closest(name, expected))}`,
      related: [{ node: child, message: `Expected ${wanted} here.` }],
    };
  };
}

const AMOUNTS: Record<Operator, string> = {
  "=": "exactly",
  "!=": "any number but",
  "<": "fewer than",
  "<=": "at most",
  ">": "more than",
  ">=": "at least",
};

/** The advice for one of the conditions that `require` joins with `and`. `text` is the whole string. */
export function unmet(condition: Expression, text: string): Adviser {
  const source = (part: Expression): string => shown(text.slice(part.from, part.to));
  const found = observed(condition);
  const must =
    (what: string): Adviser =>
    (scene) => ({ message: `${subject(scene)} must ${what}${found(scene)}.` });

  const step = plainStep(condition);
  if (step?.axis === "child" || step?.axis === "attribute") return missing(step.name, step.axis === "attribute");
  if (step?.axis === "ancestor") return must(`be inside ${code(step.name)}`);
  if (step?.axis === "parent") return must(`be a child of ${code(step.name)}`);
  if (condition.type === "or" && condition.operands.every((operand) => operand.type === "union")) {
    return (scene) => ({ message: `${subject(scene)} must have ${list(condition.operands.map(source))}. Add one.` });
  }
  if (condition.type === "union") return must(`have ${source(condition)}`);
  const choices = choicesOf(condition);
  if (choices) return notAmong(choices);
  if (isCall(condition, "not") && condition.args[0].type === "union")
    return must(`not have ${source(condition.args[0])}`);
  if (isCall(condition, "outline")) return must(`have the outline ${shown(literalText(condition.args[0]))}`);
  if (isCall(condition, "matches") && isSelf(condition.args[0])) {
    return withValue(`match ${shown(literalText(condition.args[1]))}`);
  }
  if (condition.type === "comparison") {
    const { operator, left, right } = literalLast(condition);
    if (isCall(left, "count") && operator === "=" && literalText(right) === "0") {
      return must(`not have ${source(left.args[0])}`);
    }
    if (isCall(left, "count"))
      return must(`have ${AMOUNTS[operator]} ${literalText(right)} of ${source(left.args[0])}`);
    if (isSelf(left)) return withValue(`satisfy ${source(condition)}`);
  }
  return must(`satisfy ${source(condition)}`);
}

const literalText = (expression: Expression): string => (isLiteral(expression) ? String(expression.value) : "");

function missing(name: string, attribute: boolean): Adviser {
  return (scene) => {
    const { forest, node } = scene;
    const children = forest.childCount[node] > MOST_CHILDREN ? [] : [...forest.children(node)];
    const alike = children.filter((child) => (forest.kind[child] === Kind.Attribute) === attribute);
    const slip = closest(
      name,
      alike.map((child) => forest.nameOf(child)),
    );
    const advice = slip === undefined ? "Add it." : `Add it, or correct ${code(slip)}.`;
    const fits = forest.kind[node] === (attribute ? Kind.Element : Kind.Object);
    return {
      message: `${subject(scene)} has no ${attribute ? "attribute " : ""}${code(name)}. ${advice}`,
      fixes: fits ? [{ type: "add", name, value: "" }] : undefined,
    };
  };
}

/** The values that a condition lists: `. = 'a' or . = 'b'`, or `matches(., '^(a|b)$')`. */
function choicesOf(condition: Expression): string[] | undefined {
  if (condition.type === "or") {
    const parts = condition.operands.map(choicesOf);
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  if (condition.type === "comparison") {
    const { operator, left, right } = literalLast(condition);
    return operator === "=" && isSelf(left) && isLiteral(right) ? [literalText(right)] : undefined;
  }
  if (!isCall(condition, "matches") || condition.args.length > 2 || !isSelf(condition.args[0])) return undefined;
  return /^\^\((?:\?:)?([\p{L}\p{N} _:/|-]+)\)\$$/u.exec(literalText(condition.args[1]))?.[1].split("|");
}

function withValue(what: string): Adviser {
  return (scene) => {
    const is = hasValue(scene.forest.kind[scene.node]) ? `is ${code(scene.value())}` : "has no plain value";
    return { message: `${subject(scene)} ${is}, but must ${what}.` };
  };
}

function notAmong(choices: readonly string[]): Adviser {
  const plain = withValue(`be ${list(choices.map((choice) => code(choice)))}`);
  return (scene) => {
    const meant = hasValue(scene.forest.kind[scene.node]) ? closest(scene.value(), choices) : undefined;
    return { message: plain(scene).message + didYouMean(meant), fixes: setValue(scene, meant) };
  };
}

/** The fix that gives a node the value that was meant, where it has a value of its own. */
export function setValue(
  { forest, node }: Pick<Scene, "forest" | "node">,
  value: string | undefined,
): Fix[] | undefined {
  const kind = forest.kind[node];
  if (value === undefined || (kind !== Kind.Attribute && kind !== Kind.Element && !isData(kind))) return undefined;
  if (
    forest.childCount[node] > 1 ||
    (forest.childCount[node] === 1 && forest.kind[forest.firstChild[node]] !== Kind.Text)
  ) {
    return undefined;
  }
  return [
    { type: "set-value", value: kind === Kind.Number && String(Number(value)) === value ? Number(value) : value },
  ];
}
