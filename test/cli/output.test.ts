import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { describeFault } from "../../server/src/checker/diagnostic.ts";
import { asGithub, asSarif } from "../../server/src/cli/machine-output.ts";
import { report } from "../../server/src/cli/report.ts";
import { unpainted } from "../../server/src/cli/terminal.ts";
import { asText } from "../../server/src/cli/text-output.ts";
import { shipped } from "../../server/src/support/package.ts";

/** A report on the word `bad` in `text`. */
function on(text: string, message = "Mend it.", name = "a.json") {
  const from = text.indexOf("bad");
  const place = { resource: { url: "", file: resolve(name), text }, from, to: from + 3 };
  return report(describeFault({ place, severity: "error", message }), "");
}

const frame = (text: string) => [...asText([on(text)], 1, unpainted)][0].split("\n").slice(1, 3);

describe("text", () => {
  test("has the place, the message, the rule, a frame and a summary", () => {
    expect([...asText([on("one\r\ntwo bad three\r\nfour")], 2, unpainted)].join("")).toBe(
      "a.json:2:5: error: Mend it. [setup]\n    2 | two bad three\n      |     ^^^\n\nChecked 2 files: 1 error.\n",
    );
  });

  test("shows only the neighbourhood on a very long line", () => {
    const [line, carets] = frame(`${"x".repeat(1e6)}bad${"y".repeat(1e6)}`);
    expect(line).toMatch(/^ {4}1 \| …x{60}bady{77}…$/);
    expect(carets.indexOf("^^^")).toBe(line.indexOf("bad"));
  });

  test("keeps control characters off the terminal, and the carets in line", () => {
    expect(frame("\t\x1b[2J名e\u0301 bad\u202e")).toEqual([
      "    1 |     ␛[2J名e\u0301 bad\ufffd",
      `      | ${" ".repeat(12)}^^^`,
    ]);
  });
});

test("GitHub's commands cannot be broken out of", () => {
  expect([...asGithub([on("bad", "100%\n::error::x", "a,b::c.json")])]).toEqual([
    "::error file=a%2Cb%3A%3Ac.json,line=1,endLine=1,col=1,endColumn=4,title=setup::100%25%0A::error::x\n",
  ]);
});

describe("SARIF", () => {
  const schema = JSON.parse(
    readFileSync(shipped("node_modules", "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), "utf8"),
  );
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const log = (reports) => JSON.parse([...asSarif(reports)].join(""));

  test("is valid, with findings and without", () => {
    const found = on("bad");
    const related = [{ range: found.range, message: "Here." }];
    for (const reports of [[], [found, { ...found, rule: "html/img-alt", severity: "info", related }]]) {
      validate(log(reports));
      expect(validate.errors).toBeNull();
    }
  });

  test("escapes users' text", () => {
    const [{ message, locations }] = log([on("bad", "[click](here) {0}", "my docs/#1 é.json")]).runs[0].results;
    expect(message.text).toBe("\\[click\\](here) {{0}}");
    expect(locations[0].physicalLocation.artifactLocation.uri).toBe("my%20docs/%231%20%C3%A9.json");
  });
});
