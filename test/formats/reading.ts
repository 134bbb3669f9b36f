// Helpers for the readers' tests.
import { expect } from "vitest";
import { Kind } from "../../server/src/document/forest.ts";
import { Names, NO_NAME } from "../../server/src/document/names.ts";
import { Tree } from "../../server/src/document/tree.ts";
import { formats } from "../../server/src/formats/index.ts";
import { finish } from "../../server/src/support/job.ts";

/** A resolver on a map from paths below `file:///` to texts. */
export function resolverOn(files: Record<string, string>) {
  return {
    read(reference: string, base: string) {
      const { href: url, protocol, pathname: file } = new URL(reference, base);
      if (protocol !== "file:") return { url, cause: "remote", message: `${url} is remote.` };
      const text = files[file.slice(1)];
      return text === undefined ? { url, cause: "missing", message: `${file} is missing.` } : { url, file, text };
    },
  };
}

export function read(format: string, text: string, files: Record<string, string> = {}) {
  const tree = new Tree(new Names());
  finish(formats[format]({ url: "file:///test", resolver: resolverOn(files) }).parse(text, tree));
  return tree;
}

export function problems(tree: Tree) {
  return [...tree.faults, ...tree.notes.filter((note) => note.type === "finding")];
}

/** A forest on one line, such as `a(@b="1" "text")` or `{a:[1 "x"]}`. */
export function outline(tree: Tree, parent = 0): string {
  const shown = (node: number) => {
    const name = tree.nameOf(node);
    const key = tree.name[node] === NO_NAME ? "" : `${name}:`;
    const namespace = tree.names.namespace(tree.name[node]);
    const expanded = namespace ? `{${namespace}}${name}` : name;
    const value = JSON.stringify(tree.value(node));
    const inside = outline(tree, node);
    const forms = {
      [Kind.Document]: inside,
      [Kind.Element]: inside ? `${expanded}(${inside})` : expanded,
      [Kind.Attribute]: `@${expanded}=${value}`,
      [Kind.Namespace]: `${name}=${value}`,
      [Kind.Text]: value,
      [Kind.Object]: `${key}{${inside}}`,
      [Kind.Array]: `${key}[${inside}]`,
      [Kind.String]: key + value,
    };
    return forms[tree.kind[node]] ?? key + tree.value(node);
  };
  return [...tree.children(parent)].map(shown).join(" ");
}

/** Checks that a text has just one problem, on the part between `«` and `»`. Returns the tree. */
export function checkProblem(format: string, fixture: string, message: string, files = {}, rule = "syntax") {
  const tree = read(format, fixture.replace(/[«»]/g, ""), files);
  const [from, to] = [fixture.indexOf("«"), fixture.indexOf("»") - 1];
  expect(problems(tree)).toMatchObject([{ rule, from, to, message: expect.stringContaining(message) }]);
  return tree;
}

/** Checks that spans nest and follow each other, and that every place is in the text. */
export function checkSpans(tree: Tree, text: string) {
  const wrong = [];
  for (let node = 1; node < tree.bound; node++) {
    const [parent, previous, start] = [tree.parent[node], tree.previousSibling[node], tree.start[node]];
    const floor = previous ? tree.end[previous] : tree.start[parent];
    const ceiling = parent ? tree.end[parent] : text.length;
    const [headFrom, headTo] = [start + tree.headFrom[node], start + tree.headTo[node]];
    if (start < floor || tree.end[node] < start || tree.end[node] > ceiling) wrong.push({ node });
    if (headFrom < 0 || headTo < headFrom || headTo > text.length) wrong.push({ node, headFrom, headTo });
  }
  wrong.push(...problems(tree).filter(({ from, to }) => !(from >= 0 && from <= to && to <= text.length)));
  expect({ open: tree.current, wrong }, JSON.stringify(text)).toEqual({ open: 0, wrong: [] });
}
