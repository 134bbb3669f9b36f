import { code } from "../support/wording.ts";
import { FALSE, type Signal, TRUE } from "./circuit.ts";
import { Mistake } from "./fault.ts";
import { type Move, type Relation, some } from "./moves.ts";
import type { Nodes } from "./nodes.ts";
import { type Axis, type Expression, isCall, isPositional, literalLast, type Step } from "./syntax.ts";

/** The highest `k` in `following-sibling::x[k]`. Each takes a channel. */
const MOST_SIBLING_POSITION = 1000;

const RELATIONS: Record<Axis, Relation> = {
  child: "child",
  attribute: "child",
  descendant: "descendant",
  "descendant-or-self": "descendant",
  self: "self",
  parent: "parent",
  ancestor: "ancestor",
  "ancestor-or-self": "ancestor",
  "following-sibling": "later",
  "preceding-sibling": "earlier",
  following: "following",
  preceding: "preceding",
};

/** Compiles a predicate. On the child axis, `among` marks the siblings that its positions count. */
type Predicate = (predicate: Expression, among?: Signal) => Signal;

export function compileStep(nodes: Nodes, step: Step, compile: Predicate): Move {
  const { circuit } = nodes;
  const { axis } = step;
  const relation = step.deep ? "descendant" : RELATIONS[axis];
  const sideways = relation === "later" || relation === "earlier";
  const upwards = relation === "self" || relation === "parent" || relation === "ancestor";
  const content = circuit.not(nodes.attribute);

  let filter = passes(nodes, step);
  let nth: Move["nth"];
  /** Whether the step has at most one node by now. */
  let single = axis === "self" || axis === "parent";
  for (const predicate of step.predicates) {
    if (!isPositional(predicate)) filter = circuit.and(filter, compile(predicate));
    else if (axis === "child") filter = circuit.and(filter, compile(predicate, circuit.and(content, filter)));
    else if (!sideways && !single) throw unsupported(predicate, axis);
    else {
      const position = positionIn(predicate);
      const among = circuit.and(content, filter);
      if (single) filter = position === "last" || position === 1 ? filter : FALSE;
      else if (position === "last") filter = circuit.and(filter, circuit.not(some(circuit, relation, among)));
      else nth = { position, among };
      single = true;
    }
  }
  return {
    relation,
    orSelf: axis.endsWith("-or-self"),
    source: sideways ? content : TRUE,
    target: axis === "attribute" ? nodes.attribute : upwards ? TRUE : content,
    filter,
    nth,
  };
}

function passes(nodes: Nodes, { axis, test }: Step): Signal {
  if (test.type !== "name") return test.type === "text" ? nodes.text : TRUE;
  return axis === "attribute" ? nodes.named(test) : nodes.element(test);
}

/** The position that `[k]`, `[last()]` or `[position() = …]` asks for. */
function positionIn(predicate: Expression): number | "last" {
  let wanted = predicate;
  if (predicate.type === "comparison" && predicate.operator === "=") {
    const { left, right } = literalLast(predicate);
    if (isCall(left, "position")) wanted = right;
  }
  if (wanted.type === "call" && wanted.name === "last") return "last";
  if (wanted.type !== "number") {
    throw new Mistake(predicate, "On this axis, a position is `[k]` or `[last()]`, in a predicate of its own.");
  }
  checkPosition(wanted);
  if (wanted.value <= MOST_SIBLING_POSITION) return wanted.value;
  const advice = "Count the siblings instead, as in `count(preceding-sibling::*) = 5000`.";
  throw new Mistake(wanted, `On a sibling axis, a position is at most ${MOST_SIBLING_POSITION}. ${advice}`);
}

export function checkPosition(position: Extract<Expression, { type: "number" }>): void {
  if (Number.isInteger(position.value) && position.value >= 1) return;
  throw new Mistake(
    position,
    "Positions are whole numbers from 1. Write `[1]` for the first and `[last()]` for the last.",
  );
}

const INSTEAD: Record<string, string> = {
  attribute: "Attributes have no order: test one by its name.",
  ancestor: "Use `..` for the parent, `ancestor::a[not(ancestor::a)]` for the outermost, or `count(ancestor::a)`.",
  descendant: "To test the first one's value, pass the path to a function, as in `string(.//a) = 'x'`.",
  following: "To test the next one's value, pass the path to a function, as in `string(following::a) = 'x'`.",
  preceding: "Use `preceding-sibling::a[1]`, or `count(preceding::a)`.",
};

function unsupported(predicate: Expression, axis: Axis): Mistake {
  const advice = INSTEAD[axis.replace("-or-self", "")];
  return new Mistake(predicate, `Positions work on the child and sibling axes, not on ${code(axis)}. ${advice}`);
}
