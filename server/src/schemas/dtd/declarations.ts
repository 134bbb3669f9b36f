import type { AttributeDeclaration, Dtd, DtdProblem } from "../../formats/xml/dtd/model.ts";
import { code, list } from "../../support/wording.ts";
import { NO_CONTEXT } from "../datatypes/datatype.ts";
import { attributeTypes } from "./attribute-types.ts";

const FORMS = attributeTypes();

/** The validity constraints of XML 1.0 that a DTD's declarations break, whatever the document. */
export function* invalidDeclarations(dtd: Dtd): Generator<Omit<DtdProblem, "anchor">> {
  const type = "validity";
  for (const { name, content, place } of dtd.elements.values()) {
    const twice = content.type === "mixed" ? repeated(content.names) : undefined;
    if (twice) yield { type, place, message: `The content of ${code(name)} lists ${code(twice)} twice. Remove one.` };
  }
  for (const { name, notation, place } of dtd.entities.values()) {
    if (notation === undefined || dtd.notations.has(notation)) continue;
    yield { type, place, message: `The entity ${code(name)} ${usesUndeclared(notation)}.` };
  }
  for (const [element, attributes] of dtd.attributes) {
    const seen = new Set<string>();
    for (const attribute of attributes.values()) {
      const isSecond = (attribute.type === "ID" || attribute.type === "NOTATION") && seen.has(attribute.type);
      seen.add(attribute.type);
      const problem = isSecond
        ? `is its second of type ${attribute.type}. An element can have only one`
        : problemOf(dtd, element, attribute);
      if (!problem) continue;
      yield {
        type,
        place: attribute.place,
        message: `The attribute ${code(attribute.name)} of ${code(element)} ${problem}.`,
      };
    }
  }
}

function problemOf(dtd: Dtd, element: string, { type, choices, value }: AttributeDeclaration): string | undefined {
  const twice = repeated(choices);
  if (twice) return `lists ${code(twice)} twice. Remove one`;
  if (type === "NOTATION") {
    const undeclared = choices.find((notation) => !dtd.notations.has(notation));
    if (undeclared) return usesUndeclared(undeclared);
    if (dtd.elements.get(element)?.content.type === "empty") return "is a NOTATION, which an EMPTY element cannot have";
  }
  if (value === undefined) return undefined;
  if (type === "ID") return "is an ID, so it cannot have a default. Declare it `#IMPLIED` or `#REQUIRED`";
  if (choices.length > 0 ? choices.includes(value) : FORMS[type].allows(value, NO_CONTEXT)) return undefined;
  const expected = list(choices.map((choice) => code(choice))) || FORMS[type].description;
  return `cannot have the default ${code(value)}. Expected ${expected}`;
}

function usesUndeclared(notation: string): string {
  return `uses the notation ${code(notation)}, which is not declared. Add a \`<!NOTATION>\` for it`;
}

function repeated(names: readonly string[]): string | undefined {
  if (names.length < 2) return undefined;
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}
