import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { childSteps, isVisible, stepOf } from "../checker/node-path.ts";
import { Document } from "../document/document.ts";
import { type Forest, Kind } from "../document/forest.ts";
import { NONE, type NodeId } from "../engine/shape.ts";
import { formats } from "../formats/index.ts";
import { finish } from "../support/job.ts";
import { decode } from "../workspace/decoding.ts";
import { readText } from "../workspace/files.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { cannotRead, only } from "./check-file.ts";
import { openWorkspace, standardInput, whyPassed } from "./inputs.ts";
import { print, printable, unpainted } from "./terminal.ts";
import { framed } from "./text-output.ts";

const LONGEST_VALUE = 60;
/** Deeper nodes show their depth as a number, so that the output stays linear. */
const DEEPEST_INDENT = 40;

export async function tree(args: Arguments): Promise<number> {
  const workspace = openWorkspace(args);
  const input = await standardInput(args);
  if (!input && args.positionals.length !== 1) throw new UsageError("`tree` needs one file: `hedgerow tree FILE`.");
  const file = input?.file ?? resolve(args.positionals[0]);
  const project = workspace.project(dirname(file));
  const format = project.format(file);
  const read = input ? decode(input.bytes, format) : readText(file, format);
  if ("reason" in read) throw new UsageError(cannotRead(file, read.reason));
  if (!format) throw new UsageError(whyPassed({ path: file, why: "unknown" }));

  const resolver = workspace.setup({ file }) ?? project.access;
  const document = finish(Document.open(read.text, formats[format]({ url: pathToFileURL(file).href, resolver })));
  if (!read.fault) print(lines(document, "paths" in args.options));
  const faults = read.fault ? [{ ...read.fault, rule: "syntax" }] : document.faults();
  for (const fault of faults) {
    process.stderr.write(framed(only(file, read.text, fault, fault.rule, fault.message).reports[0], unpainted));
  }
  return faults.length > 0 ? 1 : 0;
}

function* lines(document: Document, asPaths: boolean): Iterable<string> {
  const { forest, text } = document;
  const width = String(text.positionAt(text.length).line + 1).length + 4;
  const stack = [...forest.children(NONE)].reverse().map((node) => ({ node, depth: 0, path: "" }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { node, depth, path } = top;
    const { line, character } = text.positionAt(document.span(node, "head").from);
    const indent = "  ".repeat(Math.min(depth, DEEPEST_INDENT)) + (depth > DEEPEST_INDENT ? `(${depth}) ` : "");
    const name = asPaths ? path || "/" : indent + stepOf(forest, node);
    yield `${`${line + 1}:${character + 1}`.padEnd(width)} ${printable(name + detail(forest, node))}\n`;

    const children = [...forest.children(node)].filter((child) => isVisible(forest, child));
    const steps = asPaths ? childSteps(forest, node) : undefined;
    for (const child of children.reverse()) {
      stack.push({ node: child, depth: depth + 1, path: steps ? `${path}/${steps.get(child)}` : "" });
    }
  }
}

function detail(forest: Forest, node: NodeId): string {
  const kind = forest.kind[node];
  if (kind === Kind.Object) return " {}";
  if (kind === Kind.Array) return " []";
  if (kind === Kind.Document) return "";
  if (kind === Kind.Element) {
    const namespace = forest.names.namespace(forest.name[node]);
    return namespace === forest.names.namespace(forest.name[forest.parent[node]])
      ? ""
      : ` (namespace ${JSON.stringify(namespace)})`;
  }
  const value = forest.value(node);
  const shown = value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
  return ` = ${kind === Kind.Number || kind === Kind.Boolean || kind === Kind.Null ? shown : JSON.stringify(shown)}`;
}
