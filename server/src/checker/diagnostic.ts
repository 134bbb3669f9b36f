import type { Offset, Position, Range, Span } from "../document/span.ts";
import type { NodeId } from "../engine/shape.ts";
import type { Resource } from "../support/resource.ts";
import type { Fix, Place, SetupFault, Severity } from "./check.ts";

export interface Location {
  readonly file: string;
  readonly range: Range;
}

/** What is said of a span of the document, before lines are counted. */
export interface Remark extends Span {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related?: readonly (Span & { readonly message: string })[];
  readonly origin?: Place;
  /** The URL that `hedgerow fetch` would have to download to mend it. */
  readonly fetch?: string;
  /** The node that `fixes` apply to. It is valid until the next edit. */
  readonly node?: NodeId;
  readonly fixes?: readonly Fix[];
}

/** A finding as users get it, in no protocol's terms. */
export interface Diagnostic extends Omit<Remark, "related" | "origin">, Location {
  /** Other places in the same file that explain it. */
  readonly related?: readonly { readonly range: Range; readonly message: string }[];
  /** The rule, or the place in the schema, that raised it. */
  readonly origin?: Location;
  /** The file that it is in, where that is not the document. */
  readonly resource?: Resource;
}

export function inTextOrder(a: Remark | Diagnostic, b: Remark | Diagnostic): number {
  return a.from - b.from || compareText(a.rule, b.rule) || compareText(a.message, b.message) || a.to - b.to;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function describeFault({ place, severity, message, fetch }: SetupFault): Diagnostic {
  const { resource, from, to } = place;
  return { ...locate(place), from, to, rule: "setup", severity, message, fetch, resource };
}

/** Every finding of a rule has that rule's place, on every keystroke. */
const locations = new WeakMap<Place, Location>();

export function locate(place: Place): Location {
  const { resource, from, to } = place;
  let location = locations.get(place);
  if (!location) {
    location = { file: resource.file, range: { start: positionIn(resource, from), end: positionIn(resource, to) } };
    locations.set(place, location);
  }
  return location;
}

const lineStarts = new WeakMap<Resource, Offset[]>();

function positionIn(resource: Resource, offset: Offset): Position {
  let starts = lineStarts.get(resource);
  if (!starts) {
    starts = [0];
    for (const end of resource.text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
    lineStarts.set(resource, starts);
  }
  let [line, beyond] = [0, starts.length];
  while (beyond - line > 1) {
    const middle = (line + beyond) >>> 1;
    if (starts[middle] <= offset) line = middle;
    else beyond = middle;
  }
  return { line, character: offset - starts[line] };
}
