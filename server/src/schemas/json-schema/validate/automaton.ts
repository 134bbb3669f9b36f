import { Kind } from "../../../document/forest.ts";
import type { State, Summary } from "../../../engine/walker.ts";
import { Subschema } from "../subschema.ts";
import { Status, Summaries } from "./facts.ts";
import { Plan } from "./plan.ts";
import { Slot } from "./slot.ts";
import type { Verdict } from "./verdict.ts";

/** The keys that one state remembers the transitions of. */
const REMEMBERED_KEYS = 4096;

/** The state below a value whose children nothing applies to. */
export const IDLE: State = 0;

/** What applies to a value of one kind, and the state in front of its first child. */
export interface Entry {
  readonly plan: Plan;
  readonly inner: State;
}

/** What happens to a child at one key or index. */
export interface Transition {
  readonly slot: Slot;
  /** The state after it. */
  readonly next: State;
  /** By the child's kind. */
  readonly entries: (Entry | undefined)[];
  readonly summaries: Map<Verdict, Summary>;
}

/** What a state stands for: a place among the children of an object or an array. */
interface Place {
  /** The parent's subschemas that have something to ask of children. */
  readonly owners: readonly Subschema[];
  readonly kind: number;
  /** In an array, the item's index. It stops rising after the longest prefix. */
  readonly index: number;
  /** The names whose presence matters. */
  readonly watched: ReadonlySet<string>;
  readonly byName: Map<string, Transition>;
  readonly bySlot: Map<string, Transition>;
  item?: Transition;
}

/** A schema's deterministic automaton, built as documents meet its states. It knows no document. */
export class Automaton {
  readonly summaries = new Summaries();
  /** The state in front of each root: roots are judged as the items of an array would be. */
  readonly start: State;
  private readonly places: Place[] = [];
  private readonly states = new Map<string, State>();
  private readonly entries = new Map<string, Entry>();
  private entryCount = 0;

  constructor(readonly root: Subschema) {
    this.state([], Kind.Array, 0);
    this.start = this.state([Object.assign(new Subschema(-1, root.at), { items: root })], Kind.Array, 0);
  }

  /** The entries in its tables, as a measure of its memory. */
  get size(): number {
    return this.entryCount + this.summaries.size;
  }

  /** `name` is a member's key, and means nothing for an item. */
  transition(state: State, name: string): Transition {
    const place = this.places[state];
    if (place.kind === Kind.Object) return place.byName.get(name) ?? this.member(state, name);
    place.item ??= this.item(place);
    return place.item;
  }

  entry(transition: Transition, kind: number): Entry {
    transition.entries[kind] ??= this.enter(transition.slot.applied(), kind);
    return transition.entries[kind];
  }

  summary(transition: Transition, verdict: Verdict): Summary {
    let summary = transition.summaries.get(verdict);
    if (summary === undefined) {
      summary = this.summaries.of(transition.slot.tell(verdict));
      transition.summaries.set(verdict, summary);
      this.entryCount++;
    }
    return summary;
  }

  /** The verdict on a scalar that is no node, such as a key under `propertyNames`. */
  judgeScalar(schema: Subschema, kind: number, text: string): Verdict {
    return this.enter([schema], kind).plan.judge({ kind, text, size: 0, hasDuplicates: false }, 0);
  }

  private enter(applied: readonly Subschema[], kind: number): Entry {
    const key = `${kind} ${applied.map(({ id }) => id)}`;
    let entry = this.entries.get(key);
    if (!entry) {
      const plan = new Plan(applied, kind, this.summaries, (entries) => {
        this.entryCount += entries;
      });
      const owners = plan.admitting.filter((schema) => asksOfChildren(schema, kind));
      entry = { plan, inner: owners.length === 0 ? IDLE : this.state(owners, kind, 0) };
      this.entries.set(key, entry);
    }
    return entry;
  }

  private state(owners: readonly Subschema[], kind: number, index: number): State {
    const key = `${kind} ${index} ${owners.map(({ id }) => id)}`;
    let state = this.states.get(key);
    if (state === undefined) {
      const watched = new Set(kind === Kind.Object ? owners.flatMap(watchedNames) : []);
      state = this.places.push({ owners, kind, index, watched, byName: new Map(), bySlot: new Map() }) - 1;
      this.states.set(key, state);
      this.entryCount += 8 + owners.length;
    }
    return state;
  }

  private item({ owners, kind, index }: Place): Transition {
    const slot = new Slot(owners, kind);
    for (const owner of owners) {
      const target = owner.prefixItems?.[index] ?? owner.items;
      if (target) slot.demands.push({ owner, target });
    }
    const inPrefix = owners.some(({ prefixItems = [] }) => index < prefixItems.length);
    return { slot, next: this.state(owners, kind, inPrefix ? index + 1 : index), entries: [], summaries: new Map() };
  }

  private member(state: State, name: string): Transition {
    const { owners, kind, watched, byName, bySlot } = this.places[state];
    const slot = new Slot(owners, kind);
    if (watched.has(name)) slot.facts.push({ type: "seen", name });
    for (const owner of owners) this.addDemands(slot, owner, name);
    const { key } = slot;
    let transition = bySlot.get(key);
    if (!transition) {
      transition = { slot, next: state, entries: [], summaries: new Map() };
      bySlot.set(key, transition);
      this.entryCount += 8 + slot.demands.length;
    }
    if (byName.size >= REMEMBERED_KEYS) byName.clear();
    byName.set(name, transition);
    return transition;
  }

  private addDemands(slot: Slot, owner: Subschema, name: string): void {
    const named = owner.properties?.get(name);
    if (named) slot.demands.push({ owner, target: named });
    let additional = !named;
    for (const { pattern, target } of owner.patternProperties ?? []) {
      const matches = pattern.test(name);
      if (matches) slot.demands.push({ owner, target });
      slot.gaveUp ||= matches === undefined;
      additional &&= matches === false;
    }
    if (additional && owner.additionalProperties) slot.demands.push({ owner, target: owner.additionalProperties });
    if (!owner.propertyNames) return;
    const verdict = this.judgeScalar(owner.propertyNames, Kind.String, name);
    const status = verdict.of(owner.propertyNames);
    if (status !== Status.Valid) slot.facts.push({ type: "child", owner, status });
    slot.gaveUp ||= verdict.gaveUp;
  }
}

function watchedNames({ required, links }: Subschema): string[] {
  const triggers = links.filter(({ role }) => role === "dependent").map(({ at }) => at.name);
  return [...required.flatMap(({ name, given }) => [name, given ?? name]), ...triggers];
}

function asksOfChildren(schema: Subschema, kind: number): boolean {
  if (kind === Kind.Array)
    return Boolean(schema.prefixItems ?? schema.items ?? schema.contains ?? schema.unevaluatedItems);
  if (kind !== Kind.Object) return false;
  const members = schema.properties ?? schema.patternProperties ?? schema.additionalProperties;
  return Boolean(members ?? schema.propertyNames ?? schema.unevaluatedProperties) || watchedNames(schema).length > 0;
}
