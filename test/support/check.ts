import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { Checker } from "../../server/src/checker/checker.ts";
import type { Diagnostic } from "../../server/src/checker/diagnostic.ts";
import { loadGrammars } from "../../server/src/formats/index.ts";
import { finish } from "../../server/src/support/job.ts";
import { slashed } from "../../server/src/workspace/paths.ts";
import { Workspace, type WorkspaceOptions } from "../../server/src/workspace/workspace.ts";

await loadGrammars();

type Contents = Record<string, string | Uint8Array>;

/** A temporary folder that holds `files` until the test ends. */
export function folder(files: Contents = {}): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "hedgerow-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  write(root, files);
  return root;
}

export function write(root: string, files: Contents): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** A document of a workspace, open as in an editor. */
export class Open {
  readonly checker: Checker;
  readonly file: string;

  constructor(
    readonly workspace: Workspace,
    name: string,
    public text = readFileSync(join(workspace.options.roots[0], name), "utf8"),
  ) {
    this.file = join(workspace.options.roots[0], name);
    this.checker = finish(Checker.open(text, workspace.setup({ file: this.file })));
  }

  /** Changes the text, and leaves the checker behind. */
  edit(from: number, to: number, text: string): void {
    this.text = this.text.slice(0, from) + text + this.text.slice(to);
    this.checker.edit({ from, to, text });
  }

  /** Replaces the first `old` and brings the checker up to date. */
  replace(old: string, text: string): string[] {
    const from = this.text.indexOf(old);
    expect(from, old).toBeGreaterThanOrEqual(0);
    this.edit(from, from + old.length, text);
    finish(this.checker.update());
    return this.found();
  }

  /** Writes files, and tells the workspace as an editor would. */
  save(files: Contents): string[] {
    const [root] = this.workspace.options.roots;
    write(root, files);
    for (const name of Object.keys(files)) this.workspace.invalidate(join(root, name));
    return this.refresh();
  }

  refresh(): string[] {
    if (this.checker.setup.stale) this.checker.reconfigure(this.workspace.setup({ file: this.file }));
    finish(this.checker.update());
    return this.found();
  }

  get diagnostics(): Diagnostic[] {
    return this.checker.diagnostics(Number.POSITIVE_INFINITY).diagnostics;
  }

  /** Each finding's rule and the text under it. */
  found(): string[] {
    return this.diagnostics.map(({ rule, from, to }) => `${rule} ${this.text.slice(from, to)}`);
  }
}

export function open(files: Contents, name: string, options: Partial<WorkspaceOptions> = {}): Open {
  return new Open(new Workspace({ roots: [folder(files)], ...options }), name);
}

/**
 * Checks the files of a fixture, and expects just the findings that it marks, in whichever file they are.
 *
 *     //- a.json
 *     { "a": 1, "a": 2 }
 *               ^^^ warning duplicate-key: already in this object
 *
 * Carets lie under the range, followed by the severity, the rule and, after a colon, a part of the message.
 * A file whose line ends in `(unchecked)` is there only to be read.
 */
export function check(fixture: string): void {
  const indent = /^\n( *)/.exec(fixture)?.[1].length ?? 0;
  const files: Record<string, string> = {};
  const checked: string[] = [];
  const expected: { place: string; part: string }[] = [];
  let [name, lines] = ["", 0];
  for (const line of fixture.trimEnd().split("\n").slice(1)) {
    const text = line.slice(indent);
    const header = /^\/\/- (\S+)( \(unchecked\))?$/.exec(text);
    const mark = /^( *)(\^+) (\w+ [^:]+)(?:: (.*))?$/.exec(text);
    if (header) {
      [name, lines] = [header[1], 0];
      files[name] = "";
      if (!header[2]) checked.push(name);
    } else if (mark) {
      const [, gap, carets, kind, part = ""] = mark;
      expected.push({ place: `${name}:${lines}:${gap.length}-${gap.length + carets.length} ${kind}`, part });
    } else {
      files[name] += `${text}\n`;
      lines++;
    }
  }

  const root = folder(files);
  const workspace = new Workspace({ roots: [root] });
  const actual = new Set<string>();
  for (const name of checked) {
    const { checker, diagnostics } = new Open(workspace, name);
    for (const { file, range, severity, rule, message } of [...diagnostics, ...checker.setupDiagnostics()]) {
      const { start, end } = range;
      const endColumn =
        end.line === start.line ? end.character : files[slashed(root, file)].split("\n")[start.line].length;
      const place = `${slashed(root, file)}:${start.line + 1}:${start.character}-${endColumn} ${severity} ${rule}`;
      const match = expected.find((mark) => mark.place === place && message.includes(mark.part));
      actual.add(`${place}: ${match ? match.part : message}`);
    }
  }
  expect([...actual].sort()).toEqual(expected.map(({ place, part }) => `${place}: ${part}`).sort());
}
