// One list of plants, in every format and any size, with rules and schemas for it.
import type { Keystroke } from "./typing.ts";

const habits = ["tree", "shrub", "climber"];

interface Dialect {
  record(index: number, habit: string): string;
  wrap(records: string): string;
  /** Typed inside a grower's name, it breaks the text, or at least its nesting. */
  breaker: string;
  /** The path of each record's habit. */
  habit: string;
}

export const dialects = {
  json: {
    record: (i, habit) =>
      `    {\n      "id": "plant-${i}",\n      "habit": "${habit}",\n      "height": ${i % 40}.5,\n      "soils": ["clay", "loam"],\n      "grower": { "name": "Grower ${i % 89}" }\n    },\n`,
    wrap: (records) => `{\n  "plants": [\n${records.slice(0, -2)}\n  ]\n}\n`,
    breaker: '"',
    habit: "/plants/*/habit",
  },
  xml: {
    record: (i, habit) =>
      `  <plant id="plant-${i}">\n    <habit>${habit}</habit>\n    <height>${i % 40}.5</height>\n    <soil>clay</soil><soil>loam</soil>\n    <grower><name>Grower ${i % 89}</name></grower>\n  </plant>\n`,
    wrap: (records) => `<plants>\n${records}</plants>\n`,
    breaker: "<b>",
    habit: "/plants/*/habit",
  },
  yaml: {
    record: (i, habit) =>
      `  - id: plant-${i}\n    habit: ${habit}\n    height: ${i % 40}.5\n    soils: [clay, loam]\n    grower:\n      name: Grower ${i % 89}\n`,
    wrap: (records) => `plants:\n${records}`,
    breaker: ": [",
    habit: "/plants/*/habit",
  },
  toml: {
    record: (i, habit) =>
      `[[plants]]\nid = "plant-${i}"\nhabit = "${habit}"\nheight = ${i % 40}.5\nsoils = ["clay", "loam"]\n[plants.grower]\nname = "Grower ${i % 89}"\n\n`,
    wrap: (records) => records,
    breaker: '"',
    habit: "/plants/*/habit",
  },
  html: {
    record: (i, habit) =>
      `<article id="plant-${i}">\n  <h2>Plant ${i}</h2>\n  <p>A <em>${habit}</em> of ${i % 40}.5 m.\n  <ul><li>clay<li>loam</ul>\n  <footer><a href="/growers">Grower ${i % 89}</a></footer>\n</article>\n`,
    wrap: (records) => `<!doctype html>\n<html><body><main>\n${records}</main></body></html>\n`,
    breaker: '<b title="',
    habit: "//article/p/em",
  },
  md: {
    record: (i, habit) =>
      `## Plant ${i}\n\nA *${habit}* of ${i % 40}.5 m.\n\n- clay\n- loam\n\nFrom [Grower ${i % 89}](/growers).\n\n`,
    wrap: (records) => `# Plants\n\n${records}`,
    breaker: "`](",
    habit: "//section/p/em",
  },
} satisfies Record<string, Dialect>;

export type Extension = keyof typeof dialects;

export function rulesFor(extension: Extension): Record<string, object> {
  return {
    habit: { each: dialects[extension].habit, require: `matches(., '^(${habits.join("|")})$')` },
    height: { each: "/plants/*", require: "height" },
    "one-grower": { each: "/plants/*", require: "count(grower) = 1" },
    "flat-growers": { forbid: "//grower//grower" },
    "no-secrets": { forbid: "//password" },
  };
}

export const schemas = {
  "plants.schema.json": {
    $schema: "http://json-schema.org/draft-07/schema#",
    properties: {
      plants: {
        items: {
          required: ["id", "habit", "height", "grower"],
          additionalProperties: false,
          properties: {
            id: { pattern: "^plant-[0-9]+$" },
            habit: { enum: habits },
            height: { type: "number", minimum: 0 },
            soils: { items: { type: "string" } },
            grower: { required: ["name"], properties: { name: { type: "string" } } },
          },
        },
      },
    },
  },
  "plants.rnc": `element plants { element plant {
    attribute id { xsd:string { pattern = "plant-[0-9]+" } },
    element habit { "tree" | "shrub" | "climber" },
    element height { xsd:decimal },
    element soil { text }*,
    element grower { element name { text } } }* }`,
};

interface Shape {
  /** How many records have an unknown habit. */
  readonly faulty?: number;
  readonly minified?: boolean;
}

/** A document, and five kinds of keystroke at each of `rounds` places spread over it. */
export function plants(extension: Extension, megabytes: number, rounds: number, { faulty = 0, minified }: Shape = {}) {
  const dialect: Dialect = dialects[extension];
  const count = Math.ceil((megabytes * 1e6) / dialect.record(1000, "shrub").length);
  const every = faulty ? Math.floor(count / faulty) : 0;
  const habitOf = (i: number) => (every && i % every === 0 && i / every < faulty ? "trees" : habits[i % 3]);
  const squeezed = (text: string) => (minified ? text.replace(/\n */g, "") : text);
  const text = squeezed(dialect.wrap(Array.from({ length: count }, (_, i) => dialect.record(i, habitOf(i))).join("")));
  const keystrokes: Keystroke[] = [];
  for (let round = 1; round <= rounds; round++) {
    const index = Math.floor(((count - 1) * round) / (rounds + 1));
    const record = squeezed(
      minified ? `\n${dialect.record(index, habitOf(index))}` : dialect.record(index, habitOf(index)),
    );
    const at = text.indexOf(record);
    const inside = (word: string) => at + record.indexOf(word) + 3;
    keystrokes.push(
      { kind: "text", at: inside("Grower "), text: "x" },
      { kind: "value", at: inside(habitOf(index)), text: "x", faulty: true },
      { kind: "newline", at, text: "\n" },
      { kind: "insert", at, text: squeezed(dialect.record(index, "herb")), faulty: true },
      { kind: "broken", at: inside("Grower "), text: dialect.breaker, faulty: extension !== "md" },
    );
  }
  return { text, keystrokes };
}

/** A short list of plants in JSON or XML, at the bottom of `depth` levels. */
export function buried(extension: "json" | "xml", depth: number, rounds: number) {
  const { text, keystrokes } = plants(extension, 0.02, rounds);
  const [open, close] = extension === "json" ? ['{"bed":\n', "}\n"] : ["<bed>\n", "</bed>\n"];
  return {
    text: open.repeat(depth) + text + close.repeat(depth),
    keystrokes: keystrokes.map((keystroke) => ({ ...keystroke, at: keystroke.at + open.length * depth })),
  };
}
