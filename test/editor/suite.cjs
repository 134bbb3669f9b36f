// The extension's tests, run inside VS Code's extension host on the workspace of fixture.mjs.
const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const Mocha = require("mocha");
const vscode = require("vscode");

const file = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
const findings = (uri) => vscode.languages.getDiagnostics(uri).filter((found) => found.source === "hedgerow");
const ruleOf = (found) => found.code.value ?? found.code;
const show = async (name) => (await vscode.window.showTextDocument(file(name))).document;

/** Waits until a document has exactly these findings, each given as "rule:line". */
async function expectFindings({ uri }, expected) {
  const actual = () => findings(uri).map((found) => `${ruleOf(found)}:${found.range.start.line + 1}`);
  for (let tries = 0; tries < 400 && String(actual()) !== String(expected); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  assert.deepStrictEqual(actual(), expected);
}

async function replace(document, old, text) {
  const at = document.getText().indexOf(old);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(document.positionAt(at), document.positionAt(at + old.length)), text);
  assert.ok(at >= 0 && (await vscode.workspace.applyEdit(edit)));
}

async function quickFix(document, title) {
  const { range } = findings(document.uri)[0];
  const offered = await vscode.commands.executeCommand("vscode.executeCodeActionProvider", document.uri, range);
  const action = offered.find((candidate) => title.test(candidate.title));
  assert.ok(action, `${title} is not among: ${offered.map((candidate) => candidate.title)}`);
  assert.ok(await vscode.workspace.applyEdit(action.edit));
}

const tests = {
  async "a rule's finding comes and goes in XML, and links to the rule"() {
    const book = await show("book.xml");
    await replace(book, "<para>", "<note/><para>");
    await expectFindings(book, ["no-nested-notes:3"]);
    assert.match(findings(book.uri)[0].code.target.toString(true), /hedgerow\.yaml#L6/);
    await replace(book, "<note/>", "");
    await expectFindings(book, []);
  },

  async "broken text gives one syntax error, and other findings stay"() {
    const shop = await show("shop.json");
    await replace(shop, '"price": 12 }', '"price": 0 },\n    { "name": "Rake", "price": 3 }');
    await expectFindings(shop, ["positive-price:3"]);
    await replace(shop, "Rake", 'Ra"ke');
    await expectFindings(shop, ["positive-price:3", "syntax:4"]);
  },

  async "a schema's finding has a quick fix"() {
    const service = await show("service.yaml");
    await expectFindings(service, ["schema:2"]);
    await quickFix(service, /replicas/);
    await expectFindings(service, []);
    assert.strictEqual(service.lineAt(1).text, "replicas: 3");
  },

  async "a pack's finding can be suppressed"() {
    const workflow = await show(".github/workflows/ci.yml");
    await expectFindings(workflow, ["github-actions/pinned-actions:10"]);
    await quickFix(workflow, /^Suppress .* here/);
    await expectFindings(workflow, []);
    assert.match(workflow.getText(), /# hedgerow-disable-next github-actions\/pinned-actions\n/);
  },

  async "saving the config checks open files again"() {
    const book = await show("book.xml");
    const config = await show("hedgerow.yaml");
    await replace(config, "rules:\n", "rules:\n  no-para:\n    forbd: //para\n");
    await expectFindings(config, ["setup:7"]);
    await replace(config, "forbd", "forbid");
    await config.save();
    await expectFindings(book, ["no-para:3"]);
    await expectFindings(config, []);
  },

  async "an untitled file is checked"() {
    const untitled = await vscode.workspace.openTextDocument({ language: "xml", content: "<a>\n<b>\n</a>" });
    await expectFindings(untitled, ["syntax:2"]);
  },

  async "the path of the node at the cursor can be copied"() {
    const editor = await vscode.window.showTextDocument(file("book.xml"));
    editor.selection = new vscode.Selection(2, 6, 2, 6);
    await vscode.commands.executeCommand("hedgerow.copyPath");
    assert.strictEqual(await vscode.env.clipboard.readText(), "/book/note/para");
  },

  async "checking goes on after a restart, and after a crash"() {
    const book = await show("book.xml");
    await vscode.commands.executeCommand("hedgerow.restart");
    await replace(book, "<para>Mind the gap.</para>", "<note/>");
    await expectFindings(book, ["no-nested-notes:3"]);
    if (process.platform === "win32") return;
    const server = execFileSync("pgrep", ["-P", String(process.pid), "-f", "hedgerow.js"], { encoding: "utf8" });
    process.kill(Number.parseInt(server, 10), "SIGKILL");
    await replace(book, "<note/>", "\n<note/>");
    await expectFindings(book, ["no-nested-notes:4"]);
  },
};

exports.run = () => {
  const mocha = new Mocha({ timeout: 90_000, color: false });
  for (const [title, body] of Object.entries(tests)) mocha.suite.addTest(new Mocha.Test(title, body));
  return new Promise((resolve, reject) => {
    mocha.run((failures) => (failures > 0 ? reject(new Error(`${failures} extension tests failed.`)) : resolve()));
  });
};
