import type { Tree } from "../../document/tree.ts";
import { NONE } from "../../engine/shape.ts";
import type { Job } from "../../support/job.ts";
import { code } from "../../support/wording.ts";
import { characterAt, MOST_DEPTH, tooDeep } from "../recovery.ts";
import { finishLine, readBlockNode } from "./block.ts";
import { lineEnd, PERCENT } from "./characters.ts";
import { type Frame, Parser } from "./parser.ts";
import { endAsTemplate } from "./template.ts";

const STEPS_A_SLICE = 4096;

/** Reads a YAML text. Each document that holds anything becomes a root. */
export function* parseYaml(text: string, tree: Tree): Job {
  const parser = new Parser(text, tree);
  const { scanner, stack } = parser;
  stack.push(new Stream(parser));
  for (let steps = 1; stack.length > 0 && !scanner.stopped; steps++) {
    stack[stack.length - 1].step();
    if (stack.length > MOST_DEPTH + 1) scanner.report(tooDeep(scanner.at - 1, scanner.at));
    if (steps % STEPS_A_SLICE === 0) yield scanner.at / text.length;
  }
  while (tree.current !== NONE) tree.close(0);
  if (scanner.template !== undefined) endAsTemplate(text, tree, scanner.template);
  else reportControlCharacter(text, tree);
}

function reportControlCharacter(text: string, tree: Tree): void {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
  const from = text.search(/[\x00-\x08\x0b\x0c\x0e-\x1f]/);
  if (from < 0) return;
  const message = `YAML does not allow the control character ${characterAt(text, from)}. Remove it, or write it as an escape inside double quotes.`;
  tree.faults.push({ rule: "syntax", message, from, to: from + 1 });
  tree.faults.sort((a, b) => a.from - b.from);
}

/** What lies between documents: their markers and directives. */
class Stream implements Frame {
  /** `open`: a document has started, and only a marker can follow. `skipping`: something else did, and was reported. */
  private state: "between" | "directives" | "open" | "skipping" = "between";
  private hasVersion = false;

  constructor(private readonly parser: Parser) {}

  step(): void {
    const { scanner, stack } = this.parser;
    finishLine(scanner);
    const { text, at } = scanner;
    const isDirective = scanner.char === PERCENT && scanner.column === 0;
    const isStart = scanner.atDocumentEnd && text[at] === "-";
    if (this.state === "directives" && !isDirective && !isStart) {
      scanner.fault(
        scanner.tokenEnd - 1,
        scanner.tokenEnd,
        "A line `---` must follow the directives. Add one.",
        at + 1,
      );
    }
    if (at >= text.length) stack.pop();
    else if (scanner.atDocumentEnd) {
      scanner.at += 3;
      if (isStart) this.document();
      else this.state = "between";
    } else if (this.state === "open" || this.state === "skipping") {
      if (this.state === "open") {
        scanner.faultOnLine(
          isDirective
            ? "A directive must come before its document. End the one above with a line `...`."
            : "The document's value has ended above this line. Check the indentation, or start a new document with `---`.",
        );
      }
      this.state = "skipping";
      scanner.skipLine();
    } else if (isDirective) this.directive();
    else this.document();
  }

  private document(): void {
    const { scanner } = this.parser;
    if (this.state !== "directives") this.forgetDirectives();
    this.state = "open";
    scanner.skip();
    if (!scanner.atDocumentEnd) readBlockNode(this.parser, -1, "document");
  }

  private forgetDirectives(): void {
    const { builder } = this.parser;
    builder.handles.clear();
    builder.directives = "";
    this.hasVersion = false;
  }

  private directive(): void {
    const { scanner, builder } = this.parser;
    if (this.state !== "directives") this.forgetDirectives();
    this.state = "directives";
    const from = scanner.at;
    const line = scanner.text
      .slice(from, lineEnd(scanner.text, from))
      .split(/[ \t]#/, 1)[0]
      .trimEnd();
    const [name, ...words] = line.split(/[ \t]+/);
    scanner.at += line.length;
    const fault = (message: string) => scanner.fault(from, scanner.at, message);
    if (name === "%YAML") {
      if (this.hasVersion) fault("A document can have only one `%YAML` line. Remove this one.");
      else if (words.length !== 1 || !/^1\.\d+$/.test(words[0])) fault("Write this directive as `%YAML 1.2`.");
      this.hasVersion = true;
    } else if (name === "%TAG") {
      if (words.length !== 2 || !/^!(?:[\da-z-]*!)?$/i.test(words[0]))
        fault("Write this directive as `%TAG !handle! prefix`.");
      else if (builder.handles.has(words[0])) fault(`The tag handle ${code(words[0])} is declared twice. Remove one.`);
      else {
        builder.handles.set(words[0], words[1]);
        builder.directives += `${line}\n`;
      }
    } else if (name === "%") fault("A directive needs a name after its `%`. If this is text, put quotes around it.");
  }
}
