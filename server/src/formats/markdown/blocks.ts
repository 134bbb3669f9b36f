import { Kind } from "../../document/forest.ts";

/**
 * The nodes of a Markdown source forest, which holds blocks only. Each is named as its HTML element is. A leaf's value
 * is its text from `valueFrom` on, with spaces for the quote markers, so that offsets into it are offsets in the text.
 */
export const Block = {
  Quote: Kind.Private,
  /** Its value is its first number, and its context the character that its items' markers end in. */
  List: Kind.Private + 1,
  /** Its context is the number of columns by which its content is indented. */
  Item: Kind.Private + 2,
  /** Its value and its context are its columns' alignments, joined by commas. */
  Table: Kind.Private + 3,
  HeaderRow: Kind.Private + 4,
  Row: Kind.Private + 5,
  Paragraph: Kind.Private + 6,
  Heading: Kind.Private + 7,
  Definition: Kind.Private + 8,
  Html: Kind.Private + 9,
  Rule: Kind.Private + 10,
  /** Its value is its language, a line break, and its content. */
  Code: Kind.Private + 11,
  FrontMatter: Kind.Private + 12,
} as const;

export const BlockFlag = {
  /** How it reads depends on more than the containers around it, so no other text can stand for it. */
  Fragile: 1,
  /** A fence or an HTML block that has not met the end it waits for, and so takes blank lines too. */
  Unclosed: 2,
  /** A definition, or HTML that is only comments. Rules do not see it. */
  Hidden: 4,
  /** A heading that is only its `#`s, or an item whose first line is only its marker. */
  Bare: 8,
  /** A block that cannot interrupt a paragraph although others of its kind can. */
  Weak: 16,
  /** A leaf with too much markup, whose value is taken as plain text. */
  Plain: 32,
} as const;

/**
 * Starts a line that ends a window's stand-in, whatever that is; the number of blocks around the stand-in follows.
 * Markdown has no such line of its own, and no decoded text holds these two halves of surrogate pairs.
 */
export const TERMINATOR = "\udfff\udfff";
