import { beforeAll, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { checkCarets, relaxNg, Validating } from "../support/grammars.ts";

beforeAll(loadGrammars);

const BOOK = `
start = element book { element title { text }, element year { xsd:gYear }?, chapter+ }
chapter = element chapter {
  attribute xml:id { xsd:ID }?, attribute status { "draft" | "final" }?,
  element title { text }, (para | element list { element item { para+ }+ })+
}
para = element para { mixed { (element em { text } | link)* } }
link = element link { (attribute to { xsd:IDREFS } | attribute href { xsd:anyURI }), empty }`;

function findings(schema: string, text: string) {
  const compiled = relaxNg(schema);
  expect(compiled.faults).toEqual([]);
  return new Validating(text, compiled).findings();
}

function check(schema: string, fixture: string) {
  checkCarets(fixture, (text) => findings(schema, text));
}

/** Checks a fixture as the content of a chapter, after its title. */
function checkInChapter(fixture: string) {
  check(BOOK, `<book><title/><chapter><title/>${fixture}\n</chapter></book>`);
}

test("an element is not allowed yet, here or anywhere", () => {
  check(
    BOOK,
    `<book>
    <chapter><title/><para/></chapter>
     ^^^^^^^ Element \`chapter\` is not allowed yet. Expected \`title\` before it.
    <em/>
     ^^ Element \`em\` is not allowed here. Expected \`title\` or \`chapter\`, or the end of \`book\`.
    <chapter><title/><para/></chapter>
    <index/>
     ^^^^^ Element \`index\` is not allowed anywhere. Expected \`chapter\` or the end of \`book\`.
    </book>`,
  );
});

test("an incomplete element names what it lacks", () => {
  check(
    BOOK,
    `<book/>
 ^^^^ Element \`book\` is incomplete. Add \`title\` and \`chapter\`.`,
  );
  check(
    BOOK,
    `<book><title/>
    <chapter><title/></chapter></book>
     ^^^^^^^ Element \`chapter\` is incomplete. Add \`para\` or \`list\`.`,
  );
});

test("a misspelt element stands for the one that was meant, and its content is checked as that one's", () => {
  checkInChapter(`
    <lsit>
     ^^^^ Element \`lsit\` is not allowed anywhere. Did you mean \`list\`?
      <item/>
       ^^^^ Element \`item\` is incomplete. Add \`para\`.
    </lsit>`);
});

test("known elements are checked inside an unknown one", () => {
  checkInChapter(`
    <aside kind="x">text <unknown/>
     ^^^^^ Element \`aside\` is not allowed anywhere. Expected \`para\` or \`list\`.
      <link/>
       ^^^^ Element \`link\` is missing a required attribute. Add \`to\` or \`href\`.
    </aside>`);
});

test.each([
  ["<b/><a/><c/>", "swapped"],
  ["<c/><a/><b/>", "moved to the front"],
  ["<a/><c/>", "left out"],
  ["<a/><a/><b/><c/>", "doubled"],
  ["<a/><x/><c/>", "replaced by an unknown one"],
  ["<a/><b/><x/>", "replaced at the end"],
  ["<a/><r/><c/>", "replaced by a known one"],
  ["<a/><x/><b/><c/>", "added"],
])("%s, an element %s, gives one finding", (content) => {
  const schema = "element r { element a { empty }, element b { empty }, element c { empty } }";
  expect(findings(schema, `<r>${content}</r>`)).toHaveLength(1);
});

test("an element that ends a run too early gives one finding, not one for the rest of the run", () => {
  const schema = "element r { element para { empty }*, element section { empty }* }";
  expect(findings(schema, "<r><para/><section/><para/><para/><para/><section/></r>")).toHaveLength(1);
});

test("misplaced text and elements are told where they could go", () => {
  checkInChapter(`
    <para/>loose<!-- split -->text<para/>
           ^^^^^ Text is not allowed here. Expected \`para\` or \`list\`, or the end of \`chapter\`. It could go inside \`para\`.
    <item><para/></item>
     ^^^^ Element \`item\` is not allowed here. Expected \`para\` or \`list\`, or the end of \`chapter\`. It could go inside \`list\`.`);
});

test("attributes", () => {
  check(
    BOOK,
    `<book><title/>
    <chapter id="a" status="darft" colour="red"><title/><para>
             ^^ Attribute \`id\` is not allowed on \`chapter\`. Did you mean \`xml:id\`?
                           ^^^^^^^ Attribute \`status\` cannot have the value \`darft\`. Expected \`draft\` or \`final\`. Did you mean \`draft\`?
                                   ^^^^^^ Attribute \`colour\` is not allowed on \`chapter\`. Expected \`xml:id\`.
      <link herf="x"/>
            ^^^^ Attribute \`herf\` is not allowed on \`link\`. Did you mean \`href\`?
      <link href="x" to="b"/>
                     ^^ Attribute \`to\` is not allowed on \`link\` together with the attributes before it. Remove it, or change those.
    </para></chapter><chapter xml:id="b"><title/><para/></chapter></book>`,
  );
});

test("a value is judged whole, however comments split it", () => {
  const schema = 'element r { element n { xsd:int { minInclusive = "10" maxExclusive = "20" } }* }';
  check(
    schema,
    `<r><n>1<!-- -->5</n><n> 1<?pi?>9 </n>
    <n>15<!-- -->15</n>
       ^^ Element \`n\` cannot have the value \`1515\`. Expected an integer from -2147483648 to 2147483647 of at least \`10\` and of less than \`20\`.
    <n>1<b/></n>
         ^ Element \`b\` is not allowed anywhere. Expected text.
    </r>`,
  );
  check(
    "element r { list { xsd:decimal, xsd:date } }",
    `<r/>
 ^ Element \`r\` cannot be empty. Expected a list of 2 items: a decimal number and a date (\`YYYY-MM-DD\`).`,
  );
});

test("a QName is read with the namespaces in scope", () => {
  const schema = 'namespace p = "urn:p" element r { element n { attribute q { xsd:QName "p:a" } }* }';
  check(
    schema,
    `<r xmlns:x="urn:p"><n q="x:a"/>
    <n xmlns:x="urn:other" q="x:a"/></r>
                             ^^^^^ Attribute \`q\` cannot have the value \`x:a\`. Expected \`p:a\`.`,
  );
});

test("the root, and a forgotten namespace", () => {
  check(
    BOOK,
    `<para/>
 ^^^^ Element \`para\` is not allowed as the root. Expected \`book\`.`,
  );
  check(
    `default namespace = "urn:book" ${BOOK}`,
    `<book><title/></book>
 ^^^^ Element \`book\` is not allowed anywhere. It is in no namespace. Put it in the namespace \`urn:book\`.`,
  );
  check(
    "notAllowed",
    `<r/>
 ^ Element \`r\` is not allowed anywhere. The schema allows nothing in this place.`,
  );
});

test("IDs are unique, and references lead to one", () => {
  check(
    BOOK,
    `<book><title/>
    <chapter xml:id="intro"><title/><para><link to="intro itnro"/></para></chapter>
                                                   ^^^^^^^^^^^^^ No element has the ID \`itnro\`. Did you mean \`intro\`?
    <chapter xml:id="intro"><title/><para/></chapter></book>
                    ^^^^^^^ The ID \`intro\` is already in use. Give this element another.`,
  );
});

test("an ENTITY names an unparsed entity of the DOCTYPE", () => {
  const doctype = '<!DOCTYPE r [<!ENTITY logo SYSTEM "logo.png" NDATA png>]>';
  expect(findings("element r { xsd:ENTITY }", `${doctype}<r>logo</r>`)).toEqual([]);
  expect(findings("element r { xsd:ENTITY }", `${doctype}<r>icon</r>`)).toHaveLength(1);
});

test("an entity that could not be read may hold what is missing", () => {
  const text = '<!DOCTYPE book [<!ENTITY front SYSTEM "https://example.com/front.xml">]><book>&front;</book>';
  expect(findings(BOOK, text)).toEqual([]);
  const undeclared = '<!DOCTYPE book SYSTEM "https://example.com/book.dtd"><book>&front; &back;</book>';
  expect(findings(BOOK, undeclared)).toEqual([]);
  expect(findings(BOOK, undeclared.replace(" &back", " text &back"))).toHaveLength(1);
});

test("findings carry their place in the schema, and fixes", () => {
  const schema = 'element r { attribute size { "s" | "large" }, attribute must { "yes" }, element child { empty }? }';
  const found = findings(schema, '<r size="lage"><chlid/><other/></r>');
  expect(found.map(({ origin, fixes }) => [schema.slice(origin.from, origin.to), fixes])).toEqual([
    ["must", [{ type: "add", name: "must", value: "yes" }]],
    ['"s"', [{ type: "set-value", value: "large" }]],
    ["r", [{ type: "rename", name: "child" }]],
    ["r", [{ type: "remove" }]],
  ]);
});

test("a late element is told to move up, and XML Schema's attributes to go", () => {
  checkInChapter(`
    <para xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="a"/>
                                                                ^^^^^^^^ Attribute \`xsi:type\` is not allowed on \`para\`. It is meant for W3C XML Schema. Remove it.
    <title/>
     ^^^^^ Element \`title\` is not allowed here. Expected \`para\` or \`list\`, or the end of \`chapter\`. Move it further up in \`chapter\`, or remove it.`);
});

test("in a long list, the names that start with an unknown one come first", () => {
  const names = [..."abcdefghi", "paragraph"].map((name) => `element ${name} { empty }`);
  expect(findings(`element r { ${names.join("|")} }`, "<r><p/></r>")[0].message).toContain("Expected `paragraph`, `a`");
});
