// npm run bench [-- SECTION…] [--chart]. docs/performance.md explains the method.
import { benchSizes, benchStrain } from "./editing.ts";
import { benchEngines } from "./engine.ts";
import { benchReal } from "./real.ts";

const sections: Record<string, () => unknown> = {
  sizes: () => benchSizes(process.argv.includes("--chart")),
  strain: benchStrain,
  real: benchReal,
  // Last, since it leaves a large heap behind.
  engines: () => benchEngines(),
};

const asked = process.argv.slice(2).filter((word) => word !== "--chart");
if (asked.some((name) => !Object.hasOwn(sections, name))) {
  console.error(`The sections are: ${Object.keys(sections).join(", ")}.`);
  process.exit(2);
}
for (const name of asked.length > 0 ? asked : Object.keys(sections)) await sections[name]();
