import type { Letter } from "../algebra/algebra.ts";
import { Kind } from "../document/forest.ts";
import { type Alphabet, type Facts, OPEN, type TextAtom } from "./alphabet.ts";
import type { Circuit } from "./circuit.ts";
import { TooComplex } from "./diagrams.ts";
import { hasValue, isData, TYPES } from "./nodes.ts";
import { isXmlName, type SampleTexts, sampleNames, sampleValues } from "./sample-texts.ts";
import { numberOf } from "./text-tests.ts";

/** A node that has a letter. An item of an array has the name `""`. */
export interface Sample {
  readonly kind: number;
  readonly name: string;
  readonly namespace: string;
  readonly value: string;
  /** The letter as a step, such as `@href` or `a[contains(., 'x')]`. */
  readonly description: string;
  /** Set for a letter that no node was found for, and that could not be ruled out. The rest is another letter's. */
  readonly doubtful?: boolean;
}

/** The most sample nodes that are tried for one rule. */
const MOST_SAMPLES = 5000;

const DATA = [Kind.Object, Kind.Array, Kind.String, Kind.Number, Kind.Boolean, Kind.Null];

/** A sample for each letter that a root, or else another node, may have. Nodes of markup are preferred. */
export function sampleLetters(circuit: Circuit, alphabet: Alphabet, root: boolean): Map<Letter, Sample> {
  const atoms = circuit.atoms.filter((atom) => "test" in atom);
  const testsOf = (...types: string[]) => atoms.filter(({ type }) => types.includes(type)).map(({ test }) => test);
  const { texts: names, doubtful: doubtfulNames } = sampleNames(testsOf("name"), testsOf("local"));
  const { texts: uris, doubtful: doubtfulUris } = sampleValues(testsOf("namespace"));
  const namespaces = testsOf("namespace").length === 0 ? [""] : ["", ...uris];
  const doubtfulHeads = [...doubtfulNames, ...doubtfulUris];
  const values = new Map<string, SampleTexts>();
  const samples = new Map<Letter, Sample>();
  /** By their text: facts with those left open that the samples may not have exhausted. */
  const doubts = new Map<string, { readonly facts: Facts; readonly sample: Sample }>();
  let tried = 0;

  const sample = (kind: number, name: string, namespace: string): void => {
    const parts = { name, namespace, local: isData(kind) ? name : name.slice(name.indexOf(":") + 1) };
    const named = (atom: TextAtom): boolean => atom.type !== "value" && atom.test.holds(parts[atom.type]) === true;
    const head = alphabet.factsOf(kind, root, named);
    const needed = alphabet.valueTests(kind, head);
    const tests = needed.map(({ test }) => test);
    const key = tests.map((test) => test.key).join("\n");
    const known = values.get(key) ?? (tests.length === 0 ? { texts: ["x"], doubtful: [] } : sampleValues(tests));
    values.set(key, known);
    // The search is for texts, and does not look for numbers.
    const doubtful = kind === Kind.Number ? tests.filter((test) => test.characters !== undefined) : known.doubtful;
    for (const value of valuesOf(kind, known.texts)) {
      if (++tried > MOST_SAMPLES) throw new TooComplex();
      const passed = needed.filter(({ test }) => test.holds(value));
      const facts = head.map((fact, index) => fact | Number(passed.includes(circuit.atoms[index] as TextAtom)));
      const step = root ? "/" : stepOf(kind, atoms.some(named) ? name : "*", namespace);
      const predicates = needed.map((atom) =>
        passed.includes(atom) ? `[${atom.test.key}]` : `[not(${atom.test.key})]`,
      );
      const found = { kind, name, namespace, value, description: step + predicates.join("") };
      const letter = alphabet.letterOf(kind, facts);
      if (!samples.has(letter)) samples.set(letter, found);

      const anyHead = !root && kind !== Kind.Text && doubtfulHeads.length > 0;
      const anyValue = kind !== Kind.Boolean && kind !== Kind.Null && !tests.some((test) => test.literal === value);
      const open = facts.map((fact, index) => {
        const atom = circuit.atoms[index];
        if (!("test" in atom)) return fact;
        if (atom.type !== "value") return anyHead && doubtfulHeads.includes(atom.test) ? OPEN : fact;
        return anyHead || (anyValue && doubtful.includes(atom.test)) ? OPEN : fact;
      });
      if (open.includes(OPEN)) doubts.set(open.join(""), { facts: open, sample: found });
    }
  };

  if (root) sample(Kind.Document, "", "");
  else {
    for (const kind of [Kind.Element, Kind.Attribute]) {
      for (const namespace of new Set(namespaces)) {
        for (const name of names) if (isXmlName(name)) sample(kind, name, namespace);
      }
    }
    sample(Kind.Text, "", "");
  }
  for (const kind of DATA) for (const name of root ? [""] : names) sample(kind, name, "");
  for (const { facts, sample } of doubts.values()) {
    for (const letter of alphabet.lettersOf(sample.kind, facts)) {
      if (!samples.has(letter)) samples.set(letter, { ...sample, doubtful: true });
    }
  }
  return samples;
}

function stepOf(kind: number, name: string, namespace: string): string {
  if (kind === Kind.Text) return "text()";
  if (isData(kind)) return `${name || "*"}[type() = '${TYPES.get(kind)}']`;
  return `${kind === Kind.Attribute ? "@" : ""}${name}${namespace && `[namespace-uri() = '${namespace}']`}`;
}

function valuesOf(kind: number, texts: readonly string[]): readonly string[] {
  if (!hasValue(kind)) return [""];
  if (kind === Kind.Null) return ["null"];
  if (kind === Kind.Boolean) return ["true", "false"];
  if (kind === Kind.Number)
    return ["0", ...texts.filter((text) => text === text.trim() && !Number.isNaN(numberOf(text)))];
  return kind === Kind.Text ? texts.filter((text) => text !== "") : texts;
}
