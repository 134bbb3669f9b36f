import { type Forest, Kind } from "../../document/forest.ts";
import { NONE, type NodeId } from "../../engine/shape.ts";
import type { Dtd, ElementDeclaration } from "../../formats/xml/dtd/model.ts";
import { XmlFlag } from "../../formats/xml/flags.ts";
import { code } from "../../support/wording.ts";

const NOT_STANDALONE = 'outside the document, which says `standalone="yes"`. Change that to `no`.';

/** What a DTD has against a node for the way it is written, which content models and attribute types do not see. */
export function objection(dtd: Dtd, forest: Forest, node: NodeId, element: ElementDeclaration): string | undefined {
  const { name, content } = element;
  const kind = forest.kind[node];
  const flags = forest.flags[node];
  if (content.type === "empty" && (kind === Kind.Text || (kind === Kind.Element && flags & XmlFlag.HiddenContent))) {
    return `Element ${code(name)} is declared EMPTY, so it cannot hold even white space, a comment or a reference.`;
  }
  const standalone = forest.flags[forest.firstChild[NONE]] & XmlFlag.Standalone;
  if (kind === Kind.Text && content.type === "children") {
    if (flags & XmlFlag.Escaped) {
      return `A CDATA section or a character reference is text, which ${code(name)} cannot hold. Remove it.`;
    }
    if (standalone && element.external) return `Ignoring this white space takes a declaration ${NOT_STANDALONE}`;
  }
  if (!standalone || kind === Kind.Text || kind === Kind.Element) return undefined;
  const attribute = dtd.attributes.get(name)?.get(forest.nameOf(node));
  if (!attribute?.external) return undefined;
  if (flags & XmlFlag.Defaulted) return `The default of ${code(attribute.name)} is declared ${NOT_STANDALONE}`;
  if (flags & XmlFlag.Collapsed)
    return `Trimming the value of ${code(attribute.name)} takes a declaration ${NOT_STANDALONE}`;
  return undefined;
}
