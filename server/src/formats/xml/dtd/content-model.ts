import { type Content, MOST_GROUP_DEPTH, type Occurrence, type Particle } from "./model.ts";
import type { Input, Scanner } from "./scanner.ts";

/** Reads what follows the name in an element's declaration. */
export function readContent(scanner: Scanner): Content {
  const opened = scanner.input;
  if (!scanner.eat("(")) {
    const word = scanner.keyword(["EMPTY", "ANY"], "`EMPTY`, `ANY` or a content model in parentheses");
    return { type: word === "EMPTY" ? "empty" : "any" };
  }
  scanner.space();
  return scanner.eat("#PCDATA")
    ? readMixed(scanner, opened)
    : { type: "children", particle: readGroup(scanner, opened, 1) };
}

function readMixed(scanner: Scanner, opened: Input): Content {
  const names: string[] = [];
  for (scanner.space(); scanner.eat("|"); scanner.space()) {
    scanner.space();
    names.push(scanner.name("an element's name"));
  }
  closeGroup(scanner, opened, "`|` or `)`");
  if (!scanner.eat("*") && names.length > 0) scanner.expected("the `*` that ends mixed content");
  return { type: "mixed", names };
}

/** Reads a group from its first item on. */
function readGroup(scanner: Scanner, opened: Input, depth: number): Particle {
  if (depth > MOST_GROUP_DEPTH) {
    const { at } = scanner.input;
    scanner.fail(
      `Groups are nested more than ${MOST_GROUP_DEPTH} deep here. Flatten the content model.`,
      at,
      at + 1,
      "limit",
    );
  }
  const items = [readItem(scanner, depth)];
  const separator = scanner.sees("|") ? "|" : ",";
  while (scanner.eat(separator)) items.push(readItem(scanner, depth));
  closeGroup(scanner, opened, items.length === 1 ? "`,`, `|` or `)`" : `\`${separator}\` or \`)\``);
  return { type: separator === "|" ? "choice" : "sequence", items, occurs: readOccurrence(scanner) };
}

function readItem(scanner: Scanner, depth: number): Particle {
  scanner.space();
  const opened = scanner.input;
  const item: Particle = scanner.eat("(")
    ? readGroup(scanner, opened, depth + 1)
    : { type: "name", name: scanner.name("an element's name or `(`"), occurs: readOccurrence(scanner) };
  scanner.space();
  return item;
}

function closeGroup(scanner: Scanner, opened: Input, expected: string): void {
  scanner.expect(")", expected);
  if (scanner.input === opened) return;
  const message = "This group's `(` and `)` are in different entities. Put both in the same one.";
  scanner.report("validity", message, scanner.input.at - 1);
}

function readOccurrence(scanner: Scanner): Occurrence {
  return scanner.match(/[?*+]/y) as Occurrence;
}
