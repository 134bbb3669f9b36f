import type { Severity } from "../checker/check.ts";
import { Kind } from "../document/forest.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import type { RuleDefinition, Written } from "../rules/definition.ts";
import { closest, code, didYouMean, list } from "../support/wording.ts";
import type { ConfigFile } from "./config-file.ts";
import type { GlobList } from "./globs.ts";

const TESTS = ["forbid", "require", "children", "unique", "refers-to", "automaton"] as const;
const TEST_LIST = list(TESTS.map((test) => `\`${test}\``));
export const RULE_KEYS = ["files", "when", "each", ...TESTS, "message", "severity", "examples"] as const;
export const SEVERITIES = ["error", "warning", "info", "off"] as const;
export const BUILT_IN_RULES = ["syntax", "duplicate-key", "schema", "setup", "limit"];
/** The built-in findings whose severity is a matter of taste. */
export const ADJUSTABLE_RULES = ["duplicate-key", "schema"];

export interface ConfiguredRule {
  readonly definition: RuleDefinition;
  readonly off: boolean;
  /** Undefined for every document. */
  readonly files?: GlobList;
  readonly examples: { readonly valid: readonly Written[]; readonly invalid: readonly Written[] };
  /** The built-in pack that defines it. */
  readonly pack?: string;
}

/** What the rules of one file share. */
interface RuleScope {
  readonly file: ConfigFile;
  readonly pack?: string;
  readonly namespaces: ReadonlyMap<string, string>;
  /** The severities that the config gives built-in findings. */
  readonly severities: Map<string, Severity | "off">;
  globs(node: NodeId): GlobList | undefined;
  automaton(path: Written): RuleDefinition["automaton"];
}

type Fields = Record<(typeof RULE_KEYS)[number], NodeId>;

/** Adds a file's `rules` to those that it inherits. A rule with a fault is left out, and the others stay. */
export function readRules(node: NodeId, scope: RuleScope, rules: Map<string, ConfiguredRule>): void {
  const { file, pack } = scope;
  for (const [key, member] of file.members(node, "no-nested-links: { forbid: //a//a }")) {
    const id = pack && !key.includes("/") ? `${pack}/${key}` : key;
    if (ADJUSTABLE_RULES.includes(id) && file.kind(member) !== Kind.Object) {
      const severity = file.choice(member, SEVERITIES, "a severity");
      if (severity) scope.severities.set(id, severity);
    } else if (BUILT_IN_RULES.includes(id)) {
      const advice =
        file.kind(member) === Kind.Object ? "Give the rule another id." : "Their severity is fixed, so remove this.";
      file.refuse(member, `${code(id)} is the id of built-in findings. ${advice}`, "head");
    } else if (!file.document.doubts(member)) {
      const rule =
        file.kind(member) === Kind.Object ? readRule(id, member, scope, rules) : readSwitch(id, member, file, rules);
      if (rule) rules.set(id, rule);
    }
  }
}

/** `id: off`, or another severity. */
function readSwitch(id: string, node: NodeId, file: ConfigFile, rules: Map<string, ConfiguredRule>) {
  const inherited = rules.get(id);
  if (!inherited && RULE_KEYS.some((key) => key === id)) {
    return file.refuse(node, `${code(id)} is a key of a rule. Indent it under a rule's id.`, "head");
  }
  const isSeverity = SEVERITIES.some((severity) => severity === file.document.forest.value(node));
  if (!inherited && !isSeverity && !id.includes("/")) {
    return file.refuse(node, `The rule ${code(id)} asks nothing. Indent ${TEST_LIST} under it.`, "head");
  }
  if (!inherited) return refuseUntested(id, node, file, rules);
  const severity = file.choice(node, SEVERITIES, "a severity");
  return severity && withSeverity(inherited, severity);
}

function readRule(id: string, node: NodeId, scope: RuleScope, rules: Map<string, ConfiguredRule>) {
  const { file } = scope;
  const before = file.refusals;
  const fields = file.fields(node, RULE_KEYS, "forbid: //a//a");
  const files = scope.globs(fields.files);
  const when = file.text(fields.when);
  const partial = fields.each === NONE && TESTS.every((test) => fields[test] === NONE);
  const tests = partial || file.refusals > before ? undefined : readTests(node, fields, scope);
  const sound = file.refusals === before;

  // A fault in these three leaves the rule's meaning clear, so it still runs.
  const message = file.text(fields.message)?.text.trim();
  const severity = file.choice(fields.severity, SEVERITIES, "a severity");
  const lists = file.fields(fields.examples, ["valid", "invalid"], "{ valid: [], invalid: [] }");
  const examples = { valid: file.texts(lists.valid, true), invalid: file.texts(lists.invalid, true) };
  if (!sound) return undefined;

  if (partial) {
    const inherited = rules.get(id);
    if (!inherited) return refuseUntested(id, node, file, rules);
    const old = inherited.definition;
    const namespaces = when ? new Map([...scope.namespaces, ...old.namespaces]) : old.namespaces;
    const rule = {
      ...inherited,
      definition: { ...old, namespaces, message: message ?? old.message, when: when ?? old.when },
      files: files ?? inherited.files,
      examples: fields.examples === NONE ? inherited.examples : examples,
    };
    return severity ? withSeverity(rule, severity) : rule;
  }
  if (!tests) return undefined;
  const { namespaces, pack } = scope;
  const definition = { id, place: file.place(node), severity: "error" as const, message, namespaces, when, ...tests };
  return withSeverity({ definition, off: false, files, examples, pack }, severity ?? "error");
}

/** What a rule asks of a document, if its keys go together. */
function readTests(node: NodeId, fields: Fields, scope: RuleScope) {
  const { file } = scope;
  const [test, ...others] = TESTS.filter((key) => fields[key] !== NONE);
  const second = others.find((other) => test !== "require" || other !== "children");
  if (!test) {
    const advice = "Add `require`, `children`, `forbid`, `unique` or `refers-to`.";
    return file.refuse(fields.each, `\`each\` selects nodes, but nothing is asked of them. ${advice}`, "head");
  }
  if (second) {
    return file.refuse(
      fields[second],
      `A rule cannot have both \`${test}\` and \`${second}\`. Write two rules.`,
      "head",
    );
  }
  if (fields.each === NONE && test === "refers-to") {
    return file.refuse(node, "`refers-to` needs `each`, to select the references. Add it.", "head");
  }
  const path = file.text(fields.automaton);
  const automaton = path && scope.automaton(path);
  if (path && !automaton) return undefined;
  return {
    each: file.text(fields.each),
    forbid: file.text(fields.forbid),
    require: file.text(fields.require),
    children: file.text(fields.children, true),
    unique: file.text(fields.unique),
    refersTo: file.text(fields["refers-to"]),
    automaton,
  };
}

function refuseUntested(id: string, node: NodeId, file: ConfigFile, rules: Map<string, ConfiguredRule>): undefined {
  const ids = [...rules.keys()];
  const meant = closest(id, ids) ?? ids.find((known) => known.endsWith(`/${id}`));
  const advice = id.includes("/")
    ? "Check the id, and that its pack is in `extends`."
    : `To define it, give it ${TEST_LIST}.`;
  return file.refuse(
    node,
    `There is no inherited rule ${code(id)} to change.${didYouMean(meant) || ` ${advice}`}`,
    "head",
  );
}

function withSeverity(rule: ConfiguredRule, severity: Severity | "off"): ConfiguredRule {
  if (severity === "off") return { ...rule, off: true };
  return { ...rule, off: false, definition: { ...rule.definition, severity } };
}
