// Times a language server from a keystroke to its diagnostics, over standard input and output.
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Rope } from "../server/src/document/rope.ts";
import { shipped } from "../server/src/support/package.ts";
import { Client } from "../test/support/lsp.ts";

/** An insertion, which is then undone. */
export interface Keystroke {
  readonly kind: string;
  readonly at: number;
  readonly text: string;
  /** Whether it must add a diagnostic. */
  readonly faulty?: boolean;
}

interface Workload {
  readonly name: string;
  readonly text: string;
  readonly keystrokes: readonly Keystroke[];
  /** The workspace. */
  readonly files: Record<string, unknown>;
  /** Set to time the JSON or YAML server, with this schema of the workspace, instead of Hedgerow. */
  readonly peerSchema?: string;
}

/** Times are in milliseconds. */
export interface Timing {
  readonly open: number;
  readonly medians: Record<string, number>;
  readonly median: number;
  readonly p99: number;
  readonly peakMegabytes: number;
}

/** The YAML server waits this long before it validates. The wait is not counted. */
const YAML_DELAY_MS = 200;

async function launch({ name, files, peerSchema }: Workload): Promise<Client> {
  if (peerSchema === undefined) return new Client(files).start();
  const isYaml = name.endsWith(".yaml");
  const program = isYaml
    ? "yaml-language-server/bin/yaml-language-server"
    : "vscode-langservers-extracted/bin/vscode-json-language-server";
  const client = new Client(files, [shipped("node_modules", program), "--stdio"]);
  const url = client.uri(peerSchema);
  const offline = { schemaStore: { enable: false }, kubernetesCRDStore: { enable: false } };
  client.settings = { yaml: { validate: true, ...offline, schemas: { [url]: "*.yaml" } } };
  await client.start({ capabilities: { textDocument: isYaml ? {} : { diagnostic: {} } } });
  const json = { validate: { enable: true }, schemas: [{ fileMatch: ["*.json"], url }] };
  if (!isYaml) await client.notify("workspace/didChangeConfiguration", { settings: { json } });
  await sleep(1000);
  return client;
}

export async function measure(workload: Workload): Promise<Timing> {
  const { name, text, keystrokes, peerSchema } = workload;
  const client = await launch(workload);
  const pull = peerSchema !== undefined && name.endsWith(".json");
  const delay = peerSchema !== undefined && !pull ? YAML_DELAY_MS : 0;
  const rope = new Rope(text);
  try {
    // So that loading the schema is no part of opening the document.
    await client.open(`warm-${name}`, "", undefined, pull).first;
    let began = performance.now();
    const document = client.open(name, text, undefined, pull);
    const standing = (await document.first).length;
    const open = performance.now() - began - delay;

    const times = new Map<string, number[]>();
    for (const { kind, at, text: typed, faulty } of keystrokes) {
      const start = rope.positionAt(at);
      rope.replace(at, at, typed);
      const end = rope.positionAt(at + typed.length);
      rope.replace(at, at + typed.length, "");
      for (const change of [
        { range: { start, end: start }, text: typed },
        { range: { start, end }, text: "" },
      ]) {
        began = performance.now();
        const { length } = await document.change(change);
        times.set(kind, [...(times.get(kind) ?? []), performance.now() - began - delay]);
        const wrong = change.text === "" ? length !== standing : faulty && standing === 0 && length === 0;
        if (wrong) throw new Error(`${name}: ${length} diagnostics is wrong for "${kind}" at ${at}.`);
      }
    }
    const all = [...times.values()].flat();
    const medians = Object.fromEntries([...times].map(([kind, values]) => [kind, quantile(values, 0.5)]));
    return {
      open,
      medians,
      median: quantile(all, 0.5),
      p99: quantile(all, 0.99),
      peakMegabytes: peak(client.process.pid),
    };
  } finally {
    client.stop();
  }
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
}

/** Known on Linux only. */
function peak(pid: number): number {
  const status = `/proc/${pid}/status`;
  return existsSync(status) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))?.[1]) / 1024 : Number.NaN;
}
