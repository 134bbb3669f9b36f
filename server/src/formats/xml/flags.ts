/** The `flags` of an XML forest's nodes. They record what a DTD can tell apart and the forest does not show. */
export const XmlFlag = {
  /**
   * An element without child elements or text that still has something between its tags: a comment, an instruction,
   * an empty CDATA section or a reference to an empty entity. `EMPTY` forbids it.
   */
  HiddenContent: 1,
  /** Text with a CDATA section or a character reference in it. It never counts as white space between elements. */
  Escaped: 2,
  /** An attribute or namespace declaration that the DTD supplies. Its span is empty and its head is the tag's name. */
  Defaulted: 4,
  /** An attribute whose declared type made its value lose spaces. */
  Collapsed: 8,
  /** A node that comes from an entity. Its head is the reference. */
  Expanded: 16,
  /** An element that refers to an entity which could not be read, so that its content is not all known. */
  Incomplete: 32,
  /** The Document node of a text that says `standalone="yes"`. */
  Standalone: 64,
} as const;
