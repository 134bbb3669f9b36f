import type { Place, SetupFault } from "../../checker/check.ts";
import { code } from "../../support/wording.ts";
import type { IdType } from "../datatypes/datatype.ts";
import { isNcName } from "../datatypes/strings.ts";
import type { IdTypes } from "../grammar/grammar.ts";
import { contains, type Name } from "../grammar/name-class.ts";
import type { AttributePattern, ElementPattern } from "../grammar/pattern.ts";
import type { Contents } from "./contents.ts";

/** An element and an attribute that has an ID type on it. */
interface Use {
  readonly element: Name;
  readonly attribute: Name;
  readonly type: IdType;
}

function idTypeOf({ value }: AttributePattern): IdType | undefined {
  return value.type === "data" || value.type === "value" ? value.datatype.idType : undefined;
}

/**
 * Finds the ID types as RELAX NG DTD Compatibility defines them: by the names of the element and the attribute alone.
 * Where the schema does not agree with itself on one, it gets a warning, and that attribute is not checked.
 */
export function idTypes(
  elements: Iterable<ElementPattern>,
  attributesIn: Contents<"attribute">,
  faults: SetupFault[],
): IdTypes | undefined {
  const warn = (place: Place | undefined, message: string) =>
    place && faults.push({ place, severity: "warning", message });
  /** By the attribute's key, then the element's. */
  const uses = new Map<string, Map<string, Use>>();
  for (const { names, content } of elements) {
    for (const pattern of attributesIn.of(content())) {
      const type = idTypeOf(pattern);
      if (!type) continue;
      for (const attribute of pattern.names) {
        for (const element of names) {
          if (attribute.type === "name" && element.type === "name") {
            const byElement = uses.get(attribute.key) ?? new Map<string, Use>();
            uses.set(attribute.key, byElement.set(element.key, { element, attribute, type }));
          } else warn(pattern.place, `This ${type} is not checked where a wildcard gives the name. List the names.`);
        }
      }
    }
  }
  if (uses.size === 0) return undefined;

  for (const { names, content } of elements) {
    for (const pattern of attributesIn.of(content())) {
      for (const attribute of pattern.names) {
        const byElement = attribute.type === "name" ? uses.get(attribute.key) : undefined;
        for (const element of byElement ? names : []) {
          const use = element.type === "name" ? byElement?.get(element.key) : undefined;
          if (!use || use.type === idTypeOf(pattern)) continue;
          byElement?.delete(use.element.key);
          warn(
            pattern.place,
            `${describe(use)} elsewhere but not here, so it is not checked as one. Give both one type.`,
          );
        }
      }
    }
  }
  warnOfWildcards(elements, attributesIn, uses, warn);
  return { typeOf: (element, attribute) => uses.get(attribute.key)?.get(element.key)?.type, isId: isNcName };
}

/** Warns once if a wildcard allows any text in an attribute that has an ID type. It stays checked as an ID. */
function warnOfWildcards(
  elements: Iterable<ElementPattern>,
  attributesIn: Contents<"attribute">,
  uses: ReadonlyMap<string, ReadonlyMap<string, Use>>,
  warn: (place: Place | undefined, message: string) => void,
): void {
  for (const { names, content } of elements) {
    const named = names.flatMap((name) => (name.type === "name" ? [name.key] : []));
    for (const pattern of attributesIn.of(content())) {
      if (idTypeOf(pattern) || (named.length === names.length && pattern.names.every(({ type }) => type === "name")))
        continue;
      for (const byElement of uses.values()) {
        const rivals = named.length < names.length ? [...byElement.values()] : named.map((key) => byElement.get(key));
        const use = rivals.find((use) => use && contains(pattern.names, use.attribute) && contains(names, use.element));
        if (!use) continue;
        warn(
          pattern.place,
          `${describe(use)}, and is checked as one although this wildcard covers it. Exclude it here.`,
        );
        return;
      }
    }
  }
}

function describe({ element, attribute, type }: Use): string {
  return `The attribute ${code(attribute.written)} of ${code(element.written)} is an ${type}`;
}
