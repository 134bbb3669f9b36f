import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { readDtd } from "../../server/src/formats/xml/dtd/index.ts";
import { compileDtd } from "../../server/src/schemas/dtd/index.ts";
import { checkCarets, checkLiveEqualsFresh, resolverOf, resourceOf, Validating } from "../support/grammars.ts";

beforeAll(loadGrammars);

const BOOK = `
<!ELEMENT book (title, chapter+)>
<!ELEMENT title (#PCDATA)>
<!ELEMENT chapter (title, (para | box)*)>
<!ATTLIST chapter id ID #REQUIRED status (draft | final) "draft" version CDATA #FIXED "1">
<!ELEMENT para (#PCDATA | link | image)*>
<!ELEMENT box ANY>
<!ELEMENT link EMPTY>
<!ATTLIST link to IDREFS #IMPLIED keys NMTOKENS #IMPLIED>
<!ELEMENT image EMPTY>
<!ATTLIST image file ENTITY #REQUIRED>
<!NOTATION png SYSTEM "png">
<!ENTITY logo SYSTEM "logo.png" NDATA png>`;
const DOCTYPE = '<!DOCTYPE book SYSTEM "book.dtd">';

const onItsOwn = (text: string) => compileDtd(readDtd(resourceOf("book.dtd", text), resolverOf()));

function check(fixture: string, dtd = BOOK) {
  checkCarets(fixture, (text) => {
    const live = new Validating(text, undefined, { "book.dtd": dtd });
    const faults = live.schema.faults.filter(({ place }) => place.resource.file === "document.xml");
    return [...faults.map(({ place, message }) => ({ ...place, message })), ...live.findings()];
  });
}

test("content models", () => {
  check(`${DOCTYPE}<book>
    <chapter id="a"><title/><box>any <title/><para/></box>
     ^^^^^^^ Element \`chapter\` is not allowed yet. Expected \`title\` before it.
      <paar/>
       ^^^^ Element \`paar\` is not allowed anywhere: the DTD does not declare it. Did you mean \`para\`?
      <link/>
       ^^^^ Element \`link\` is not allowed here. Expected \`para\` or \`box\`, or the end of \`chapter\`. It could go inside \`para\` or \`box\`.
    </chapter>
    <chapter id="b"/></book>
     ^^^^^^^ Element \`chapter\` is incomplete. Add \`title\`.`);
  check(`${DOCTYPE}
    <title/>
     ^^^^^ Element \`title\` is not allowed as the root. Expected \`book\`.`);
});

test("EMPTY holds nothing at all, and only literal white space may stand between elements", () => {
  check(`${DOCTYPE}<book><title/><chapter id="a"><title/><para><link></link>
    <link> </link>
          ^ Element \`link\` is declared EMPTY, so it cannot hold even white space, a comment or a reference.
    <link><!-- --></link>
     ^^^^ Element \`link\` is declared EMPTY, so it cannot hold even white space, a comment or a reference.
    </para>&#32;</chapter></book>
           ^^^^^ A CDATA section or a character reference is text, which \`chapter\` cannot hold. Remove it.`);
});

test("attribute types, fixed values and IDs", () => {
  check(`${DOCTYPE}<book><title/>
    <chapter status=" final " version="2" xmlns="urn:x"><title/><para>
     ^^^^^^^ Element \`chapter\` is missing a required attribute. Add \`id\`.
                                      ^^^ Attribute \`version\` cannot have the value \`2\`. Expected \`1\`.
                                          ^^^^^ Attribute \`xmlns\` is not allowed on \`chapter\`. Expected \`id\`.
      <link to="b c" keys="a,b"/><image file="logo"/>
               ^^^^^ No element has the ID \`c\`. Add it, or refer to another.
                          ^^^^^ Attribute \`keys\` cannot have the value \`a,b\`. Expected a list of name tokens.
      <image file="icon"/>
                  ^^^^^^ Attribute \`file\` cannot have the value \`icon\`. Expected the name of an unparsed entity.
    </para></chapter><chapter id="b"><title/></chapter></book>`);
});

test("a standalone document may not depend on external declarations", () => {
  const dtd = '<!ELEMENT a (b)><!ELEMENT b EMPTY><!ATTLIST b c CDATA "x" d NMTOKEN #IMPLIED>';
  const messages = (standalone: string) =>
    new Validating(
      `<?xml version="1.0" standalone="${standalone}"?><!DOCTYPE a SYSTEM "a.dtd"><a> <b d=" y"/></a>`,
      undefined,
      { "a.dtd": dtd },
    )
      .findings()
      .map(({ message }) => message.split(" ", 2).join(" "));
  expect(messages("yes")).toEqual(["Ignoring this", "The default", "Trimming the"]);
  expect(messages("no")).toEqual([]);
});

test("invalid declarations are faults at their places, and the document is still checked", () => {
  check(`<!DOCTYPE a [<!ELEMENT a EMPTY>
    <!ATTLIST a one ID #IMPLIED
      two ID #IMPLIED
      ^^^ The attribute \`two\` of \`a\` is its second of type ID. An element can have only one.
      size (s | m) "s">
    <!ATTLIST b size (s | m) "l">
                ^^^^ The attribute \`size\` of \`b\` cannot have the default \`l\`. Expected \`s\` or \`m\`.
    ]><a c=""/>
         ^ Attribute \`c\` is not allowed on \`a\`. Expected \`one\` or \`two\`.`);
  check(
    `${DOCTYPE}<book/>
^^^^^^^^^ This DTD has an error in \`book.dtd\`. The content of \`book\` lists \`a\` twice. Remove one.`,
    "<!ELEMENT book (#PCDATA | a | a)*>",
  );
});

test.each([
  ["declares no element", '<!DOCTYPE a [<!ENTITY e SYSTEM "e.png" NDATA png>]>'],
  ["could not be read in full", '<!DOCTYPE a SYSTEM "https://example.com/a.dtd" [<!ELEMENT b EMPTY>]>'],
])("a DOCTYPE that %s is not a schema", (_, doctype) => {
  expect(new Validating(`${doctype}<a/>`).schema).toEqual({ faults: [], attach: undefined });
});

test("a DTD on its own takes any declared root, trims values, and reports its own faults", () => {
  expect(new Validating('<chapter id=" a " status="final "><title/></chapter>', onItsOwn(BOOK)).findings()).toEqual([]);
  const broken = onItsOwn("<!ELEMENT a (b,>");
  expect(broken.faults.map(({ severity, place }) => [severity, place.resource.file])).toEqual([["error", "book.dtd"]]);
  expect(broken.attach).toBeUndefined();
});

const chapter = (id: string) => `<chapter id="${id}">\n<title>T</title>\n<para>a <link to="c0"/></para>\n</chapter>\n`;
const book = (count: number) =>
  `<book>\n<title/>\n${Array.from({ length: count }, (_, index) => chapter(`c${index}`)).join("")}</book>`;

test("live findings equal fresh ones under random edits", () => {
  checkLiveEqualsFresh({
    compile: () => onItsOwn(BOOK),
    text: book(4),
    snippets: [
      chapter("c1"),
      "<box><title/></box>",
      "<link></link>",
      "<paar/>",
      "x",
      " ",
      "<!-- -->",
      "&#32;",
      "<![CDATA[ ]]>",
      ' to="c2 c9"',
      ' status="final"',
      ' xmlns:a="urn:a"',
      "<para>",
    ],
    runs: 30,
  });
});

test("an edit in a long document takes a bounded number of steps", () => {
  const text = DOCTYPE + book(5000);
  const live = new Validating(text, undefined, { "book.dtd": BOOK });
  const at = text.indexOf(chapter("c2500"));
  for (const [inserted, expected] of [
    [chapter("new"), 0],
    [chapter("c1"), 1],
    ["<para/>", 1],
  ]) {
    const { work, found } = live.cost(at, at, inserted);
    expect(found).toBe(expected);
    expect(work).toBeLessThan(400);
    live.cost(at, at + inserted.length, "");
  }
});
