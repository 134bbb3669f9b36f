import type { Span } from "../../../document/span.ts";
import { code } from "../../../support/wording.ts";
import { NAME_TOKEN, SPACE } from "../characters.ts";
import { collapsed, normalised } from "../expansion.ts";
import { readContent } from "./content-model.ts";
import { readEntityValue, readExternalId } from "./literals.ts";
import type {
  AttributeDeclaration,
  Declaration,
  Dtd,
  DtdProblem,
  ElementDeclaration,
  EntityDeclaration,
} from "./model.ts";
import { type Input, type Scanner, Stopped } from "./scanner.ts";
import { skipComment, skipIgnoredSection, skipInstruction } from "./skipped.ts";

const TYPES = ["CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS", "NOTATION"] as const;
const USES = { "#REQUIRED": "required", "#IMPLIED": "implied", "#FIXED": "fixed" } as const;

/** Reads the declarations of one DTD. */
export class DtdParser {
  private root: string | undefined;
  private readonly elements = new Map<string, ElementDeclaration>();
  private readonly attributes = new Map<string, Map<string, AttributeDeclaration>>();
  private readonly entities = new Map<string, EntityDeclaration>();
  private readonly notations = new Map<string, Declaration>();
  /** Undeclared entities in default values. What kind of problem they are is known only at the end. */
  private readonly undeclared: Omit<DtdProblem, "type">[] = [];
  /** Whether the current declaration starts outside the internal subset's own text. */
  private external = false;

  constructor(private readonly scanner: Scanner) {}

  /** Reads a text that is a DOCTYPE, or a DTD's file. */
  parse(what: "doctype" | "file"): Dtd {
    const { scanner, elements, attributes, entities, notations } = this;
    scanner.expansion.allow(scanner.input.text.length);
    try {
      if (what === "doctype") this.readDoctype();
      else {
        scanner.selfContained = false;
        scanner.startFile();
        this.readDeclarations();
      }
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    }
    const { problems, complete, selfContained } = scanner;
    const type = selfContained ? "syntax" : "validity";
    if (complete) for (const problem of this.undeclared) problems.push({ ...problem, type });
    return { root: this.root, elements, attributes, entities, notations, problems, complete, selfContained };
  }

  private readDoctype(): void {
    const { scanner } = this;
    const { input } = scanner;
    scanner.expect("<!DOCTYPE");
    scanner.requireSpace();
    this.root = scanner.name("the root element's name");
    let subset: EntityDeclaration | undefined;
    if (scanner.space() && !scanner.sees("[") && !scanner.sees(">")) {
      const id = readExternalId(scanner, "`SYSTEM`, `PUBLIC`, `[` or `>`");
      const place = scanner.place(input.at - (id.systemId ?? "").length - 2);
      subset = {
        name: this.root,
        place,
        external: false,
        text: undefined,
        ...id,
        base: input.base,
        notation: undefined,
      };
      scanner.selfContained = false;
      scanner.space();
    }
    if (scanner.eat("[")) {
      this.readDeclarations();
      scanner.expect("]", "the `]>` that ends the DOCTYPE");
      scanner.space();
    }
    scanner.expect(">", "the `>` that ends the DOCTYPE");
    scanner.checkCharacters();
    if (subset && scanner.enterFile(subset, subset.place, true)) this.readDeclarations();
  }

  /** Reads to the end of the current input, or to the `]` that ends an internal subset. */
  private readDeclarations(): void {
    const { scanner } = this;
    const home = scanner.input;
    /** For each open `INCLUDE` section, the input that holds its `<![`. */
    const sections: Input[] = [];
    for (;;) {
      scanner.match(SPACE);
      const { input } = scanner;
      if (scanner.atEnd) {
        if (sections.at(-1) === input && input.whole) scanner.expected("the `]]>` that ends the conditional section");
        if (input === home) return;
        scanner.leave();
      } else if (scanner.sees("%")) scanner.enterReference(true);
      else if (scanner.eat("<!--")) skipComment(scanner);
      else if (scanner.eat("<?")) skipInstruction(scanner);
      else if (scanner.sees("<![")) {
        if (this.readSectionStart()) sections.push(input);
      } else if (sections.length > 0 && scanner.eat("]]>")) {
        const opened = sections.pop();
        if (opened !== input && input.whole && opened?.whole)
          scanner.fail(
            "This `]]>` ends a section that began in another entity. Move it there.",
            input.at - 3,
            input.at,
          );
        this.checkNesting(opened, "conditional section");
      } else if (scanner.sees("]") && input === home && !input.external) return;
      else this.readDeclaration();
    }
  }

  /** Takes the start of an `INCLUDE` section, or a whole `IGNORE` section. Says which. */
  private readSectionStart(): boolean {
    const { scanner } = this;
    const opened = scanner.input;
    if (!opened.outer && !opened.external) {
      scanner.fail(
        "The internal subset cannot hold a conditional section. Move it to an external DTD.",
        opened.at,
        opened.at + 3,
      );
    }
    scanner.expect("<![");
    scanner.space();
    const keyword = scanner.keyword(["INCLUDE", "IGNORE"], "`INCLUDE` or `IGNORE`");
    scanner.space();
    scanner.expect("[");
    this.checkNesting(opened, "conditional section");
    if (keyword === "INCLUDE") return true;
    skipIgnoredSection(scanner);
    return false;
  }

  private readDeclaration(): void {
    const { scanner } = this;
    const opened = scanner.input;
    this.external = opened.external || opened.outer !== undefined;
    scanner.expect("<!", opened.external ? "a declaration" : "a declaration, or the `]>` that ends the DOCTYPE,");
    const keyword = scanner.keyword(
      ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"],
      "`ELEMENT`, `ATTLIST`, `ENTITY` or `NOTATION`",
    );
    scanner.requireSpace();
    if (keyword === "ELEMENT") this.readElement();
    else if (keyword === "ATTLIST") this.readAttributes();
    else if (keyword === "ENTITY") this.readEntity(opened.base);
    else this.readNotation();
    scanner.space();
    scanner.expect(">", "the `>` that ends the declaration");
    this.checkNesting(opened, "declaration");
  }

  private checkNesting(opened: Input | undefined, what: string): void {
    const { input } = this.scanner;
    if (opened === input) return;
    this.scanner.report(
      "validity",
      `This ${what} starts in one entity and goes on in another. Keep it in one.`,
      input.at - 1,
    );
  }

  /** Reads the name that a declaration is about. `once` holds the names that it may not repeat. */
  private readName(
    of: "element" | "attribute" | "entity" | "notation",
    once?: ReadonlyMap<string, unknown>,
  ): Declaration {
    const { scanner } = this;
    const from = scanner.input.at;
    const name = scanner.name(`the ${of}'s name`);
    if ((of === "entity" || of === "notation") && name.includes(":")) {
      scanner.fail(`The ${of}'s name cannot hold a \`:\`. Remove it.`, from, scanner.input.at);
    }
    if (once?.has(name))
      scanner.report("validity", `The ${of} ${code(name)} is declared twice. Remove one declaration.`, from);
    const declaration = { name, place: scanner.place(from), external: this.external };
    scanner.requireSpace();
    return declaration;
  }

  private readElement(): void {
    const { name, place, external } = this.readName("element", this.elements);
    keepFirst(this.elements, { name, place, external, content: readContent(this.scanner) });
  }

  private readNotation(): void {
    keepFirst(this.notations, this.readName("notation", this.notations));
    readExternalId(this.scanner, "`SYSTEM` or `PUBLIC`", true);
  }

  private readEntity(base: string): void {
    const { scanner } = this;
    const isParameter = scanner.eat("%");
    if (isParameter) scanner.requireSpace();
    const { name, place, external } = this.readName("entity");
    const text = scanner.sees('"') || scanner.sees("'") ? readEntityValue(scanner) : undefined;
    const id = text === undefined ? readExternalId(scanner, "a value in quotes, `SYSTEM` or `PUBLIC`") : undefined;
    let notation: string | undefined;
    if (id && !isParameter && scanner.space() && scanner.eat("NDATA")) {
      scanner.requireSpace();
      notation = scanner.name("a notation's name");
    }
    const entity = { name, place, external, text, systemId: id?.systemId, publicId: id?.publicId, base, notation };
    keepFirst(isParameter ? scanner.parameters : this.entities, entity);
  }

  private readAttributes(): void {
    const { scanner } = this;
    const element = scanner.name("an element's name");
    const declared = this.attributes.get(element) ?? new Map();
    this.attributes.set(element, declared);
    while (scanner.space() && !scanner.sees(">")) {
      const { name, place, external } = this.readName("attribute");
      const type = scanner.sees("(")
        ? "enumeration"
        : scanner.keyword(TYPES, "a type such as `CDATA`, `ID` or `(a | b)`");
      if (type === "NOTATION") scanner.requireSpace();
      const choices = type === "NOTATION" || type === "enumeration" ? this.readChoices(type === "NOTATION") : [];
      scanner.requireSpace();
      const quoted = scanner.sees('"') || scanner.sees("'");
      const use = quoted
        ? "default"
        : USES[
            scanner.keyword(
              ["#REQUIRED", "#IMPLIED", "#FIXED"],
              "`#REQUIRED`, `#IMPLIED`, `#FIXED` or a value in quotes",
            )
          ];
      if (use === "fixed") scanner.requireSpace();
      let value = use === "fixed" || use === "default" ? this.readDefault() : undefined;
      if (value !== undefined && type !== "CDATA") value = collapsed(value);
      keepFirst(declared, { name, place, external, type, choices, use, value });
    }
  }

  private readChoices(ofNotations: boolean): string[] {
    const { scanner } = this;
    const choices: string[] = [];
    scanner.expect("(");
    do {
      scanner.space();
      choices.push(ofNotations ? scanner.name("a notation's name") : scanner.name("a name token", NAME_TOKEN));
      scanner.space();
    } while (scanner.eat("|"));
    scanner.expect(")", "`|` or `)`");
    return choices;
  }

  private readDefault(): string {
    const { scanner } = this;
    const { input, expansion } = scanner;
    const start = input.at + 1;
    const find = (name: string, { from, to }: Span) => {
      const entity = this.entities.get(name);
      if (!entity) {
        const place = scanner.place(start + from, start + to);
        const message = `The entity ${code(name)} is not declared. Declare it before this attribute list.`;
        this.undeclared.push({ message, place, anchor: input.anchor ?? place });
      }
      return entity;
    };
    return normalised(scanner.literal("the default value"), !input.reference, {
      expansion,
      find,
      refuse: ({ rule, message }, { from, to }) => scanner.fail(message, start + from, start + to, rule),
    });
  }
}

function keepFirst<Kept extends Declaration>(declarations: Map<string, Kept>, declaration: Kept): void {
  if (!declarations.has(declaration.name)) declarations.set(declaration.name, declaration);
}
