// Typing in real files, and checking them cold, beside the YAML server and Jing.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { shipped } from "../server/src/support/package.ts";
import { corpus } from "../test/support/corpora.ts";
import { figure, table } from "./table.ts";
import { type Keystroke, measure, quantile } from "./typing.ts";

const real = (name: string) => corpus("real", name);
const read = (name: string) => readFileSync(real(name), "utf8");

/** An insertion at the end of each of `count` matches, spread over the text. */
function spread(
  text: string,
  pattern: RegExp,
  count: number,
  kind: string,
  typed: (match: RegExpMatchArray) => string,
) {
  const matches = [...text.matchAll(pattern)];
  return Array.from({ length: count }, (_, round): Keystroke => {
    const match = matches[Math.floor(((round + 0.5) * matches.length) / count)];
    return { kind, at: match.index + match[0].length, text: typed(match) };
  });
}

/** The median of five runs of a program, or NaN where it is not installed. */
function cold(program: string, ...args: string[]): number {
  const times = Array.from({ length: 5 }, () => {
    const began = performance.now();
    return spawnSync(program, args, { stdio: "ignore" }).error ? Number.NaN : performance.now() - began;
  });
  return quantile(times, 0.5);
}

export async function benchReal(): Promise<void> {
  if (!existsSync(real("")))
    return console.log("\nThe real files are skipped: set CORPORA to the folder that holds them.");

  let row = table("OpenAPI in YAML (ms)", "file", "edit", "Hedgerow", "YAML server", "ratio");
  for (const [file, schema] of [
    ["openapi/twilio_api_v2010.yaml", "openapi/openapi-3.0.schema.json"],
    ["openapi/openai-3.1.yaml", "openapi/openapi-3.1.schema.json"],
  ]) {
    const text = read(file);
    const keystrokes = (count: number) => [
      ...spread(text, /^ +description: [A-Z]\w/gm, count, "typing", () => "x"),
      ...spread(text, /^( {6})operationId: \S+\n/gm, count, "a wrong key", ([, indent]) => `${indent}sumary: New\n`),
    ];
    const files = {
      "schema.json": read(schema),
      "hedgerow.yaml": { schemas: [{ files: "*.yaml", schema: "schema.json" }] },
    };
    const ours = await measure({ name: "api.yaml", text, files, keystrokes: keystrokes(40) });
    const peer = await measure({ name: "api.yaml", text, files, keystrokes: keystrokes(2), peerSchema: "schema.json" });
    const [mine, theirs] = [ours, peer].map(({ open, medians }): Record<string, number> => ({ open, ...medians }));
    for (const kind in mine)
      row(basename(file), kind, mine[kind], theirs[kind], `${figure(theirs[kind] / mine[kind])}×`);
  }

  row = table("RELAX NG (ms)", "file", "edit", "Hedgerow", "a Jing run", "ratio");
  for (const [file, schema, paragraph, element] of [
    ["docbook5/spring-book.xml", "docbook5/schema/docbook.rng", /<para>\w/g, "<emphasis>new</emphasis>"],
    ["tei/kraus-die-letzten-tage-der-menschheit.xml", "tei/tei_all.rng", /<p>\w/g, "<emph>neu</emph>"],
  ] as const) {
    const text = read(file);
    const keystrokes = [
      ...spread(text, paragraph, 40, "typing", () => "x"),
      ...spread(text, paragraph, 40, "an element", () => element),
    ];
    const files = {
      "schema.rng": read(schema),
      "hedgerow.yaml": { schemas: [{ files: "*.xml", schema: "schema.rng" }] },
    };
    const { medians } = await measure({ name: "book.xml", text, files, keystrokes });
    const check = cold(process.execPath, shipped("dist", "hedgerow.js"), "check", "--schema", real(schema), real(file));
    const jing = cold("jing", real(schema), real(file));
    for (const [kind, time] of Object.entries({ ...medians, "cold `check`": check })) {
      row(basename(file), kind, time, jing, `${figure(jing / time)}×`);
    }
  }
}
