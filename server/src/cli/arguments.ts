import { parseArgs } from "node:util";
import { closest, code, didYouMean, list } from "../support/wording.ts";

/** A bad call. Its message is printed, and the exit status is 2. */
export class UsageError extends Error {}

/** By name: `true` for a switch, `"value"` for an option with any value, or the values that it may have. */
export type OptionKinds = Readonly<Record<string, true | "value" | readonly string[]>>;

export interface Arguments {
  readonly positionals: readonly string[];
  /** A switch that is on has the empty string. */
  readonly options: Readonly<Record<string, string | undefined>>;
}

export function parseArguments(args: readonly string[], kinds: OptionKinds): Arguments {
  const types = Object.entries(kinds).map(([name, kind]) => [name, { type: kind === true ? "boolean" : "string" }]);
  const { tokens } = parseArgs({ args: [...args], options: Object.fromEntries(types), strict: false, tokens: true });
  const positionals: string[] = [];
  const options: Record<string, string> = {};
  for (const token of tokens) {
    if (token.kind === "positional") positionals.push(token.value);
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(kinds, name)) {
      const meant = closest(name, Object.keys(kinds));
      throw new UsageError(`The option ${code(rawName)} is not known.${didYouMean(meant && `--${meant}`)}`);
    }
    const kind = kinds[name];
    if (kind === true && value !== undefined) throw new UsageError(`\`${rawName}\` takes no value.`);
    if (kind !== true && (!value || (!token.inlineValue && value.startsWith("--")))) {
      throw new UsageError(`\`${rawName}\` needs a value.`);
    }
    if (typeof kind === "object" && !kind.includes(value ?? "")) {
      const choices = list(kind.map((choice) => code(choice)));
      throw new UsageError(`\`${rawName}\` must be ${choices}, not ${code(value ?? "")}.`);
    }
    if (name in options && kind !== true) throw new UsageError(`\`${rawName}\` may be given only once.`);
    options[name] = value ?? "";
  }
  return { positionals, options };
}
