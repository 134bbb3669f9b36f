import { closest, code, didYouMean, list } from "../support/wording.ts";
import { type Circuit, FALSE, type Signal, TRUE } from "./circuit.ts";
import { Mistake } from "./fault.ts";
import { checkCall, misused, patternTest, stringArgument } from "./functions.ts";
import { fromRoot, leadsTo, merged, type Route, reached, some } from "./moves.ts";
import { type Nodes, TYPES } from "./nodes.ts";
import { compileOutline } from "./outline.ts";
import { checkPosition, compileStep } from "./steps.ts";
import {
  asUnion,
  type Call,
  type Comparison,
  type Expression,
  isCall,
  isLiteral,
  type Literal,
  literalLast,
  type Operator,
  type Path,
  type Step,
  type Union,
} from "./syntax.ts";
import { hasAffix, isAffixOf, lengthIs, normalised, numberIs, numberOf, type TextTest, textIs } from "./text-tests.ts";
import { type Share, totalAlong, totalBelow } from "./totals.ts";
import { Bus, compare, counter, earliest, modulo, type Tally, threshold, unit, type Word } from "./words.ts";

/** The highest number that a count or a position is compared with, or divided by. */
const MOST_COUNT = 100_000_000;

/** Where a condition is evaluated. */
interface Context {
  /** Whether only roots read the result. */
  readonly atRoot: boolean;
  /** In a predicate of a child step: the siblings that positions count. */
  readonly among?: Signal;
}

const SELF: Union = { type: "union", paths: [{ absolute: false, steps: [] }], from: 0, to: 0 };
const NAME_PARTS: Record<string, "name" | "local" | "namespace" | undefined> = {
  name: "name",
  "local-name": "local",
  "namespace-uri": "namespace",
};

/** Compiles paths and conditions to signals. It throws a `Mistake` for what is outside the language. */
export class Conditions {
  private readonly circuit: Circuit;
  /** Multiplied-out paths share their steps. */
  private readonly moves = new Map<Step, Route["moves"][number]>();

  constructor(private readonly nodes: Nodes) {
    this.circuit = nodes.circuit;
  }

  route({ absolute, steps }: Path): Route {
    const moves = steps.map((step) => {
      const move = this.moves.get(step) ?? compileStep(this.nodes, step, (test, among) => this.predicate(test, among));
      this.moves.set(step, move);
      return move;
    });
    return { absolute, moves };
  }

  routes({ paths }: Union): Route[] {
    const name = paths.find((path) => path.name)?.name;
    if (name)
      throw new Mistake(
        name,
        "`name()` is a step only in the keys of `unique` and `refers-to`. Write `*[name() = '…']`.",
      );
    return merged(
      this.circuit,
      paths.map((path) => this.route(path)),
    );
  }

  condition(expression: Expression, context: Context): Signal {
    switch (expression.type) {
      case "and":
      case "or":
        return this.circuit[expression.type](...expression.operands.map((operand) => this.condition(operand, context)));
      case "union":
        return this.any(this.routes(expression), TRUE, context);
      case "comparison":
        return this.comparison(literalLast(expression), context);
      case "call":
        return this.call(expression, context);
      case "mod":
        throw new Mistake(expression, "Compare the remainder with a number, as in `count(a) mod 2 = 0`.");
      default: {
        const step = expression.type === "string" ? `'${expression.value}'` : expression.value;
        throw new Mistake(expression, `A literal is not a condition. To ask for this key, write ${code(`./${step}`)}.`);
      }
    }
  }

  private predicate(predicate: Expression, among: Signal | undefined): Signal {
    const context = { atRoot: false, among };
    if (predicate.type !== "number" && !isCall(predicate, "last")) return this.condition(predicate, context);
    if (predicate.type === "number") checkPosition(predicate);
    const left: Call = { type: "call", name: "position", args: [], from: predicate.from, to: predicate.to };
    return this.comparison({ ...left, type: "comparison", operator: "=", left, right: predicate }, context);
  }

  private call(call: Call, context: Context): Signal {
    checkCall(call);
    const { name, args } = call;
    switch (name) {
      case "true":
      case "false":
        return name === "true" ? TRUE : FALSE;
      case "boolean":
        return this.condition(args[0], context);
      case "not":
        return this.circuit.not(this.condition(args[0], context));
      case "matches":
        return this.text(args[0], patternTest(call), context);
      case "contains":
      case "starts-with":
      case "ends-with":
        if (args[0].type === "string") return this.text(args[1], isAffixOf(name, args[0].value), context);
        return this.text(args[0], hasAffix(name, stringArgument(call, 1).value), context);
      case "outline":
        return compileOutline(this.nodes, stringArgument(call, 0));
      default:
        return this.text(call, textIs("!=", ""), context);
    }
  }

  private comparison(comparison: Comparison, context: Context): Signal {
    const { circuit } = this;
    const { operator, left, right } = comparison;
    for (const side of [left, right]) if (side.type === "call") checkCall(side);
    if (isCall(left, "position") && isCall(right, "last")) {
      const more = some(circuit, "later", this.among(left, context));
      const [beforeLast, atLast] = [/<|!/.test(operator), /^[<>]?=/.test(operator)];
      return circuit.choose(more, beforeLast ? TRUE : FALSE, atLast ? TRUE : FALSE);
    }
    if (!isLiteral(right) || isLiteral(left)) throw withoutLiteral(comparison);
    if (left.type === "mod" || isCall(left, "count") || isCall(left, "position")) {
      return this.counted(left, operator, numeric(right), context);
    }
    if (left.type === "call" && (left.name === "string-length" || left.name === "number")) {
      const test = (left.name === "number" ? numberIs : lengthIs)(operator, numeric(right));
      return this.text(left.args[0] ?? SELF, test, context);
    }
    if (left.type === "call" && left.name === "type" && operator.endsWith("=")) checkType(right);
    if (left.type !== "union") return this.text(left, literalTest(operator, right), context);
    const passes = this.nodes.value(literalTest(operator === "!=" ? "=" : operator, right));
    const goal = operator === "!=" ? circuit.and(this.nodes.valued, circuit.not(passes)) : passes;
    return this.any(this.routes(left), goal, context);
  }

  /** Compares `count(…)` or `position()`, or its remainder, with a number. */
  private counted(left: Expression, operator: Operator, value: number, context: Context): Signal {
    const { circuit } = this;
    const call = left.type === "mod" ? left.left : left;
    if (call.type !== "call" || (call.name !== "count" && call.name !== "position")) {
      throw new Mistake(call, "`mod` applies to `count(…)` and `position()`. Test a value's digits with `matches`.");
    }
    checkCall(call);
    if (value > MOST_COUNT)
      throw new Mistake(left, `Counts are compared with numbers up to ${MOST_COUNT}. Use a lower one.`);
    const top = threshold(operator, value);
    const tally = left.type === "mod" ? modulo(circuit, modulus(left.right)) : counter(circuit, top);
    const verdict = (total: Word): Signal => compare(circuit, total, operator, value);
    if (call.name === "position") {
      const among = this.among(call, context);
      return circuit.once(
        `position ${among} ${left.type === "mod" && modulus(left.right)} ${operator} ${value}`,
        () => {
          const bus = Bus.one(circuit, true, tally.width);
          bus.send(tally.add(bus.entry, unit(among, tally.width)));
          return verdict(tally.add(bus.entry, unit(TRUE, tally.width)));
        },
      );
    }
    const routes = this.routes(this.union(call.args[0]));
    if (left.type !== "mod" && top <= 1) return verdict([this.any(routes, TRUE, context)]);
    return this.total(routes, tally, (counts) => unit(counts, tally.width), verdict, context);
  }

  /** Whether the string that an expression gives passes a test. */
  private text(expression: Expression, test: TextTest, context: Context): Signal {
    if (expression.type !== "call") return this.first(expression, this.nodes.value(test), test, context);
    checkCall(expression);
    const { name, args } = expression;
    const subject = args[0] ?? SELF;
    if (name === "string") return this.text(subject, test, context);
    if (name === "normalize-space") return this.text(subject, normalised(test), context);
    if (name === "type") {
      const passes = this.nodes.kind((kind) => test.holds(TYPES.get(kind) ?? "") === true);
      return this.first(subject, passes, test, context);
    }
    const type = NAME_PARTS[name];
    if (!type) throw misused(expression);
    return this.first(subject, this.circuit.atom({ type, test }), test, context);
  }

  /** As XPath turns nodes into a string: the first one `passes`, or there is none and the empty string does. */
  private first(subject: Expression, passes: Signal, test: TextTest, context: Context): Signal {
    const { circuit } = this;
    const union = this.union(subject);
    const routes = this.routes(union);
    const ifNone = test.holds("") ? TRUE : FALSE;
    if (union.paths.length === 1 && union.paths[0].steps.every(isSingle)) {
      if (ifNone === FALSE) return this.any(routes, passes, context);
      return circuit.not(this.any(routes, circuit.not(passes), context));
    }
    const share: Share = (counts) => [counts, circuit.and(counts, passes)];
    return this.total(routes, earliest(circuit), share, ([any, first]) => circuit.choose(any, first, ifNone), context);
  }

  private total(routes: Route[], tally: Tally, share: Share, verdict: (total: Word) => Signal, context: Context) {
    const { circuit } = this;
    if (!context.atRoot && !routes.every((route) => route.absolute)) {
      return verdict(totalAlong(circuit, tally, routes, share));
    }
    const holds = verdict(totalBelow(circuit, tally, reached(circuit, circuit.root, routes), share));
    return context.atRoot ? holds : fromRoot(circuit, holds);
  }

  private any(routes: readonly Route[], goal: Signal, { atRoot }: Context): Signal {
    return this.circuit.or(...routes.map((route) => leadsTo(this.circuit, route, goal, atRoot)));
  }

  private among(call: Call, context: Context): Signal {
    if (context.among === undefined) throw misused(call);
    return context.among;
  }

  private union(expression: Expression): Union {
    return asUnion(expression, "Expected a path here, such as `.`, `@id` or `item`.");
  }
}

/** Whether a step leads to at most one node. */
function isSingle({ axis, test, deep, predicates }: Step): boolean {
  if (axis === "self" || axis === "parent") return true;
  if (axis === "attribute") return !deep && test.type === "name" && test.name !== undefined;
  return !deep && predicates.some((predicate) => predicate.type === "number" || isCall(predicate, "last"));
}

/** `=` and `!=` compare as the literal's type says. The others compare numbers, unless the literal is not one. */
function literalTest(operator: Operator, literal: Literal): TextTest {
  if (literal.type === "number") return numberIs(operator, literal.value);
  const number = operator === "=" || operator === "!=" ? Number.NaN : numberOf(literal.value);
  return Number.isNaN(number) ? textIs(operator, literal.value) : numberIs(operator, number);
}

function numeric(literal: Literal): number {
  const value = literal.type === "number" ? literal.value : numberOf(literal.value);
  if (Number.isNaN(value)) throw new Mistake(literal, "This is compared with a number, so write a number here.");
  return value;
}

function modulus(divisor: Expression): number {
  const value = divisor.type === "number" ? divisor.value : 0;
  if (Number.isInteger(value) && value >= 1 && value <= MOST_COUNT) return value;
  throw new Mistake(divisor, `After \`mod\`, write a whole number from 1 to ${MOST_COUNT}.`);
}

function checkType(literal: Literal): void {
  const types = [...TYPES.values()];
  const type = String(literal.value);
  if (types.includes(type)) return;
  const advice = didYouMean(closest(type, types)) || ` Write ${list(types.slice(0, 6).map((type) => code(type)))}.`;
  throw new Mistake(literal, `There is no type ${code(type)}.${advice}`);
}

function withoutLiteral(comparison: Comparison): Mistake {
  const { left, right } = comparison;
  if (isLiteral(left)) return new Mistake(comparison, "This compares two literals. Make one side a path, such as `.`.");
  const [step, next] = right.type === "union" && right.paths.length === 1 ? right.paths[0].steps : [];
  const bare = step?.axis === "child" && !next && step.test.type === "name" ? step.test.name : undefined;
  const word = isCall(right, "true") || isCall(right, "false") ? right.name : bare;
  if (word !== undefined && /^(true|false|null)$/.test(word)) {
    return new Mistake(right, `Values are compared as text. Write ${code(`'${word}'`)}, in quotes.`);
  }
  const quotes = word === undefined ? "" : ` For the text ${code(word)}, write ${code(`'${word}'`)} in quotes.`;
  const advice = "To relate two nodes' values, write a rule with `unique` or `refers-to`.";
  return new Mistake(comparison, `One side of a comparison must be a string or a number.${quotes} ${advice}`);
}
