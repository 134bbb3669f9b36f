import type { Span } from "../document/span.ts";
import { closest, code, didYouMean, list } from "../support/wording.ts";
import { Mistake } from "./fault.ts";
import { NAME, Scanner } from "./scanner.ts";
import {
  AXES,
  type Axis,
  asUnion,
  type Expression,
  isCall,
  isPositional,
  type NodeTest,
  type Operator,
  type Path,
  type Step,
  type Union,
} from "./syntax.ts";

/** The most paths in a union, once its brackets are multiplied out. */
const MOST_PATHS = 1024;

/** A number, unless what follows shows it to be a key: `2XX`, `200/content`. */
const NUMBER = /-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?![\p{L}\p{N}_$.-]|\s*[/[|])/uy;
const QUOTED_STEP = /(?:'(?:[^']|'')*'|"(?:[^"]|"")*")\s*(?:[/[]|\|(?!\|))/y;
const CALL = /(?!(?:text|node|comment|processing-instruction)\s*\()\p{L}[\p{L}\p{N}:-]*(?<!:)(?=\s*\()/uy;
const STEP_START = /[\p{L}\p{N}_$.@*('"]/uy;

/** What people write from habit, and what to write instead. */
const HABITS: readonly [RegExp, string][] = [
  [/===?/y, "Write `=` to compare."],
  [/!==|<>/y, "Write `!=` for “is not”."],
  [/=~|~=/y, "Write `matches(., 'pattern')` to match a regular expression."],
  [/&&?/y, "Write `and`."],
  [/\|\|/y, "Write `or`."],
  [/[+*-]|i?div\b/y, "Rules have no arithmetic except `count(…) mod k`. Compare with a number directly."],
  [/(?:eq|ne|lt|le|gt|ge)\b/y, "Compare with `=`, `!=`, `<`, `<=`, `>` or `>=`."],
  [/(?:AND|OR)\b/y, "Write `and` and `or` in lower case."],
  [/(?:intersect|except)\b/y, "Paths can only be joined by `|`. Narrow one with a predicate, as in `a[not(self::b)]`."],
];

/** Parses a path or a condition. It throws a `Mistake`. */
export function parse(text: string): Expression {
  const scanner = new Scanner(text);
  if (scanner.done) scanner.fail("This is empty. Write a path or a condition.");
  const jsonPath = scanner.peek(/\$[.[]/y);
  if (jsonPath)
    scanner.fail("Paths are XPath, not JSONPath. Write `/a/*/b` for `$.a[*].b`, and `//b` for `$..b`.", jsonPath);
  const expression = new Parser(scanner).expression();
  if (scanner.peek(/[)\]]/y)) scanner.fail("This bracket closes nothing. Remove it.");
  if (!scanner.done)
    scanner.expected("`and`, `or`, a comparison or the end (put a key with other characters in quotes)");
  return expression;
}

const SELF: Path = { absolute: false, steps: [] };

class Parser {
  constructor(private readonly scanner: Scanner) {}

  expression(): Expression {
    return this.chain("or", () => this.chain("and", () => this.comparison()));
  }

  private chain(type: "and" | "or", operand: () => Expression): Expression {
    const from = this.scanner.start;
    const operands = [operand()];
    while (this.scanner.takeWord(type)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { type, operands, ...this.since(from) };
  }

  private comparison(): Expression {
    const { scanner } = this;
    const from = scanner.start;
    const left = this.remainder();
    const operator = scanner.take(/[<>!]=|[=<>]/y) as Operator | undefined;
    if (operator === undefined) return left;
    const right = this.remainder();
    if (scanner.peek(/[<>!]=|[=<>]/y)) scanner.fail("Comparisons cannot be chained. Join two of them with `and`.");
    return { type: "comparison", operator, left, right, ...this.since(from) };
  }

  private remainder(): Expression {
    const { scanner } = this;
    const from = scanner.start;
    let left = this.operand();
    if (scanner.takeWord("mod")) left = { type: "mod", left, right: this.operand(), ...this.since(from) };
    if (isCall(left, "last") && scanner.peek("-")) {
      scanner.fail(
        "Rules have no arithmetic. For the last `a` but one, write `a[last()]/preceding-sibling::a[1]`.",
        "-",
      );
    }
    for (const [habit, advice] of HABITS) {
      const found = scanner.peek(habit);
      if (found !== undefined) scanner.fail(advice, found);
    }
    return left;
  }

  private operand(): Expression {
    const { scanner } = this;
    const from = scanner.start;
    const number = scanner.take(NUMBER);
    if (number !== undefined) return { type: "number", value: Number(number), ...this.since(from) };
    const string = scanner.peek(QUOTED_STEP) ? undefined : scanner.takeString();
    if (string !== undefined) return { type: "string", value: string, ...this.since(from) };
    if (scanner.peek("!")) scanner.fail("Write `not(…)` to negate a condition.");
    if (scanner.peek(/(?:some|every|for|let)\s+\$/y)) {
      scanner.fail("Rules have no variables. Write `a[b]` for “some” and `not(a[not(b)])` for “every”.");
    }
    if (!scanner.peek(CALL)?.includes("::") && scanner.peek(CALL)) return this.call();
    if (!scanner.peek("(")) return this.union(from, this.path());
    const inner = scanner.bracketed("(", () => this.alone());
    if (!scanner.peek(/[/[]|\|(?!\|)/y)) return inner;
    return this.union(from, this.rest(this.filtered(this.paths(inner))));
  }

  /** An expression in brackets, which is not the first of a sequence. */
  private alone(): Expression {
    const inner = this.expression();
    if (this.scanner.peek(",")) this.scanner.fail("Rules have no lists. Join tests with `or`, and paths with `|`.");
    return inner;
  }

  private call(): Expression {
    const { scanner } = this;
    const from = scanner.start;
    const name = scanner.take(CALL) as string;
    const args = scanner.bracketed("(", () => {
      const found: Expression[] = [];
      if (scanner.peek(")") || scanner.done) return found;
      do found.push(this.expression());
      while (scanner.take(","));
      return found;
    });
    if (scanner.peek(/[/[]/y)) {
      const advice = "To match an id with its uses, write a rule with `refers-to`.";
      throw new Mistake(this.since(from), `A path cannot start with ${code(`${name}()`)}. ${advice}`);
    }
    return { type: "call", name, args, ...this.since(from) };
  }

  private union(from: number, first: readonly Path[]): Union {
    const paths = [...first];
    while (this.scanner.take(/\|(?!\|)/y)) paths.push(...this.path());
    this.limit(paths.length);
    return { type: "union", paths, ...this.since(from) };
  }

  private path(): readonly Path[] {
    const { scanner } = this;
    if (!scanner.peek("/")) return this.rest(this.step());
    const root = [{ absolute: true, steps: [] }];
    if (scanner.peek("//")) return this.rest(root);
    scanner.take("/");
    return scanner.peek(STEP_START) ? this.rest(this.join(root, this.step())) : root;
  }

  /** Extends paths by the steps that follow. */
  private rest(start: readonly Path[]): readonly Path[] {
    let paths = start;
    for (let slash = this.scanner.take(/\/\/?/y); slash; slash = this.scanner.take(/\/\/?/y)) {
      if (slash === "//") paths = this.join(paths, this.single("descendant-or-self", this.scanner.end - 2));
      paths = this.join(paths, this.step());
    }
    return paths;
  }

  private step(): readonly Path[] {
    const { scanner } = this;
    const from = scanner.start;
    if (scanner.peek("(")) return this.filtered(this.paths(scanner.bracketed("(", () => this.alone())));
    if (scanner.take(/name\s*\(\s*\)/y)) return [{ ...SELF, name: this.since(from) }];
    if (scanner.take("..")) return this.single("parent", from, { type: "node" }, this.predicates());
    if (!scanner.peek(NAME) && scanner.take(".")) return this.filtered([SELF]);
    const axis = this.axis();
    return this.single(axis, from, this.nodeTest(), this.predicates());
  }

  private axis(): Axis {
    const { scanner } = this;
    if (scanner.take("@")) return "attribute";
    const name = scanner.peek(/[\p{L}-]+(?=\s*::)/uy);
    if (name === undefined) return "child";
    const axis = AXES.find((known) => known === name);
    if (axis === undefined) {
      const advice =
        didYouMean(closest(name, AXES)) ||
        ` The axes are ${list(
          AXES.map((a) => code(a)),
          "and",
          12,
        )}.`;
      return scanner.fail(`There is no axis ${code(name)}.${advice}`);
    }
    scanner.take(name);
    scanner.take("::");
    return axis;
  }

  private nodeTest(): NodeTest {
    const { scanner } = this;
    if (scanner.take(/text\s*\(\s*\)/y)) return { type: "text" };
    if (scanner.take(/node\s*\(\s*\)/y)) return { type: "node" };
    if (scanner.peek(/(?:comment|processing-instruction)\s*\(/y)) {
      scanner.fail("Rules do not see comments or processing instructions. Test elements, attributes or `text()`.");
    }
    const call = scanner.peek(CALL);
    if (call) scanner.fail(`A function cannot be a step. Put it in a predicate, as in ${code(`*[${call}(…)]`)}.`);
    return scanner.takeNameTest() ?? scanner.expected("a name, `*`, `@name`, `text()` or `.`");
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.scanner.peek("[")) predicates.push(this.scanner.bracketed("[", () => this.expression()));
    return predicates;
  }

  /** Applies the predicates that follow to the nodes of whole paths. */
  private filtered(paths: readonly Path[]): readonly Path[] {
    const from = this.scanner.start;
    const predicates = this.predicates();
    const positional = predicates.find(isPositional);
    if (positional) {
      const advice =
        paths.length > 1
          ? "For `(a | b)[1]`, write `*[self::a or self::b][1]`."
          : "For the first `a` of a document, write `//a[not(preceding::a or ancestor::a)]`.";
      throw new Mistake(positional, `A position can only follow a child or sibling step. ${advice}`);
    }
    return predicates.length === 0 ? paths : this.join(paths, this.single("self", from, { type: "node" }, predicates));
  }

  private single(axis: Axis, from: number, test: NodeTest = { type: "node" }, predicates: Expression[] = []): Path[] {
    return [{ absolute: false, steps: [{ axis, test, predicates, ...this.since(from) }] }];
  }

  private paths(expression: Expression): readonly Path[] {
    return asUnion(expression, "Only a path can be part of a path. Put a condition in a predicate: `*[…]`.").paths;
  }

  private join(heads: readonly Path[], tails: readonly Path[]): Path[] {
    this.limit(heads.length * tails.length);
    return heads.flatMap((head) =>
      tails.map((tail) => {
        if (head.name) throw new Mistake(head.name, "`name()` can only be the last step.");
        if (tail.absolute) {
          const span = { from: this.scanner.end - 1, to: this.scanner.end };
          throw new Mistake(span, "A path in these brackets starts with `/`. Remove that, or write `.//`.");
        }
        return { absolute: head.absolute, steps: joinSteps(head.steps, tail.steps), name: tail.name };
      }),
    );
  }

  private limit(paths: number): void {
    if (paths <= MOST_PATHS) return;
    const message = `This stands for more than the limit of ${MOST_PATHS} paths. Test names with \`matches(name(), …)\`.`;
    throw new Mistake(this.since(0), message);
  }

  private since(from: number): Span {
    return { from, to: this.scanner.end };
  }
}

/** Concatenates steps, and folds a `//` into the child or attribute step after it. */
function joinSteps(head: readonly Step[], tail: readonly Step[]): Step[] {
  const [last, next] = [head.at(-1), tail[0]];
  const gap = last?.axis === "descendant-or-self" && last.test.type === "node" && last.predicates.length === 0;
  if (!gap || (next?.axis !== "child" && next?.axis !== "attribute")) return [...head, ...tail];
  return [...head.slice(0, -1), { ...next, deep: true }, ...tail.slice(1)];
}
