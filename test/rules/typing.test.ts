import { beforeAll, expect, test } from "vitest";
import { subjectOf } from "../../server/src/checker/subject.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { attachRules } from "../../server/src/rules/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { Editing, openDocument, randomEdits } from "../support/editing.ts";
import { ruleOf } from "./support.ts";

beforeAll(loadGrammars);

const RULES = [
  { each: "//kind", require: ". = 'book' or . = 'disc'" },
  { each: "//item", require: "price and kind and count(*) <= 3" },
  { each: "//item", children: "id?, kind, price" },
  { forbid: "//*[contains(., 'ok')]", message: "{name} is {value}." },
  { require: "count(//kind) mod 2 = 0" },
  { unique: "//id" },
  { each: "//kind", refersTo: "//id" },
];

const record = (format: string, id: number) =>
  ({
    xml: `<item><id>book${id}</id><kind>bo<b>ok</b></kind><price>1</price></item>\n`,
    json: `{"item": {"id": "book${id}", "kind": "book", "price": 1}},\n`,
    yaml: `- item: {id: book${id}, kind: book, price: 1}\n${id % 4 ? "" : "---\n"}`,
  })[format];

test.each([
  ["xml", "<r>\n", "</r>", ["x", "<id/>", "<kind>disk</kind>", " "]],
  ["json", "[\n", "0]", ["x", '"id": 1, ', "1"]],
  ["yaml", "", "", ["x", "id: 1, ", "1", "---\n"]],
])("while %s is typed, findings and their messages are those of a fresh document", (format, open, close, snippets) => {
  const rules = RULES.map((fields, index) => ruleOf({ id: `r${index}`, ...fields }));
  const start = open + Array.from({ length: 8 }, (_, id) => record(format, id)).join("") + close;
  const listed = (document, check) => {
    const at = (node: number) => document.span(node, "head").from;
    const line = ({ rule, node, message, fixes, related = [] }) =>
      JSON.stringify([rule, at(node), message, fixes, related.map(({ node }) => at(node))]);
    return check.findings(Number.POSITIVE_INFINITY).map(line).sort();
  };
  for (let seed = 1; seed <= 4; seed++) {
    const editing = new Editing(format, start);
    const { document } = editing;
    document.takeChange();
    const subject = subjectOf(document, format, true);
    const check = finish(attachRules(rules, subject));
    const steps = randomEdits(start, snippets, seed, 30);
    for (let step = steps.next(); !step.done; ) {
      for (const { from, to, text } of step.value.edits) editing.edit(from, to, text);
      finish(document.reparse());
      finish(document.settle());
      check.update(subject.hierarchy.update(document.takeChange()));
      const live = listed(document, check);
      const fresh = openDocument(format, editing.text);
      const sound = fresh.faults().length === 0;
      if (sound) expect(live).toEqual(listed(fresh, finish(attachRules(rules, subjectOf(fresh, format, false)))));
      step = steps.next(sound);
    }
  }
});
