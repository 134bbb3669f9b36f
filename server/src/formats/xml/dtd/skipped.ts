// The parts of a DTD that declare nothing.
import { SPACE } from "../characters.ts";
import { targetFault } from "../declaration.ts";
import type { Scanner } from "./scanner.ts";

/** Skips a comment from after its `<!--`. */
export function skipComment(scanner: Scanner): void {
  const { input } = scanner;
  const end = input.text.indexOf("--", input.at);
  if (end < 0) scanner.fail("This comment is not closed. Add `-->` at its end.", input.at - 4, input.at);
  if (input.text[end + 2] !== ">")
    scanner.fail("A comment cannot hold `--`. Put a space between the hyphens.", end, end + 2);
  input.at = end + 3;
}

/** Skips a processing instruction from after its `<?`. */
export function skipInstruction(scanner: Scanner): void {
  const { input } = scanner;
  const from = input.at;
  const fault = targetFault(scanner.name("the name of a processing instruction"));
  if (fault) scanner.fail(fault, from, input.at);
  if (!scanner.sees("?>") && !scanner.match(SPACE)) scanner.expected("a space or `?>`");
  const end = input.text.indexOf("?>", input.at);
  if (end < 0) scanner.fail("This processing instruction is not closed. Add `?>` at its end.", from - 2, from);
  input.at = end + 2;
}

/** Skips an `IGNORE` section from after its second `[`. */
export function skipIgnoredSection(scanner: Scanner): void {
  for (let depth = 1; depth > 0; ) {
    scanner.match(/[^<\]]+/y);
    if (scanner.eat("<![")) depth++;
    else if (scanner.eat("]]>")) depth--;
    else if (!scanner.atEnd) scanner.input.at++;
    else if (scanner.input.whole) scanner.expected("the `]]>` that ends the conditional section");
    else scanner.leave();
  }
}
