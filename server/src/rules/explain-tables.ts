import type { Element, Letter } from "../algebra/algebra.ts";
import type { SyntacticAlgebra } from "../algebra/syntactic.ts";
import { writeTerm } from "./explain-terms.ts";

/** The largest V whose tables are printed. */
export const MOST_TABLED = 200;

/** A syntactic forest algebra in full. Its forests are named h0, h1… and its contexts v0, v1…, smallest first. */
export interface Tables {
  /** By name: a smallest representative, and the name of the idempotent power. */
  readonly elements: Record<string, { readonly representative: string; readonly idempotentPower: string }>;
  /** By operation, then by the names of the left and the right operand. */
  readonly operations: Record<string, Record<string, Record<string, string>>>;
}

/** Undefined past `MOST_TABLED`. */
export function tablesOf(algebra: SyntacticAlgebra, describe: (letter: Letter) => string): Tables | undefined {
  const { forests, contexts } = algebra;
  if (contexts.length > MOST_TABLED) return undefined;
  const names: string[] = [];
  for (const [index, forest] of forests.entries()) names[forest] = `h${index}`;
  for (const [index, context] of contexts.entries()) names[context] = `v${index}`;

  const byName = <Value>(elements: readonly Element[], value: (element: Element) => Value) =>
    Object.fromEntries(elements.map((element) => [names[element], value(element)]));
  const table = (lefts: readonly Element[], operation: "concat" | "plug", rights: readonly Element[]) =>
    byName(lefts, (left) => byName(rights, (right) => names[algebra[operation](left, right)]));
  return {
    elements: byName([...forests, ...contexts], (element) => ({
      representative: writeTerm(algebra.representative(element), describe),
      idempotentPower: names[algebra.idempotentPower(element)],
    })),
    operations: {
      "⊕HH": table(forests, "concat", forests),
      "⊕HV": table(forests, "concat", contexts),
      "⊕VH": table(contexts, "concat", forests),
      "⊙VV": table(contexts, "plug", contexts),
      "⊙VH": table(contexts, "plug", forests),
    },
  };
}

/** The elements and then the five tables, in columns, with an empty line in front of each. */
export function tableLines({ elements, operations }: Tables): string[] {
  const legend = Object.entries(elements).map(([name, each]) => [name, each.idempotentPower, each.representative]);
  const grids = Object.entries(operations).map(([operation, rows]) => [
    [operation, ...Object.keys(Object.values(rows)[0])],
    ...Object.entries(rows).map(([left, row]) => [left, ...Object.values(row)]),
  ]);
  return [[["", "ω", "representative"], ...legend], ...grids].flatMap((grid) => [
    "",
    ...grid.map((cells) =>
      cells
        .map((cell) => cell.padEnd(5))
        .join("")
        .trimEnd(),
    ),
  ]);
}
