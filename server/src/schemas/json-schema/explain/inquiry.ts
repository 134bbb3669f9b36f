import { Kind } from "../../../document/forest.ts";
import type { Json } from "../compile/json.ts";
import { type Assertion, isScalar, type Subschema } from "../subschema.ts";
import { type Fact, Status } from "../validate/facts.ts";
import { Choice } from "./choice.ts";
import { excludedMatch, severalMatches } from "./exclusions.ts";
import { keysOf } from "./keys.ts";
import { constantsOf, describe, listedConstants, mayAdmit, optionsOf, sample } from "./outline.ts";
import { countOf, holdsError, type Part, type Problem, Report } from "./report.ts";
import type { Explaining, Site, View, Visit } from "./view.ts";

/** Past this many reports on one value, a subschema is explained once, whatever is already reported around it. */
const MOST_VARIANTS = 500;

/** The parts of a report in the making. */
class Draft {
  readonly parts: Part[] = [];
  hasError = false;
  cut = false;

  constructor(public room: number) {}

  add(part: Part): void {
    this.parts.push(part);
    this.room -= countOf(part);
    this.hasError ||= holdsError(part);
  }

  /** Adds the parts of a report on the same value. */
  merge({ parts, cut }: Report): void {
    for (const part of parts) this.add(part);
    this.cut ||= cut;
  }

  /** Whether to stop, given that there is more to add. */
  full(): boolean {
    this.cut ||= this.room <= 0;
    return this.room <= 0;
  }
}

/** Explains why one value fails the subschemas that apply to it. It enters only those that fail. */
export class Inquiry {
  private readonly reports = new Map<number | string, Report>();

  constructor(
    private readonly site: Site,
    private readonly view: View,
  ) {}

  /** `reported` names the properties that an enclosing subschema reports as missing. */
  *explain(schema: Subschema, room: number, reported: readonly string[] = []): Explaining {
    const { verdict, instance, messages } = this.view;
    if (verdict.of(schema) < Status.Warned) return new Report([]);
    if (!mayAdmit(schema, instance.kind)) {
      const at = schema.at.get("type") ?? schema.at;
      return new Report([messages.expected(at, optionsOf(schema), { wrongKind: true })]);
    }
    const listed = listedConstants(schema);
    if (listed && isScalar(instance.kind) && !listed.constants.has(instance.kind, instance.text)) {
      return new Report([messages.expected(listed.at, optionsOf(schema))]);
    }
    const isPlain = reported.length === 0 || this.reports.size > MOST_VARIANTS;
    const key = isPlain ? schema.id : JSON.stringify([schema.id, reported]);
    const known = this.reports.get(key);
    if (known?.fills(room)) return known;

    const draft = new Draft(room);
    const missing = schema.conjuncts().flatMap((conjunct) => verdict.missing(conjunct).map(({ name }) => name));
    this.assertions(schema, draft);
    this.required(schema, draft);
    yield* this.children(schema, draft);
    yield* this.links(schema, draft, [...new Set([...reported, ...missing])]);
    yield* this.unevaluated(schema, draft);
    const report = new Report(draft.parts, draft.cut);
    this.reports.set(key, report);
    return report;
  }

  private assertions(schema: Subschema, draft: Draft): void {
    const { instance, verdict, messages } = this.view;
    const { kind } = instance;
    const breached = schema.assertions.filter((each) => each.kinds & (1 << kind) && each.holds(instance) === false);
    const keyword = schema.at.get("enum") ?? schema.at.get("const") ?? schema.at;
    const constants = schema.constants && constantsOf(schema);
    const isConstant = isScalar(kind)
      ? schema.constants?.has(kind, instance.text)
      : verdict.best(schema.linked("shape")) < Status.Invalid;
    if (constants && !isConstant) draft.add(messages.expected(keyword, constants));
    else if (isScalar(kind) && breached.length > 0)
      draft.add(this.breach(breached.find(({ advisory }) => !advisory) ?? breached[0]));
    else {
      for (const { at, expected } of breached) {
        if (at.name === "uniqueItems") this.duplicates(at, draft);
        else draft.add(messages.say(at, "size", `must have ${expected}, not ${instance.size}.`));
      }
    }
    const surplus = verdict.surplus(schema);
    if (!schema.contains || surplus === 0) return;
    const { target, min, max } = schema.contains;
    const count = surplus < 0 ? min : max;
    const what = describe(target);
    const items = count === 1 ? `item that ${what ? "is" : "matches"}` : `items that ${what ? "are each" : "match"}`;
    const predicate = `must have at ${surplus < 0 ? "least" : "most"} ${count} ${items} ${what ?? "its `contains` schema"}.`;
    draft.add(messages.say(target.at, `contains ${target.id}`, predicate));
  }

  private breach({ at, expected, advisory }: Assertion): Problem {
    return this.view.messages.expected(at, [{ phrase: expected }], { severity: advisory ? "warning" : "error" });
  }

  private duplicates(at: Json, draft: Draft): void {
    const { visit, messages } = this.view;
    for (const [item, first] of this.site.unique.repeats(visit.node, Math.max(draft.room, 0) + 1)) {
      if (draft.full()) return;
      draft.add(messages.on(item).repeated(at, first));
    }
  }

  private required(schema: Subschema, draft: Draft): void {
    const { verdict, visit, messages } = this.view;
    const missing = verdict.missing(schema);
    if (missing.length === 0) return;
    const owners = (name: string) => {
      const near = schema.conjuncts().filter(({ properties }) => properties?.has(name));
      return near.length > 0
        ? near
        : visit.entry.plan.admitting.filter(({ properties }) => properties?.has(name)).slice(0, 1);
    };
    const lacks = new Map(
      missing.map(({ name, given }) => [name, { name, given, sample: sample(owners(name), name) }]),
    );
    draft.add(messages.missing(missing[0].at, [[...lacks.values()]]));
  }

  /** The children that tell a wanted fact, for as long as the draft has room. */
  private *suspects(draft: Draft, wanted: (fact: Fact) => boolean): Generator<Visit> {
    if (isScalar(this.view.instance.kind)) return;
    for (const child of this.site.children(this.view.visit, wanted, Math.max(draft.room, 0) + 1)) {
      if (draft.full()) return;
      yield child;
    }
  }

  private *children(schema: Subschema, draft: Draft): Explaining<void> {
    const wanted = (fact: Fact) => fact.type === "child" && fact.owner === schema && fact.status >= Status.Warned;
    for (const child of this.suspects(draft, wanted)) {
      if (schema.propertyNames && this.view.instance.kind === Kind.Object) {
        draft.merge(yield* this.key(child, schema.propertyNames));
      }
      for (const { owner, target } of child.slot.demands) {
        if (owner === schema) yield* this.child(child, schema, target, draft);
      }
    }
  }

  private *child(child: Visit, owner: Subschema, target: Subschema, draft: Draft): Explaining<void> {
    const { messages, members, instance } = this.view;
    if (child.verdict.of(target) < Status.Warned) return;
    const isRest = target === owner.additionalProperties || target === owner.unevaluatedProperties;
    if (target.kinds !== 0) draft.add(yield { visit: child, schema: target, room: Math.max(draft.room, 1) });
    else if (!isRest || instance.kind !== Kind.Object) draft.add(messages.on(child.node).rejected(target.at));
    else {
      const name = this.site.subject.forest.nameOf(child.node);
      const present = (other: string) => members.has(other) && members.get(other) !== child.node;
      const elsewhere = target === owner.unevaluatedProperties && keysOf(owner).has(name);
      const advice = " It does not go with the values of the other properties: change those, or remove it.";
      const on = messages.on(child.node);
      draft.add(elsewhere ? on.rejected(target.at, advice) : on.unknownKey(target.at, owner, present));
    }
  }

  private key(visit: Visit, schema: Subschema): Explaining {
    const text = this.site.subject.forest.nameOf(visit.node);
    const instance = { kind: Kind.String, text, size: 0, hasDuplicates: false };
    const verdict = this.site.automaton.judgeScalar(schema, Kind.String, text);
    const messages = this.view.messages.on(visit.node, true);
    return new Inquiry(this.site, { visit, instance, verdict, members: new Map(), messages }).explain(schema, 1);
  }

  private *links(schema: Subschema, draft: Draft, reported: readonly string[]): Explaining<void> {
    const { view } = this;
    const { verdict, members, messages } = view;
    // A condition on a missing property holds or fails by accident, and so does a choice between open branches.
    const accidental = schema.linked("if").some((condition) => reported.some((name) => keysOf(condition).has(name)));
    for (const link of schema.links) {
      const { role, at, target } = link;
      if (role === "not" && verdict.of(target) === Status.Valid) draft.add(excludedMatch(view, at, target));
      if (!verdict.binds(link, schema) || (accidental && (role === "then" || role === "else"))) continue;
      const trigger = role === "dependent" && target.kinds === 0 ? members.get(at.name) : undefined;
      if (trigger !== undefined) draft.add(messages.on(trigger).rejected(at));
      else draft.merge(yield* this.explain(target, Math.max(draft.room, 1), reported));
    }
    for (const role of ["any", "one"] as const) {
      const branches = schema.linked(role);
      const at = schema.at.get(`${role}Of`);
      if (!at || branches.length === 0) continue;
      if (verdict.best(branches) >= Status.Warned) {
        const explain = (branch: Subschema, room: number) => this.explain(branch, room, reported);
        const choice = new Choice(this.site.subject.forest, view, at, explain);
        draft.merge(yield* choice.report(branches, Math.max(draft.room, 1)));
      } else if (role === "one" && verdict.valid(branches).length > 1 && reported.length === 0) {
        draft.add(severalMatches(view, at, branches));
      }
    }
  }

  private *unevaluated(schema: Subschema, draft: Draft): Explaining<void> {
    const { verdict, instance } = this.view;
    const target = schema.unevaluated(instance.kind);
    // A child that another branch would evaluate may only be left over because of a mistake that is already shown.
    const strays = verdict
      .unevaluated(schema)
      .filter(({ status, evaluators }) => status >= Status.Warned && (evaluators.length === 0 || !draft.hasError));
    if (!target || strays.length === 0) return;
    for (const child of this.suspects(draft, (fact) => strays.some((stray) => stray === fact))) {
      yield* this.child(child, schema, target, draft);
    }
  }
}
