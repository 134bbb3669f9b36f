import { Kind } from "../../document/forest.ts";
import type { NameId } from "../../document/names.ts";
import type { Offset, Span } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import type { NodeId } from "../../engine/shape.ts";
import { code } from "../../support/wording.ts";
import type { AttributeDeclaration } from "./dtd/model.ts";
import type { Entities } from "./entities.ts";
import { collapsed, normalised } from "./expansion.ts";
import { XmlFlag } from "./flags.ts";
import {
  declarationFault,
  isDeclaration,
  nameFault,
  type Scope,
  unboundPrefix,
  unsupported,
  XMLNS,
} from "./namespaces.ts";
import type { Reading } from "./reading.ts";

/** The most characters that a document's distinct sets of namespaces may take when written out. */
const MOST_SCOPE_TEXT = 10_000_000;
/** What a defaulted attribute costs of the budget for expansion, beyond its value. */
const DEFAULT_COST = 4;

const EQUALS = 0x3d;
const SLASH = 0x2f;
const GREATER = 0x3e;
const SPACE = 0x20;

/** An attribute of the tag being read. Its span is its name's. */
interface Attribute extends Span {
  readonly name: string;
  readonly valueFrom: Offset;
  readonly end: Offset;
  value: string;
  flags: number;
}

type Declared = ReadonlyMap<string, AttributeDeclaration>;
const defaults = new WeakMap<Declared, AttributeDeclaration[]>();

/** Where the name that starts at `from`, in a tag that the grammar has accepted so far, ends. */
export function nameEnd(text: string, from: Offset, limit: Offset): Offset {
  let at = from;
  for (; at < limit; at++) {
    const unit = text.charCodeAt(at);
    if (unit <= SPACE || unit === GREATER || unit === SLASH || unit === EQUALS) break;
  }
  return at;
}

/** Turns start tags into an element's node and those of its attributes. */
export class StartTags {
  private scopeText = 0;

  constructor(
    private readonly reading: Reading,
    private readonly tree: Tree,
    private readonly entities: Entities,
  ) {}

  /** Opens the element whose tag, or the sound part of it, runs from `from` to `to`. Returns the scope inside it. */
  open(name: string, from: Offset, to: Offset, outer: Scope): Scope {
    const nameTo = from + 1 + name.length;
    const declared = this.entities.dtd?.attributes.get(name);
    if (to - nameTo <= 2 && !declared) {
      this.addElement(name, from, outer);
      return outer;
    }
    const attributes = this.written(nameTo, to);
    if (declared) this.apply(declared, attributes, { from: from + 1, to: nameTo });
    const scope = attributes.some((attribute) => isDeclaration(attribute.name))
      ? this.declare(attributes, outer)
      : outer;
    this.addElement(name, from, scope);
    const seen = attributes.length > 1 ? new Map<string, string>() : undefined;
    for (const attribute of attributes) this.addAttribute(attribute, scope, seen);
    return scope;
  }

  private addElement(name: string, from: Offset, scope: Scope): void {
    const id = this.intern(name, scope, true, from + 1);
    const node = this.add(Kind.Element, id, from, from + 1, from + 1 + name.length, from);
    this.tree.context[node] = scope.context;
  }

  /** Opens a node. Inside an entity it sits, with no length, at the end of the reference. */
  private add(kind: number, name: NameId, start: Offset, headFrom: Offset, headTo: Offset, valueFrom: Offset): NodeId {
    const { reference } = this.reading;
    if (!reference) return this.tree.open(kind, name, start, headFrom, headTo, valueFrom);
    const node = this.tree.open(kind, name, reference.to, reference.from, reference.to, reference.from);
    this.tree.flags[node] = XmlFlag.Expanded;
    return node;
  }

  private written(start: Offset, limit: Offset): Attribute[] {
    const { text } = this.reading;
    const attributes: Attribute[] = [];
    for (let from = start; ; ) {
      while (from < limit && text.charCodeAt(from) <= SPACE) from++;
      const to = nameEnd(text, from, limit);
      if (to === from) return attributes;
      let valueFrom = to;
      while (valueFrom < limit && text[valueFrom] !== '"' && text[valueFrom] !== "'") valueFrom++;
      const end = valueFrom < limit ? text.indexOf(text[valueFrom], valueFrom + 1) + 1 : 0;
      if (end === 0 || end > limit) return attributes;
      const raw = text.slice(valueFrom + 1, end - 1);
      const value = /[&\t\r\n]/.test(raw) ? this.normalise(raw, valueFrom + 1) : raw;
      attributes.push({ name: text.slice(from, to), from, to, valueFrom, end, value, flags: 0 });
      from = end;
    }
  }

  private normalise(raw: string, start: Offset): string {
    const { reading, entities } = this;
    return normalised(raw, !reading.reference, {
      expansion: entities.expansion,
      find: (name, { from, to }) => entities.find(name, { from: start + from, to: start + to }),
      refuse: (refusal, { from, to }) => reading.fault({ ...refusal, from: start + from, to: start + to }),
    });
  }

  /** Normalises values for their declared types, and adds the defaults, whose head is `tagName`. */
  private apply(declared: Declared, attributes: Attribute[], tagName: Span): void {
    for (const attribute of attributes) {
      const type = declared.get(attribute.name)?.type ?? "CDATA";
      const value = type === "CDATA" ? attribute.value : collapsed(attribute.value);
      if (value !== attribute.value) attribute.flags = XmlFlag.Collapsed;
      attribute.value = value;
    }
    let withValues = defaults.get(declared);
    if (!withValues) {
      withValues = [...declared.values()].filter(({ value }) => value !== undefined);
      defaults.set(declared, withValues);
    }
    if (withValues.length === 0) return;
    const given = new Set(attributes.map(({ name }) => name));
    const end = attributes.at(-1)?.end ?? tagName.to;
    for (const { name, value = "" } of withValues) {
      if (given.has(name)) continue;
      attributes.push({
        name,
        from: tagName.from,
        to: tagName.to,
        valueFrom: tagName.from,
        end,
        value,
        flags: XmlFlag.Defaulted,
      });
      const refusal = this.entities.expansion.spend(DEFAULT_COST + value.length / 2);
      if (refusal) this.reading.fault({ ...refusal, ...tagName });
    }
  }

  private declare(attributes: readonly Attribute[], outer: Scope): Scope {
    const declarations: [string, string][] = [];
    for (const attribute of attributes) {
      if (!isDeclaration(attribute.name)) continue;
      const fault = declarationFault(attribute.name, attribute.value);
      if (fault) this.reading.finding("syntax", fault, attribute);
      else declarations.push([attribute.name, attribute.value]);
    }
    return outer.with(declarations, ({ text }) => {
      this.scopeText += text.length;
      if (this.scopeText <= MOST_SCOPE_TEXT) return;
      const message =
        "There are too many different sets of namespaces, so the rest is not read. Declare the prefixes once, on the root.";
      this.reading.fault({ rule: "limit", message, from: attributes[0].from, to: attributes[0].to });
    });
  }

  /** `seen` maps the expanded names of the tag's earlier attributes to their names as written. */
  private addAttribute(attribute: Attribute, scope: Scope, seen: Map<string, string> | undefined): void {
    const { tree, reading } = this;
    const { name, from, to, valueFrom, end, value, flags } = attribute;
    const declares = isDeclaration(name);
    const id = declares ? tree.names.intern(name, XMLNS) : this.intern(name, scope, false, from, to);
    if (seen) {
      const namespace = tree.names.namespace(id);
      const key = namespace === "" || declares ? name : `${tree.names.local(id)} ${namespace}`;
      const first = seen.get(key);
      if (first !== undefined) {
        const what =
          first === name
            ? "appears twice in this tag"
            : `is the same as ${code(first)}, as both prefixes name one namespace`;
        reading.finding("syntax", `The attribute ${code(name)} ${what}. Remove one.`, attribute);
        return;
      }
      seen.set(key, name);
    }
    const node = this.add(
      declares ? Kind.Namespace : Kind.Attribute,
      id,
      flags & XmlFlag.Defaulted ? end : from,
      from,
      to,
      valueFrom,
    );
    tree.flags[node] |= flags;
    tree.values.set(node, value);
    tree.close(reading.reference?.to ?? end);
  }

  private intern(
    name: string,
    scope: Scope,
    ofElement: boolean,
    from: Offset,
    to: Offset = from + name.length,
  ): NameId {
    const known = ofElement ? scope.elements : scope.attributes;
    let id = known.get(name);
    if (id !== undefined) return id;
    const namespace = scope.resolve(name, ofElement);
    id = this.tree.names.intern(name, namespace ?? "");
    const fault = nameFault(name) ?? (namespace === undefined ? unboundPrefix(name) : undefined);
    const note = unsupported(namespace ?? "", name);
    if (fault) this.reading.finding("syntax", fault, { from, to });
    else if (note) this.reading.finding("setup", note, { from, to }, "info");
    else known.set(name, id);
    return id;
  }
}
