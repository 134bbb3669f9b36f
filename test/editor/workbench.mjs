// What a user sees and does, by keyboard and mouse.
import path from "node:path";

function actions(page, screenshots, version) {
  return {
    async open(name) {
      await page.locator(".explorer-folders-view").getByRole("treeitem", { name }).dblclick();
      await page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`).first().click();
    },
    async goTo(line, column) {
      await page.keyboard.press("Control+Home");
      for (let at = 1; at < line; at++) await page.keyboard.press("ArrowDown");
      for (let at = 1; at < column; at++) await page.keyboard.press("ArrowRight");
    },
    async command(title) {
      await page.keyboard.press("F1");
      await page.locator(".quick-input-widget input").fill(`>${title}`);
      await page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
    },
    problem: (text) => page.locator(".markers-panel .monaco-list-row", { hasText: text }),
    status: (text) => page.locator(".statusbar-item", { hasText: text }),
    squiggle: page.locator(".editor-instance .squiggly-error"),
    shoot: (name) =>
      page.screenshot({ path: path.join(screenshots, `${version}-${name}.png`), animations: "disabled" }),
  };
}

/** The editor drops a pop-up that it was asked for if the cursor or the findings move meanwhile. */
async function repeatUntil(act, shown) {
  for (let triesLeft = 10; ; triesLeft--) {
    await act();
    try {
      return await shown.waitFor({ timeout: 5000 });
    } catch (error) {
      if (triesLeft === 0) throw error;
    }
  }
}

async function start({ page, url, workspace, version }, screenshots) {
  await page.goto(`${url}?${new URLSearchParams({ folder: workspace })}`);
  await page.getByRole("treeitem", { name: "book.xml" }).waitFor();
  await page.keyboard.press("Control+Shift+M");
  return actions(page, screenshots, version);
}

export async function typeAndLook(editor, screenshots, passed) {
  const { page } = editor;
  const { open, goTo, command, problem, status, squiggle, shoot } = await start(editor, screenshots);
  try {
    for (const [name, line, column, typed, message] of [
      ["book.xml", 3, 5, "<note/>", "A note cannot hold another note."],
      ["shop.json", 3, 33, "-", "price > 0"],
    ]) {
      await open(name);
      await status("Hedgerow: valid").waitFor();
      await goTo(line, column);
      await page.keyboard.type(typed);
      await Promise.all([squiggle.waitFor(), problem(message).waitFor(), status("Hedgerow: 1 error").waitFor()]);
      await shoot(name);
      for (const _ of typed) await page.keyboard.press("Backspace");
      await Promise.all([squiggle, problem(message)].map((shown) => shown.waitFor({ state: "detached" })));
      passed(`a squiggle comes and goes in ${name}`);
    }

    await open("service.yaml");
    await problem("Did you mean").waitFor();
    await problem("Did you mean").getByText("schema", { exact: true }).click();
    await page.locator('.editor-instance .monaco-editor[data-uri$="service.schema.json"]').waitFor();
    await status(/Ln 1, Col \d\d/).waitFor();
    passed("a finding links to its place in the schema");

    await open("service.yaml");
    await goTo(2, 3);
    await command("Hedgerow: Show the Forest");
    await page.locator('.monaco-list-row[aria-selected="true"]', { hasText: /^replcas/ }).waitFor();
    passed("the forest view follows the cursor");
    await open("service.yaml");
    await goTo(2, 3);
    await repeatUntil(
      () => page.keyboard.press("Control+."),
      page.locator(".action-widget .monaco-list-row", { hasText: "replicas" }),
    );
    await shoot("quick-fix");
    await page.keyboard.press("Enter");
    await problem("Did you mean").waitFor({ state: "detached" });
    passed("a quick fix mends a schema finding");

    await open("hedgerow.yaml");
    await goTo(6, 6);
    await repeatUntil(() => command("Show or Focus Hover"), page.locator(".monaco-hover", { hasText: "cluster" }));
    await shoot("hover");
    passed("a hover explains a rule");
  } catch (error) {
    await shoot("failure");
    throw error;
  }
}

export async function lookWhileRestricted(editor, screenshots, passed) {
  const { open, problem, status, shoot } = await start(editor, screenshots);
  try {
    await open("service.yaml");
    await Promise.all([status("Restricted Mode").waitFor(), problem("Did you mean").waitFor()]);
    passed("files are checked in Restricted Mode");
  } finally {
    await shoot("restricted");
  }
}
