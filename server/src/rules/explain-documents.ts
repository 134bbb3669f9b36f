import type { Term, TermNode } from "../algebra/term.ts";
import type { Witness } from "../algebra/zg.ts";
import { Document } from "../document/document.ts";
import { Kind } from "../document/forest.ts";
import { Hierarchy } from "../engine/hierarchy.ts";
import type { NodeId } from "../engine/shape.ts";
import { formats } from "../formats/index.ts";
import { finish } from "../support/job.ts";
import { isShort } from "./explain-terms.ts";
import { attachRules, type Rule } from "./index.ts";

/** A witness's two forests as texts that can be pasted into a file. */
export interface WitnessDocuments {
  readonly format: "xml" | "json";
  readonly accepted: string;
  readonly rejected: string;
}

/**
 * Not every forest is a document: XML has one root, and JSON has no key twice. So each way of writing the two forests
 * is checked against the rule itself, and undefined is returned if none gives the two verdicts.
 */
export function witnessDocuments(rule: Rule, { accepted, rejected }: Witness): WitnessDocuments | undefined {
  if (!isShort(accepted) || !isShort(rejected)) return undefined;
  const ways = [
    { format: "xml", write: (forest: Term) => asXml(rule, forest) },
    { format: "xml", write: (forest: Term) => `<root>${asXml(rule, forest)}</root>` },
    { format: "json", write: (forest: Term) => asJson(rule, forest, false) },
    { format: "json", write: (forest: Term) => asJson(rule, forest, true) },
  ] as const;
  return ways
    .map(({ format, write }) => ({ format, accepted: write(accepted), rejected: write(rejected) }))
    .find((way) => passes(rule, way.format, way.accepted) === true && passes(rule, way.format, way.rejected) === false);
}

/** Undefined for a text that is not well-formed. */
function passes(rule: Rule, format: WitnessDocuments["format"], text: string): boolean | undefined {
  const document = finish(Document.open(text, formats[format]({ url: "untitled:witness" })));
  if (document.faults().length > 0) return undefined;
  const { forest } = document;
  const compare = (a: NodeId, b: NodeId) => document.span(a, "head").from - document.span(b, "head").from;
  const subject = { format, forest, hierarchy: new Hierarchy(forest), live: false, compare };
  return finish(attachRules([rule], subject)).findings(1).length === 0;
}

function asXml(rule: Rule, forest: Term): string {
  const escaped = (text: string) => text.replace(/[<>&"\p{Cc}]/gu, (character) => `&#${character.charCodeAt(0)};`);
  const isAttribute = ({ letter }: TermNode) => rule.sample(letter).kind === Kind.Attribute;
  const write = ({ letter, children }: TermNode): string => {
    const { kind, name, value } = rule.sample(letter);
    if (kind === Kind.Text) return escaped(value || "text");
    if (kind === Kind.Attribute) return ` ${name || "other"}="${escaped(value)}"`;
    const tag = name || "other";
    const head = tag + children.filter(isAttribute).map(write).join("");
    const content =
      children
        .filter((child) => !isAttribute(child))
        .map(write)
        .join("") || escaped(value);
    return content === "" ? `<${head}/>` : `<${head}>${content}</${tag}>`;
  };
  return forest.map(write).join("");
}

/** With `spread`, a key that would appear twice has each of its members put in an item of an array. */
function asJson(rule: Rule, forest: Term, spread: boolean): string {
  const names = forest.map(({ letter }) => rule.sample(letter).name);
  const values = forest.map(({ letter, children }) => {
    const { kind, value } = rule.sample(letter);
    if (children.length > 0 || kind === Kind.Object) return asJson(rule, children, spread);
    if (kind === Kind.Array) return "[]";
    return kind >= Kind.Number ? value : JSON.stringify(value);
  });
  if (names.length > 0 && !names.some(Boolean)) return `[${values.join(", ")}]`;
  const members = values.map((value, index) => `${JSON.stringify(names[index])}: ${value}`);
  if (new Set(names).size === names.length) return `{${members.join(", ")}}`;
  return spread ? `[${members.map((member) => `{${member}}`).join(", ")}]` : "";
}
