import type { Schema, SetupFault } from "../../checker/check.ts";
import type { Resolver, Resource } from "../../support/resource.ts";
import type { Grammar } from "../grammar/grammar.ts";
import { GrammarCheck } from "../grammar/grammar-check.ts";
import { mentioned, type Name } from "../grammar/name-class.ts";
import { type ElementPattern, Patterns, TooComplex } from "../grammar/pattern.ts";
import { idTypes } from "./id-types.ts";
import { Loader } from "./loader.ts";
import { Restrictions } from "./restrictions.ts";
import { simplify } from "./simplify.ts";
import type { Syntax } from "./syntax.ts";

/** Compiles a RELAX NG schema in either syntax, with the files that it refers to. */
export function compileRelaxNg(resource: Resource, resolver: Resolver): Schema {
  const loader = new Loader(resolver);
  const syntax = loader.read(resource);
  const grammar = syntax && loader.complete ? compile(syntax, loader.faults) : undefined;
  return { faults: loader.summary(resource), attach: grammar && ((subject) => GrammarCheck.attach(grammar, subject)) };
}

function compile(syntax: Syntax, faults: SetupFault[]): Grammar | undefined {
  const failed = () => faults.some(({ severity }) => severity === "error");
  try {
    const patterns = new Patterns();
    const start = simplify(syntax, patterns, faults);
    if (failed()) return undefined;
    const startPlace = syntax.type === "grammar" ? syntax.definitions.find(({ name }) => !name)?.place : undefined;
    const restrictions = new Restrictions(start, startPlace ?? syntax.place, faults);
    if (failed()) return undefined;
    const ids = idTypes(restrictions, faults);
    return { language: "relaxng", patterns, start, ids, ...vocabulary(restrictions) };
  } catch (error) {
    if (!(error instanceof TooComplex)) throw error;
    const message = "This schema is too large or too deeply nested once its references are expanded. Simplify it.";
    faults.push({ place: syntax.place, severity: "error", message });
    return undefined;
  }
}

/** Indexes the names that a schema mentions. */
function vocabulary({ elements, attributes }: Restrictions): Pick<Grammar, "classify" | "definitions"> {
  const keys = new Set<string>();
  const namespaces = new Set<string>();
  for (const { names } of [...elements, ...attributes]) {
    for (const member of mentioned(names)) {
      if (member.type === "name") keys.add(member.key);
      if (member.type === "nsName") namespaces.add(member.namespace);
    }
  }
  const definitions = new Map<string, ElementPattern[]>();
  for (const element of [...elements].sort((a, b) => a.id - b.id)) {
    for (const name of element.names) {
      if (name.type === "name" && !definitions.get(name.key)?.push(element)) definitions.set(name.key, [element]);
    }
  }
  return {
    classify: ({ key, namespace }: Name) => (keys.has(key) ? key : namespaces.has(namespace) ? `* ${namespace}` : "*"),
    definitions: ({ key }: Name) => definitions.get(key) ?? [],
  };
}
