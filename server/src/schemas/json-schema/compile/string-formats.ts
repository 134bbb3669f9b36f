import { domainToASCII } from "node:url";
import { type FormatName, fullFormats } from "ajv-formats/dist/formats.js";
import { isPattern } from "../../../patterns/index.ts";

/** A longer string is not tested: the library's patterns run on the native engine, which backtracks. */
const LONGEST = 4096;

interface StringFormat {
  /** What it asks for, to follow "must be". */
  readonly expected: string;
  test(text: string): boolean;
}

function library(name: FormatName): (text: string) => boolean {
  const format = fullFormats[name];
  const test = typeof format === "object" && "validate" in format ? format.validate : format;
  return test instanceof RegExp ? (text) => test.test(text) : (test as (text: string) => boolean);
}

/** The international form of a format allows any character beyond ASCII where a letter may stand. */
function international(name: FormatName): (text: string) => boolean {
  const test = library(name);
  return (text) => test(text.replace(/[^\0-\x9f]/gu, "a"));
}

const FORMATS: [name: string, expected: string, test?: (text: string) => boolean][] = [
  ["date", "a date such as `2024-12-31`"],
  ["time", "a time such as `23:59:00Z`"],
  ["date-time", "a date and time such as `2024-12-31T23:59:00Z`"],
  ["duration", "a duration such as `P1DT12H`"],
  ["email", "an email address"],
  ["idn-email", "an email address", international("email")],
  ["hostname", "a host name"],
  ["idn-hostname", "a host name", (text) => library("hostname")(domainToASCII(text))],
  ["ipv4", "an IPv4 address"],
  ["ipv6", "an IPv6 address"],
  ["uri", "an absolute URI"],
  ["uri-reference", "a URI or a relative reference"],
  ["iri", "an absolute IRI", international("uri")],
  ["iri-reference", "an IRI or a relative reference", international("uri-reference")],
  ["uri-template", "a URI template"],
  ["uuid", "a UUID"],
  ["json-pointer", "a JSON pointer such as `/a/0`"],
  ["relative-json-pointer", "a relative JSON pointer such as `1/a`"],
  ["regex", "a regular expression", isPattern],
];

/** The formats that the specification defines. Any other is an annotation. */
export const STRING_FORMATS: ReadonlyMap<string, StringFormat> = new Map(
  FORMATS.map(([name, expected, test = library(name as FormatName)]) => [
    name,
    { expected, test: (text) => text.length > LONGEST || test(text) },
  ]),
);
