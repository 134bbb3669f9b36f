/// <reference lib="es2024.string" />
import { Kind } from "../../document/forest.ts";
import { NO_NAME } from "../../document/names.ts";
import { isDirective, type Tree } from "../../document/tree.ts";
import type { NodeId } from "../../engine/shape.ts";
import type { Job } from "../../support/job.ts";
import { CHARACTERS_A_SLICE, conflictMarker, skip } from "../recovery.ts";
import {
  ILLEGAL_REFERENCE,
  illegalCharacter,
  NAME,
  PREDEFINED_ENTITIES,
  referencedCharacter,
  SPACE,
  withLineFeeds,
} from "./characters.ts";
import { readDeclaration, targetFault, type XmlDeclaration } from "./declaration.ts";
import type { DoctypeReader } from "./doctype.ts";
import { Elements } from "./elements.ts";
import { Entities, type EntityFiles } from "./entities.ts";
import { XmlFlag } from "./flags.ts";
import { explain, nextEndTag } from "./mistakes.ts";
import { Reading } from "./reading.ts";
import { nameEnd } from "./start-tag.ts";
import { TextRun } from "./text-run.ts";
import { Token } from "./tokens.ts";

/** One parse of a document: it takes each token, of the text and of the entities that it refers to. */
export class XmlParser {
  private readonly declaration: XmlDeclaration;
  private readonly reading: Reading;
  private readonly entities: Entities;
  private readonly elements: Elements;
  private readonly run: TextRun;
  private readonly document: NodeId;
  /** Characters that were read twice, because a section turned out not to be closed. */
  private reread = 0;
  /** Where reading went on after the last mistake. Another mistake right there follows from it. */
  private resumed = -1;

  constructor(
    private readonly text: string,
    private readonly tree: Tree,
    private readonly doctypes: DoctypeReader,
    files: EntityFiles,
  ) {
    this.declaration = readDeclaration(text, "document");
    this.reading = new Reading(text, this.declaration.end, tree);
    this.entities = new Entities(this.reading, files, this.declaration);
    this.elements = new Elements(this.reading, tree, this.entities);
    this.run = new TextRun(this.reading, tree);
    this.document = tree.open(Kind.Document, NO_NAME, 0, 0, 0);
  }

  *parse(): Job {
    const { text, tree, reading, declaration, elements } = this;
    const { tokens } = reading;
    if (declaration.fault) reading.fault({ rule: "syntax", ...declaration.fault, seenAt: declaration.end });
    if (declaration.standalone) tree.flags[this.document] = XmlFlag.Standalone;
    this.setProlog(declaration.text);
    while (this.readSlice()) yield tokens.to / text.length;
    while (reading.reference) this.leaveEntity();
    this.run.flush();
    elements.closeAll();
    if (elements.roots === 0 && tree.faults.length === 0) {
      reading.syntax("The file has no root element. Add one, such as `<root/>`.", text.length, text.length);
    }
    tree.close(text.length);
    // tree-sitter's character classes cannot leave out half of a surrogate pair.
    if (text.isWellFormed()) return;
    for (const { index } of text.matchAll(/\p{Cs}/gu)) {
      reading.finding("syntax", illegalCharacter(text, index), { from: index, to: index + 1 });
    }
  }

  /** The Document node's context is the text that a window needs in front of it. */
  private setProlog(prolog: string): void {
    if (prolog !== "") this.tree.context[this.document] = this.tree.names.intern(prolog);
  }

  /** Says whether there is more to read. */
  private readSlice(): boolean {
    const { reading } = this;
    for (let read = 0; read < CHARACTERS_A_SLICE; ) {
      const { tokens } = reading;
      if (reading.stopped) return false;
      if (tokens.next()) {
        read += tokens.to - tokens.from;
        this.readToken();
        continue;
      }
      if (tokens.failure) reading.fault(tokens.failure);
      if (!reading.reference) return false;
      this.leaveEntity();
    }
    return true;
  }

  private readToken(): void {
    const { reading, elements, run } = this;
    const { text, tokens } = reading;
    const { symbol, from, to } = tokens;
    if (symbol <= Token.brackets || symbol === Token.reference || symbol === Token.cdata) {
      if (elements.depth === 0) this.readOutsideRoot();
      else if (symbol === Token.text || symbol === Token.brackets) run.add();
      else if (symbol === Token.reference) this.readReference();
      else if (symbol === Token.cdata) run.add(this.characters(from + 9, to - 3), XmlFlag.Escaped);
      else run.add(this.characters(from, to));
      return;
    }
    run.flush();
    if (symbol === Token.end_tag) elements.close(text.slice(from + 2, nameEnd(text, from + 2, to)), from, to);
    else if (symbol <= Token.empty_tag) {
      elements.open(text.slice(from + 1, nameEnd(text, from + 1, to)), from, to);
      if (symbol === Token.empty_tag) elements.pop(to);
    } else if (symbol === Token.comment) {
      const comment = text.slice(from + 4, to - 3);
      if (isDirective(comment)) reading.note({ type: "comment", text: comment, from, to });
    } else if (symbol === Token.instruction) this.readInstruction();
    else if (symbol === Token.doctype) this.readDoctype();
    else this.readMistake();
  }

  /** A carriage return that is still in an entity's text came from a character reference, and stays. */
  private characters(from: number, to: number): string {
    const text = this.reading.text.slice(from, to);
    return this.reading.reference ? text : withLineFeeds(text);
  }

  private readOutsideRoot(): void {
    const { text, reading } = this;
    const { tokens } = reading;
    const from = skip(SPACE, text, tokens.from);
    if (from >= tokens.to) return;
    if (this.tree.faults.length === 0) {
      const message = "Text must be inside the root element. Move it there, or remove it.";
      reading.syntax(message, from, skip(/.[^<\r\n]{0,79}/suy, text, from));
    }
    tokens.jump(skip(/[^<]*/y, text, tokens.to));
  }

  private readReference(): void {
    const { reading, entities, elements, run } = this;
    const { from, to } = reading.tokens;
    const reference = reading.text.slice(from, to);
    if (reference[1] === "#") {
      const character = referencedCharacter(reference);
      if (character === undefined) reading.finding("syntax", ILLEGAL_REFERENCE, { from, to });
      run.add(character ?? "\ufffd", XmlFlag.Escaped);
      return;
    }
    const name = reference.slice(1, -1);
    const predefined = PREDEFINED_ENTITIES.get(name);
    const entity = predefined ? undefined : entities.find(name, { from, to });
    const replacement = entity && entities.replacement(entity, { from, to });
    if (!entity || !replacement) {
      if (!predefined) elements.markIncomplete();
      // A reference to an undeclared entity stays as it is written.
      if (!entity) run.add(predefined ?? reference);
      return;
    }
    const refusal = entities.expansion.enter(entity, replacement.text.length);
    if (refusal) reading.fault({ ...refusal, from, to });
    else if (replacement.isFile || /[<&]|\]\]>/.test(replacement.text)) reading.enter(replacement, elements.depth);
    else {
      run.add(replacement.text);
      entities.expansion.leave();
    }
  }

  private leaveEntity(): void {
    if (this.elements.depth > this.reading.floor) this.run.flush();
    this.elements.closeAll();
    this.reading.leave();
    this.entities.expansion.leave();
  }

  private readInstruction(): void {
    const { reading } = this;
    const { text } = reading;
    const { from, to } = reading.tokens;
    const targetTo = skip(NAME, text, from + 2);
    const target = text.slice(from + 2, targetTo);
    const fault = targetFault(target);
    if (fault) reading.syntax(fault, from, targetTo, { seenAt: to });
    else if (target === "xml-model") reading.note({ type: "xml-model", text: text.slice(from + 2, to - 2), from, to });
  }

  private readDoctype(): void {
    const { reading, entities } = this;
    const { tokens } = reading;
    const { from, to } = tokens;
    if (entities.dtd || this.elements.roots > 0) {
      reading.syntax("A document has one DOCTYPE, in front of its root element. Move or remove this one.", from, to);
      tokens.jump(skip(/[^[<>]*(?:>|\[[^\]]*\]\s*>)/y, reading.text, to));
      return;
    }
    const { dtd, text, standIn } = this.doctypes.read(reading, from);
    entities.dtd = dtd;
    this.setProlog(this.declaration.text + standIn);
    tokens.jump(from + text.length);
  }

  private readMistake(): void {
    const { reading, elements } = this;
    const { text, tokens } = reading;
    const { symbol, from, to } = tokens;
    const marker = conflictMarker(text, from);
    if (marker) {
      reading.fault(marker);
      elements.doubt(marker.to);
      tokens.jump(marker.to);
      return;
    }
    const { message, resume, ...span } = explain(text, symbol, tokens);
    if (from === this.resumed) reading.repairQuietly();
    else reading.syntax(message, span.from, span.to, { seenAt: Math.min(to + 1, text.length) });
    if (symbol === Token.unfinished_end_tag) {
      elements.close(text.slice(from + 2, nameEnd(text, from + 2, to)), from, resume, true);
    } else if (symbol === Token.unfinished_start_tag && to > from + 1) {
      const name = text.slice(from + 1, nameEnd(text, from + 1, to));
      const ended = text[resume - 1] === ">";
      elements.open(name, from, Math.min(to, resume));
      const hasContent = ended ? text[resume - 2] !== "/" : elements.depth === 1 || nextEndTag(text, resume) === name;
      if (!hasContent) elements.pop(resume);
    }
    if (text[from] === "<") elements.doubt(resume);
    this.resumed = resume;
    this.reread += Math.max(0, to - resume);
    if (this.reread > 2 * this.text.length) reading.stopped = true;
    tokens.jump(resume);
  }
}
