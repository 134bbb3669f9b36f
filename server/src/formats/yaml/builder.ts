import { Kind } from "../../document/forest.ts";
import { type NameId, NO_NAME } from "../../document/names.ts";
import type { Offset, Span } from "../../document/span.ts";
import type { Tree } from "../../document/tree.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import { code } from "../../support/wording.ts";
import { MOST_FAULTS } from "../recovery.ts";
import { AMPERSAND, charAt, endsLine, isOpener, separates, trimmedEnd, wordEnd } from "./characters.ts";
import { CORE_TAG, canonical, plainKind, TAGGED_KINDS } from "./core-schema.ts";
import { LONGEST_IMPLICIT_KEY } from "./keys.ts";
import { contextText, type Style, YamlFlag, YamlKind } from "./kinds.ts";
import type { Scanner } from "./scanner.ts";

/** A nameless scalar's head is its first line, up to this length. */
const LONGEST_HEAD = 80;

const TAG = /^(?:!<([^>]+)>|(!(?:[\da-z-]*!)?)((?:[\w#;/?:@&=+$.~*'()-]|%[\da-f]{2})*))$/i;

/**
 * Puts nodes into the tree. What stands in front of a node's content (its key or dash, its anchor, its tag) is
 * gathered first, and goes to the next node that is opened.
 */
export class Builder {
  /** The prefixes that the document's `%TAG` directives give to handles. */
  readonly handles = new Map<string, string>();
  /** The same, as text for a collection's context. */
  directives = "";

  private readonly tree: Tree;
  private name: NameId = NO_NAME;
  private start: Offset = -1;
  private keyFrom: Offset = 0;
  private keyTo: Offset = 0;
  private flags = 0;
  private anchor: string | undefined;
  private tag: (Span & { readonly name: string }) | undefined;
  /** The common contexts made so far, by style and indentation. */
  private readonly contexts: Record<Style, NameId[]> = { block: [], flow: [], pair: [] };

  constructor(private readonly scanner: Scanner) {
    this.tree = scanner.tree;
  }

  get hasProperties(): boolean {
    return this.anchor !== undefined || this.tag !== undefined;
  }

  /** Marks the open collection's last entries as a guess. The caller extends the span over those that follow. */
  blurLastEntries(): Span {
    const { blurred, current, lastChild, previousSibling, start, end } = this.tree;
    const earlier = previousSibling[lastChild[current]];
    const from = earlier === NONE ? start[current] : end[earlier];
    if (blurred.length < MOST_FAULTS) blurred.push({ from, to: from });
    return blurred[blurred.length - 1];
  }

  /** The next node starts at `start`, unless something earlier belongs to it. */
  startAt(start: Offset): void {
    if (this.start < 0) this.start = start;
  }

  /** The next node is a member. */
  key(name: string, from: Offset, to: Offset, isPlain: boolean): void {
    this.startAt(from);
    this.name = this.tree.names.intern(name);
    this.keyFrom = from;
    this.keyTo = to;
    if (isPlain && name === "<<") this.flags |= YamlFlag.Merge;
  }

  /** Reads the anchor or tag at hand. */
  property(inFlow: boolean): void {
    const { scanner } = this;
    const from = scanner.at;
    const isAnchor = scanner.char === AMPERSAND;
    scanner.at = wordEnd(scanner.text, from);
    const word = scanner.text.slice(from, scanner.at);
    this.startAt(from);
    if ((isAnchor ? this.anchor : this.tag) !== undefined) {
      scanner.fault(
        from,
        scanner.at,
        `A value can have only one ${isAnchor ? "anchor" : "tag"}. Remove ${code(word)}.`,
      );
    } else if (word === "&") {
      scanner.fault(from, scanner.at, "An anchor needs a name after its `&`. If this is text, put quotes around it.");
    } else if (!separates(scanner.char, inFlow) || isOpener(scanner.char)) {
      scanner.fault(
        from,
        scanner.at + 1,
        `${code(word)} needs a space after it. If this is text, put quotes around it.`,
      );
    }
    if (isAnchor) this.anchor = word.slice(1);
    else this.tag = { name: this.expand(word, from), from, to: scanner.at };
  }

  /** Adds the scalar that lies from `from` to `to`. */
  scalar(text: string, isPlain: boolean, from: Offset, to: Offset): void {
    const kind = this.tag ? this.taggedKind(this.tag, text) : isPlain ? plainKind(text) : Kind.String;
    if (to > from) this.open(kind, canonical(kind, text), from, this.name === NO_NAME ? this.headEnd(from, to) : to);
    else this.open(kind, canonical(kind, text), from, to, this.start < 0 ? from : this.start);
    this.tree.close(to);
  }

  /** Adds the node that has nothing after its last indicator. */
  empty(): void {
    const at = Math.max(this.scanner.tokenEnd, this.tree.start[this.tree.current]);
    this.scalar("", true, at, at);
  }

  /** Reads the alias at hand. */
  alias(): void {
    const { scanner } = this;
    const from = scanner.at;
    scanner.at = wordEnd(scanner.text, from);
    if (scanner.at === from + 1) {
      scanner.fault(from, from + 1, "An alias needs a name after its `*`. If this is text, put quotes around it.");
    } else if (this.hasProperties) {
      scanner.fault(from, scanner.at, "An alias cannot have an anchor or a tag. Remove the one in front of it.");
    }
    this.anchor = undefined;
    const name = scanner.text.slice(from + 1, scanner.at);
    this.open(name === "" ? Kind.String : YamlKind.Alias, name, from, scanner.at);
    this.tree.close(scanner.at);
  }

  /** Opens a mapping or a sequence. */
  collection(kind: number, style: Style, indent: number, from: Offset, headTo: Offset): void {
    const node = this.open(kind, "", from, headTo);
    const inKey = (this.tree.flags[node] & YamlFlag.InKey) !== 0;
    const isCommon = this.directives === "" && !inKey;
    const known = this.contexts[style];
    const context =
      (isCommon && known[indent + 1]) ||
      this.tree.names.intern(contextText({ style, indent, rest: (inKey ? "key" : "") + this.directives }));
    if (isCommon) known[indent + 1] = context;
    this.tree.context[node] = context;
  }

  /** Opens a member whose key is a node of its own, which comes next. */
  pair(from: Offset): void {
    this.open(YamlKind.Pair, "", from, from + 1);
    this.flags = YamlFlag.InKey;
  }

  /** Names the open pair after the text of its key. */
  namePair(): void {
    const { tree } = this;
    const pair = tree.current;
    const key = tree.firstChild[pair];
    const from = tree.start[key] + tree.valueFrom[key];
    const text = this.scanner.text.slice(from, Math.min(tree.end[key], from + LONGEST_IMPLICIT_KEY));
    tree.name[pair] = tree.names.intern(text.replace(/[ \t\r\n]+/g, " "));
    if (text === "<<" && !(tree.flags[key] & YamlFlag.ForeignTag)) tree.flags[pair] |= YamlFlag.Merge;
    if (text === "") return;
    tree.headFrom[pair] = from - tree.start[pair];
    tree.headTo[pair] = this.headEnd(from, tree.end[key]) - tree.start[pair];
  }

  /** Closes the open node at `end`; by default, where its last child ends. */
  close(end: Offset = 0): void {
    const { tree } = this;
    const node = tree.current;
    const value = tree.lastChild[node];
    if (tree.kind[node] === YamlKind.Pair) {
      tree.valueFrom[node] = tree.start[value] + tree.valueFrom[value] - tree.start[node];
    }
    tree.close(value === NONE ? Math.max(end, this.scanner.tokenEnd) : end);
  }

  private open(kind: number, value: string, from: Offset, headTo: Offset, headFrom: Offset = from): NodeId {
    const { tree, name, anchor } = this;
    this.startAt(from);
    let flags = this.flags | (tree.flags[tree.current] & YamlFlag.InKey);
    if (anchor !== undefined) flags |= YamlFlag.Anchored;
    if (this.tag && !TAGGED_KINDS.has(this.tag.name)) flags |= YamlFlag.ForeignTag;
    const node =
      name === NO_NAME
        ? tree.open(kind, name, this.start, headFrom, headTo, from)
        : tree.open(kind, name, this.start, this.keyFrom, this.keyTo, from);
    tree.flags[node] = flags;
    if (anchor !== undefined) tree.values.set(node, `${anchor} ${value}`);
    else if (value !== "") tree.values.set(node, value);
    this.name = NO_NAME;
    this.start = -1;
    this.flags = 0;
    this.anchor = this.tag = undefined;
    return node;
  }

  /** Where the head of the token from `from` to `to` ends. */
  headEnd(from: Offset, to: Offset): Offset {
    const { text } = this.scanner;
    const limit = Math.min(to, from + LONGEST_HEAD);
    let at = from;
    while (at < limit && !endsLine(charAt(text, at))) at++;
    return trimmedEnd(text, from, at);
  }

  private expand(word: string, from: Offset): string {
    const to = from + word.length;
    const [match, verbatim, handle, suffix] = TAG.exec(word) ?? [];
    if (verbatim) return verbatim;
    if (match === undefined || (suffix === "" && handle !== "!")) {
      this.scanner.fault(from, to, `${code(word)} is not a well-formed tag. If this is text, put quotes around it.`);
      return word;
    }
    const prefix = this.handles.get(handle) ?? (handle === "!" ? "!" : handle === "!!" ? CORE_TAG : undefined);
    if (prefix === undefined) {
      this.scanner.fault(
        from,
        to,
        `The tag handle ${code(handle)} is not declared. Add a \`%TAG\` line for it in front of this document's \`---\`.`,
      );
    }
    return suffix === "" ? word : `${prefix}${suffix}`;
  }

  private taggedKind(tag: Span & { readonly name: string }, text: string): number {
    const wanted = TAGGED_KINDS.get(tag.name) ?? Kind.String;
    if (wanted === Kind.String || wanted === plainKind(text)) return wanted;
    if (text === "" && (wanted === Kind.Object || wanted === Kind.Array)) return wanted;
    const written = this.scanner.text.slice(tag.from, tag.to);
    const message = `${code(text)} is not a ${code(written)} in YAML 1.2, so it is read as a string. Change the value or the tag.`;
    this.tree.notes.push({ type: "finding", rule: "syntax", severity: "warning", message, from: tag.from, to: tag.to });
    return Kind.String;
  }
}
