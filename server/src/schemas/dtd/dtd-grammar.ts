import type { Place } from "../../checker/check.ts";
import type { Forest } from "../../document/forest.ts";
import type { NodeId } from "../../engine/shape.ts";
import type {
  AttributeDeclaration,
  AttributeType,
  Content,
  Dtd,
  DtdPlace,
  ElementDeclaration,
  Particle,
} from "../../formats/xml/dtd/model.ts";
import { type Datatype, NO_CONTEXT } from "../datatypes/datatype.ts";
import type { Grammar, IdTypes } from "../grammar/grammar.ts";
import { type Name, nameIn } from "../grammar/name-class.ts";
import { type ElementPattern, EMPTY, leaf, NOT_ALLOWED, type Pattern, Patterns, TEXT } from "../grammar/pattern.ts";
import { attributeTypes, isColonFreeName } from "./attribute-types.ts";
import { objection } from "./objections.ts";

const REPEATS = { "?": "optional", "*": "zeroOrMore", "+": "oneOrMore" } as const;

/** A DTD as a grammar. An element's declarations become a pattern only when a document comes near that element. */
export class DtdGrammar implements Grammar {
  readonly language = "dtd";
  readonly start: Pattern;
  readonly ids: IdTypes;
  readonly patterns = new Patterns();
  private readonly types: Record<AttributeType, Datatype>;
  /** By name: the declared elements, and those that content models name although they are not declared. */
  private readonly elements = new Map<string, ElementPattern>();
  private readonly declarations = new Map<ElementPattern, ElementDeclaration>();
  private readonly attributeNames = new Set<string>();
  private anyContent: Pattern | undefined;

  constructor(
    private readonly dtd: Dtd,
    private readonly locate: (place: DtdPlace) => Place | undefined,
  ) {
    this.types = attributeTypes(dtd);
    for (const declaration of dtd.elements.values()) this.declare(declaration);
    for (const attributes of dtd.attributes.values())
      for (const name of attributes.keys()) this.attributeNames.add(name);
    this.start = dtd.root === undefined ? this.patterns.choice([...this.declarations.keys()]) : this.element(dtd.root);
    this.ids = {
      isId: isColonFreeName,
      typeOf(element, attribute) {
        const type = dtd.attributes.get(element.key)?.get(attribute.key)?.type;
        return type === "ID" || type === "IDREF" || type === "IDREFS" ? type : undefined;
      },
    };
  }

  classify({ key }: Name): string {
    return this.dtd.elements.has(key) || this.attributeNames.has(key) ? key : "*";
  }

  definitions({ key }: Name): readonly ElementPattern[] {
    return this.dtd.elements.has(key) ? [this.element(key)] : [];
  }

  objection(forest: Forest, node: NodeId, definition: ElementPattern): string | undefined {
    const declaration = this.declarations.get(definition);
    return declaration && objection(this.dtd, forest, node, declaration);
  }

  private declare(declaration: ElementDeclaration): void {
    const { name, place } = declaration;
    let pattern: Pattern | undefined;
    const content = () => {
      pattern ??= this.patterns.pair("group", this.attributes(name), this.content(declaration.content));
      return pattern;
    };
    const element = leaf({ type: "element", names: [nameIn("", name)], content, place: this.locate(place) });
    this.elements.set(name, element);
    this.declarations.set(element, declaration);
  }

  private element(name: string): ElementPattern {
    const element =
      this.elements.get(name) ??
      leaf({ type: "element", names: [nameIn("", name)], content: () => NOT_ALLOWED, place: undefined });
    this.elements.set(name, element);
    return element;
  }

  private content(content: Content): Pattern {
    const mixed = (elements: Iterable<Pattern>) => this.patterns.zeroOrMore(this.patterns.choice([TEXT, ...elements]));
    if (content.type === "children") return this.particle(content.particle);
    if (content.type === "mixed") return mixed(content.names.map((name) => this.element(name)));
    if (content.type === "empty") return EMPTY;
    this.anyContent ??= mixed(this.declarations.keys());
    return this.anyContent;
  }

  private particle(particle: Particle): Pattern {
    const { patterns } = this;
    const items =
      particle.type === "name" ? [this.element(particle.name)] : particle.items.map((item) => this.particle(item));
    const once = particle.type === "choice" ? patterns.choice(items) : patterns.all("group", items);
    return particle.occurs === "" ? once : patterns[REPEATS[particle.occurs]](once);
  }

  private attributes(element: string): Pattern {
    const each = [...(this.dtd.attributes.get(element)?.values() ?? [])].map((declaration) => {
      const place = this.locate(declaration.place);
      const names = [nameIn("", declaration.name)];
      const attribute = leaf({ type: "attribute", names, value: this.value(declaration, place), place });
      return declaration.use === "required" ? attribute : this.patterns.optional(attribute);
    });
    return this.patterns.all("group", each);
  }

  private value({ type, use, value, choices }: AttributeDeclaration, place: Place | undefined): Pattern {
    const datatype = this.types[type];
    const exactly = (text: string) => leaf({ type: "value", datatype, key: text, text, place });
    const isEntity = type === "ENTITY" || type === "ENTITIES";
    if (use === "fixed" && value !== undefined && (!isEntity || datatype.allows(value, NO_CONTEXT)))
      return exactly(value);
    if (choices.length > 0) return this.patterns.choice(choices.map(exactly));
    return type === "CDATA" ? TEXT : leaf({ type: "data", datatype, except: NOT_ALLOWED, place });
  }
}
