// Typing in generated files: against size, beside the peers, and under strain.
import { writeFileSync } from "node:fs";
import { shipped } from "../server/src/support/package.ts";
import { chart, type Series } from "./chart.ts";
import { buried, dialects, type Extension, plants, rulesFor, schemas } from "./generated.ts";
import { figure, table } from "./table.ts";
import { measure, type Timing } from "./typing.ts";

const SIZES = [0.1, 1, 10];
const ROUNDS = 40;
const COLUMNS = ["open", "text", "value", "newline", "insert", "broken", "p99", "peak MB"];

const cells = ({ open, medians, p99, peakMegabytes }: Timing) => [open, ...Object.values(medians), p99, peakMegabytes];

function workspace(extension: Extension, by: "rules" | "schema", rules = rulesFor(extension)) {
  const schema = extension === "xml" ? "plants.rnc" : "plants.schema.json";
  const config = by === "rules" ? { rules } : { schemas: [{ files: `*.${extension}`, schema }] };
  return { name: `plants.${extension}`, files: { ...schemas, "hedgerow.yaml": config } };
}

export async function benchSizes(drawChart: boolean): Promise<void> {
  const row = table("Typing against size (ms)", "server", "MB", ...COLUMNS, "worst growth");
  const series = new Map<string, Series["points"]>();
  const run = async (
    title: string,
    extension: Extension,
    by: "rules" | "schema",
    sizes = SIZES,
    peerSchema?: string,
  ) => {
    const timings: Timing[] = [];
    for (const size of sizes) {
      const timing = await measure({
        ...workspace(extension, by),
        ...plants(extension, size, peerSchema ? 2 : ROUNDS),
        peerSchema,
      });
      timings.push(timing);
      const growth = Object.entries(timing.medians).map(([kind, time]) => time / timings[0].medians[kind]);
      row(title, String(size), ...cells(timing), `${figure(Math.max(...growth))}×`);
    }
    series.set(
      title,
      timings.map(({ median }, index) => [sizes[index], median]),
    );
  };
  for (const extension of Object.keys(dialects) as Extension[]) await run(`${extension}, rules`, extension, "rules");
  for (const extension of ["json", "yaml", "xml"] as const) await run(`${extension}, schema`, extension, "schema");
  await run("JSON server", "json", "schema", SIZES, "plants.schema.json");
  await run("YAML server", "yaml", "schema", SIZES.slice(0, 2), "plants.schema.json");

  if (!drawChart) return;
  const lines = [
    ["YAML server", "YAML server", "#b4530a"],
    ["JSON server", "VS Code's JSON server", "#9b2c6f"],
    ["json, schema", "Hedgerow, JSON", "#1b7a3d"],
    ["yaml, schema", "Hedgerow, YAML", "#17608f"],
  ];
  const drawn = lines.map(([key, name, colour]) => ({ name, colour, points: series.get(key) ?? [] }));
  writeFileSync(shipped("docs", "typing.svg"), chart(drawn));
}

export async function benchStrain(): Promise<void> {
  const row = table("Typing under strain (ms)", "workload", ...COLUMNS);
  for (const extension of ["json", "xml"] as const) {
    const under = (rules?: Record<string, object>) => workspace(extension, "rules", rules);
    const many = Array.from({ length: 45 }, (_, index) => [
      `extra-${index}`,
      [
        { forbid: `//grower[name = 'Nobody ${index}']` },
        { each: "/plants/*", require: `height < ${50 + index} or grower` },
        { forbid: `//habit[following-sibling::weed${index}]` },
      ][index % 3],
    ]);
    const anywhere = { ...rulesFor(extension), habit: { ...rulesFor(extension).habit, each: "//habit" } };
    const workloads = {
      "45 MB": () => ({ ...under(), ...plants(extension, 45, ROUNDS) }),
      "10 MB, 50 rules": () => ({
        ...under({ ...rulesFor(extension), ...Object.fromEntries(many) }),
        ...plants(extension, 10, ROUNDS),
      }),
      "0.5 MB, 1,000 findings": () => ({ ...under(), ...plants(extension, 0.5, ROUNDS, { faulty: 1000 }) }),
      "10 MB, 1,000 findings": () => ({ ...under(), ...plants(extension, 10, ROUNDS, { faulty: 1000 }) }),
      "10 MB on one line": () => ({ ...under(), ...plants(extension, 10, ROUNDS, { minified: true }) }),
      "10,000 levels deep": () => ({ ...under(anywhere), ...buried(extension, 10_000, ROUNDS) }),
    };
    for (const [title, workload] of Object.entries(workloads))
      row(`${extension}, ${title}`, ...cells(await measure(workload())));
  }
}
