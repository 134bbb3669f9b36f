/** The problems of a value that matches too much: a `not`, or several branches of a `oneOf`. */
import type { NodeId } from "../../../engine/shape.ts";
import { code, list } from "../../../support/wording.ts";
import type { Json } from "../compile/json.ts";
import { isScalar, type Subschema } from "../subschema.ts";
import { describe, requiredNames, tagsOf, titleOf } from "./outline.ts";
import type { Problem } from "./report.ts";
import type { View } from "./view.ts";

/** The value matches `excluded`, the subschema of a `not`. */
export function excludedMatch(view: View, at: Json, excluded: Subschema): Problem {
  const { verdict, messages, instance } = view;
  const matched = [
    ...excluded.reach((link, owner) =>
      /^(any|one)$/.test(link.role) ? verdict.valid([link.target]).length > 0 : verdict.binds(link, owner),
    ),
  ];
  const tags = matched.flatMap((schema) => [...tagsOf(schema).keys()]);
  const alternatives = excluded.conjuncts().flatMap((schema) => verdict.valid(schema.linked("any")));
  const nodes = membersNamed(view, [
    ...(alternatives.length > 0 ? [alternatives[0]] : matched).flatMap(requiredNames),
    ...tags,
  ]);
  const last = nodes.pop();
  if (last !== undefined && nodes.length > 0) return messages.on(last).conflict(at, nodes);
  if (last !== undefined && tags.length === 0) return messages.on(last).rejected(at);
  if (last !== undefined)
    return messages.on(last).say(at, "value", "must not have this value here. Change it or remove it.");
  if (excluded.at.children.length === 0) return messages.rejected(at);
  const what = describe(excluded);
  const advice = what ? `must not be ${what}.` : "matches a schema that `not` rules out. Change it or remove it.";
  return messages.say(at, "value", advice, {
    onValue: view.instance === view.visit.instance && isScalar(instance.kind),
  });
}

/** More than one of `branches` holds. */
export function severalMatches(view: View, at: Json, branches: readonly Subschema[]): Problem {
  const matching = view.verdict.valid(branches);
  const required = matching.map(requiredNames);
  const own = required.map((names) => names.filter((name) => !required.every((other) => other.includes(name))));
  const nodes = own.every((names) => names.length > 0)
    ? membersNamed(
        view,
        own.map(([name]) => name),
      )
    : [];
  const last = nodes.pop();
  const titled = matching.some((branch) => titleOf(branch) !== undefined);
  if (last !== undefined && nodes.length > 0 && !titled) return view.messages.on(last).conflict(at, nodes);
  const names = matching.map((branch) => {
    const title = titleOf(branch);
    const what = describe(branch);
    return title === undefined ? `alternative ${branches.indexOf(branch) + 1}${what ? ` (${what})` : ""}` : code(title);
  });
  return view.messages.say(at, "several", `must match exactly one alternative, but matches ${list(names, "and", 4)}.`);
}

/** The members with these names, in the order of the document. */
function membersNamed({ members }: View, names: readonly string[]): NodeId[] {
  return [...members].filter(([name]) => names.includes(name)).map(([, node]) => node);
}
