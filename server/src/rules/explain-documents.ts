import type { Term } from "../algebra/term.ts";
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

interface Node {
  readonly kind: number;
  readonly name: string;
  readonly value: string;
  readonly children: readonly Node[];
}

const BLANK: Node = { kind: Kind.Element, name: "root", value: "", children: [] };

/** The ways to write a forest, plainest first. An element's value is written only where it is needed. */
const WAYS: readonly { format: WitnessDocuments["format"]; write: (forest: readonly Node[]) => string }[] = [
  { format: "xml", write: (forest) => asXml(forest, false) },
  { format: "xml", write: (children) => asXml([{ ...BLANK, children }], false) },
  { format: "json", write: asJson },
  { format: "xml", write: (forest) => asXml(forest, true) },
  { format: "xml", write: (children) => asXml([{ ...BLANK, children }], true) },
];

/**
 * Not every forest is a document: XML has one root, and JSON has no key twice. So each way of writing the two forests
 * is checked against the rule itself, and undefined is returned if none gives the two verdicts.
 */
export function witnessDocuments(rule: Rule, { accepted, rejected }: Witness): WitnessDocuments | undefined {
  if (!isShort(accepted) || !isShort(rejected)) return undefined;
  for (const { format, write } of WAYS) {
    const [good, bad] = [accepted, rejected].map((forest) => write(sampled(rule, forest)));
    if (passes(rule, format, good) && passes(rule, format, bad) === false)
      return { format, accepted: good, rejected: bad };
  }
  return undefined;
}

function sampled(rule: Rule, forest: Term): Node[] {
  return forest.map(({ letter, children }) => ({
    ...BLANK,
    ...rule.sample(letter),
    children: sampled(rule, children),
  }));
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

function asXml(forest: readonly Node[], withValues: boolean): string {
  const escaped = (text: string) => text.replace(/[<>&"\p{Cc}]/gu, (character) => `&#${character.charCodeAt(0)};`);
  const write = ({ kind, name, value, children }: Node): string => {
    if (kind === Kind.Text) return escaped(value);
    if (kind === Kind.Attribute) return ` ${name}="${escaped(value)}"`;
    const attributes = children.filter((child) => child.kind === Kind.Attribute);
    const others = children.filter((child) => child.kind !== Kind.Attribute);
    const head = name + asXml(attributes, withValues);
    const content = asXml(others, withValues) || (withValues ? escaped(value) : "");
    return content === "" ? `<${head}/>` : `<${head}>${content}</${name}>`;
  };
  return forest.map(write).join("");
}

function asJson(forest: readonly Node[]): string {
  const values = forest.map(({ kind, value, children }) => {
    if (children.length > 0 || kind === Kind.Object) return asJson(children);
    if (kind === Kind.Array) return "[]";
    return kind >= Kind.Number ? value : JSON.stringify(value);
  });
  const names = forest.map(({ name }) => name);
  if (names.length > 0 && !names.some(Boolean)) return `[${values.join(", ")}]`;
  const members = values.map((value, index) => `${JSON.stringify(names[index])}: ${value}`);
  // Members that share a key can still stand in items of their own.
  return new Set(names).size === names.length ? `{${members.join(", ")}}` : `[{${members.join("}, {")}}]`;
}
