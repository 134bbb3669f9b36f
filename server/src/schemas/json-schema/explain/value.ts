import { Kind } from "../../../document/forest.ts";
import type { NodeId } from "../../../engine/shape.ts";
import { isScalar, type Subschema } from "../subschema.ts";
import { Status } from "../validate/facts.ts";
import { Inquiry } from "./inquiry.ts";
import { keysOf } from "./keys.ts";
import { Messages } from "./messages.ts";
import { type Lack, type Problem, Report } from "./report.ts";
import type { Explaining, Request, Site, View } from "./view.ts";

/** How many of an object's members are weighed in choosing a message. Verdicts take all of them into account. */
const WEIGHED_MEMBERS = 256;

/** Explains why a node fails a subschema, so that each mistake shows once. */
export function* explainValue(site: Site, { visit, schema, room }: Request): Explaining {
  const { forest } = site.subject;
  const { node, instance, verdict } = visit;
  const members = new Map<string, NodeId>();
  for (const member of instance.kind === Kind.Object ? forest.children(node) : []) {
    if (members.set(forest.nameOf(member), member).size >= WEIGHED_MEMBERS) break;
  }
  const messages = new Messages(site.subject, node);
  const view = { visit, instance, verdict, members, messages };
  const report =
    (yield* withoutTypos(site, view, schema, room)) ?? (yield* new Inquiry(site, view).explain(schema, room));
  if (report.hasError || report.cut || verdict.of(schema) !== Status.Invalid) return withMergedLacks(report, messages);
  return new Report([messages.say(schema.at, "value", "does not match its schema."), ...report.parts]);
}

/**
 * Explains an object as though its misspelt keys were mended, so that each is flagged alone, without all that follows
 * from the absence of the key that was meant. Undefined where no key looks misspelt, or that reading explains less.
 */
function* withoutTypos(site: Site, view: View, schema: Subschema, room: number): Explaining<Report | undefined> {
  const typos = findTypos(site, view, schema);
  if (typos.size === 0) return undefined;
  const { automaton } = site;
  const { visit, instance } = view;
  let { below } = visit;
  for (const [node, name] of typos) {
    const transition = automaton.transition(visit.entry.inner, name);
    const value = site.instance(node);
    const told = isScalar(value.kind)
      ? automaton.summary(transition, automaton.entry(transition, value.kind).plan.judge(value, 0))
      : automaton.summaries.of(transition.slot.facts);
    below = automaton.summaries.join(below, told);
  }
  const members = new Map([...view.members].map(([name, node]) => [typos.get(node) ?? name, node]));
  const mended = { ...view, members, verdict: visit.entry.plan.judge(instance, below) };
  // The two readings are compared by their counts, so neither may be cut short of the number of members.
  const ample = Math.max(room, WEIGHED_MEMBERS);
  const report = yield* new Inquiry(site, mended).explain(schema, ample);
  const unreported = [...typos].filter(
    ([node]) => !report.own.some((problem) => problem.node === node && problem.rejected),
  );
  if (unreported.length === 0) return report;
  const plain = yield* new Inquiry(site, view).explain(schema, ample);
  const weight = ({ count, own }: Report) => own.reduce((sum, { lacks }) => sum + (lacks?.[0].length ?? 1) - 1, count);
  if (plain.count >= WEIGHED_MEMBERS || weight(report) + unreported.length > weight(plain)) return plain;
  const flags = unreported.map(([node, name]) => view.messages.on(node).misspelt(schema.at, name));
  return new Report([...flags, ...report.parts], report.cut);
}

/** The members whose key no subschema knows and is near one that is absent, where that could explain a failure. */
function findTypos({ automaton }: Site, { visit, members, verdict }: View, schema: Subschema): Map<NodeId, string> {
  const typos = new Map<NodeId, string>();
  if (members.size < visit.instance.size || members.size === 0 || verdict.of(schema) !== Status.Invalid) return typos;
  const taken = new Set<string>();
  const present = (name: string) => members.has(name) || taken.has(name);
  const applied = visit.slot.applied();
  const slotOf = (name: string) => automaton.transition(visit.entry.inner, name).slot;
  for (const [key, node] of members) {
    const name = applied.some((other) => keysOf(other).has(key)) ? undefined : keysOf(schema).meant(key, present);
    if (name === undefined) continue;
    const isRejected = slotOf(key)
      .applied()
      .some(({ kinds }) => kinds === 0);
    if (!isRejected && !slotOf(name).facts.some(({ type }) => type === "seen")) continue;
    typos.set(node, name);
    taken.add(name);
  }
  return typos;
}

/** Makes one problem of all the properties that an object lacks, and drops the choices that adding them settles. */
function withMergedLacks(report: Report, messages: Messages): Report {
  const lacking = report.own.filter(({ lacks }) => lacks);
  const plain = lacking.filter(({ lacks }) => lacks?.length === 1);
  if (lacking.length < 2 || plain.length === 0) return report;
  const lacks = new Map<string, Lack>(plain.flatMap(({ lacks = [] }) => lacks[0].map((lack) => [lack.name, lack])));
  const settled = ({ lacks: sets = [] }: Problem) => sets.some((set) => set.every(({ name }) => lacks.has(name)));
  const rest = report.parts.filter((part) => part instanceof Report || !settled(part));
  return new Report([messages.missing(plain[0].at, [[...lacks.values()]]), ...rest], report.cut);
}
