import { Kind } from "../../document/forest.ts";
import type { Enclosure, Source } from "../../document/reader.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import type { Format } from "../format.ts";
import { DoctypeReader } from "./doctype.ts";
import { EntityFiles } from "./entities.ts";
import { XmlFlag } from "./flags.ts";
import { XmlParser } from "./parser.ts";

/** Shorter text is cheap to read again, and has no stand-in: those of two texts would run into one. */
const LONG_TEXT = 1000;

export const xml: Format = (options) => {
  const doctypes = new DoctypeReader(options);
  const files = new EntityFiles(options.resolver);
  return {
    parse: (text, tree) => new XmlParser(text, tree, doctypes, files).parse(),
    standIn,
    enclose: (source, node) => enclose(source, node, doctypes),
  };
};

function standIn(source: Source, node: NodeId): string | undefined {
  const { kind, flags } = source.forest;
  if (flags[node] & XmlFlag.Expanded) return undefined;
  if (kind[node] === Kind.Element) return "<_/>";
  return kind[node] === Kind.Text && source.end(node) - source.start(node) > LONG_TEXT ? "_" : undefined;
}

/** The Document node's context is its prolog, and an element's is its namespaces, written as attributes. */
function enclose({ forest }: Source, node: NodeId, doctypes: DoctypeReader): Enclosure | undefined {
  if (forest.kind[node] !== Kind.Element || forest.flags[node] & XmlFlag.Expanded) return undefined;
  const { names, context } = forest;
  const document = forest.firstChild[NONE];
  const prolog = names.text(context[document]);
  if (!doctypes.knows(prolog)) return undefined;
  const parent = forest.parent[node];
  if (parent === document) return { before: prolog, after: "", depth: 1 };
  const name = forest.nameOf(parent);
  return { before: `${prolog}<${name}${names.text(context[parent])}>`, after: `</${name}>`, depth: 2 };
}
