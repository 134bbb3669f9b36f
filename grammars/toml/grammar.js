// TOML as a flat run of tokens, which the reader nests.
//
// Every text is a run of these tokens, and every prefix of a token is a token, so tree-sitter's error recovery never
// runs and a text can be lexed in pieces. Only its place tells whether `1.5` is a number or two keys, so bare keys,
// dots, numbers, Booleans and dates are all one token, `word`.
import { flatGrammar } from "../flat-grammar.mjs";

const basic = /"([^"\\\r\n]|\\[^\r\n])*/;
const literal = /'[^'\r\n]*/;
const longBasic = /"""("?"?([^"\\]|\\(.|[\r\n])))*/;
const longLiteral = /'''('?'?[^'])*/;

const tokens = {
  word: choice(/[^ \t\r\n"'#=,{}\x5b\]]+/, "\0"),
  string: choice(seq(basic, '"'), seq(literal, "'")),
  long_string: choice(seq(longBasic, /""""?"?/), seq(longLiteral, /''''?'?/)),
  equals: "=",
  comma: ",",
  open_bracket: "[",
  close_bracket: "]",
  open_brace: "{",
  close_brace: "}",
  comment: /#[^\r\n]*/,

  // What is left is never well-formed.
  unclosed_string: choice(seq(basic, /\\?/), literal),
  unclosed_long_string: choice(seq(longBasic, /"?"?\\?/), seq(longLiteral, /'?'?/)),
};

export default flatGrammar("toml", tokens, [/[ \t\r\n]/]);
