import type { Schema, Subject } from "../../checker/check.ts";
import type { Resolver, Resource } from "../../support/resource.ts";
import { SchemaCheck, SPARE_ENTRIES } from "./check.ts";
import { compile } from "./compile/compiler.ts";
import { Automaton } from "./validate/automaton.ts";

export { isMetaSchema } from "./compile/meta-schemas.ts";

/** Compiles a JSON Schema, written in JSON or YAML, with all that it refers to. `loadGrammars` must have finished. */
export function compileJsonSchema(resource: Resource, resolver: Resolver): Schema {
  const { root, faults } = compile(resource, resolver);
  if (!root) return { faults, attach: undefined };
  // Documents share an automaton, so that many small files build its states once.
  let shared = new Automaton(root);
  const automaton = (outgrown?: Automaton) => {
    if (shared === outgrown || shared.size > SPARE_ENTRIES) shared = new Automaton(root);
    return shared;
  };
  return {
    faults,
    *attach(subject: Subject) {
      const check = new SchemaCheck(subject, automaton);
      yield* check.warm();
      return check;
    },
  };
}
