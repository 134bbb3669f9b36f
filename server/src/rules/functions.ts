import { compilePattern } from "../patterns/index.ts";
import { closest, code, didYouMean, list } from "../support/wording.ts";
import { Mistake } from "./fault.ts";
import type { Call, Expression } from "./syntax.ts";
import { matches, type TextTest } from "./text-tests.ts";

/** Each function's least and most arguments, and a call that shows how to use it. */
const FUNCTIONS = new Map<string, readonly [least: number, most: number, example: string]>([
  ["not", [1, 1, "not(@alt)"]],
  ["boolean", [1, 1, "boolean(@alt)"]],
  ["true", [0, 0, "true()"]],
  ["false", [0, 0, "false()"]],
  ["count", [1, 1, "count(item) > 1"]],
  ["position", [0, 0, "item[position() > 1]"]],
  ["last", [0, 0, "item[last()]"]],
  ["matches", [2, 3, "matches(., '^[a-z]+$')"]],
  ["contains", [2, 2, "contains(., 'text')"]],
  ["starts-with", [2, 2, "starts-with(., 'text')"]],
  ["ends-with", [2, 2, "ends-with(., 'text')"]],
  ["string-length", [0, 1, "string-length(.) <= 80"]],
  ["normalize-space", [0, 1, "normalize-space(.) = 'text'"]],
  ["string", [0, 1, "string(.) = 'text'"]],
  ["number", [0, 1, "number(.) > 0"]],
  ["name", [0, 1, "name() = 'id'"]],
  ["local-name", [0, 1, "local-name() = 'id'"]],
  ["namespace-uri", [0, 1, "namespace-uri() = 'urn:x'"]],
  ["type", [0, 1, "type() = 'string'"]],
  ["outline", [1, 1, "outline('header(nav) main')"]],
]);

/** What to write for the XPath functions that rules do not have. */
const INSTEAD: readonly [RegExp, string][] = [
  [/^exists$/, "A path by itself tests that a node exists."],
  [/^empty$/, "Write `not(path)`."],
  [/^(lower-case|upper-case|translate)$/, "To ignore case, write `matches(., 'pattern', 'i')`."],
  [/^(substring.*|tokenize|replace|concat|string-join)$/, "Describe the text with `matches(., 'pattern')`."],
  [/^(id|idref|key|current|index-of)$/, "To match a reference with its target, write a rule with `refers-to`."],
  [/^distinct-values$/, "To forbid repeated values, write a rule with `unique`."],
  [/^(min|max)$/, "Test each node instead, as in `not(price[. > 100])`."],
  [
    /^(sum|avg|floor|ceiling|round|abs)$/,
    "They do no arithmetic on values. Test each node, as in `not(price[. > 100])`.",
  ],
  [/^(length|len|size)$/, "Write `string-length(.)` for a text and `count(*)` for a list."],
  [/^if$/, "Write “if a then b” as `not(a) or b`."],
  [/^lang$/, "Write `ancestor-or-self::*/@xml:lang = 'en'`."],
];

/** Checks that a function exists and has its arguments. */
export function checkCall(call: Call): void {
  const { name, args, from } = call;
  const known = FUNCTIONS.get(name);
  if (!known) {
    const instead = INSTEAD.find(([names]) => names.test(name))?.[1];
    const names = [...FUNCTIONS.keys()];
    const advice = instead
      ? ` ${instead}`
      : didYouMean(closest(name, names)) ||
        ` They have ${list(
          names.map((name) => code(name)),
          "and",
          names.length,
        )}.`;
    throw new Mistake({ from, to: from + name.length }, `Rules have no function ${code(name)}.${advice}`);
  }
  const [least, most, example] = known;
  if (args.length >= least && args.length <= most) return;
  const count =
    most === 0 ? "no" : least === most ? `${most}` : least === 0 ? `at most ${most}` : `${least} or ${most}`;
  throw new Mistake(call, `${code(name)} takes ${count} argument${most === 1 ? "" : "s"}, as in ${code(example)}.`);
}

/** The mistake of using a function where its result does not fit. */
export function misused(call: Call): Mistake {
  return new Mistake(call, `${code(call.name)} cannot be used like this. Use it as in ${code(exampleOf(call))}.`);
}

function exampleOf(call: Call): string {
  return FUNCTIONS.get(call.name)?.[2] ?? "";
}

/** An argument that must be a string in quotes. */
export function stringArgument(call: Call, index: number): Extract<Expression, { type: "string" }> {
  const argument = call.args[index];
  if (argument.type === "string") return argument;
  if (argument.type === "union") {
    const advice = "To relate two nodes' values, write a rule with `unique` or `refers-to`.";
    throw new Mistake(argument, `This must be a string in quotes, as in ${code(exampleOf(call))}. ${advice}`);
  }
  throw new Mistake(argument, `This must be a string in quotes, as in ${code(exampleOf(call))}.`);
}

/** The test of a call of `matches`. */
export function patternTest(call: Call): TextTest {
  const source = stringArgument(call, 1);
  const flags = call.args.length > 2 ? stringArgument(call, 2).value : "";
  if (/[^ims]/.test(flags)) throw new Mistake(call.args[2], "The flags of `matches` can only be `i`, `m` and `s`.");
  const pattern = compilePattern(source.value, flags);
  if (!("fault" in pattern)) return matches(pattern, flags);
  const unescaped = source.to - source.from === source.value.length + 2;
  const from = source.from + 1 + Math.min(pattern.index, source.value.length - 1);
  throw new Mistake(
    unescaped ? { from, to: from + 1 } : source,
    `This regular expression is not valid. ${pattern.fault}`,
  );
}
