const listed = (count: number, record: (at: number) => string, separator = "") =>
  Array.from({ length: count }, (_, at) => record(at)).join(separator);

/** Every 50th record breaks a rule, and every 100th says that this is meant. */
const breach = (at: number, text: string, comment: string) =>
  at % 50 !== 7 ? "" : (at % 100 === 7 ? comment : "") + text;

const DISABLE = "hedgerow-disable-next nested";

/** For each format, a document of `count` records, each with an id and a reference to the first one's. */
export const large = {
  jsonc: (count: number) =>
    `{\n  "title": "t",\n  "items": [\n${listed(count, (at) => `    {\n      "id": "n${at}",\n      "ref": "n0",\n      ${breach(at, '"a": {"a": 1},', `/* ${DISABLE} */`)}"tags": ["x", ${at}],\n      "name": "word ${at}"\n    }`, ",\n")}\n  ],\n  "last": 1\n}\n`,
  xml: (count: number) =>
    `<items xmlns:p="urn:p">\n${listed(count, (at) => `  <item id="n${at}" ref="n0">\n    <name>word ${at}</name>\n    ${breach(at, "<a><a/></a>", `<!-- ${DISABLE} -->`)}<p:tag k="v"/>\n  </item>\n`)}</items>\n`,
  yaml: (count: number) =>
    `title: &base t\nitems:\n${listed(count, (at) => `  - id: n${at}\n    ref: "n0"\n${breach(at, "    a: {a: 1}\n", `    # ${DISABLE}\n`)}    tags:\n      - x\n      - [${at}]\n    name: word ${at}\n`)}last: 1\n`,
  toml: (count: number) =>
    `title = "t"\n\n${listed(count, (at) => `[[items]]\nid = "n${at}"\nref = "n0"\n${breach(at, "a.a = 1\n", `# ${DISABLE}\n`)}tags = ["x", ${at}]\nname = "word ${at}"\n\n`)}[last]\nx = 1\n`,
  html: (count: number) =>
    `<!doctype html>\n<html>\n<body>\n<main>\n${listed(count, (at) => `<div id="n${at}" ref="n0">\n  <p>word ${at}</p>\n  ${breach(at, "<b><i><b>x</b></i></b>", `<!-- ${DISABLE} -->`)}<ul><li>one<li>two</ul>\n</div>\n`)}</main>\n</body>\n</html>\n`,
  markdown: (count: number) =>
    `# Title\n\n${listed(count, (at) => `## n${at}\n\nSome word ${at} with [a link](n0) and \`code\`.\n\n${breach(at, "*a **b** c*\n\n", `<!-- ${DISABLE} -->\n`)}- one\n- two\n\n`)}[r]: n0\n`,
};

/** Rules of every kind, which mean something in each of those documents. */
export const RULES = `rules:
  nested: { forbid: "//a//a | //b//b | //em/strong" }
  ids: { unique: "//id | //@id | //h2/text()" }
  refs: { each: "//ref | //@ref | //@href", refers-to: "//id | //@id | //h2/text()" }
  named: { each: "//item | /items/* | //main/div | /section/section", require: "name or p" }
  words: { forbid: "//name[contains(., 'xx')] | //p[contains(., 'xx')]" }
  some: { require: "count(//*) > 2" }
`;
