import type { Offset, Span } from "../../document/span.ts";
import { code } from "../../support/wording.ts";
import { matchAt, skip } from "../recovery.ts";
import {
  BARE_AMPERSAND,
  ILLEGAL_REFERENCE,
  PREDEFINED_ENTITIES,
  REFERENCE,
  referencedCharacter,
} from "./characters.ts";
import type { EntityDeclaration } from "./dtd/model.ts";

/** Entities may expand to this many characters, and to `EXPANSION_A_CHARACTER` more for each one that was read. */
const FREE_EXPANSION = 4_000_000;
const EXPANSION_A_CHARACTER = 5;
/** What a reference costs beyond its text, so that empty entities do not come free. */
const REFERENCE_COST = 20;
const MOST_ENTITY_DEPTH = 100;

export interface Refusal {
  readonly rule: "syntax" | "limit";
  readonly message: string;
}

/** Keeps the expansion of entities in proportion to the text that asks for it. */
export class Expansion {
  private left = FREE_EXPANSION;
  /** The entities being expanded, outermost first. */
  private readonly open: EntityDeclaration[] = [];

  /** Raises the budget for a text that was read from a file. */
  allow(length: number): void {
    this.left += EXPANSION_A_CHARACTER * length;
  }

  spend(length: number): Refusal | undefined {
    this.left -= length;
    if (this.left >= 0) return undefined;
    const message =
      "Entities and defaults expand to too much text here, so the rest is not read. Look for entities that multiply each other.";
    return { rule: "limit", message };
  }

  /** Starts to expand an entity, unless it refuses. */
  enter(entity: EntityDeclaration, length: number): Refusal | undefined {
    if (this.open.includes(entity)) {
      return { rule: "syntax", message: `The entity ${code(entity.name)} refers to itself. Break the cycle.` };
    }
    if (this.open.length === MOST_ENTITY_DEPTH) {
      return {
        rule: "limit",
        message: `Entities are nested more than ${MOST_ENTITY_DEPTH} deep here, so the rest is not read.`,
      };
    }
    const refusal = this.spend(length + REFERENCE_COST);
    if (!refusal) this.open.push(entity);
    return refusal;
  }

  leave(): void {
    this.open.pop();
  }
}

/** Where the references in an attribute's value lead. Spans are those of the outermost reference, in the value. */
interface ValueContext {
  readonly expansion: Expansion;
  /** Reports an entity that is not declared. */
  find(name: string, span: Span): EntityDeclaration | undefined;
  refuse(refusal: Refusal, span: Span): void;
}

const SPECIAL = /[&<\t\r\n]/g;

/**
 * An attribute's value with its references replaced and its white space made spaces. A value `inFile` still has the
 * line ends that it was written with. A reference that leads nowhere stays as it is written.
 */
export function normalised(raw: string, inFile: boolean, context: ValueContext): string {
  let refused = false;
  const expand = (text: string, outermost?: Span): string => {
    let value = "";
    let at: Offset = 0;
    for (let match = matchAt(SPECIAL, text, 0); match && !refused; match = matchAt(SPECIAL, text, at)) {
      const from = match.index;
      value += text.slice(at, from);
      at = Math.max(from + 1, skip(REFERENCE, text, from));
      if (match[0] === "&" || match[0] === "<") value += replace(text.slice(from, at), outermost ?? { from, to: at });
      else if (outermost || !inFile || !text.startsWith("\r\n", from)) value += " ";
    }
    return value + text.slice(at);
  };
  const replace = (reference: string, span: Span): string => {
    const refuse = (message: string, rule: Refusal["rule"] = "syntax") => {
      context.refuse({ rule, message }, span);
      refused = true;
      return reference;
    };
    if (reference === "<") return refuse("An attribute's value cannot hold `<`, even through an entity. Write `&lt;`.");
    if (reference === "&") return refuse(BARE_AMPERSAND);
    if (reference[1] === "#") return referencedCharacter(reference) ?? refuse(ILLEGAL_REFERENCE);
    const name = reference.slice(1, -1);
    const predefined = PREDEFINED_ENTITIES.get(name);
    if (predefined) return predefined;
    const entity = context.find(name, span);
    if (!entity) return reference;
    if (entity.text === undefined)
      return refuse(`An attribute's value cannot refer to the external entity ${code(name)}. Write its text here.`);
    const refusal = context.expansion.enter(entity, entity.text.length);
    if (refusal) return refuse(refusal.message, refusal.rule);
    const value = expand(entity.text, span);
    context.expansion.leave();
    return value;
  };
  return expand(raw);
}

/** A normalised value, for a type other than `CDATA`. */
export function collapsed(value: string): string {
  return value.includes(" ") ? value.split(" ").filter(Boolean).join(" ") : value;
}
