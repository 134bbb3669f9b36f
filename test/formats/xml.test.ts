import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { MOST_DEPTH } from "../../server/src/formats/recovery.ts";
import { XmlFlag } from "../../server/src/formats/xml/flags.ts";
import { checkRandomEdits, dump, Editing, openDocument } from "../support/editing.ts";
import { checkProblem, checkSpans, outline, problems, read } from "./reading.ts";

beforeAll(loadGrammars);

function checkForest(text: string, forest: string, files = {}) {
  const tree = read("xml", text, files);
  expect(problems(tree)).toEqual([]);
  expect(outline(tree)).toBe(forest);
  return tree;
}

const subset = (declarations: string, root: string) => `<!DOCTYPE a [${declarations}]>${root}`;

describe("the forest", () => {
  test.each([
    ['\ufeff<?xml version="1.0" encoding="ISO-8859-1"?>\n<a/>\n<!-- c -->', "a"],
    ["<é𐀀 b = '1' c=\"'>\"></é𐀀 >", 'é𐀀(@b="1" @c="\'>")'],
    ["<a>x&lt;&#x1F600;<![CDATA[<]]]>]y</a>", 'a("x<😀<]]y")'],
    ["<a>x<!-- - -->y<?p ??>z<![CDATA[]]><b/></a>", 'a("x" "y" "z" b)'],
    ['<a b="1\r\n2\t3&#10;">x\r\ny\rz&#13;</a>', 'a(@b="1 2 3\\n" "x\\ny\\nz\\r")'],
    ['<a xmlns="u" b=""><p:c xmlns:p="v" p:d=""/></a>', '{u}a(xmlns="u" @b="" {v}p:c(xmlns:p="v" @{v}p:d=""))'],
    ['<a xmlns="u"><b xmlns=""/><c/></a>', '{u}a(xmlns="u" b(xmlns="") {u}c)'],
    [subset('<!ENTITY e "x"><!ENTITY e "y">', '<a b="&e;">&e;&e;</a>'), 'a(@b="x" "xx")'],
    [subset('<!ENTITY e "1<b>&f;</b>2"><!ENTITY f "&#38;#60;">', "<a>0&e;3</a>"), 'a("01" b("<") "23")'],
    [subset('<!ATTLIST a b NMTOKENS #IMPLIED c CDATA " d ">', '<a b=" 1  2 "/>'), 'a(@b="1 2" @c=" d ")'],
    [subset('<!ATTLIST a xmlns:p CDATA #FIXED "u">', "<a><p:b/></a>"), 'a(xmlns:p="u" {u}p:b)'],
    [subset("<!-- ]> ' --><?p ]> \" ?><!ENTITY e ']>'>", "<a>&e;</a>"), 'a("]>")'],
  ])("%j", (text, forest) => {
    checkForest(text, forest);
  });

  test("nodes from an entity sit on the reference, and defaults on the tag's name", () => {
    const text = subset('<!ENTITY e "<b/>"><!ATTLIST a c CDATA "d">', "<a>&e;</a>");
    const { start, headFrom, headTo, flags } = read("xml", text);
    const head = (node) => text.slice(start[node] + headFrom[node], start[node] + headTo[node]);
    expect([head(3), flags[3], head(4), flags[4]]).toEqual(["a", XmlFlag.Defaulted, "&e;", XmlFlag.Expanded]);
  });

  test("flags tell what only a DTD sees", () => {
    const { flags } = read("xml", '<?xml version="1.0" standalone="yes"?><a><b><!----></b><b></b>&#32;</a>');
    expect([...flags.slice(1, 6)]).toEqual([XmlFlag.Standalone, 0, XmlFlag.HiddenContent, 0, XmlFlag.Escaped]);
  });

  test("notes hold the DOCTYPE, models, directives and what is not supported", () => {
    const { notes } = read(
      "xml",
      `<?xml-model href="s.rng"?><!DOCTYPE a><!-- plain --><!-- hedgerow-disable x -->
      <a xmlns:s="http://www.w3.org/2001/XMLSchema-instance" s:schemaLocation="u s.xsd">
        <include xmlns="http://www.w3.org/2001/XInclude"/></a>`,
    );
    expect(notes.map((note) => note.text ?? `${note.severity} ${note.message.slice(0, 8)}`)).toEqual([
      'xml-model href="s.rng"',
      "<!DOCTYPE a>",
      " hedgerow-disable x ",
      "info W3C XML ",
      "info XInclude",
    ]);
  });

  test("does not depend on where the text is cut into pieces", () => {
    const item = "<b c='😀' d = \"2\"/>\ufeff\r\n]]&amp;&#x41;<![CDATA[]]]]><!-- - --><?p ??></b ><b>";
    const whole = (padding) => read("xml", `<a${" ".repeat(padding)}><b>${item.repeat(20)}</b></a>`);
    const expected = `a(${'b(b(@c="😀" @d="2") "\ufeff\\n]]&A]]") '.repeat(20)}b)`;
    for (let padding = 0; padding < item.length; padding++) {
      expect([outline(whole(padding)), problems(whole(padding))]).toEqual([expected, []]);
    }
  });
});

describe("one mistake gives one problem", () => {
  test.each([
    ["<a><«b»>x</a>", "`<b>` opened on line {line} is not closed. Add `</b>` before `</a>`."],
    ["<«a»><b/>", "not closed"],
    ["<s>\n  <«s»>\n  <s>\n  </s>\n</s>", "not closed"],
    ["<a><b>x<«b»></a>", "Did you mean `</b>`?"],
    ["<a><b></«c»></a>", "does not match `<b>`"],
    ["<a>x</«b»></a>", "has no start tag"],
    ["<r><a><b></«a»></b></r>", "is still open"],
    ["<a/><«b»/><c/>", "one root element"],
    ["<a/> «x y»", "inside the root"],
    ["<!-- c -->«»", "no root element"],
    ["<a><«b»\n<c/></a>", "The tag `<b` is not closed"],
    ["<a><b>x«</b»\n</a>", "end tag is not closed"],
    ["<a>1 «<» 2</a>", "write `&lt;`"],
    ["<a>R «&» D</a>", "`&amp;`"],
    ["<a>«&amp» </a>", "has no `;`"],
    ['<a b="x«&»y"/>', "`&amp;`"],
    ["<a>«&amb;»</a>", "Did you mean `amp`?"],
    ["<a>«&#0;»</a>", "does not allow"],
    ["<a>«\u0001»</a>", "U+0001"],
    ["<a>«\0»</a>", "U+0000"],
    ["<a>«\ud800»</a>", "U+D800"],
    ["<a><![CDATA[«\uffff»]]></a>", "U+FFFF"],
    ["<a>]«]]>»</a>", "`]]&gt;`"],
    ["<a «b»>x</a>", "has no value"],
    ["<a «b»=1>x</a>", "needs quotes"],
    ['<a b="1"«c»="2"/>', "space between"],
    ['<a b=«"»1>x</a>', "is not closed"],
    ['<a b=«"»1 c="2">x</a>', "is not closed"],
    ['<a b="1«<»2">x</a>', "cannot hold `<`"],
    ['<a b="1" «b»="2"/>', "twice"],
    ['<a xmlns:p="u" xmlns:q="u" p:b="" «q:b»=""/>', "same as `p:b`"],
    ["<«p:a»/>", "prefix `p` is not declared"],
    ["<«a:b:c»/>", "not a valid name"],
    ['<a «xmlns:p»=""/>', "empty namespace"],
    ["<a>«<!--» x <b/></a>", "comment is not closed"],
    ["<a>«<!--» x <b/><!-- y --></a>", "comment is not closed"],
    ["<a><!-- x «--» y --></a>", "cannot hold `--`"],
    ["<a>«<![CDATA[» x</a>", "not closed"],
    [' «<?xml» version="1.0"?><a/>', "very first"],
    ['<?xml «encoding»="UTF-8"?><a/>', "malformed"],
    ['<?xml version=«"2"»?><a/>', "not a valid `version`"],
    ["«<!doctype» a><a/>", "`<!DOCTYPE`"],
    ["<a/>«<!DOCTYPE» a>", "in front of its root"],
    [subset("<!ELEMENT a (b, c «|» d)>", "<a/>"), "Expected `,` or `)`"],
    [subset('<!ENTITY % p "x"><!ENTITY e "«%»p;">', "<a/>"), "only between declarations"],
    [subset('<!ENTITY e "<b>">', "<a>«&e;»</a>"), "In the entity `e`: `<b>` opened on line 1"],
    [subset('<!ENTITY e "&f;"><!ENTITY f "&e;">', "<a>«&e;»</a>"), "refers to itself"],
    [subset('<!ENTITY e "&#60;">', '<a b="«&e;»"/>'), "cannot hold `<`"],
    [subset('<!ENTITY e SYSTEM "e">', '<a b="«&e;»"/>'), "external entity"],
  ])("%j", (fixture, message) => {
    checkProblem("xml", fixture, message);
  });

  test("and the rest of the forest", () => {
    expect(outline(read("xml", '<a><b c="1" d>x</b><e><f></e><g/></a>'))).toBe('a(b(@c="1" "x") e(f) g)');
  });
});

describe("other files", () => {
  test("the external subset, parameter entities, conditional sections and external entities are read", () => {
    const files = {
      "d/a.dtd": `<?xml encoding="UTF-8"?><!ENTITY % on "IGNORE"><!ENTITY % m SYSTEM "m.ent">%m;
        <![%on;[<!ATTLIST a %b; "1">]]><![IGNORE[ <![ ]]> <!ATTLIST a no CDATA "2"> ]]>`,
      "d/m.ent": '<!ENTITY % b "b CDATA"><!ENTITY c SYSTEM "c.xml">',
      "d/c.xml": '<?xml version="1.0" encoding="UTF-8"?><c>\r\n</c>',
    };
    checkForest('<!DOCTYPE a SYSTEM "d/a.dtd" [<!ENTITY % on "INCLUDE">]><a>&c;</a>', 'a(@b="1" c("\\n"))', files);
  });

  test("a DTD that cannot be had is one warning, whatever it might have declared", () => {
    const fixture = '<!DOCTYPE a SYSTEM «"https://example.com/a.dtd"»><a b="&x;">&y;&z;</a>';
    const tree = checkProblem("xml", fixture, "could not be read", {}, "setup");
    expect(problems(tree)).toMatchObject([{ severity: "warning", fetch: "https://example.com/a.dtd" }]);
    expect([outline(tree), tree.flags[2]]).toEqual(['a(@b="&x;" "&y;&z;")', XmlFlag.Incomplete]);
  });

  test("problems in them sit on the reference", () => {
    const files = { "bad.dtd": "\n<!ELEMENT a>", "bad.xml": "\n\n<b>", "empty.dtd": "" };
    checkProblem("xml", '<!DOCTYPE a SYSTEM «"bad.dtd"»><a/>', "In `bad.dtd`, line 2", files);
    checkProblem("xml", subset('<!ENTITY e SYSTEM "bad.xml">', "<a>«&e;»</a>"), "In `bad.xml`, line 3", files);
    checkProblem("xml", subset('<!ENTITY e SYSTEM "no.xml">', "<a>«&e;»</a>"), "is missing", files, "setup");
    checkProblem("xml", '<!DOCTYPE a SYSTEM "empty.dtd"><a>«&e;»</a>', "not declared", files, "schema");
  });
});

describe("limits", () => {
  const tower = (declare, refer, bottom) =>
    Array.from(
      { length: 12 },
      (_, i) => `<!ENTITY ${declare}e${i} "${i ? `${refer}e${i - 1};`.repeat(10) : bottom}">`,
    ).join("");

  test.each([
    ["text", subset(tower("", "&", "lol"), "<a>«&e11;»</a>")],
    ["an attribute", subset(tower("", "&", ""), '<a b="«&e11;»"/>')],
    ["the DTD", subset(`${tower("% ", "&#37;", "<!---->")}«%e11;»`, "<a/>")],
  ])("an entity bomb in %s", (_, fixture) => {
    checkProblem("xml", fixture, "too much text", {}, "limit");
  });

  test("one large entity used many times", () => {
    const text = subset(`<!ENTITY e "${"x".repeat(50_000)}">`, `<a>${"&e;".repeat(50_000)}</a>`);
    expect(read("xml", text).faults).toMatchObject([{ rule: "limit" }]);
  });

  test("depth", () => {
    const nested = (depth) => read("xml", "<a>".repeat(depth) + "</a>".repeat(depth));
    expect(nested(MOST_DEPTH).faults).toEqual([]);
    expect(nested(MOST_DEPTH + 1).faults).toMatchObject([{ rule: "limit" }]);
  });
});

describe("editing", () => {
  const record = (i) => `  <item id="i${i}" p:k="v">\n    <name>Maker ${i}</name>text<!-- c --><tag/>\n  </item>\n`;
  const catalog = (count) =>
    `<items xmlns:p="u">\n${Array.from({ length: count }, (_, i) => record(i)).join("")}</items>`;
  const doctype =
    '<!DOCTYPE items [\n<!ENTITY e "a<b/>c">\n<!ENTITY t "t">\n<!ENTITY n "">\n<!ATTLIST tag d CDATA "1" xmlns CDATA "w">\n]>\n';
  const withEntities = (prolog) => prolog + catalog(20).replaceAll("text", "&e;").replaceAll("Maker", "&t;&n;");
  const snippets = [
    ...'<>/&;"= \nx]😀',
    ...["<b>", "</b>", "<b/>", "<q:b/>", "<!--", "-->", "<![CDATA[", "]]>", "<![CDATA[]]>", "<?p ", "?>", "\r\n"],
    ...["&e;", "&n;", "&u;", "&#32;", ' xmlns="z"', ' xmlns:q="y"', ' id="2"', "<!-- hedgerow-disable-next a -->"],
  ];
  const texts = [
    catalog(20),
    catalog(8).replaceAll("\n", "\r\n"),
    catalog(4).replaceAll("text", "long ".repeat(210)),
    withEntities(`<?xml version="1.0"?>\n${doctype}`),
    withEntities('<!DOCTYPE items SYSTEM "missing.dtd">\n'),
  ];

  test("random edits equal a fresh open", () => {
    checkRandomEdits({ format: "xml", texts, snippets, runs: 60 });
  });

  test("any text gives a tree whose spans nest", () => {
    const edits = fc.array(fc.tuple(fc.nat(260), fc.nat(4), fc.constantFrom("", ...snippets)), { maxLength: 5 });
    const property = fc.property(edits, (changes) => {
      let text = doctype + catalog(2).replace("text", "&e;");
      for (const [at, length, inserted] of changes) text = text.slice(0, at) + inserted + text.slice(at + length);
      checkSpans(read("xml", text), text);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test("a stand-in does not hide a second root", () => {
    const editing = new Editing("xml", `\n${catalog(1000)}`);
    editing.type(0, 0, "<other/>");
    expect(editing.document.faults()).toMatchObject([{ message: expect.stringContaining("one root element") }]);
  });

  test("a namespace declaration reaches elements far away", () => {
    const editing = new Editing("xml", catalog(100));
    editing.type(6, 6, ' xmlns="v"');
    expect(dump(editing.document)).toBe(dump(openDocument("xml", editing.text)));
  });

  test.each(["<b/>", '<b c="d" e="f"/>'])("every %s keeps its namespaces as the tree grows", (element) => {
    const tree = read("xml", `<a xmlns:p="u">${element.repeat(200)}</a>`);
    const elements = [...tree.children(2)].slice(1);
    expect(elements.map((node) => tree.names.text(tree.context[node]))).toEqual(Array(200).fill(' xmlns:p="u"'));
  });

  test.each([
    ["indented", catalog(3000)],
    ["minified", catalog(3000).replace(/\n */g, "")],
    ["with CRLF", catalog(3000).replaceAll("\n", "\r\n")],
    ["with a DOCTYPE", doctype + catalog(3000)],
    ["10,000 levels deep", `${"<a>".repeat(10_000)}${catalog(3)}${"</a>".repeat(10_000)}`],
  ])("a keystroke reads little of a text that is %s", (_, text) => {
    const editing = new Editing("xml", text);
    const word = text.indexOf("Maker", text.length * 0.4) + 2;
    const item = text.indexOf("<item ", word);
    for (const [at, typed] of [
      [word, "x"],
      [item, record(0)],
      [item, "\n"],
      [word, "<b>"],
    ]) {
      expect(editing.type(at, at, typed).reparsed, typed).toBeLessThan(1500);
      expect(editing.document.faults()).toHaveLength(typed === "<b>" ? 1 : 0);
      expect(editing.type(at, at + typed.length, "").reparsed, typed).toBeLessThan(1500);
    }
  });
});
