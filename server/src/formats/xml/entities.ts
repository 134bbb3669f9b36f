import { basename } from "node:path";
import type { Span } from "../../document/span.ts";
import type { Resolver } from "../../support/resource.ts";
import { closest, code, didYouMean } from "../../support/wording.ts";
import { lineAt, PREDEFINED_ENTITIES, withLineFeeds } from "./characters.ts";
import { readDeclaration, type XmlDeclaration } from "./declaration.ts";
import type { Dtd, EntityDeclaration } from "./dtd/model.ts";
import { Expansion } from "./expansion.ts";
import { readExternal, type Unread } from "./external.ts";
import type { Reading, Replacement } from "./reading.ts";

type EntityFile = Replacement & { readonly declaration: XmlDeclaration };

/** The external general entities of one document. Each is read once. */
export class EntityFiles {
  private readonly files = new WeakMap<EntityDeclaration, EntityFile | Unread>();

  constructor(private readonly resolver: Resolver | undefined) {}

  get(entity: EntityDeclaration): EntityFile | Unread {
    const file = this.files.get(entity) ?? this.read(entity);
    this.files.set(entity, file);
    return file;
  }

  private read(entity: EntityDeclaration): EntityFile | Unread {
    const resource = readExternal(entity, this.resolver);
    if ("message" in resource) return resource;
    const text = withLineFeeds(resource.text);
    const declaration = readDeclaration(text, "entity");
    return { text, start: declaration.end, label: code(basename(resource.file)), isFile: true, declaration };
  }
}

/** Finds what the general entities of one parse stand for, and reports those that lead nowhere. */
export class Entities {
  dtd: Dtd | undefined;
  readonly expansion = new Expansion();
  private readonly seenFiles = new Set<string>();
  private readonly advice = new Map<string, string>();

  constructor(
    private readonly reading: Reading,
    private readonly files: EntityFiles,
    private readonly declaration: XmlDeclaration,
  ) {
    this.expansion.allow(reading.text.length);
  }

  find(name: string, span: Span): EntityDeclaration | undefined {
    const { dtd, reading } = this;
    const { standalone } = this.declaration;
    const entity = dtd?.entities.get(name);
    if (entity?.external && standalone) {
      const message = `A standalone document must declare the entity ${code(name)} itself. Declare it in the DOCTYPE, or remove \`standalone="yes"\`.`;
      reading.finding("syntax", message, span);
    } else if (!entity && (!dtd || dtd.complete)) {
      reading.finding(!dtd || dtd.selfContained || standalone ? "syntax" : "schema", this.undeclared(name), span);
    }
    return entity;
  }

  /** The text of an entity that content refers to, if it can be had. */
  replacement(entity: EntityDeclaration, span: Span): Replacement | undefined {
    const { reading } = this;
    const { name, text, notation } = entity;
    if (text !== undefined) return { text, start: 0, label: `the entity ${code(name)}`, isFile: false };
    if (notation !== undefined) {
      reading.finding(
        "syntax",
        `The entity ${code(name)} is not XML, so text cannot refer to it. Name it in an \`ENTITY\` attribute.`,
        span,
      );
      return undefined;
    }
    const file = this.files.get(entity);
    if ("message" in file) {
      reading.finding("setup", `The entity ${code(name)} is left out. ${file.message}`, span, "warning", file.fetch);
      return undefined;
    }
    const { fault, version } = file.declaration;
    if (fault)
      reading.finding("syntax", `In ${file.label}, line ${lineAt(file.text, fault.from)}: ${fault.message}`, span);
    else if (version !== "1.0" && this.declaration.version === "1.0") {
      reading.finding(
        "syntax",
        `${file.label} says that it is XML ${code(version)}, which an XML 1.0 document cannot include. Make the versions agree.`,
        span,
      );
    }
    if (!this.seenFiles.has(file.text)) this.expansion.allow(file.text.length);
    this.seenFiles.add(file.text);
    return file;
  }

  private undeclared(name: string): string {
    let advice = this.advice.get(name);
    if (advice === undefined) {
      const similar = closest(name, [...PREDEFINED_ENTITIES.keys(), ...(this.dtd?.entities.keys() ?? [])]);
      advice =
        didYouMean(similar) || " Declare it in the DOCTYPE, or write the character or its number, such as `&#160;`.";
      this.advice.set(name, advice);
    }
    return `The entity ${code(name)} is not declared.${advice}`;
  }
}
