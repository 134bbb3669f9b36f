import { closest, code, didYouMean } from "../../support/wording.ts";
import { type BaseType, collapse, type Datatype } from "./datatype.ts";
import { type Facet, facet } from "./facets.ts";
import { numberTypes } from "./numbers.ts";
import { stringTypes } from "./strings.ts";
import { timeTypes } from "./times.ts";

export const XSD_LIBRARY = "http://www.w3.org/2001/XMLSchema-datatypes";
const COMPATIBILITY_LIBRARY = "http://relaxng.org/ns/compatibility/datatypes/1.0";

export interface Parameter {
  readonly name: string;
  readonly value: string;
}

/** Why there is no such datatype. */
interface DatatypeFault {
  readonly fault: string;
  /** The index of the parameter at fault, if one is. */
  readonly parameter?: number;
}

const { string, token, ID, IDREF, IDREFS } = stringTypes;

const LIBRARIES = new Map<string, Record<string, BaseType<unknown>>>([
  ["", { string, token }],
  [XSD_LIBRARY, { ...stringTypes, ...numberTypes, ...timeTypes }],
  [COMPATIBILITY_LIBRARY, { ID, IDREF, IDREFS }],
]);

const unrestricted = new Map<BaseType<unknown>, Datatype>();

/** A datatype of a library (`""` for RELAX NG's own). Without parameters, the same type gives the same object. */
export function datatype(library: string, name: string, parameters: readonly Parameter[]): Datatype | DatatypeFault {
  const types = LIBRARIES.get(library);
  if (!types) return { fault: `The datatype library ${code(library)} is not supported. Use ${code(XSD_LIBRARY)}.` };
  if (!Object.hasOwn(types, name)) return { fault: unknownType(library, name, Object.keys(types)) };
  const type = types[name];
  if (parameters.length === 0) {
    const plain = unrestricted.get(type) ?? restricted(type, []);
    unrestricted.set(type, plain);
    return plain;
  }
  if (library !== XSD_LIBRARY) {
    return { fault: `This ${code(name)} takes no parameters. Use XML Schema's type of that name.`, parameter: 0 };
  }
  const facets: Facet<unknown>[] = [];
  for (const [index, parameter] of parameters.entries()) {
    const made = facet(type, parameter.name, parameter.value);
    if (typeof made === "string") return { fault: made, parameter: index };
    facets.push(made);
  }
  return restricted(type, facets);
}

function unknownType(library: string, name: string, known: string[]): string {
  if (library !== "") return `There is no datatype ${code(name)}.${didYouMean(closest(name, known))}`;
  return `Only \`string\` and \`token\` are built in. For ${code(name)}, set \`datatypeLibrary\` to ${code(XSD_LIBRARY)}.`;
}

function restricted<Value>(type: BaseType<Value>, facets: readonly Facet<Value>[]): Datatype {
  const normalise = type.normalise ?? collapse;
  return {
    description: `${type.description} ${facets.map((facet) => facet.description).join(" and ")}`.trimEnd(),
    idType: type.idType,
    allows(written, context) {
      const text = normalise(written);
      const value = type.parse(text, context);
      if (value === undefined) return false;
      for (const facet of facets) {
        const holds = facet.holds(value, text);
        if (!holds) return holds;
      }
      return true;
    },
    key(written, context) {
      const value = type.parse(normalise(written), context);
      return value === undefined ? undefined : type.key(value);
    },
  };
}
