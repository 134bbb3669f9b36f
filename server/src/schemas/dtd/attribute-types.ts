import { NAME_RE, NMTOKEN_RE } from "xmlchars/xml/1.0/ed5.js";
import type { AttributeType, Dtd } from "../../formats/xml/dtd/model.ts";
import type { Datatype } from "../datatypes/datatype.ts";

/** Whether a word can be an ID or name an entity. Namespaces in XML keeps colons out of these. */
export function isColonFreeName(word: string): boolean {
  return NAME_RE.test(word) && !word.includes(":");
}

/** A DTD splits values at spaces only: a tab or a line break that is left in one was written as a reference. */
function words(text: string): string[] {
  return text.split(" ").filter((word) => word !== "");
}

function tokenised(description: string, count: "one" | "many", test: (word: string) => boolean): Datatype {
  return {
    description,
    allows(text) {
      const found = words(text);
      return (count === "one" ? found.length === 1 : found.length > 0) && found.every(test);
    },
    key: (text) => words(text).join(" "),
  };
}

/** The datatype of each attribute type. Without a `dtd`, the names of entities are checked for their form alone. */
export function attributeTypes(dtd?: Dtd): Record<AttributeType, Datatype> {
  const isToken = (word: string) => NMTOKEN_RE.test(word);
  const isEntity = dtd ? (word: string) => dtd.entities.get(word)?.notation !== undefined : isColonFreeName;
  const token = tokenised("a name token (one word)", "one", isToken);
  return {
    CDATA: { description: "text", allows: () => true, key: (text) => text },
    ID: tokenised("an ID (an XML name without a colon)", "one", isColonFreeName),
    IDREF: tokenised("one ID (an XML name without a colon)", "one", isColonFreeName),
    IDREFS: tokenised("a list of IDs (XML names without a colon)", "many", isColonFreeName),
    ENTITY: tokenised("the name of an unparsed entity", "one", isEntity),
    ENTITIES: tokenised("a list of names of unparsed entities", "many", isEntity),
    NMTOKEN: token,
    NMTOKENS: tokenised("a list of name tokens", "many", isToken),
    NOTATION: token,
    enumeration: token,
  };
}
