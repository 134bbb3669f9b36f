import { Kind } from "../../document/forest.ts";
import type { Offset, Span } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import type { NodeId } from "../../engine/shape.ts";
import { code } from "../../support/wording.ts";
import { likelyUnclosed, MOST_DEPTH, tooDeep } from "../recovery.ts";
import type { Entities } from "./entities.ts";
import { XmlFlag } from "./flags.ts";
import { nextEndTag } from "./mistakes.ts";
import { Scope } from "./namespaces.ts";
import type { Reading } from "./reading.ts";
import { StartTags } from "./start-tag.ts";

/** The stack of open elements. It matches end tags with start tags, and repairs the nesting where they differ. */
export class Elements {
  roots = 0;

  /** For each open element: its name, where its start tag is in its text, and the scope inside it. */
  private readonly names: string[] = [];
  private readonly starts: Offset[] = [];
  private readonly scopes: Scope[];
  private readonly startTags: StartTags;
  private lastTagEnd: Offset = 0;
  /** Names whose next unmatched tag follows from a fault that was already reported. */
  private readonly excused = new Set<string>();

  constructor(
    private readonly reading: Reading,
    private readonly tree: Tree,
    entities: Entities,
  ) {
    this.scopes = [new Scope(tree.names)];
    this.startTags = new StartTags(reading, tree, entities);
  }

  get depth(): number {
    return this.names.length;
  }

  /** Opens an element whose start tag runs from `from` to `to`. */
  open(name: string, from: Offset, to: Offset): void {
    const { reading, depth } = this;
    if (depth === MOST_DEPTH) reading.fault(tooDeep(from + 1, from + 1 + name.length));
    if (depth === 0 && ++this.roots === 2 && this.tree.faults.length === 0) {
      const message = `A document has one root element, and ${code(`<${name}>`)} is a second. Move it into the root, or wrap both in one element.`;
      reading.syntax(message, from + 1, from + 1 + name.length);
    }
    this.scopes.push(this.startTags.open(name, from, to, this.scopes[depth]));
    this.names.push(name);
    this.starts.push(from);
    this.lastTagEnd = to;
  }

  /** Ends the innermost element at `end`. */
  pop(end: Offset): void {
    this.tree.close(this.reading.reference?.to ?? end);
    this.names.pop();
    this.starts.pop();
    this.scopes.pop();
  }

  /** Takes an end tag. One that is `faulty` has been reported already. */
  close(name: string, from: Offset, to: Offset, faulty = false): void {
    const { tree, depth } = this;
    const matches = depth > this.reading.floor && this.names[depth - 1] === name;
    if (!matches && !this.repair(name, { from, to }, faulty)) return;
    const last = tree.kind[tree.lastChild[tree.current]];
    if (last !== Kind.Element && last !== Kind.Text && from !== this.lastTagEnd)
      tree.flags[tree.current] |= XmlFlag.HiddenContent;
    this.pop(to);
  }

  /** Closes the elements that the current text leaves open. */
  closeAll(): void {
    const { reading } = this;
    const end = reading.text.length;
    if (this.depth > reading.floor) this.unclosed("at its end", end);
    while (this.depth > reading.floor) this.pop(end);
  }

  /** Lets an element with a faulty start tag go without an end tag. */
  excuse(name: string): void {
    this.excused.add(name);
  }

  /** Records that the innermost element refers to an entity which could not be read. */
  markIncomplete(): void {
    const { tree } = this;
    tree.flags[tree.current] |= XmlFlag.Incomplete;
    // The context differs, so that a window which hides the reference is not accepted.
    tree.context[tree.current] = tree.names.intern(`${this.scopes[this.depth].text} `);
  }

  /** An end tag is not the innermost element's. Says whether it now closes the innermost one. */
  private repair(name: string, tag: Span, faulty: boolean): boolean {
    const { reading, names } = this;
    const endTag = code(`</${name}>`);
    const report = (message: string, related?: Span) => {
      const to = tag.from + 2 + name.length;
      if (!faulty && !this.excused.delete(name)) reading.syntax(message, tag.from + 2, to, { related, seenAt: tag.to });
    };
    if (this.depth === reading.floor) {
      report(`${endTag} has no start tag. Remove it, or add ${code(`<${name}>`)}.`);
      return false;
    }
    const current = names[this.depth - 1];
    const startTag = code(`<${current}>`);
    const match = names.lastIndexOf(name);
    const closedLater = nextEndTag(reading.text, tag.to) === current;
    if (match >= reading.floor && !(closedLater && names[match - 1] !== current)) {
      while (this.depth > match + 1) {
        if (!faulty) this.unclosed(`before ${endTag}`, tag.to);
        this.pop(tag.from);
      }
      return true;
    }
    if (match >= reading.floor) {
      report(
        `${endTag} comes while ${startTag}, opened on line {line}, is still open. Move it after ${code(`</${current}>`)}.`,
        this.innermostName(),
      );
      this.excused.add(name);
      return false;
    }
    if (closedLater && names[this.depth - 2] !== current) {
      report(`${endTag} has no start tag. Remove it, or add ${code(`<${name}>`)}.`);
      return false;
    }
    report(
      `${endTag} does not match ${startTag}, opened on line {line}. Write ${code(`</${current}>`)}.`,
      this.innermostName(),
    );
    return true;
  }

  private innermostName(): Span {
    const from = this.starts[this.depth - 1] + 1;
    return { from, to: from + this.names[this.depth - 1].length };
  }

  private unclosed(where: string, seenAt: Offset): void {
    const { reading, tree } = this;
    const name = this.names[this.depth - 1];
    if (this.excused.delete(name)) return;
    let place = this.innermostName();
    let advice = `Add ${code(`</${name}>`)} ${where}.`;
    if (!reading.reference && tree.faults.length === 0) {
      const endTagOf = (node: NodeId) => {
        const alike = tree.kind[node] === Kind.Element && tree.name[node] === tree.name[tree.current];
        return alike ? tree.end[node] - name.length - 3 : undefined;
      };
      const node = likelyUnclosed(reading.text, tree, tree.current, endTagOf);
      if (node !== tree.current) advice = `Add ${code(`</${name}>`)} at its end.`;
      place = { from: tree.start[node] + 1, to: tree.start[node] + 1 + name.length };
    }
    const message = `${code(`<${name}>`)} opened on line {line} is not closed. ${advice}`;
    reading.syntax(message, place.from, place.to, { related: place, seenAt });
  }
}
