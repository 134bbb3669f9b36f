import { compilePattern, type Pattern } from "../patterns/index.ts";
import { type Machine, spelling, type TextTest, withSuccessors } from "./text-tests.ts";

/** The most steps of the tests' machines that one search takes. */
const MOST_STEPS = 60_000;

const PART = "[\\p{L}_][\\p{L}\\p{M}\\p{N}_.-]*";
const XML_NAME = compilePattern(`^${PART}(?::${PART})?$`) as Pattern;

export const isXmlName = (text: string): boolean => XML_NAME.test(text) === true;

/** Texts on which some tests give different results, those that pass none first. */
export interface SampleTexts {
  readonly texts: readonly string[];
  /** The tests that some other text may answer differently. None where every combination of results is here. */
  readonly doubtful: readonly TextTest[];
}

export function sampleValues(tests: readonly TextTest[]): SampleTexts {
  const { texts, doubtful } = candidates(tests, [], "");
  return { texts: distinct(texts, (text) => results(tests, text)), doubtful };
}

/** `whole` test a name as it is written, and `local` what follows its prefix. */
export function sampleNames(whole: readonly TextTest[], local: readonly TextTest[]): SampleTexts {
  const tests = [...whole, ...local];
  const { texts, doubtful } = candidates(tests, [XML_NAME.stream as Machine], ":_-");
  const locals = whole.length === 0 ? [] : distinct(texts, (text) => results(local, text));
  const prefixes = whole.some(isOpen) ? texts.filter(isXmlName) : ["x"];
  const prefixed = prefixes.flatMap((prefix) => locals.map((name) => `${prefix}:${name}`));
  const answers = (name: string): string => results(tests, name) + results(local, name.slice(name.indexOf(":") + 1));
  return {
    texts: distinct([...texts, ...prefixed], answers),
    doubtful: whole.some(isOpen) && local.some(isOpen) ? tests.filter(isOpen) : doubtful,
  };
}

/** Whether a test's own samples can miss a result that it gives together with another test. */
const isOpen = (test: TextTest): boolean => test.characters !== undefined;

const results = (tests: readonly TextTest[], text: string): string =>
  tests.map((test) => Number(test.holds(text) === true)).join("");

function distinct(texts: readonly string[], answers: (text: string) => string): string[] {
  const kept = new Map<string, string>();
  for (const text of texts) {
    const key = `${answers(text)} ${text === ""} ${isXmlName(text)} ${/^\d+$/.test(text)}`;
    if (!kept.has(key)) kept.set(key, text);
  }
  const passes = (key: string): number => Number(key.includes("1"));
  return [...kept].sort(([a], [b]) => passes(a) - passes(b)).map(([, text]) => text);
}

/** `others` are machines whose states the search must tell apart too, and `more` the characters that they need. */
function candidates(tests: readonly TextTest[], others: readonly Machine[], more: string): SampleTexts {
  const seeds = ["x", "other", "", "0", ...tests.flatMap((test) => test.samples())];
  const open = tests.filter(isOpen);
  if (open.length === 0) return { texts: [...seeds, "_".repeat(40)], doubtful: [] };

  const literals = tests.flatMap((test) => test.literal ?? []);
  const streams = open.flatMap((test) => test.stream() ?? []);
  const spelt = spelling((text) => literals.some((literal) => literal.startsWith(text)));
  const characters = `x~${more}${withSuccessors(literals.join(""))}${open.map((test) => test.characters).join("")}`;
  const { texts, exhausted } = search([spelt, ...streams, ...others], new Set(characters));
  const searchable = (test: TextTest): boolean => test.literal !== undefined || (isOpen(test) && !test.opaque);
  if (exhausted && tests.every(searchable)) return { texts: [...seeds, ...texts], doubtful: [] };
  const few = seeds.slice(0, 30);
  return { texts: [...seeds, ...texts, ...few.flatMap((left) => few.map((right) => left + right))], doubtful: open };
}

/** The shortest text for each state of some machines side by side, breadth first. */
function search(machines: readonly Machine[], characters: ReadonlySet<string>) {
  const start = machines.map((machine) => machine.start);
  const found = new Map([["", { text: "", states: start }]]);
  let steps = 0;
  for (const { text, states } of found.values()) {
    steps += characters.size * machines.length + text.length;
    if (steps > MOST_STEPS) break;
    for (const character of characters) {
      const next = machines.map((machine, index) => machine.step(states[index], character));
      const key = next.join();
      if (!found.has(key)) found.set(key, { text: text + character, states: next });
    }
  }
  return { texts: Array.from(found.values(), ({ text }) => text), exhausted: steps <= MOST_STEPS };
}
