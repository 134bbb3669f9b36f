// XML 1.0 as a flat run of tokens, which the reader nests. A tag is one token.
//
// Every prefix of a token is a token too. So tree-sitter's error recovery never runs, a text can be cut into pieces,
// and an unfinished token ends exactly at the first character that is wrong. The DOCTYPE is left to the reader, since
// parameter entities can supply any part of a declaration.
import { flatGrammar } from "../flat-grammar.mjs";

const { raw } = String;
const NAME_START = raw`:A-Z_a-z\u{C0}-\u{D6}\u{D8}-\u{F6}\u{F8}-\u{2FF}\u{370}-\u{37D}\u{37F}-\u{1FFF}\u{200C}-\u{200D}\u{2070}-\u{218F}\u{2C00}-\u{2FEF}\u{3001}-\u{D7FF}\u{F900}-\u{FDCF}\u{FDF0}-\u{FFFD}\u{10000}-\u{EFFFF}`;
const NAME_REST = raw`${NAME_START}\-.0-9\u{B7}\u{300}-\u{36F}\u{203F}-\u{2040}`;
const CHARACTER = raw`\t\n\r\u{20}-\u{D7FF}\u{E000}-\u{FFFD}\u{10000}-\u{10FFFF}`;

const except = (characters) => new RustRegex(`[[${CHARACTER}]--[${characters}]]`);
/** One or more of the parts, from the first on. */
const prefixes = (first, ...rest) => (rest.length === 0 ? first : seq(first, optional(prefixes(...rest))));

const name = new RustRegex(`[${NAME_START}][${NAME_REST}]*`);
const space = /[ \t\r\n]+/;
const equals = seq(optional(space), "=", optional(space));
const openValue = (quote) => seq(quote, repeat(except(`<${quote}`)));
const attribute = seq(space, name, equals, choice(seq(openValue('"'), '"'), seq(openValue("'"), "'")));
const tagBody = seq(name, repeat(attribute));
const unfinishedAttribute = prefixes(
  space,
  name,
  choice(space, prefixes(equals, choice(openValue('"'), openValue("'")))),
);

const commentBody = seq("<!--", repeat(seq(optional("-"), except(raw`\-`))));
const instructionData = seq(space, repeat(choice(except("?"), seq(/\?+/, except("?>")))), /\?*/);
const notBracket = except(raw`\]`);
const cdataBody = seq("<![CDATA[", repeat(choice(seq(optional("]"), notBracket), seq(/\]\]+/, except(raw`\]>`)))));

export default flatGrammar("xml", {
  text: repeat1(except(raw`<&\]\r`)),
  text_with_returns: repeat1(except(raw`<&\]`)),
  brackets: /\]+/,
  start_tag: seq("<", tagBody, optional(space), ">"),
  empty_tag: seq("<", tagBody, optional(space), "/>"),
  end_tag: seq("</", name, optional(space), ">"),
  reference: seq("&", choice(name, /#[0-9]+/, /#x[0-9a-fA-F]+/), ";"),
  cdata: seq(cdataBody, /\]\]+>/),
  comment: seq(commentBody, "-->"),
  instruction: seq("<?", name, optional(instructionData), "?>"),
  doctype: "<!DOCTYPE",

  // What is left is never well-formed.
  cdata_end: /\]\]+>/,
  unfinished_start_tag: prefixes("<", tagBody, choice(unfinishedAttribute, seq(optional(space), "/"))),
  unfinished_end_tag: prefixes("</", name, space),
  unfinished_reference: prefixes("&", choice(name, /#[0-9]*/, /#x[0-9a-fA-F]*/)),
  unfinished_cdata: seq(cdataBody, /\]*/),
  unfinished_comment: prefixes(commentBody, "-", "-"),
  unfinished_instruction: prefixes("<?", name, choice(instructionData, "?")),
  unknown_markup: /<!(-|\[?[A-Za-z]*)/,
  illegal_character: choice(/[^<]/, "\0"),
});
