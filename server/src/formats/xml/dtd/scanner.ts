import type { Offset, Span } from "../../../document/span.ts";
import type { Resolver, Resource } from "../../../support/resource.ts";
import { code } from "../../../support/wording.ts";
import { characterAt, skip } from "../../recovery.ts";
import { ILLEGAL_CHARACTER, illegalCharacter, NAME, SPACE } from "../characters.ts";
import { readDeclaration } from "../declaration.ts";
import { Expansion, type Refusal } from "../expansion.ts";
import { readExternal } from "../external.ts";
import type { DtdPlace, DtdProblem, EntityDeclaration } from "./model.ts";

/** Thrown once a problem that ends the reading has been recorded. */
export class Stopped extends Error {}

/** One text that is being read: the DOCTYPE, a file, or a parameter entity's replacement. */
export interface Input {
  readonly text: string;
  at: Offset;
  readonly outer: Input | undefined;
  /** The file whose text this is, if it is one. */
  readonly resource?: Resource;
  /** For an internal entity, the reference in a file or the DOCTYPE that everything in it sits on. */
  readonly reference?: DtdPlace;
  /** The part of the DOCTYPE that led here. */
  readonly anchor?: Span;
  /** The URL that references resolve against. */
  readonly base: string;
  /** Whether it is, or was reached from, a file other than the document. */
  readonly external: boolean;
  /** Whether it was entered between declarations, and so must hold whole ones. */
  readonly whole: boolean;
}

/** Reads the tokens of a DTD through its parameter entities. */
export class Scanner {
  readonly problems: DtdProblem[] = [];
  readonly parameters = new Map<string, EntityDeclaration>();
  readonly expansion = new Expansion();
  complete = true;
  selfContained = true;
  private readonly files = new Set<string>();

  constructor(
    public input: Input,
    private readonly resolver: Resolver | undefined,
  ) {}

  get atEnd(): boolean {
    return this.input.at >= this.input.text.length;
  }

  sees(word: string): boolean {
    return this.input.text.startsWith(word, this.input.at);
  }

  eat(word: string): boolean {
    const seen = this.sees(word);
    if (seen) this.input.at += word.length;
    return seen;
  }

  expect(word: string, what = `\`${word}\``): void {
    if (!this.eat(word)) this.expected(what);
  }

  /** Takes the match of a sticky pattern, which may be empty. */
  match(pattern: RegExp): string {
    const { input } = this;
    const from = input.at;
    input.at = skip(pattern, input.text, from);
    return input.text.slice(from, input.at);
  }

  name(what: string, pattern = NAME): string {
    return this.match(pattern) || this.expected(what);
  }

  /** Takes the longest name here if it is one of `words`. */
  keyword<Word extends string>(words: readonly Word[], what: string): Word {
    const word = this.match(/#?[A-Za-z]+/y) as Word;
    if (words.includes(word)) return word;
    this.input.at -= word.length;
    return this.expected(what);
  }

  /** Takes a text in quotes, and returns it without them. */
  literal(what: string): string {
    const { text, at } = this.input;
    if (text[at] !== '"' && text[at] !== "'") this.expected(`${what} in quotes`);
    const end = text.indexOf(text[at], at + 1);
    if (end < 0) this.fail(`This ${code(text[at])} is not closed. Add one at the end of ${what}.`, at, at + 1);
    this.input.at = end + 1;
    return text.slice(at + 1, end);
  }

  /** Skips white space inside a declaration. The edges of a parameter entity count as such. */
  space(): boolean {
    for (let found = false; ; found = true) {
      if (this.match(SPACE)) continue;
      if (this.atEnd && !this.input.whole) this.leave();
      else if (!this.atReference()) return found;
      else if (this.input.external) this.enterReference(false);
      else this.fail(IN_INTERNAL_SUBSET);
    }
  }

  requireSpace(): void {
    if (!this.space()) this.expected("a space");
  }

  private atReference(): boolean {
    const { text, at } = this.input;
    return text[at] === "%" && skip(NAME, text, at + 1) > at + 1;
  }

  /** Takes a reference to a parameter entity, and goes on in its text if it has one. */
  enterReference(whole: boolean): void {
    const outer = this.input;
    const from = outer.at++;
    const name = this.name("the name of a parameter entity");
    this.expect(";");
    this.selfContained = false;
    const entity = this.parameters.get(name);
    if (!entity) {
      if (this.complete)
        this.report("validity", `The parameter entity ${code(name)} is not declared. Declare it before its use.`, from);
      return;
    }
    if (entity.text === undefined) {
      this.enterFile(entity, { from, to: outer.at }, whole);
      return;
    }
    this.obey(this.expansion.enter(entity, entity.text.length), from);
    const { base, external } = outer;
    const reference = this.place(from);
    this.input = {
      text: entity.text,
      at: 0,
      outer,
      reference,
      anchor: outer.anchor ?? reference,
      base,
      external,
      whole,
    };
  }

  /** Goes on in the file of an external entity that `span` refers to. Says whether it could be read. */
  enterFile(entity: EntityDeclaration, span: Span, whole: boolean): boolean {
    const outer = this.input;
    const resource = readExternal(entity, this.resolver);
    if ("message" in resource) {
      this.complete = false;
      this.problems.push({
        type: "unavailable",
        ...resource,
        place: this.place(span.from, span.to),
        anchor: outer.anchor ?? span,
      });
      return false;
    }
    const { text, url } = resource;
    if (!this.files.has(resource.file)) this.expansion.allow(text.length);
    this.files.add(resource.file);
    this.obey(this.expansion.enter(entity, text.length), span.from, span.to);
    this.input = { text, at: 0, outer, resource, anchor: outer.anchor ?? span, base: url, external: true, whole };
    this.startFile();
    return true;
  }

  /** Takes a file's text declaration, and checks its characters. */
  startFile(): void {
    const { end, fault } = readDeclaration(this.input.text, "entity");
    if (fault) this.fail(fault.message, fault.from, fault.to);
    this.input.at = end;
    this.checkCharacters();
  }

  checkCharacters(): void {
    const { text } = this.input;
    const at = text.search(ILLEGAL_CHARACTER);
    if (at >= 0) this.fail(illegalCharacter(text, at), at, at + 1);
  }

  leave(): void {
    this.input = this.input.outer ?? this.input;
    this.expansion.leave();
  }

  /** Where a part of the current input is, by default up to the current offset. */
  place(from: Offset, to: Offset = this.input.at): DtdPlace {
    return this.input.reference ?? { resource: this.input.resource, from, to };
  }

  report(type: DtdProblem["type"], message: string, from: Offset, to: Offset = this.input.at): void {
    const place = this.place(from, to);
    this.problems.push({ type, message, place, anchor: this.input.anchor ?? place });
  }

  expected(what: string): never {
    const { text, at, outer } = this.input;
    const to = skip(NAME, text, at);
    let found = to > at ? code(text.slice(at, to)) : characterAt(text, at);
    if (this.atEnd && outer) found = "the end of the entity, which must hold whole declarations";
    return this.fail(`Expected ${what} here, but found ${found}.`, at, Math.max(to, at + 1));
  }

  fail(message: string, from: Offset = this.input.at, to: Offset = from + 1, type: Refusal["rule"] = "syntax"): never {
    // What is missing may be all that is wrong with a declaration in another file.
    const excused = type === "syntax" && !this.complete && this.input.external;
    if (!excused) this.report(type, message, from, Math.min(to, this.input.text.length));
    this.complete = false;
    throw new Stopped();
  }

  private obey(refusal: Refusal | undefined, from: Offset, to: Offset = this.input.at): void {
    if (refusal) this.fail(refusal.message, from, to, refusal.rule);
  }
}

export const IN_INTERNAL_SUBSET =
  "In the internal subset, a parameter entity can be used only between declarations. Write its text here, or `&#37;` for a `%`.";
