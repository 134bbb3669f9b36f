import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { corpus } from "../support/corpora.ts";
import { openDocument } from "../support/editing.ts";
import { commonmarkOutline, itemsOf, markdownOutline, outline, parse5Items } from "../support/markup.ts";

beforeAll(loadGrammars);

const textOf = (folder: string, file: string) => readFileSync(corpus("real", folder, file), "utf8");

describe("HTML", () => {
  const BROKEN = "mdn-debug-example.html";

  test.each(readdirSync(corpus("real", "html")).filter((file) => file !== BROKEN))("%s nests as in parse5", (file) => {
    const text = textOf("html", file);
    const document = openDocument("html", text);
    // A browser drops or moves the white space around `head` and `body`.
    const trimmed = (items) => outline(items, undefined, (data) => data.trim());
    expect(trimmed(itemsOf(document))).toBe(trimmed(parse5Items(text)));
    expect([...document.faults(), ...document.notes]).toEqual([]);
  });

  test("the page that is broken on purpose has its unclosed quote reported", () => {
    const faults = openDocument("html", textOf("html", BROKEN)).faults();
    expect(faults).toMatchObject([{ message: expect.stringContaining("`href` is not closed") }]);
  });
});

describe("Markdown", () => {
  test.each(readdirSync(corpus("real", "markdown")).filter((file) => file.endsWith(".md")))(
    "%s is read as the reference parser reads it",
    (file) => {
      const text = textOf("markdown", file);
      expect(openDocument("markdown", text).faults()).toEqual([]);
      // The reference parser knows neither front matter nor tables, so both get a text without their delimiters.
      const plain = `\n${text.replace(/^[ >]*(?=.*\|)[-:| ]*-[-:| ]*\n/gm, "")}`;
      expect(markdownOutline(openDocument("markdown", plain))).toBe(commonmarkOutline(plain));
    },
  );

  test("so is each example of the specification", () => {
    const examples = [...textOf("markdown", "commonmark-spec.md").matchAll(/^`{32} example\n(.*?)^\.\n/gms)];
    const differing = examples
      .map((example) => example[1].replaceAll("→", "\t"))
      .filter((text) => markdownOutline(openDocument("markdown", text)) !== commonmarkOutline(text));
    expect(examples.length).toBeGreaterThan(650);
    // Here the reference parser departs from the specification: it misses a symbol outside the basic plane.
    expect(differing).toEqual([expect.stringContaining("*𞋿*delta.")]);
    expect(markdownOutline(openDocument("markdown", differing[0]))).not.toContain("em(");
  });
});
