// The quoted parts of declarations.
import { characterAt } from "../../recovery.ts";
import { BARE_AMPERSAND, ILLEGAL_REFERENCE, REFERENCE, referencedCharacter, withLineFeeds } from "../characters.ts";
import { IN_INTERNAL_SUBSET, type Scanner } from "./scanner.ts";

interface ExternalId {
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
}

/** Reads `SYSTEM "…"` or `PUBLIC "…" "…"`. A notation may leave out the last part. */
export function readExternalId(scanner: Scanner, what: string, ofNotation = false): ExternalId {
  const keyword = scanner.keyword(["SYSTEM", "PUBLIC"], what);
  scanner.requireSpace();
  if (keyword === "SYSTEM") return { publicId: undefined, systemId: scanner.literal("a system identifier") };
  const from = scanner.input.at + 1;
  const written = scanner.literal("a public identifier");
  const wrong = written.search(/[^ \r\na-zA-Z0-9\-'()+,./:=?;!*#@$_%]/);
  if (wrong >= 0)
    scanner.fail(`A public identifier cannot hold ${characterAt(written, wrong)}. Remove it.`, from + wrong);
  const publicId = written.trim().replace(/\s+/g, " ");
  const spaced = scanner.space();
  if (ofNotation && scanner.sees(">")) return { publicId, systemId: undefined };
  if (!spaced) scanner.expected("a space and a system identifier");
  return { publicId, systemId: scanner.literal("a system identifier") };
}

/** Reads an entity's value, and returns its replacement text. */
export function readEntityValue(scanner: Scanner): string {
  const home = scanner.input;
  const opening = home.at++;
  const quote = home.text[opening];
  let value = "";
  for (;;) {
    const { input } = scanner;
    const plain = scanner.match(/[^%&"']+/y);
    value += input.reference ? plain : withLineFeeds(plain);
    const from = input.at;
    const next = input.text[from];
    if (next === undefined) {
      if (input === home) scanner.fail("This entity's value is not closed. Add a quote at its end.", opening);
      scanner.leave();
    } else if (next === "%") {
      if (!input.external) scanner.fail(IN_INTERNAL_SUBSET);
      scanner.enterReference(false);
    } else if (next === "&") {
      const reference = scanner.match(REFERENCE) || scanner.fail(BARE_AMPERSAND);
      value +=
        reference[1] === "#"
          ? (referencedCharacter(reference) ?? scanner.fail(ILLEGAL_REFERENCE, from, input.at))
          : reference;
    } else {
      input.at++;
      if (next === quote && input === home) return value;
      value += next;
    }
  }
}
