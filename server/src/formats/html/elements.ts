/** The classes of elements that the standard's tree construction tells apart, a bit each. */
export const Trait = {
  Void: 1,
  /** Its content is text up to its end tag. */
  RawText: 2,
  /** Raw text in which character references count. */
  Escapable: 4,
  /** A line break right after its start tag is not content. */
  DropsNewline: 8,
  OptionalEnd: 16,
  /** It is ended by "generate implied end tags". */
  ImpliedEnd: 32,
  ClosesParagraph: 64,
  /** The end tag of an inline element does not reach past it. */
  Special: 128,
  /** No end tag but a table's reaches past it. */
  Scope: 256,
  /** It stays open until the blocks that were opened inside it end, even past its own end tag. */
  Lingers: 512,
  Metadata: 1024,
  /** Its start tag ends the SVG or MathML around it. */
  LeavesForeign: 2048,
  /** A foreign element whose children are HTML. */
  HoldsHtml: 4096,
  /** A new `li`, `dd` or `dt` does not end one that lies outside it. */
  HidesItems: 8192,
} as const;

export const HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"];

const BLOCKS = `address article aside blockquote center dd details dir div dl dt fieldset figcaption figure footer form
  header hgroup hr li listing main menu nav ol p plaintext pre search section summary table ul xmp ${HEADINGS.join(" ")}`;
const VOID = "area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr";
const RAW_TEXT = "iframe noembed noframes plaintext script style textarea title xmp";
const IMPLIED_END = "dd dt li optgroup option p rb rp rt rtc";
const TABLE_PARTS = "caption colgroup tbody td tfoot th thead tr";
const SCOPE = "applet caption html marquee object select table td template th";
const SPECIAL = `${BLOCKS} ${VOID} ${RAW_TEXT} ${TABLE_PARTS} ${SCOPE} body button frameset head noscript`;

const MEMBERS: [trait: number, names: string][] = [
  [Trait.Void, VOID],
  [Trait.RawText, RAW_TEXT],
  [Trait.Escapable, "textarea title"],
  [Trait.DropsNewline, "listing pre textarea"],
  [Trait.OptionalEnd, `${IMPLIED_END} ${TABLE_PARTS} body head html plaintext`],
  [Trait.ImpliedEnd, IMPLIED_END],
  [Trait.ClosesParagraph, `${BLOCKS} dialog`],
  [Trait.Special, SPECIAL],
  [Trait.HidesItems, SPECIAL.replace(/\b(address|div|p)\b/g, "")],
  [Trait.Scope, SCOPE],
  [Trait.Lingers, "a b big code em font form i nobr s small strike strong tt u"],
  [Trait.Metadata, "base basefont bgsound link meta noframes noscript script style template title"],
  [
    Trait.LeavesForeign,
    `b big blockquote body br center code dd div dl dt em embed head hr i img li listing menu meta nobr ol p pre ruby
    s small span strike strong sub sup table tt u ul var ${HEADINGS.join(" ")}`,
  ],
];

export type Vocabulary = "html" | "svg" | "math";

const BOUNDARY = Trait.Special | Trait.Scope | Trait.HidesItems;
const TRAITS: Record<Vocabulary, Map<string, number>> = {
  html: new Map(),
  svg: new Map(["foreignobject", "desc", "title"].map((name) => [name, BOUNDARY | Trait.HoldsHtml])),
  math: new Map(["mi", "mo", "mn", "ms", "mtext"].map((name) => [name, BOUNDARY | Trait.HoldsHtml])),
};
TRAITS.math.set("annotation-xml", BOUNDARY);
for (const [trait, names] of MEMBERS) {
  for (const name of names.split(/\s+/)) TRAITS.html.set(name, traitsOf(name) | trait);
}

export function traitsOf(name: string, vocabulary: Vocabulary = "html"): number {
  return TRAITS[vocabulary].get(name) ?? 0;
}

/** The parts of a table, each with the parts that may hold it below the table itself. */
export const TABLE_PARENTS = new Map<string, string[]>([
  ["caption", []],
  ["colgroup", []],
  ["col", ["colgroup"]],
  ["thead", []],
  ["tbody", []],
  ["tfoot", []],
  ["tr", ["thead", "tbody", "tfoot"]],
  ["td", ["tr", "thead", "tbody", "tfoot"]],
  ["th", ["tr", "thead", "tbody", "tfoot"]],
]);
