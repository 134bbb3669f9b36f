import type { Place, SetupFault } from "../../checker/check.ts";
import { code } from "../../support/wording.ts";
import { overlap } from "../grammar/name-class.ts";
import {
  type AttributePattern,
  type ElementPattern,
  Has,
  type NamedPattern,
  type Pattern,
  partsOf,
} from "../grammar/pattern.ts";
import { Contents } from "./contents.ts";

const CONSTRUCTS: readonly (readonly [has: number, words: string])[] = [
  [Has.Attribute, "an attribute"],
  [Has.Element, "an element"],
  [Has.List, "a list"],
  [Has.Data, "a value"],
  [Has.Text, "`text`"],
  [Has.Pair, "a group or an interleave"],
  [Has.Repeat, "a repetition"],
  [Has.Empty, "`empty` or an optional pattern"],
];

/** Where a pattern stands within its element. */
const In = { Content: 0, Repeat: 1, RepeatedGroup: 2, List: 3 } as const;

/** Checks the restrictions of section 7 of the specification, and finds the elements that a document can reach. */
export class Restrictions {
  readonly elements = new Set<ElementPattern>();
  readonly attributes = new Set<AttributePattern>();
  readonly attributesIn = new Contents("attribute");
  private readonly elementsIn = new Contents("element");
  /** By pattern: a bit for each `In` that it has been checked in. */
  private readonly checked = new Map<Pattern, number>();

  constructor(
    start: Pattern,
    place: Place,
    private readonly faults: SetupFault[],
  ) {
    if (!this.forbid(start, ~Has.Element, place, "The start of a schema must be one element, so it")) return;
    this.check(start, In.Content, place);
    for (const element of this.elements) this.check(element.content(), In.Content, element.place ?? place);
  }

  /** `around` is the place of the nearest leaf that holds the pattern. */
  private check(pattern: Pattern, where: number, around: Place): void {
    if (pattern.type === "element") {
      this.elements.add(pattern);
      return;
    }
    const checked = this.checked.get(pattern) ?? 0;
    if (checked & (1 << where)) return;
    this.checked.set(pattern, checked | (1 << where));
    const place = ("place" in pattern && pattern.place) || around;
    switch (pattern.type) {
      case "attribute":
        this.attributes.add(pattern);
        if (where === In.RepeatedGroup) {
          this.fail(place, "An attribute cannot be in a group that repeats. Move it out of the repetition.");
        } else if (where !== In.Repeat && pattern.names.some((name) => name.type !== "name")) {
          this.fail(place, "An attribute with a wildcard name must be able to repeat. Put it in a repetition.");
        }
        if (this.forbid(pattern.value, Has.Attribute | Has.Element, place, "An attribute")) {
          this.check(pattern.value, In.Content, place);
        }
        return;
      case "list":
        if (this.forbid(pattern.items, Has.Attribute | Has.Element | Has.List | Has.Text, place, "A list")) {
          this.check(pattern.items, In.List, place);
        }
        return;
      case "data":
        if (this.forbid(pattern.except, ~Has.Data, place, "An exception"))
          this.check(pattern.except, In.Content, place);
        return;
      case "oneOrMore":
        if (where !== In.List && pattern.has & Has.Data) {
          this.fail(placeOf(pattern, Has.Data) ?? place, "A value can repeat only inside a `list`.");
        }
        this.check(pattern.body, where === In.Content ? In.Repeat : where, place);
        return;
      case "group":
      case "interleave":
        if (checked === 0) this.checkOverlaps(pattern, place);
        if (where !== In.List) this.checkValues(pattern, place);
        else if (pattern.type === "interleave") this.fail(place, "A list cannot hold an interleave.");
        for (const part of partsOf(pattern)) this.check(part, where === In.Repeat ? In.RepeatedGroup : where, place);
        return;
      default:
        for (const part of partsOf(pattern)) this.check(part, where, place);
    }
  }

  private checkValues({ left, right }: Pattern & { type: "group" | "interleave" }, place: Place): void {
    const content = Has.Data | Has.Element | Has.Text;
    const value = [right, left].find((part) => part.has & Has.Data);
    if (!value || !(left.has & content) || !(right.has & content)) return;
    const message =
      "A value cannot stand beside elements, text or another value. Use `text`, or `list` for several values.";
    this.fail(placeOf(value, Has.Data) ?? place, message);
  }

  private checkOverlaps({ type, left, right }: Pattern & { type: "group" | "interleave" }, place: Place): void {
    const inBoth = left.has & right.has;
    const attribute = inBoth & Has.Attribute && clash(this.attributesIn.of(left), this.attributesIn.of(right));
    if (attribute)
      this.fail(attribute.place ?? place, `${describe(attribute)} can occur twice on one element. Remove one.`);
    if (type === "group") return;
    const element = inBoth & Has.Element && clash(this.elementsIn.of(left), this.elementsIn.of(right));
    if (element) this.fail(place, `${describe(element)} is on both sides of an interleave here. Keep it on one.`);
    if (inBoth & Has.Text) this.fail(place, "Text is on both sides of an interleave here. Keep it on one.");
  }

  /** Reports the first forbidden construct in a pattern, and tells whether there was none. */
  private forbid(pattern: Pattern, forbidden: number, place: Place, holder: string): boolean {
    const found = CONSTRUCTS.find(([has]) => pattern.has & forbidden & has);
    if (found) this.fail(place, `${holder} cannot hold ${found[1]}.`);
    return !found;
  }

  private fail(place: Place, message: string): void {
    this.faults.push({ place, severity: "error", message });
  }
}

/** A pattern of `right` that shares a name with one of `left`. */
function clash(left: readonly NamedPattern[], right: readonly NamedPattern[]): NamedPattern | undefined {
  const keys = new Set<string>();
  const wild: NamedPattern[] = [];
  for (const pattern of left) {
    for (const name of pattern.names) name.type === "name" ? keys.add(name.key) : wild.push(pattern);
  }
  return right.find(({ names }) => {
    if (names.some((name) => name.type === "name" && keys.has(name.key))) return true;
    const rivals = names.some((name) => name.type !== "name") ? left : wild;
    return rivals.some((rival) => overlap(rival.names, names));
  });
}

function describe({ type, names: [name, other] }: NamedPattern): string {
  return name.type === "name" && !other ? `The ${type} ${code(name.written)}` : `An ${type} of the same name`;
}

/** The place of the first leaf of a kind in a pattern. */
function placeOf(pattern: Pattern, kind: number): Place | undefined {
  if ("place" in pattern) return pattern.place;
  const part = partsOf(pattern).find(({ has }) => has & kind);
  return part && placeOf(part, kind);
}
