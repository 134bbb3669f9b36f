import { NAME_RE, NMTOKEN_RE } from "xmlchars/xml/1.0/ed4.js";
import { type BaseType, tokens, type ValueContext } from "./datatype.ts";

/** Whether a text is a name without a colon. RELAX NG and XSD 1.0 take their letters from XML before its fifth edition. */
export function isNcName(text: string): boolean {
  return NAME_RE.test(text) && !text.includes(":");
}

/** The prefix (`""` for none) and the local part of a qualified name. */
export function splitQName(text: string): { prefix: string; local: string } | undefined {
  const colon = text.indexOf(":");
  const [prefix, local] = [text.slice(0, Math.max(colon, 0)), text.slice(colon + 1)];
  return isNcName(local) && (colon < 0 || isNcName(prefix)) ? { prefix, local } : undefined;
}

/** Whether a text is a URI reference once its spaces and accents are escaped. */
export function isUriReference(text: string): boolean {
  if (/%(?![0-9a-fA-F]{2})/.test(text) || text.indexOf("#") !== text.lastIndexOf("#")) return false;
  return !/^[^/?#:]*:/.test(text) || /^[a-zA-Z][a-zA-Z0-9+.-]*:[^#]/.test(text);
}

type Test = (text: string, context: ValueContext) => boolean;

function textual(description: string, test: Test = () => true): BaseType<string> {
  return {
    description,
    parse: (text, context) => (test(text, context) ? text : undefined),
    key: (value) => value,
    length: (value) => value.replace(/[\udc00-\udfff]/g, "").length,
    unit: "character",
  };
}

function listOf(description: string, test: Test): BaseType<string> {
  const allPass: Test = (text, context) => text !== "" && tokens(text).every((item) => test(item, context));
  return { ...textual(description, allPass), length: (value) => tokens(value).length, unit: "item" };
}

const isToken: Test = (text) => NMTOKEN_RE.test(text);
const isEntity: Test = (text, context) => context.isUnparsedEntity(text);
const isLanguage: Test = (text) =>
  /^[a-zA-Z]+(?:-|$)/.test(text) && text.split("-").every((part) => /^[a-zA-Z0-9]{1,8}$/.test(part));

const string: BaseType<string> = { ...textual("text"), normalise: (text) => text };

const qualifiedName: BaseType<string> = {
  description: "a name whose prefix is declared",
  parse(text, context) {
    const name = splitQName(text);
    const namespace = name && context.namespace(name.prefix);
    return namespace === undefined ? undefined : `${name?.local} ${namespace}`;
  },
  key: (value) => value,
};

const boolean: BaseType<boolean> = {
  description: "a boolean (`true` or `false`)",
  parse: (text) => (/^(?:true|false|1|0)$/.test(text) ? text === "true" || text === "1" : undefined),
  key: String,
};

const hexBinary: BaseType<string> = {
  description: "pairs of hexadecimal digits",
  parse: (text) => (text.length % 2 === 0 && /^[0-9a-fA-F]*$/.test(text) ? text.toLowerCase() : undefined),
  key: (value) => value,
  length: (value) => value.length / 2,
  unit: "byte",
};

const base64Binary: BaseType<string> = {
  description: "Base64 data",
  normalise: (text) => tokens(text).join(""),
  parse: (text) =>
    text.length % 4 === 0 && /^[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/.test(text) ? text : undefined,
  key: (value) => value,
  length: (value) => Buffer.byteLength(value, "base64"),
  unit: "byte",
};

/** XSD's types that are neither numbers nor times, by name. */
export const stringTypes: Record<string, BaseType<unknown>> = {
  string,
  untypedAtomic: string,
  anyAtomicType: string,
  normalizedString: { ...string, normalise: (text) => text.replace(/[\t\r\n]/g, " ") },
  token: textual("text"),
  language: textual("a language tag (such as `en-GB`)", isLanguage),
  Name: textual("an XML name", (text) => NAME_RE.test(text)),
  NCName: textual("an XML name without a colon", isNcName),
  NMTOKEN: textual("a name token (one word)", isToken),
  NMTOKENS: listOf("a list of name tokens", isToken),
  ID: { ...textual("an ID (an XML name without a colon)", isNcName), idType: "ID" },
  IDREF: { ...textual("one ID (an XML name without a colon)", isNcName), idType: "IDREF" },
  IDREFS: { ...listOf("a list of IDs (XML names without a colon)", isNcName), idType: "IDREFS" },
  ENTITY: textual("the name of an unparsed entity", isEntity),
  ENTITIES: listOf("a list of names of unparsed entities", isEntity),
  anyURI: textual("a URI", isUriReference),
  QName: qualifiedName,
  NOTATION: qualifiedName,
  boolean,
  hexBinary,
  base64Binary,
};
