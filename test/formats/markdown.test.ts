import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { NONE } from "../../server/src/engine/shape.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { checkRandomEdits, dump, Editing, openDocument } from "../support/editing.ts";
import { commonmarkOutline, itemsOf, markdownOutline, outline } from "../support/markup.ts";
import { checkProblem, checkSpans, problems, read } from "./reading.ts";

beforeAll(loadGrammars);

const open = (markdown: string) => openDocument("markdown", markdown);
const soup = (parts: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...parts), { maxLength, size: "max" }).map((chosen) => chosen.join(""));

/** Checks that the head of the last node with this name is the part between `«` and `»`. */
function checkHead(name: string, fixture: string) {
  const document = open(fixture.replace(/[«»]/g, ""));
  const { forest } = document;
  let last = NONE;
  for (let node = forest.following(NONE); node !== NONE; node = forest.following(node)) {
    if (forest.nameOf(node) === name) last = node;
  }
  expect(document.span(last, "head")).toEqual({ from: fixture.indexOf("«"), to: fixture.indexOf("»") - 1 });
}

describe("the forest", () => {
  test.each([
    ["", ""],
    ["\ufeff# a\r\nb\rc\r\n", 'section(h1("a") p("b\\nc"))'],
    [
      "a\n# b\n### c\nd\n\ne\n-\n# f",
      'p("a") section(h1("b") section(h3("c") p("d")) section(h2("e"))) section(h1("f"))',
    ],
    ["## a\n> # b\n> c\n\nd", 'section(h2("a") blockquote(section(h1("b") p("c"))) p("d"))'],
    ["## a\n#\nb", 'section(h2("a") section(h1) p("b"))'],
    ["3. a\n4. b\n\n- c", 'ol(@start="3" li(p("a")) li(p("b"))) ul(li(p("c")))'],
    ["```js x\na\n```", 'pre(code(@class="language-js" "a\\n"))'],
    ["[*a*][B] ![c](d 'e')\n\n[b]: /u", 'p(a(@href="/u" em("a")) " " img(@src="d" @alt="c" @title="e"))'],
    [
      "a\nb | c\n:-|-\n`d\\|` | e | f\ng\n\nh",
      expect.stringContaining('p("a") table(thead(tr(th(@align="left" "b") th("c")))'),
    ],
    [
      "|a|\n|-|\n|`b\\|`||\nc\n# d",
      'table(thead(tr(th("a"))) tbody(tr(td(code("b|")) td) tr(td("c")))) section(h1("d"))',
    ],
    ["a|b\n-|-|-", 'p("a|b\\n-|-|-")'],
    ["---\na: b\n---\nc", 'front-matter("a: b\\n") p("c")'],
    ["+++\r\na = 1\r\n+++\r\nc", 'front-matter("a = 1\\n") p("c")'],
    ["---\na\n---", 'hr section(h2("a"))'],
    ["<p><IMG src=a>\n\n<!-- b -->\nc <kbd>d</kbd>", 'raw-html(p(img(@src="a"))) p("c " raw-html(kbd) "d")'],
  ])("of %j", (markdown, expected) => expect(outline(itemsOf(open(markdown)))).toEqual(expected));

  test.each([
    ["a", "> one\r\n> two «[b](c)» three"],
    ["href", "- one\n  [b](«c» 'd')"],
    ["href", "[a]«[b]»\n\n[b]: c"],
    ["em", "##   a **«*b*» c**"],
    ["td", "a|b\n-|-\nc | «d» |"],
    ["img", "> <div>\n> <«img»>"],
    ["section", "# a\n«## b»\nc"],
    ["li", "1. a\n«2.» b"],
    ["p", "«one»\ntwo"],
    ["pre", "«```js»\na\n```"],
  ])("the head of %s in %j", checkHead);

  test("directives are notes, except in code", () => {
    const { notes } = open(
      "<!-- hedgerow-a -->\nb <!-- hedgerow-c --> `<!-- hedgerow-d -->`\n\n    <!-- hedgerow-e -->",
    );
    expect(notes).toEqual([
      { type: "comment", text: " hedgerow-a ", from: 0, to: 19 },
      { type: "comment", text: " hedgerow-c ", from: 22, to: 41 },
    ]);
  });

  test.each([
    [
      "blocks",
      "\n,\n,\n,\n\n,a,a, ,  ,    ,\t,> ,>,- ,-,* ,1. ,2) ,#,# ,=,---,```,~~~,<div>,<x>,<!--,-->,[a]: b,[a],'c'",
    ],
    ["inlines", 'a,a, ,\n,  \n,*,*,**,_,__,`,``,[,[,],],![,(,),](b),[x],\\,<,>,<b>,<a:b>,<ab:c>,&amp;,&,",.,é'],
  ])("random %s are read as the reference parser reads them", (_, parts) => {
    fc.assert(
      fc.property(soup(parts.split(","), 24), (text) => {
        const markdown = `[x]: y\n\n${text}`;
        // The specification allows tabs in a definition, and the reference parser does not.
        fc.pre(!/\]:.*\t/s.test(text));
        expect(markdownOutline(open(markdown))).toBe(commonmarkOutline(markdown));
        checkSpans(read("markdown", markdown), markdown);
      }),
      { seed: 3, numRuns: 2500 },
    );
  });

  // With a quadratic step, one of these would outlast the test's time limit.
  test.each(["[", "![", "*a ", "a* ", "*a_ ", "> ", "- ", "[a](", "[a](<", "[ (](", "a <!--", "<a b='", "`a``", "|"])(
    "a long run of %j is read",
    (unit) => expect(open(`${unit.repeat(30_000)}a${"\n".repeat(30_000)}`).faults()).toEqual([]),
  );

  test("deep inlines need no recursion", () => {
    expect(open(`${"*a **a ".repeat(10_000)}b${" a** a*".repeat(10_000)}`).forest.size).toBe(60_001);
  });

  test.each([
    [">".repeat(100_010), "100,000 levels"],
    ["*a* ".repeat(130_000), "250,000 markup characters"],
  ])("a block past a limit is reported (%#)", (markdown, message) => {
    const found = problems(read("markdown", markdown));
    expect(found).toMatchObject([{ rule: "limit", message: expect.stringContaining(message) }]);
  });

  test("a merge conflict is reported, except in code", () => {
    checkProblem("markdown", "```\n<<<<<<< a\n```\n«<<<<<<< HEAD»\na\n=======\n>>>>>>> b", "merge-conflict marker");
  });

  test("references cannot multiply a definition without end", () => {
    const faults = open(`[a]: ${"b".repeat(200_000)}\n\n${"[a] ".repeat(5000)}`).faults();
    expect(faults).toMatchObject([{ rule: "limit", message: expect.stringContaining("20,000,000") }]);
  });
});

describe("edits", () => {
  const guide = `---
title: a
---
# One

Some *text* with [a link][a] and [b].
<!-- hedgerow-disable-next x -->
## Two

- a
- b
  > c
  lazy
-
  1. d
  2. e

     \`\`\`
     f

- g

[a]: /a
[b]: /b
  "title"
[a]: /c
"Quoted" text

Three
-----
| h | i |
|:--|--:|
| 1 | [b] |
| 2 | 3 |
| 4 | 5 |
| 6 | 7 |

    code

### Four
> a
>
> - b
> -\tc
> - # d
>
> e

<div>
f
</div>

~~~js
g
~~~
***
9. a
10. b
11. c

# Five
last [a]
`;
  const snippets = [
    ...'\n,\n,\n\n,x, ,  ,\t,> ,- ,1. ,#,# ,## ,\n### x\n,\n---\n,\n=\n,```,~~~,<!--,-->,<x>,[,],*,|,",:'.split(","),
    ...["\n-|-\n", "[a]: /d\n", "[c]:", "[c]"],
  ];

  test("random edits give what a fresh open gives", () => {
    const texts = [
      guide,
      guide.replaceAll("\n", "\r\n"),
      guide.slice(17).replace(/^/gm, "> "),
      guide.replaceAll("\n\n", "\n"),
    ];
    texts.push(
      ...fc.sample(soup([...snippets, "\n", "\n", "\n- ", "\n  ", "\n> ", "text"], 200), {
        seed: 5,
        numRuns: 8,
      }),
    );
    checkRandomEdits({ format: "markdown", texts, snippets, runs: 80 });
  });

  const each = (line: (index: number) => string) => Array.from({ length: 2000 }, (_, index) => line(index)).join("");
  const sections = `- first\n\n# Title\n\n${each((n) => `## Part ${n}\n\nText [r${n}] here.\n\n`)}${each((n) => `[r${n}]: /${n}\n`)}\n- last\n`;

  test.each([
    ["a letter", sections, "Text [r1000]", "x", 1],
    ["emphasis", sections, "Text [r1000]", "*x* ", 12],
    ["a heading", sections, "Text [r1000]", "## New\n", 15],
    ["the first # of a heading", sections, "Text [r1000]", "#\n", 15],
    ["a definition's target", sections, "/1000\n", "x", 1],
    ["a definition's label", sections, "r1000]:", "x", 8],
    ["an item", each((n) => `${n}. Item ${n}\n`), "1000. ", "1. New\n", 6],
    ["a row", `a|b\n-|-\n${each((n) => `${n}|c\n`)}`, "1000|", "x|y\n", 8],
    ["a quoted paragraph", each((n) => `> Line ${n}\n>\n`), "Line 1000", "x", 1],
  ])("typing %s costs what it changes", (_, text, place, typed, most) => {
    const editing = new Editing("markdown", text);
    const at = text.indexOf(place);
    const { reparsed, change } = editing.type(at, at, typed);
    expect(reparsed).toBeLessThan(300);
    expect(change.added.length + change.removed.length + change.relabelled.length).toBeLessThanOrEqual(most);
    expect(dump(editing.document)).toBe(dump(open(editing.text)));
  });

  test("an unclosed fence waits for a pause before it takes the rest", () => {
    const editing = new Editing("markdown", sections);
    const at = sections.indexOf("Text [r1000]");
    expect(editing.type(at, at, "```\n").reparsed).toBeLessThan(5000);
    finish(editing.document.settle());
    expect(dump(editing.document)).toBe(dump(open(editing.text)));
  });
});
