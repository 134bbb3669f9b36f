// The parser's only state is the stack of open elements, so a text that leaves the same stack may stand for another.
import { Kind } from "../../document/forest.ts";
import type { Reader, Source } from "../../document/reader.ts";
import type { SourceForest } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { Trait, traitsOf } from "./elements.ts";
import { startElement } from "./nesting.ts";
import { OpenElements } from "./open-elements.ts";
import { CLOSED, contextOf, IRREGULAR } from "./parser.ts";
import { readTag } from "./tag.ts";

/** Up to this depth, a window holds the real ancestors. */
const SHALLOW = 32;

/** An empty element. In front of real text, it leaves open what the real one does. */
export function standIn(source: Source, node: NodeId, last: boolean): string | undefined {
  const { forest } = source;
  if (forest.kind[node] !== Kind.Element) return undefined;
  const name = forest.nameOf(node);
  if (traitsOf(contextText(forest, node)) & Trait.Void) return `<${name}>`;
  if (!last || forest.flags[node] === CLOSED) return `<${name}></${name}>`;
  const end = source.end(node);
  let text = "";
  for (let open = node, depth = 0; isOpenAt(source, open, end); open = forest.lastChild[open]) {
    if (++depth > SHALLOW || contextText(forest, open).endsWith(IRREGULAR)) return undefined;
    text += `<${forest.nameOf(open)}>`;
  }
  return text;
}

function isOpenAt(source: Source, node: NodeId, end: number): boolean {
  const { kind, flags } = source.forest;
  return node !== NONE && kind[node] === Kind.Element && flags[node] !== CLOSED && source.end(node) === end;
}

/** Wraps a deep element in the innermost ancestor of each name, which is all that a search of the stack can find. */
export function encloser(): Reader["enclose"] {
  // The ancestors of a refused node are asked next. Refusing them too saves a walk to the root for each.
  let refused = NONE;
  return ({ forest }, node) => {
    const hopeless = refused !== NONE && forest.parent[refused] === node;
    if (!hopeless && forest.flags[node] !== CLOSED) return undefined;
    const names = hopeless ? undefined : wrappers(forest, node);
    refused = names ? NONE : node;
    if (!names) return undefined;
    const endTags = names.map((name) => `</${name}>`).reverse();
    // The comment becomes part of an element that has lost its end tag, and so shows the loss.
    const after = `<!---->${endTags.join("")}`;
    return { before: names.map((name) => `<${name}>`).join(""), after, depth: names.length + 1 };
  };
}

/** The names to wrap a node in, from the outside in. Undefined if they would not nest as its ancestors do. */
function wrappers(forest: SourceForest, node: NodeId): string[] | undefined {
  const innermost = new Map<number, NodeId>();
  let depth = 0;
  for (let at = forest.parent[node], inner = -1; forest.kind[at] === Kind.Element; at = forest.parent[at], depth++) {
    if (forest.context[at] === inner) continue;
    inner = forest.context[at];
    if (!innermost.has(inner)) innermost.set(inner, at);
  }
  if (depth <= SHALLOW) return undefined;
  const chain = [...innermost.values()].reverse();
  const open = new OpenElements(() => {});
  for (const [index, ancestor] of chain.entries()) {
    const tag = `<${forest.nameOf(ancestor)}>`;
    const element = startElement(open, readTag(tag, 0, tag.length, true));
    // An end tag inside the node could leave a wrapper lingering, and the window would not show that.
    if (element.traits & Trait.Lingers) return undefined;
    if (open.depth !== index || contextOf(element) !== contextText(forest, ancestor)) return undefined;
    open.push(element);
  }
  return chain.map((ancestor) => forest.nameOf(ancestor));
}

function contextText(forest: SourceForest, node: NodeId): string {
  return forest.names.text(forest.context[node]);
}
