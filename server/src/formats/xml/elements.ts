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

const NO_DOUBT = MOST_DEPTH + 2;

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
  /** From this depth on, every unmatched tag does. */
  private doubtedDepth = NO_DOUBT;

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
    if (this.depth < this.doubtedDepth) this.doubtedDepth = NO_DOUBT;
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
    this.closeDownTo(reading.floor, "at its end", { from: end, to: end });
  }

  /** After broken markup that ends at `at`: if the tags that follow do not fit, that is taken to follow from it. */
  doubt(at: Offset): void {
    if (nextEndTag(this.reading.text, at) !== this.names.at(-1))
      this.doubtedDepth = Math.min(this.doubtedDepth, this.depth - 1);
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
    const stray = `${endTag} has no start tag. Remove it, or add ${code(`<${name}>`)}.`;
    const report = (message: string, related?: Span) => {
      if (faulty || this.isExplained(name)) reading.repairQuietly();
      else reading.syntax(message, tag.from + 2, tag.from + 2 + name.length, { related, seenAt: tag.to });
    };
    if (this.depth === reading.floor) {
      report(stray);
      return false;
    }
    const current = names[this.depth - 1];
    const [startTag, expected] = [code(`<${current}>`), code(`</${current}>`)];
    const match = names.lastIndexOf(name);
    const next = nextEndTag(reading.text, tag.to);
    if (match >= reading.floor && (next !== current || names[match - 1] === current)) {
      if (faulty) this.doubtedDepth = Math.min(this.doubtedDepth, match + 2);
      this.closeDownTo(match + 1, `before ${endTag}`, tag);
      return true;
    }
    if (match >= reading.floor) {
      report(
        `${endTag} comes while ${startTag}, opened on line {line}, is still open. Move it after ${expected}.`,
        this.nameAt(this.depth),
      );
      this.excused.add(name);
      return false;
    }
    if (next === name || (next === current && names[this.depth - 2] !== current)) {
      report(stray);
      if (next === name) this.excused.add(name);
      return false;
    }
    report(`${endTag} does not match ${startTag}, opened on line {line}. Write ${expected}.`, this.nameAt(this.depth));
    return true;
  }

  private isExplained(name: string): boolean {
    return this.excused.delete(name) || this.depth >= this.doubtedDepth;
  }

  /** The name in the start tag of the open element at this depth. */
  private nameAt(depth: number): Span {
    const from = this.starts[depth - 1] + 1;
    return { from, to: from + this.names[depth - 1].length };
  }

  /** Closes the elements that `tag` shows to have no end tag. */
  private closeDownTo(depth: number, where: string, tag: Span): void {
    const { reading, names } = this;
    while (this.depth > depth) {
      const name = names[this.depth - 1];
      if (reading.stopped || this.isExplained(name)) reading.repairQuietly();
      else if (this.depth - 1 > depth && names[this.depth - 2] === name) {
        const { from, to } = this.nameAt(this.depth);
        const message = `${code(`<${name}>`)} opened on line {line} is not closed, and neither is this one. Did you mean ${code(`</${name}>`)}?`;
        reading.syntax(message, from, to, { related: this.nameAt(this.depth - 1), seenAt: tag.to });
        this.pop(tag.from);
      } else this.unclosed(name, where, tag.to);
      this.pop(tag.from);
    }
  }

  private unclosed(name: string, where: string, seenAt: Offset): void {
    const { reading, tree } = this;
    let place = this.nameAt(this.depth);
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
