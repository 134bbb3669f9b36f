// JSON and JSONC as a flat run of tokens, which the reader nests.
//
// Every text is a run of these tokens, so tree-sitter's error recovery never runs, and a text can be cut into pieces
// between any two. A token costs far more than a character, so a key takes the colon that follows it on its line,
// and a value the comma that touches it.
import { flatGrammar } from "../flat-grammar.mjs";

const plain = /[^"\\\p{Cc}]|[\x7f-\x9f]/u;
const escaped = /\\(["\\/bfnrt]|u[0-9a-fA-F]{4})/;
const plainString = seq('"', repeat(plain), '"');
const escapedString = seq('"', repeat(plain), escaped, repeat(choice(plain, escaped)), '"');
const colon = /[ \t]*:/;
const value = (rule) => seq(rule, optional(","));

const tokens = {
  key: seq(plainString, colon),
  escaped_key: seq(escapedString, colon),
  string: value(plainString),
  escaped_string: value(escapedString),
  number: value(/-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/),
  boolean: value(choice("true", "false")),
  null: value("null"),
  object_start: "{",
  object_end: value("}"),
  array_start: "[",
  array_end: value("]"),
  comma: ",",
  colon: ":",
  line_comment: /\/\/[^\r\n]*/,
  block_comment: /\/\*[^*]*\*+([^/*][^*]*\*+)*\//,

  // What is left is never well-formed.
  unclosed_comment: /\/\*([^*]|\*+[^/*])*\**/,
  faulty_string: /"([^"\\\r\n]|\\[^\r\n])*"/,
  unclosed_string: /"([^"\\\r\n]|\\[^\r\n])*\\?/,
  single_quoted: /'([^'\\\r\n]|\\[^\r\n])*'/,
  word: choice(/[^ \t\r\n"{}\x5b\],:/]+/, "/", "\0"),
};

export default flatGrammar("json", tokens, [/[ \t\r\n]/]);
