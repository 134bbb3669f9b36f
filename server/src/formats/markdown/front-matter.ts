import type { Offset } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import { matchAt } from "../recovery.ts";
import { Block } from "./blocks.ts";
import { scan } from "./links.ts";

const OPENER = /(?:---|\+\+\+)[ \t]*(?:\r\n?|\n)/y;
const YAML_CLOSER = /(?<=[\r\n])(?:---|\.\.\.)[ \t]*(?=[\r\n])/g;
const TOML_CLOSER = /(?<=[\r\n])\+\+\+[ \t]*(?=[\r\n])/g;
const YAML_KEY = /^[^\s#:][^:\r\n]*:\s/m;

/**
 * Reads the front matter at `from`, if there is any, into a tree whose open node is the document. Returns where the
 * rest starts. Lines between two `---` are front matter only if one holds a key; else they are what CommonMark says.
 */
export function readFrontMatter(text: string, from: Offset, tree: Tree): Offset {
  const contentFrom = scan(OPENER, text, from);
  if (contentFrom < 0) return from;
  const closer = text[from] === "-" ? YAML_CLOSER : TOML_CLOSER;
  const end = matchAt(closer, text, contentFrom);
  const content = text.slice(contentFrom, end?.index);
  if (!end || (closer === YAML_CLOSER && !YAML_KEY.test(content))) {
    // An edit far away could make this front matter, so only a window that reaches the same closer will do.
    tree.context[tree.current] = tree.names.intern(`${text[from]} ${end?.index}`);
    tree.runaway = true;
    return from;
  }
  const node = tree.open(Block.FrontMatter, tree.names.intern("front-matter", ""), from, from, from + 3, contentFrom);
  tree.values.set(node, content);
  tree.close(closer.lastIndex);
  return closer.lastIndex + (text.startsWith("\r\n", closer.lastIndex) ? 2 : 1);
}
