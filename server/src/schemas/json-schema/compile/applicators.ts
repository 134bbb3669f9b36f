import { Kind } from "../../../document/forest.ts";
import { code } from "../../../support/wording.ts";
import type { Subschema } from "../subschema.ts";
import type { Json } from "./json.ts";
import type { Keywords } from "./keywords.ts";

/** Gives the subschema that a value stands for. It may be filled in later. */
type Compile = (json: Json) => Subschema;

/** Reads the keywords that apply other schemas, to the same value or to its children. References are not among them. */
export function readApplicators(keywords: Keywords, schema: Subschema, compile: Compile): void {
  const optional = (keyword: string) => {
    const at = keywords.get(keyword);
    return at && compile(at);
  };
  readLinks(keywords, schema, compile);
  readProperties(keywords, schema, compile);
  schema.additionalProperties = optional("additionalProperties");
  schema.unevaluatedProperties = optional("unevaluatedProperties");
  schema.propertyNames = optional("propertyNames");

  const items = keywords.get("items");
  const tuple = items?.kind === Kind.Array;
  schema.prefixItems = (tuple ? items : keywords.get("prefixItems", Kind.Array))?.children.map(compile);
  schema.items = optional(tuple ? "additionalItems" : "items");
  schema.unevaluatedItems = optional("unevaluatedItems");
  const target = optional("contains");
  if (!target) return;
  const min = Number(keywords.count("minContains")?.text ?? 1);
  const max = Number(keywords.count("maxContains")?.text ?? Infinity);
  schema.contains = { target, min, max, evaluates: keywords.dialect.draft >= 2020 };
}

function readLinks(keywords: Keywords, schema: Subschema, compile: Compile): void {
  for (const role of ["all", "any", "one"] as const) {
    const branches = keywords.get(`${role}Of`, Kind.Array);
    if (branches?.children.length === 0) keywords.faults.warn(branches, `An empty ${code(branches.name)} is ignored.`);
    for (const at of branches?.children ?? []) schema.links.push({ role, at, target: compile(at) });
  }
  for (const role of keywords.get("if") ? (["not", "if", "then", "else"] as const) : (["not"] as const)) {
    const at = keywords.get(role);
    if (at) schema.links.push({ role, at, target: compile(at) });
  }
}

function readProperties(keywords: Keywords, schema: Subschema, compile: Compile): void {
  const members = (keyword: string) => keywords.get(keyword, Kind.Object)?.children ?? [];
  const properties = members("properties");
  if (properties.length > 0) schema.properties = new Map(properties.map((at) => [at.name, compile(at)]));
  for (const at of members("patternProperties")) {
    const pattern = keywords.pattern(at, "head");
    if (!pattern) continue;
    schema.patternProperties ??= [];
    schema.patternProperties.push({ pattern, target: compile(at) });
  }

  const require = (list: Json, given?: string) => {
    for (const at of keywords.names(list)) schema.required.push({ name: at.text, given, at });
  };
  const depend = (at: Json) => schema.links.push({ role: "dependent", at, target: compile(at) });
  const required = keywords.get("required");
  if (required?.kind === Kind.Boolean) {
    const advice = "List the property's name in the `required` array of the object that holds it.";
    if (required.isTrue) keywords.faults.warn(required, `\`required: true\` is ignored. ${advice}`);
  } else if (required) require(required);
  for (const at of members("dependentRequired")) require(at, at.name);
  for (const at of members("dependentSchemas")) depend(at);
  for (const at of members("dependencies")) {
    if (at.kind === Kind.Array) require(at, at.name);
    else depend(at);
  }
}
