import type { BaseType } from "./datatype.ts";

/** A decimal number of any size. `whole` has no leading zeros and `fraction` no trailing ones; zero has no sign. */
interface Decimal {
  readonly negative: boolean;
  readonly whole: string;
  readonly fraction: string;
}

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

function parseDecimal(text: string): Decimal | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text);
  if (!match) return undefined;
  const whole = match[2][0] === "0" ? match[2].replace(/^0+/, "") : match[2];
  const fraction = withoutTrailingZeros(match[3] ?? "");
  return { negative: match[1] === "-" && whole + fraction !== "", whole, fraction };
}

function order<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : Number.NaN;
}

function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.negative !== b.negative) return a.negative ? -1 : 1;
  const size = a.whole.length - b.whole.length || order(a.whole, b.whole) || order(a.fraction, b.fraction);
  return a.negative ? -size : size;
}

const decimal: BaseType<Decimal> = {
  description: "a decimal number",
  parse: parseDecimal,
  key: ({ negative, whole, fraction }) => `${negative ? "-" : ""}${whole}.${fraction}`,
  compare: compareDecimals,
  digits: ({ whole, fraction }) => ({ total: whole.length + fraction.length, fraction: fraction.length }),
};

function integer(description: string, least?: bigint, most?: bigint): BaseType<Decimal> {
  const [low, high] = [least, most].map((bound) => parseDecimal(`${bound ?? ""}`));
  return {
    ...decimal,
    description,
    parse(text) {
      const value = text.includes(".") ? undefined : parseDecimal(text);
      if (!value || (low && compareDecimals(value, low) < 0)) return undefined;
      return high && compareDecimals(value, high) > 0 ? undefined : value;
    },
  };
}

function machineInteger(bits: bigint, signed: boolean): BaseType<Decimal> {
  const least = signed ? -(2n ** (bits - 1n)) : 0n;
  const most = least + 2n ** bits - 1n;
  return integer(`an integer from ${least} to ${most}`, least, most);
}

function floating(round: (value: number) => number): BaseType<number> {
  return {
    description: "a number",
    parse(text) {
      if (!/^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/.test(text)) return undefined;
      return round(Number(text.replace("INF", "Infinity")));
    },
    key: String,
    compare: order,
  };
}

/** XSD's numeric types, by name. */
export const numberTypes: Record<string, BaseType<unknown>> = {
  decimal,
  integer: integer("an integer"),
  nonNegativeInteger: integer("a non-negative integer", 0n),
  positiveInteger: integer("a positive integer", 1n),
  nonPositiveInteger: integer("a non-positive integer", undefined, 0n),
  negativeInteger: integer("a negative integer", undefined, -1n),
  long: machineInteger(64n, true),
  int: machineInteger(32n, true),
  short: machineInteger(16n, true),
  byte: machineInteger(8n, true),
  unsignedLong: machineInteger(64n, false),
  unsignedInt: machineInteger(32n, false),
  unsignedShort: machineInteger(16n, false),
  unsignedByte: machineInteger(8n, false),
  float: floating(Math.fround),
  double: floating(Number),
};
