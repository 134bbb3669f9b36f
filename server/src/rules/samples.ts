import type { Letter } from "../algebra/algebra.ts";
import { Kind } from "../document/forest.ts";
import type { Alphabet, TextAtom } from "./alphabet.ts";
import type { Circuit } from "./circuit.ts";
import { TooComplex } from "./diagrams.ts";
import { hasValue, isData, TYPES } from "./nodes.ts";
import { numberOf, type Stream, type TextTest } from "./text-tests.ts";

/** A node that has a letter. An item of an array has the name `""`. */
export interface Sample {
  readonly kind: number;
  readonly name: string;
  readonly namespace: string;
  readonly value: string;
  /** The letter as a step, such as `@href` or `a[contains(., 'x')]`. */
  readonly description: string;
}

/** The most sample nodes that are tried for one rule. */
const MOST_SAMPLES = 5000;
/** The most states of several tests together that the search for samples visits. */
const MOST_SEARCHED = 400;

const DATA = [Kind.Object, Kind.Array, Kind.String, Kind.Number, Kind.Boolean, Kind.Null];
const XML_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_.-]*(?::[\p{L}_][\p{L}\p{M}\p{N}_.-]*)?$/u;

/** A sample for each letter that a root, or else another node, can have. Nodes of markup are preferred. */
export function sampleLetters(circuit: Circuit, alphabet: Alphabet, root: boolean): Map<Letter, Sample> {
  const atoms = circuit.atoms.filter((atom) => "test" in atom);
  const testsOf = (...types: string[]) => atoms.filter(({ type }) => types.includes(type)).map(({ test }) => test);
  const plain = witnesses(testsOf("name", "local"));
  const names = testsOf("name").length > 0 ? [...plain, ...plain.map((name) => `x:${name}`)] : plain;
  const namespaces = ["", ...witnesses(testsOf("namespace"))];
  const texts = new Map<string, string[]>();
  const samples = new Map<Letter, Sample>();
  let tried = 0;

  const sample = (kind: number, name: string, namespace: string): void => {
    const parts = { name, namespace, local: isData(kind) ? name : name.slice(name.indexOf(":") + 1) };
    const named = (atom: TextAtom): boolean => atom.type !== "value" && atom.test.holds(parts[atom.type]) === true;
    const needed = alphabet.valueTests(kind, alphabet.factsOf(kind, root, named));
    const key = needed.map(({ test }) => test.key).join("\n");
    if (!texts.has(key)) texts.set(key, needed.length === 0 ? ["x"] : witnesses(needed.map(({ test }) => test)));
    for (const value of valuesOf(kind, texts.get(key) ?? [])) {
      if (++tried > MOST_SAMPLES) throw new TooComplex();
      const holds = (atom: TextAtom): boolean =>
        named(atom) || (needed.includes(atom) && atom.test.holds(value) === true);
      const letter = alphabet.letterOf(kind, alphabet.factsOf(kind, root, holds));
      if (samples.has(letter)) continue;
      const step = root ? "/" : stepOf(kind, atoms.some(named) ? name : "*", namespace);
      const tests = needed.map((atom) => (holds(atom) ? `[${atom.test.key}]` : `[not(${atom.test.key})]`));
      samples.set(letter, { kind, name, namespace, value, description: step + tests.join("") });
    }
  };

  if (root) sample(Kind.Document, "", "");
  else {
    for (const kind of [Kind.Element, Kind.Attribute]) {
      for (const namespace of new Set(namespaces)) {
        for (const name of names) if (XML_NAME.test(name)) sample(kind, name, namespace);
      }
    }
    sample(Kind.Text, "", "");
  }
  for (const kind of DATA) for (const name of root ? [""] : names) sample(kind, name, "");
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
  if (kind === Kind.Number) return ["0", ...texts.filter((text) => String(numberOf(text)) === text)];
  return kind === Kind.Text ? texts.filter((text) => text !== "") : texts;
}

/** Texts that give the tests as many combinations of results as can be found, those that pass none first. */
function witnesses(tests: readonly TextTest[]): string[] {
  const seeds = ["x", "other", "", ...tests.flatMap((test) => test.samples())];
  const open = tests.some((test) => test.characters !== undefined);
  const few = seeds.slice(0, 30);
  const pairs = open ? few.flatMap((left) => few.map((right) => left + right)) : [];
  const byResults = new Map<string, string>();
  for (const text of [...seeds, ...(open ? searched(tests) : []), ...pairs]) {
    const key = `${text === ""} ${XML_NAME.test(text)} ${tests.map((test) => Number(test.holds(text)))}`;
    if (!byResults.has(key)) byResults.set(key, text);
  }
  const passes = (text: string): number => Number(tests.some((test) => test.holds(text)));
  return [...byResults.values()].sort((a, b) => passes(a) - passes(b));
}

/** The shortest text for each state of the tests' machines side by side, breadth first. */
function searched(tests: readonly TextTest[]): Iterable<string> {
  const streams = tests.flatMap((test): Stream[] => [test.stream() ?? []].flat());
  const characters = new Set(`x${tests.map((test) => test.characters ?? "").join("")}`);
  const start = streams.map((stream) => stream.start);
  const found = new Map([[String(start), { text: "", states: start }]]);
  for (const { text, states } of found.values()) {
    if (found.size >= MOST_SEARCHED) break;
    for (const character of characters) {
      const next = streams.map((stream, index) => stream.step(states[index], character));
      if (!found.has(String(next))) found.set(String(next), { text: text + character, states: next });
    }
  }
  return Array.from(found.values(), ({ text }) => text);
}
