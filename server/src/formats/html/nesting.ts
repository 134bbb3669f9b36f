// The standard's tree construction, as far as it can be decided from the open elements alone and keeps each element
// where it is written. Nothing here implies, moves, copies or drops an element.
import type { Offset } from "../../document/span.ts";
import { HEADINGS, TABLE_PARENTS, Trait, traitsOf } from "./elements.ts";
import type { Element, OpenElements } from "./open-elements.ts";
import type { Tag } from "./tag.ts";

const TABLE_SCOPE = ["table", "template"];
const CELLS = ["td", "th", "caption", "template"];
const LISTS = ["ul", "ol"];

/** Ends the elements that a start tag ends, and returns the element that it starts. */
export function startElement(open: OpenElements, tag: Tag): Element {
  const { head, selfClosing } = tag;
  if (isForeign(open.current) && leavesForeign(tag)) leaveForeign(open, tag.from);
  let { name } = tag;
  let { vocabulary } = open.current;
  if (!staysForeign(open.current, name)) {
    if (name === "image") name = "img";
    closeFor(open, name, tag.from);
    vocabulary = name === "svg" || name === "math" ? name : "html";
  }
  const holdsHtml = vocabulary === "math" && name === "annotation-xml" && hasHtmlEncoding(tag);
  const traits = traitsOf(name, vocabulary) | (holdsHtml ? Trait.HoldsHtml : 0);
  return { name, vocabulary, traits, head, selfClosing, lingering: 0 };
}

/** Ends the elements that cannot hold text other than white space. */
export function startText(open: OpenElements, at: Offset): void {
  if (isCurrent(open, "head") || isCurrent(open, "colgroup")) open.closeBefore(open.depth, at);
}

/** Applies an end tag, and says what was wrong with it, if anything. */
export function endElement(open: OpenElements, tag: Tag): "stray" | "misnested" | "other heading" | undefined {
  const { name } = tag;
  if (name === "p" || name === "br") leaveForeign(open, tag.from);
  if (isCurrent(open, "colgroup") && !/^(col|colgroup|template)$/.test(name)) open.closeBefore(open.depth, tag.from);
  const depth = open.nearestForeign(name) || endedBy(open, name);
  if (depth === 0) return endImplied(open, tag) ? undefined : "stray";
  const element = open.at(depth);
  if (element.traits & Trait.Lingers && hasBlockInside(open, depth, tag.from)) {
    element.lingering ||= tag.to - element.head.from;
    return "misnested";
  }
  // Ending a form's paragraphs may have ended the form too, if it was lingering.
  if (open.depth >= depth) open.closeWith(depth, tag);
  return element.name === name ? undefined : "other heading";
}

function isCurrent(open: OpenElements, name: string): boolean {
  return open.depth > 0 && open.nearest(name) === open.depth;
}

function isForeign({ vocabulary, traits }: Element): boolean {
  return vocabulary !== "html" && !(traits & Trait.HoldsHtml);
}

function staysForeign(parent: Element, name: string): boolean {
  if (parent.vocabulary !== "math") return isForeign(parent);
  if (parent.name === "annotation-xml") return isForeign(parent) && name !== "svg";
  return isForeign(parent) || name === "mglyph" || name === "malignmark";
}

function leavesForeign({ name, attributes }: Tag): boolean {
  if (name === "font") return attributes.some((attribute) => /^(color|face|size)$/.test(attribute.name));
  return (traitsOf(name) & Trait.LeavesForeign) !== 0;
}

function leaveForeign(open: OpenElements, at: Offset): void {
  while (isForeign(open.current)) open.closeBefore(open.depth, at);
}

function hasHtmlEncoding({ attributes }: Tag): boolean {
  const encoding = attributes.find(({ name }) => name === "encoding");
  return /^(text\/html|application\/xhtml\+xml)$/i.test(encoding?.value ?? "");
}

function closeFor(open: OpenElements, name: string, at: Offset): void {
  const traits = traitsOf(name);
  if (name === "body" || (isCurrent(open, "head") && !(traits & Trait.Metadata))) {
    open.closeBefore(open.inScope("head"), at);
  }
  if (isCurrent(open, "colgroup") && name !== "col" && name !== "template") open.closeBefore(open.depth, at);
  const parents = TABLE_PARENTS.get(name);
  if (parents) closeForTablePart(open, parents, at);
  else if (name === "table" && open.nearest("table") > open.nearestOf(CELLS)) open.closeBefore(open.nearest(name), at);
  else if (name === "li") closeItem(open, open.nearest("li"), at);
  else if (name === "dd" || name === "dt") closeItem(open, open.nearestOf(["dd", "dt"]), at);
  else if (name === "select" || name === "input") open.closeBefore(open.inScope("select"), at);
  else if (name === "option" || name === "optgroup") {
    if (open.inScope("select")) closeImplied(open, at, name === "option" ? "optgroup" : "");
    else if (isCurrent(open, "option")) open.closeBefore(open.depth, at);
  } else if (name === "rb" || name === "rtc" || name === "rp" || name === "rt") {
    if (open.inScope("ruby")) closeImplied(open, at, name === "rp" || name === "rt" ? "rtc" : "");
  }
  if (!(traits & Trait.ClosesParagraph)) return;
  open.closeBefore(paragraph(open), at);
  if (name === "hr" && open.inScope("select")) closeImplied(open, at, "");
  if (HEADINGS.includes(name) && HEADINGS.includes(open.current.name)) open.closeBefore(open.depth, at);
}

function closeForTablePart(open: OpenElements, parents: readonly string[], at: Offset): void {
  const parent = Math.max(open.nearestOf(parents), open.nearestOf(TABLE_SCOPE));
  if (parent > 0) open.closeBefore(parent + 1, at);
  // A fragment may hold rows or cells with no table around them.
  else for (const part of TABLE_PARENTS.keys()) open.closeBefore(open.nearest(part), at);
}

function closeItem(open: OpenElements, depth: number, at: Offset): void {
  if (depth >= open.top.hidesItems) open.closeBefore(depth, at);
}

function closeImplied(open: OpenElements, at: Offset, except: string): void {
  while (open.current.traits & Trait.ImpliedEnd && open.current.name !== except) open.closeBefore(open.depth, at);
}

function paragraph(open: OpenElements): number {
  const depth = open.inScope("p");
  return depth > open.nearest("button") ? depth : 0;
}

/** The depth of the HTML element that an end tag ends. What follows `</body>` still belongs to the body. */
function endedBy(open: OpenElements, name: string): number {
  const depth = open.nearest(name);
  if (name === "body" || name === "html") return 0;
  if (name === "template") return depth;
  if (name === "p") return paragraph(open);
  if (name === "li") return depth > open.nearestOf(LISTS) ? open.inScope(name) : 0;
  if (name === "table" || TABLE_PARENTS.has(name)) return depth >= open.nearestOf(TABLE_SCOPE) ? depth : 0;
  if (HEADINGS.includes(name)) return open.nearestOf(HEADINGS) >= open.top.scope ? open.nearestOf(HEADINGS) : 0;
  if (traitsOf(name) & (Trait.Special | Trait.Lingers | Trait.ClosesParagraph)) return open.inScope(name);
  return depth > open.top.special ? depth : 0;
}

/** Applies the end tag of an element whose start tag may be left out. False for any other. */
function endImplied(open: OpenElements, { name, from }: Tag): boolean {
  if (name === "body" || name === "html") open.closeBefore(open.inScope("head"), from);
  if (name === "body" || name === "html" || name === "head") return true;
  const table = open.nearest("table");
  if (table <= open.nearest("template")) return false;
  const cell = open.nearestOf(["td", "th"]);
  // A browser implies a row around cells too, but leaving out its start tag is a mistake.
  if (name === "tr" && cell > table) open.closeBefore(cell, from);
  if (name !== "tbody") return name === "colgroup";
  if (open.nearestOf(["thead", "tfoot", "caption"]) < table) open.closeBefore(table + 1, from);
  return true;
}

function hasBlockInside(open: OpenElements, depth: number, at: Offset): boolean {
  if (open.at(depth).name !== "form") return open.top.special > depth;
  closeImplied(open, at, "");
  return open.depth > depth;
}
