import { beforeAll, describe, expect, test } from "vitest";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { check } from "./support.ts";

beforeAll(loadGrammars);

describe("markup", () => {
  test("a name without a prefix matches in any namespace, and one with a prefix in just its own", () => {
    const text = `<r xmlns="urn:a" xmlns:q="urn:b"><x/><q:x q:n="1" n="2" xml:lang="en"/></r>`;
    const under = (carets: string) => `${text}\n${carets}`;
    const namespaces = { b: "urn:b" };
    check({ forbid: "//x" }, "xml", under("                                  ^   ^^^"));
    check({ forbid: "//b:x", namespaces }, "xml", under("                                      ^^^"));
    check(
      { forbid: "//@b:* | //@xml:lang", namespaces },
      "xml",
      under("                                          ^^^           ^^^^^^^^"),
    );
    check(
      { forbid: "//*[name() = 'q:x' and local-name() = 'x']" },
      "xml",
      under("                                      ^^^"),
    );
    check({ forbid: "/r/*[namespace-uri() = 'urn:a']" }, "xml", under("                                  ^"));
  });

  test("namespace declarations are not seen", () => {
    check({ forbid: "/r[@* or node()]" }, "xml", `<r xmlns="urn:a" xmlns:q="urn:b"/>`);
    check({ require: "count(//@*) = 0" }, "xml", `<r xmlns="urn:a" xmlns:q="urn:b"/>`);
  });

  test("an attribute has no siblings, and its element's content follows it", () => {
    check({ forbid: "//@a/following-sibling::node() | //x/preceding-sibling::node()" }, "xml", `<r a="" b=""><x/></r>`);
    check(
      { forbid: "//@a/following::*" },
      "xml",
      `
<r><w/><s a="" b=""><x/></s><y/></r>
                     ^       ^`,
    );
  });

  test("a finding on the document sits on its first element", () => {
    check(
      { require: "//title" },
      "xml",
      `
<?xml version="1.0"?><book><p/></book>
                      ^^^^`,
    );
  });

  test("the value of a large element is all its text", () => {
    const filler = "<i> </i>".repeat(100);
    const text = `<r><a>1${filler}</a><b>${filler}x<i>y</i>${filler}z</b></r>`;
    const fails = (test: string, name: string) =>
      check({ forbid: `/r/*[${test}]` }, "xml", `${text}\n${" ".repeat(text.indexOf(`<${name}>`) + 1)}^`);
    fails(". = 1", "a");
    fails("normalize-space() = 'xy z'", "b");
    fails("string-length() = 203", "b");
    fails("string-length(normalize-space()) < 2", "a");
    fails("contains(., 'xy') and ends-with(., 'z')", "b");
    fails("matches(., '(?<=x)y')", "b");
    fails(". > '0x'", "a");
  });
});

describe("data", () => {
  test("keys that are not XML names are steps", () => {
    check(
      { forbid: "//$ref | /runs-on | /200 | /2XX/x.y | /.env | /'a b'/\"it's\"" },
      "json",
      `
{"$ref": 1, "runs-on": 1, "200": 1, "2XX": {"x.y": 1}, ".env": 1, "a b": {"it's": 1}}
 ^^^^^^     ^^^^^^^^^     ^^^^^             ^^^^^      ^^^^^^             ^^^^^^`,
    );
    check(
      { require: "200/a and ./404 and 'x y'[b] and and" },
      "json",
      `{"200": {"a": 1}, "404": 1, "x y": {"b": 1}, "and": 1}`,
    );
  });

  test("an object or an array has no value", () => {
    check(
      { forbid: "/*[. = '' or . != '' or string-length() >= 0]" },
      "json",
      `
{"a": {"b": "x"}, "c": [], "d": null}
                           ^^^`,
    );
  });

  test("numbers compare as numbers, and other texts in the order of their characters", () => {
    check(
      { forbid: "/n/*[. >= 100] | /d/*[. < '2020-02']" },
      "yaml",
      `
n: [99.5, 1e2, "100", x]
          ^^^  ^^^^^
d: [2020-01-31, 2020-02-01]
    ^^^^^^^^^^`,
    );
  });

  test("`type()` tells the six kinds apart, of `.` or of a path", () => {
    const fixture = (carets: string) => `{"a": {}, "b": [], "c": "", "d": 0, "e": true, "f": null}\n${carets}`;
    for (const [index, type] of ["object", "array", "string", "number", "boolean", "null"].entries()) {
      const at = fixture("").indexOf(`"${"abcdef"[index]}"`);
      check({ forbid: `/*[type() = '${type}']` }, "json", fixture(`${" ".repeat(at)}^^^`));
    }
    check({ require: "type() = 'object' and type(b) = 'array'" }, "json", fixture(""));
  });

  test("nothing flows between the documents of a YAML file", () => {
    check({ forbid: "//b[preceding::a or following::a or /a] | /self::*" }, "yaml", "a: 1\n---\nb: 1\n---\na: 1");
    check(
      { when: "kind = 'Pod'", forbid: "/host" },
      "yaml",
      `
{ kind: Job, host: x }
---
{ kind: Pod, host: x }
             ^^^^`,
    );
  });
});

describe("children", () => {
  const verdict = (children: string, names: string) => {
    const content = [...names].map((name) => ` <${name}/>`).join("");
    return (holds: boolean) => check({ each: "/r", children }, "xml", `<r id="">${content}</r>${holds ? "" : "\n ^"}`);
  };

  test.each([
    ["a, (b | c)+, d*", /^a[bc]+d*$/],
    ["a?, *, a", /^a?.a$/],
    ["(a, b?){1,2} | c{2,}", /^((ab?){1,2}|c{2,})$/],
    ["**, b, *", /^.*b.$/],
    ["(a*, b?)*, c{0}", /^[ab]*$/],
    ["()", /^$/],
    ["(**, a, *{12}) | (a, b?)*", /^(.*a.{12}|(ab?)*)$/],
  ])("`%s` matches as a regular expression does", (children, pattern) => {
    for (const names of [
      "",
      "a",
      "b",
      "aa",
      "ab",
      "ba",
      "cc",
      "aba",
      "abc",
      "ccc",
      "abab",
      "acbdd",
      "ababa",
      "cacccccccccccc",
    ]) {
      verdict(children, names)(pattern.test(names));
    }
  });

  test("the message names the child that is out of place, or what is missing", () => {
    const [early] = verdict("t, (p | l)+", "tpt")(false);
    expect(early.message).toBe(
      "`<r>` must have the children `t, (p | l)+`. It has `t` where `p`, `l` or the end must come.",
    );
    expect(early.related).toHaveLength(1);
    expect(verdict("t, p+", "t")(false)[0].message).toBe("`<r>` must have the children `t, p+`. Add `p` at its end.");
  });
});

test("`outline` drops the descendants that it does not name", () => {
  check(
    { each: "/r/*", require: "outline('h(n n) m')" },
    "xml",
    `
<r>
<a><x><h>t<n/><y><n i=""/></y></h></x><m><z/></m></a>
<a><h><n><n/></n></h><m/></a>
 ^
<a><h><n/><n/></h><m/><m/></a>
 ^
<a><m/><h><n/><n/></h></a>
 ^
<h><n/><n/></h>
 ^
</r>`,
  );
});

test("an automaton reads names, and skips attributes and text", () => {
  // Every `a` has a `b` among its children.
  const automaton = {
    initial: "none",
    final: ["none", "some"],
    vertical: {
      some: { b: "b", "*": "other" },
      none: { a: "bad", b: "b", "*": "other" },
      bad: { "*": "bad" },
    },
    horizontal: {
      some: { b: "some", other: "some", bad: "bad" },
      none: { b: "some", other: "none", bad: "bad" },
      bad: { b: "bad", other: "bad", bad: "bad" },
    },
  };
  check({ automaton }, "xml", `<r a=""><a>t<c/><b/>t</a></r>`);
  check({ automaton }, "xml", `<r><a b=""><c><b/></c></a></r>\n ^`);
  check({ automaton }, "json", `[{"a": {"b": 1}}]`);
  check({ automaton }, "json", `[{"a": [{"b": 1}]}]\n^`);
});

describe("messages and fixes", () => {
  const finding = (rule, format, fixture) => {
    const [{ message, fixes }] = check(rule, format, fixture);
    return { message, fixes };
  };

  test("a forbidden node can be removed, and links to its rule", () => {
    const [found] = check({ forbid: "//font" }, "xml", "<r><font/></r>\n    ^^^^");
    expect(found).toMatchObject({ fixes: [{ type: "remove" }], origin: { resource: { file: "hedgerow.yaml" } } });
    expect(found.message).toBe("`<font>` matches the forbidden path `//font`. Remove or change it.");
  });

  test("only the conditions that fail are named", () => {
    expect(
      finding({ each: "/*", require: "id and price and count(tag) <= 1" }, "yaml", "a: {id: 1, prcie: 2}\n^"),
    ).toEqual({
      message: "`a` has no `price`. Add it, or correct `prcie`.",
      fixes: [{ type: "add", name: "price", value: "" }],
    });
    expect(finding({ each: "/r", require: "@alt and ancestor::s and not(b)" }, "xml", "<r/>\n ^")).toEqual({
      message: "`<r>` has no attribute `alt`. Add it. `<r>` must be inside `s`.",
      fixes: [{ type: "add", name: "alt", value: "" }],
    });
    expect(finding({ require: "//a and count(//b) = 1" }, "xml", "<a/>\n ^").message).toBe(
      "The document must have exactly 1 of `//b`.",
    );
  });

  test.each([
    ["price > 0", "{price: -1}", "must satisfy `price > 0`, but its `price` is `-1`."],
    ["0 < price", "{}", "must satisfy `0 < price`, but it has no `price`."],
    ["price > 0", "{price: []}", "must satisfy `price > 0`, but its `price` has the type `array`."],
    ["type() = 'array'", "1", "must satisfy `type() = 'array'`, but it has the type `number`."],
    ["string-length(id) < 3", "{id: abc}", "must satisfy `string-length(id) < 3`, but its `id` is `abc`, of length 3."],
    ["not(k = 'x') or v", "{k: x}", "must satisfy `not(k = 'x') or v`, but its `k` is `x` and it has no `v`."],
    ["run or uses", "{}", "must have `run` or `uses`. Add one."],
  ])("the message for `%s` says what was found", (require, value, message) => {
    expect(finding({ each: "/a", require }, "yaml", `a: ${value}\n^`).message).toBe(`\`a\` ${message}`);
  });

  test("a near miss of a listed value is offered", () => {
    for (const require of [". = 'book' or . = 'disc'", "matches(., '^(book|disc)$')"]) {
      expect(finding({ each: "/kind", require }, "yaml", "kind: boook\n^^^^")).toEqual({
        message: "`kind` is `boook`, but must be `book` or `disc`. Did you mean `book`?",
        fixes: [{ type: "set-value", value: "book" }],
      });
    }
  });

  test("a rule's own message may show the name and the value", () => {
    const rule = { forbid: "/*", message: "Move {name}={value} to the vault." };
    expect(finding(rule, "yaml", 'key: "a\\nb"\n^^^').message).toBe("Move key=a\\nb to the vault.");
  });

  test("a pattern that takes too much work gives a `limit` finding, and no verdict", () => {
    const rule = { each: "/*", require: "matches(., '^(a+)+\\1$')" };
    expect(check(rule, "yaml", `k: ${"a".repeat(5000)}b\n^`).map((found) => found.rule)).toEqual(["limit"]);
  });
});

test("`each` goes with `forbid` and with `automaton`, and `require` with `children`", () => {
  check({ each: "//s[@x]", forbid: "b" }, "xml", `<r><s x=""><b/></s><s><b/></s></r>\n            ^`);
  const automaton = {
    initial: "even",
    final: ["even"],
    vertical: { even: { a: "q1", "*": "q0" }, odd: { a: "q0", "*": "q1" } },
    horizontal: { even: { q0: "even", q1: "odd" }, odd: { q0: "odd", q1: "even" } },
  };
  check({ each: "//node()", automaton }, "xml", "<r><a/>t<s><a/></s></r>\n         ^");
  const [{ message }] = check({ each: "/r", require: "@id", children: "a" }, "xml", "<r/>\n ^");
  expect(message).toBe("`<r>` has no attribute `id`. Add it. `<r>` must have the children `a`. Add `a` at its end.");
});

test("a literal or `last()` may come first", () => {
  const text = "{get: 1, ge: 2, put: 3, x: 4}";
  check({ forbid: "/*[contains('get put', name())]" }, "yaml", `${text}\n ^^^     ^^     ^^^`);
  check({ forbid: "/*[ends-with('get put', name())]" }, "yaml", `${text}\n                ^^^`);
  check({ forbid: "/*[last() > position()][last() = position()]" }, "yaml", `${text}\n                ^^^`);
  const large = `<r>a${"<i/>".repeat(60)}b</r>\n ^`;
  check({ forbid: "/r[starts-with('abc', .)][. = 'ab' or . = 'abc'][. != 'a']" }, "xml", large);
});

test("a count may range over a product of unions", () => {
  const names = "(a | b | c | d | e | f | g | h | i | j)";
  const rule = { each: "/r/*", require: `count(${names}/${names}) < 2` };
  check(rule, "xml", "<r><s><a><j/><x/></a></s><s><a><j/></a><j><j/></j></s></r>\n                          ^");
});
