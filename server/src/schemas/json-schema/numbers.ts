/** Exact arithmetic on numbers as they are written: in JSON's syntax, or `Infinity`, `-Infinity` or `NaN`. */

/** `digits` × 10^`exponent`, with no zero at either end of `digits`. Zero has none. */
interface Decimal {
  readonly negative: boolean;
  readonly digits: string;
  readonly exponent: number;
}

/** Undefined for what is not finite. */
function decimal(text: string): Decimal | undefined {
  const parts = /^([-+]?)(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?$/.exec(text);
  if (!parts) return undefined;
  const [, sign, whole, fraction, power = "0"] = parts;
  const all = (whole + fraction).replace(/^0+/, "");
  let end = all.length;
  while (end > 0 && all[end - 1] === "0") end--;
  if (end === 0) return { negative: false, digits: "", exponent: 0 };
  const exponent = Number(power) - fraction.length + all.length - end;
  return { negative: sign === "-", digits: all.slice(0, end), exponent };
}

/** A text that equal numbers share. */
export function canonical(text: string): string {
  const number = decimal(text);
  return number ? `${number.negative ? "-" : ""}${number.digits}e${number.exponent}` : text;
}

export function isInteger(text: string): boolean {
  return /^-?\d+$/.test(text) || (decimal(text)?.exponent ?? -1) >= 0;
}

/** Negative, zero or positive; NaN where either is. */
export function compare(a: string, b: string): number {
  // Rounding to doubles keeps the order, so digits matter only where the doubles are equal.
  const [x, y] = [Number(a), Number(b)];
  if (x !== y) return x - y;
  if (a === b) return 0;
  const [left, right] = [decimal(a), decimal(b)];
  if (!left || !right) return (left ? -1 : 1) * Math.sign(x);
  const sign = ({ negative, digits }: Decimal) => (digits === "" ? 0 : negative ? -1 : 1);
  if (sign(left) !== sign(right)) return sign(left) - sign(right);
  const magnitude = left.digits.length + left.exponent - (right.digits.length + right.exponent);
  return sign(left) * (magnitude || (left.digits < right.digits ? -1 : Number(left.digits > right.digits)));
}

/** `divisor` is positive. */
export function isMultiple(text: string, divisor: string): boolean {
  const [number, unit] = [decimal(text), decimal(divisor)];
  if (!number || !unit) return false;
  if (number.digits === "") return true;
  if (!(number.exponent >= unit.exponent)) return false;
  // Further tens add nothing once they cover the divisor's twos and fives, of which it has under four a digit.
  const tens = Math.min(number.exponent - unit.exponent, 4 * unit.digits.length);
  return BigInt(number.digits + "0".repeat(tens)) % BigInt(unit.digits) === 0n;
}
