import type { SetupFault } from "../../checker/check.ts";
import { code } from "../../support/wording.ts";
import type { IdType } from "../datatypes/datatype.ts";
import { isNcName } from "../datatypes/strings.ts";
import type { IdTypes } from "../grammar/grammar.ts";
import { contains, type Name, type NameClass } from "../grammar/name-class.ts";
import type { AttributePattern } from "../grammar/pattern.ts";
import type { Restrictions } from "./restrictions.ts";

/** An element and an attribute that has an ID type on it. */
interface Use {
  readonly element: Name;
  readonly attribute: Name;
  readonly type: IdType;
}

function idTypeOf({ value }: AttributePattern): IdType | undefined {
  return value.type === "data" || value.type === "value" ? value.datatype.idType : undefined;
}

/** By the attribute's key, then the element's. */
type Uses = Map<string, Map<string, Use>>;

/** The attributes that an element with these names can have. */
type Holder = { readonly names: NameClass; readonly attributes: readonly AttributePattern[] };

/**
 * Finds the ID types as RELAX NG DTD Compatibility defines them: by the names of the element and the attribute alone.
 * A schema that does not agree with itself on one gets a warning.
 */
export function idTypes(
  { elements, attributes, attributesIn }: Restrictions,
  faults: SetupFault[],
): IdTypes | undefined {
  if (![...attributes].some(idTypeOf)) return undefined;
  const holders = [...elements].map(({ names, content }) => ({ names, attributes: attributesIn.of(content()) }));
  const warn = ({ place }: AttributePattern, message: string) => {
    if (place) faults.push({ place, severity: "warning", message });
  };
  const uses = findUses(holders, warn);
  const mayCover = ({ names }: AttributePattern) => names.some((name) => name.type !== "name" || uses.has(name.key));
  const suspects = new Set([...attributes].filter(mayCover));
  for (const { names, attributes } of holders) {
    for (const pattern of attributes) {
      if (!suspects.has(pattern)) continue;
      for (const { use, byWildcard } of covered(uses, names, pattern)) {
        if (use.type === idTypeOf(pattern)) continue;
        const typed = `The attribute ${code(use.attribute.written)} of ${code(use.element.written)} is an ${use.type}`;
        if (byWildcard) {
          warn(pattern, `${typed}, and is checked as one although this wildcard covers it. Exclude it here.`);
          break;
        }
        uses.get(use.attribute.key)?.delete(use.element.key);
        warn(pattern, `${typed} elsewhere but not here, so it is not checked as one. Give both one type.`);
      }
    }
  }
  return { typeOf: (element, attribute) => uses.get(attribute.key)?.get(element.key)?.type, isId: isNcName };
}

function findUses(holders: readonly Holder[], warn: (pattern: AttributePattern, message: string) => void): Uses {
  const uses: Uses = new Map();
  for (const { names, attributes } of holders) {
    for (const pattern of attributes) {
      const type = idTypeOf(pattern);
      if (!type) continue;
      for (const attribute of pattern.names) {
        for (const element of names) {
          if (attribute.type === "name" && element.type === "name") {
            const byElement = uses.get(attribute.key) ?? new Map<string, Use>();
            uses.set(attribute.key, byElement.set(element.key, { element, attribute, type }));
          } else warn(pattern, `This ${type} is not checked where a wildcard gives the name. List the names.`);
        }
      }
    }
  }
  return uses;
}

/** The uses that an attribute pattern covers, on an element with these names. */
function covered(uses: Uses, names: NameClass, pattern: AttributePattern): { use: Use; byWildcard: boolean }[] {
  const found = [];
  for (const attribute of pattern.names) {
    for (const byElement of attribute.type === "name" ? [uses.get(attribute.key)] : uses.values()) {
      if (!byElement) continue;
      for (const element of names) {
        const byWildcard = attribute.type !== "name" || element.type !== "name";
        for (const use of element.type === "name" ? [byElement.get(element.key)] : byElement.values()) {
          if (use && contains([attribute], use.attribute) && contains([element], use.element))
            found.push({ use, byWildcard });
        }
      }
    }
  }
  return found;
}
