import { code } from "../../support/wording.ts";
import type { NameClass } from "../grammar/name-class.ts";
import { Annotations } from "./compact-annotations.ts";
import { Preamble } from "./compact-preamble.ts";
import { Cursor, type Token, tokenize } from "./compact-tokens.ts";
import {
  combined,
  type Definition,
  type Host,
  MOST_NESTING,
  type Reference,
  SchemaError,
  START,
  type Syntax,
  type SyntaxReader,
  TOO_DEEP,
} from "./syntax.ts";

const OPERATORS = { ",": "group", "&": "interleave", "|": "choice" } as const;
const REPEATS = { "?": "optional", "*": "zeroOrMore", "+": "oneOrMore" } as const;
const ASSIGNMENTS = { "=": "only", "|=": "choice", "&=": "interleave" } as const;

const PARENTHESISE = "Put parentheses around it: the compact syntax has no precedence.";

/** Reads a schema file in the compact syntax, up to its first fault. */
export const readCompactSyntax: SyntaxReader = (resource, { namespace, depth }, host) =>
  SchemaError.reporting(host, () => new Reader(new Cursor(tokenize(resource)), namespace, depth, host).file());

class Reader {
  private readonly preamble: Preamble;
  private readonly annotations: Annotations;
  /** The patterns whose annotations, in the XML syntax, would be their siblings. */
  private readonly withSiblings = new Set<Syntax>();

  constructor(
    private readonly cursor: Cursor,
    inherited: string,
    private depth: number,
    private readonly host: Host,
  ) {
    this.preamble = new Preamble(cursor, inherited);
    this.annotations = new Annotations(cursor, this.preamble, host);
  }

  file(): Syntax {
    const { cursor } = this;
    const [start, place] = [cursor.at, cursor.peek()];
    this.annotations.leading();
    const isGrammar =
      ["start", "div", "include"].some((keyword) => cursor.sees(keyword)) ||
      ["=", "|=", "&=", "["].some((mark) => cursor.sees(mark, 1) && cursor.peek().type !== "keyword") ||
      cursor.peek().type === "end";
    cursor.at = start;
    const syntax: Syntax = isGrammar ? { type: "grammar", definitions: this.definitions(true), place } : this.pattern();
    if (cursor.peek().type !== "end") throw cursor.unexpected(isGrammar ? "a definition" : "`,`, `|`, `&` or the end");
    if (!this.withSiblings.has(syntax)) return syntax;
    throw new SchemaError(syntax.place, "A file's outermost pattern cannot take this annotation. Move or remove it.");
  }

  private definitions(mayInclude: boolean): Definition[] {
    const { cursor } = this;
    const definitions: Definition[][] = [];
    while (!cursor.sees("}") && cursor.peek().type !== "end") {
      const { type } = cursor.peek();
      if ((type === "identifier" || type === "prefixed") && cursor.sees("[", 1)) {
        this.annotations.element();
        continue;
      }
      this.annotations.leading();
      if (cursor.take("div")) definitions.push(this.braced(() => this.definitions(mayInclude)));
      else if (mayInclude && cursor.take("include")) {
        const reference = this.reference();
        definitions.push(
          this.host.include(reference, cursor.sees("{") ? this.braced(() => this.definitions(false)) : []),
        );
      } else definitions.push([this.definition()]);
    }
    return definitions.flat();
  }

  private definition(): Definition {
    const { cursor } = this;
    const place = cursor.peek();
    if (place.type !== "identifier" && !cursor.sees("start")) {
      throw this.misusedKeyword() ?? cursor.unexpected("a definition, or `,`, `|` or `&` between two patterns");
    }
    cursor.next();
    const assignment = this.choose(ASSIGNMENTS);
    if (!assignment) throw cursor.unexpected(`\`=\` after ${code(place.text)}, or \`,\`, \`|\` or \`&\` before it`);
    const combine = assignment === "only" ? undefined : assignment;
    return { name: place.type === "keyword" ? START : place.text, combine, body: this.pattern(), place };
  }

  private pattern(): Syntax {
    const members = [this.particle(true)];
    const operator = this.choose(OPERATORS);
    if (!operator) return members[0];
    for (;;) {
      members.push(this.particle(false));
      const token = this.cursor.peek();
      const next = this.choose(OPERATORS);
      if (!next) return combined(operator, members);
      if (next !== operator)
        throw new SchemaError(token, `${code(token.text)} is mixed with another operator. ${PARENTHESISE}`);
    }
  }

  private particle(isFirst: boolean): Syntax {
    const { cursor } = this;
    let syntax = this.primary();
    const minus = cursor.peek();
    if (syntax.type === "data" && !syntax.except && !cursor.sees(")", -1) && cursor.take("-")) {
      syntax = { ...syntax, except: this.primary() };
      this.annotations.following();
      if (isFirst && !this.choose({ ...OPERATORS, ...REPEATS, "-": "except" })) return syntax;
      throw new SchemaError(minus, `This exception is part of a larger pattern. ${PARENTHESISE}`);
    }
    let followed = this.annotations.following();
    const repeat = this.choose(REPEATS);
    if (repeat) {
      syntax = { type: repeat, body: syntax, place: syntax.place };
      followed = this.annotations.following();
    }
    if (followed) this.withSiblings.add(syntax);
    return syntax;
  }

  private primary(): Syntax {
    const annotated = this.annotations.leading();
    const syntax = this.barePrimary();
    if (annotated && syntax.type === "value") this.withSiblings.add(syntax);
    return syntax;
  }

  private barePrimary(): Syntax {
    const { cursor } = this;
    const place = cursor.peek();
    if (cursor.sees("(")) return this.enclosed("(", ")", () => this.pattern());
    if (place.type === "literal") return this.value(place, { library: "", name: "token" });
    if (place.type === "identifier") return { type: "ref", name: cursor.next().text, place };
    if (place.type === "prefixed" || cursor.sees("string") || cursor.sees("token")) return this.typed(cursor.next());
    const type = place.type === "keyword" ? place.text : "";
    cursor.next();
    switch (type) {
      case "element":
      case "attribute": {
        const name = cursor.peek();
        const names = this.nameClass(type === "element" ? this.preamble.namespace("", place) : "");
        return { type, names, body: this.braced(() => this.pattern()), place: name };
      }
      case "list":
      case "mixed":
        return { type, body: this.braced(() => this.pattern()), place };
      case "empty":
      case "text":
      case "notAllowed":
        return { type, place };
      case "parent":
        if (cursor.peek().type !== "identifier") throw cursor.unexpected("the name of a definition");
        return { type: "parentRef", name: cursor.next().text, place };
      case "grammar":
        return { type, definitions: this.braced(() => this.definitions(true)), place };
      case "external":
        return this.host.load(this.reference()) ?? { type: "notAllowed", place };
      default:
        cursor.at--;
        throw this.misusedKeyword() ?? cursor.unexpected("a pattern");
    }
  }

  private typed(place: Token): Syntax {
    const { cursor } = this;
    const typeName = this.preamble.typeName(place);
    if (cursor.peek().type === "literal") return this.value(place, typeName);
    const parameters = [];
    for (const open = cursor.take("{"); open && !cursor.take("}"); ) {
      this.annotations.leading();
      const name = cursor.word("a parameter or `}`");
      cursor.expect("=");
      parameters.push({ name: name.text, value: cursor.literal().text, place: name });
    }
    return { type: "data", ...typeName, parameters, except: undefined, place };
  }

  private value(place: Token, typeName: { library: string; name: string }): Syntax {
    return { type: "value", ...typeName, text: this.cursor.literal().text, bindings: this.preamble.namespaces, place };
  }

  private nameClass(unprefixed: string): NameClass {
    const { cursor } = this;
    const members: NameClass[] = [];
    do {
      const names = this.simpleNameClass(unprefixed);
      const minus = cursor.peek();
      if (names[0].type !== "name" && !cursor.sees(")", -1) && cursor.take("-")) {
        const inherits = (written: string) => this.preamble.inheriting.has(written.split(":")[0]);
        const isFixed = names[0].type === "nsName" && !inherits(cursor.peek(-2).text);
        const except = this.simpleNameClass(unprefixed);
        if (
          isFixed &&
          except.some((name) => name.type === "name" && name.written.includes(":") && inherits(name.written))
        ) {
          throw new SchemaError(
            minus,
            "An exception to a fixed namespace cannot be in an inherited one. Use one prefix.",
          );
        }
        this.annotations.following();
        if (members.length === 0 && !cursor.sees("|")) return [{ ...names[0], except }];
        throw new SchemaError(minus, `This exception is part of a choice. ${PARENTHESISE}`);
      }
      this.annotations.following();
      members.push(names);
    } while (cursor.take("|"));
    return members.flat();
  }

  private simpleNameClass(unprefixed: string): NameClass {
    const { cursor, preamble } = this;
    this.annotations.leading();
    const token = cursor.peek();
    if (cursor.sees("(")) return this.enclosed("(", ")", () => this.nameClass(unprefixed));
    if (cursor.take("*")) return [{ type: "anyName", except: [] }];
    if (token.type === "wildcard") {
      return [{ type: "nsName", namespace: preamble.namespace(cursor.next().text, token), except: [] }];
    }
    return [preamble.name(token.type === "prefixed" ? cursor.next() : cursor.word("a name"), unprefixed)];
  }

  private reference(): Reference {
    const { cursor } = this;
    const place = cursor.literal();
    let namespace = this.preamble.namespace("", place);
    if (cursor.take("inherit")) {
      cursor.expect("=");
      const prefix = cursor.word("a prefix");
      namespace = this.preamble.namespace(prefix.text, prefix);
    }
    if (this.depth > MOST_NESTING) throw new SchemaError(place, TOO_DEEP);
    return { href: place.text, base: place.resource.url, namespace, place, depth: this.depth };
  }

  private braced<Result>(read: () => Result): Result {
    return this.enclosed("{", "}", read);
  }

  private enclosed<Result>(open: string, close: string, read: () => Result): Result {
    if (++this.depth > MOST_NESTING) throw new SchemaError(this.cursor.peek(), TOO_DEEP);
    this.cursor.expect(open);
    const result = read();
    this.cursor.expect(
      close,
      this.cursor.peek().type === "end" ? code(close) : `\`,\`, \`|\`, \`&\` or ${code(close)}`,
    );
    this.depth--;
    return result;
  }

  /** Takes the next token if it is one of a table's marks, and gives its meaning. */
  private choose<Meaning>(table: Record<string, Meaning>): Meaning | undefined {
    const { type, text } = this.cursor.peek();
    return type === "mark" && text in table ? table[this.cursor.next().text] : undefined;
  }

  private misusedKeyword(): SchemaError | undefined {
    const token = this.cursor.peek();
    if (token.type !== "keyword" || this.cursor.peek(1).type !== "mark" || this.cursor.sees("{", 1)) return undefined;
    return new SchemaError(
      token,
      `${code(token.text)} is a keyword. To use it as a name, write ${code(`\\${token.text}`)}.`,
    );
  }
}
