import { Kind } from "../../document/forest.ts";
import { code } from "../../support/wording.ts";

interface Scalar {
  readonly kind: number;
  readonly value: string;
  /** Set if the word is no value. It is then read as a string. */
  readonly fault?: string;
}

const DECIMAL = /^[-+]?(?:0|[1-9][\d_]*)(?:\.\d[\d_]*)?(?:[eE][-+]?\d[\d_]*)?$/;
const PREFIXED = /^0(?:x[\da-fA-F][\da-fA-F_]*|o[0-7][0-7_]*|b[01][01_]*)$/;
const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[Tt ](.+?)(?:[Zz]|[-+](\d\d):(\d\d))?)?$/;
const TIME = /^(\d\d):(\d\d):(\d\d)(?:\.\d+)?$/;

/** Reads a value that has no quotes or brackets. A date or time becomes a string in RFC 3339's form. */
export function wordValue(word: string): Scalar {
  if (word === "true" || word === "false") return { kind: Kind.Boolean, value: word };
  const number = numberValue(word);
  if (number !== undefined) return { kind: Kind.Number, value: number };
  const isMoment = /^\d+(?:-\d+-|:\d)/.test(word);
  const fault = isMoment ? momentFault(word) : wordFault(word);
  return { kind: Kind.String, value: fault ? word : word.toUpperCase().replace(" ", "T"), fault };
}

function numberValue(word: string): string | undefined {
  if (DECIMAL.test(word)) {
    if (/_(?!\d)/.test(word)) return undefined;
    return word === "-0" ? "0" : word.replace(/^\+|_/g, "");
  }
  if (PREFIXED.test(word)) return /__|_$/.test(word) ? undefined : BigInt(word.replaceAll("_", "")).toString();
  if (/^[-+]?nan$/.test(word)) return "NaN";
  return /^[-+]?inf$/.test(word) ? `${word[0] === "-" ? "-" : ""}Infinity` : undefined;
}

function wordFault(word: string): string {
  const shown = code(word);
  if (/^(?:true|false|[-+]?(?:inf|nan))$/i.test(word)) return `Write ${shown} in lower case.`;
  if (/^(?:null|nil|none)$/i.test(word)) return `TOML has no ${shown}. Leave the key out instead.`;
  if (/^[-+]?0\d[\d.]*$/.test(word))
    return "A number cannot start with a zero. Remove it, or put quotes around the value.";
  if (/^[-+]?(?:\.\d+|\d+\.)$/.test(word)) return "A decimal point needs a digit on each side. Add a zero.";
  return `${shown} is not a number, a date, \`true\` or \`false\`. If it is text, put quotes around it.`;
}

function momentFault(word: string): string | undefined {
  const [, year, month, day, clock, offsetHour, offsetMinute] = DATE.exec(word) ?? [];
  const [time, hour, minute, second] = TIME.exec(year ? (clock ?? "00:00:00") : word) ?? [];
  if (!time) {
    return `${code(word)} is not a date or time. Write it like \`1979-05-27\`, \`07:32:00\` or \`1979-05-27T07:32:00Z\`, or put quotes around it.`;
  }
  const fields: [string, string | undefined, number, number][] = [
    ["month", month, 1, 12],
    ["day of this month", day, 1, daysIn(Number(year), Number(month))],
    ["hour", hour, 0, 23],
    ["minute", minute, 0, 59],
    ["second", second, 0, 60],
    ["offset's hour", offsetHour, 0, 23],
    ["offset's minute", offsetMinute, 0, 59],
  ];
  const wrong = fields.find(([, value, least, most]) => Number(value) < least || Number(value) > most);
  return wrong && `${code(word)} does not exist. The ${wrong[0]} must be from ${wrong[2]} to ${wrong[3]}.`;
}

function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}
