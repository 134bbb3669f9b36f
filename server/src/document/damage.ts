import { type Offset, type Span, shifted, type TextEdit, touch } from "./span.ts";
import type { Fault, Note } from "./tree.ts";

/** Text that the forest does not reflect. It is `fresh` until a parser has tried it. */
export interface Damage extends Span {
  readonly fresh: boolean;
  /** Set on a span that took the place of too many. It takes in every edit until it is read. */
  readonly sweeping?: boolean;
}

/** Past this many places, as when a formatter rewrites a file, one span covers them all. */
const MOST_PLACES = 2048;
/** A fault further than this from all damage is shown at the damage, which must be its cause. */
const NEARBY = 2000;

/** A syntax warning this close to broken text probably stems from the keystrokes that led up to it. */
const ECHO = 200;

/** The damage after an edit: sorted, with no two spans touching. */
export function damagedBy(damage: readonly Damage[], edit: TextEdit): Damage[] {
  const before: Damage[] = [];
  const after: Damage[] = [];
  const sweeping = damage.length >= MOST_PLACES || damage[0]?.sweeping;
  const added = { from: edit.from, to: edit.from + edit.text.length, fresh: true, sweeping };
  for (const old of damage) {
    if (sweeping || touch(old, edit)) {
      added.from = Math.min(added.from, shifted(old.from, edit));
      added.to = Math.max(added.to, shifted(old.to, edit));
    } else if (old.to < edit.from) before.push(old);
    else after.push({ from: shifted(old.from, edit), to: shifted(old.to, edit), fresh: old.fresh });
  }
  return [...before, added, ...after];
}

/** The damage that faults mark in a text whose forest was recovered. */
export function damageAt(faults: readonly Fault[]): Damage[] {
  const damage: Damage[] = [];
  const spans = faults.flatMap((fault) => (fault.related ? [fault, fault.related] : [fault]));
  for (const { from, to } of spans.sort((a, b) => a.from - b.from)) {
    const last = damage.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else damage.push({ from, to, fresh: false });
  }
  return damage;
}

/** One fault for each damaged place, at most: what a parser says after a place's first fault follows from that one. */
export function blame(faults: readonly Fault[], damage: readonly Span[]): Fault[] {
  const blamed = new Map<Span, Fault>();
  for (const fault of faults) {
    const place = nearest(damage, fault);
    if (blamed.has(place)) continue;
    if (distance(fault, place) <= NEARBY) blamed.set(place, fault);
    else if (blamed.size === 0) {
      const related = fault.related ?? { from: fault.from, to: fault.to };
      blamed.set(place, { ...fault, ...shownAt(place), related });
    }
  }
  return [...blamed.values()];
}

/** The damaged place that a fault belongs to. */
export function nearest(damage: readonly Span[], fault: Span): Span {
  return damage.reduce((a, b) => (distance(fault, b) < distance(fault, a) ? b : a));
}

/** Whether a note is a finding that broken text has put out of date. */
export function isStale(note: Note, damage: readonly Span[]): boolean {
  if (note.type !== "finding" || note.rule !== "syntax") return false;
  const reach = note.severity === "warning" ? ECHO : 0;
  return damage.some((place) => distance(note, place) <= reach);
}

/** A short span, not empty, that shows where a damaged place starts. */
export function shownAt({ from, to }: Span): Span {
  return { from, to: Math.min(Math.max(to, from + 1), from + 20) };
}

function distance(a: Span, b: Span): Offset {
  return Math.max(0, a.from - b.to, b.from - a.to);
}

/** An edit without the text at its two ends that it leaves as it was. */
export function narrowed(edit: TextEdit, replaced: string): TextEdit {
  const { text } = edit;
  const shorter = Math.min(text.length, replaced.length);
  let front = 0;
  while (front < shorter && text.charCodeAt(front) === replaced.charCodeAt(front)) front++;
  let back = 0;
  while (
    front + back < shorter &&
    text.charCodeAt(text.length - 1 - back) === replaced.charCodeAt(replaced.length - 1 - back)
  ) {
    back++;
  }
  return { from: edit.from + front, to: edit.to - back, text: text.slice(front, text.length - back) };
}
