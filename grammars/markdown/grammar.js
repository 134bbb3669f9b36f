// A Markdown text as a flat run of lines, each one token that is named for the block which the line could start.
//
// Whether it does start one depends on its indentation and on the open blocks, and the reader decides that. So each
// pattern allows any run of spaces, quote markers and list markers in front, and the last line needs a line ending.
import { flatGrammar } from "../flat-grammar.mjs";

const markers = /([ \t>]|([-+*]|[0-9]+[.)])[ \t])*/;
const spaces = /[ \t]*/;
const rest = /[^\r\n]*/;
const line = (...parts) => seq(markers, ...parts, /\r\n?|\n/);

const tagName = /[a-zA-Z][a-zA-Z0-9-]*/;
const value = choice(/[^ \t\r\n"'=<>`]+/, /"[^"\r\n]*"/, /'[^'\r\n]*'/);
const attribute = seq(/[ \t]+[a-zA-Z_:][a-zA-Z0-9_.:-]*/, optional(seq(spaces, "=", spaces, value)));
const tag = choice(seq("<", tagName, repeat(attribute), spaces, /\/?>/), seq("</", tagName, spaces, ">"));

const delimiterCell = /:?-+:?[ \t]*/;
const moreCells = repeat(seq("|", spaces, delimiterCell));

const tokens = {
  heading: line(/#{1,6}/, optional(seq(/[ \t]/, rest))),
  fence: line(choice(/```+[^`\r\n]*/, seq("~~~", rest))),
  // A thematic break, a heading's underline or an empty list item, if it is anything but text.
  rule: line(choice(/-[- \t]*/, /\*[* \t]*/, /_[_ \t]*/, /=+[ \t]*/)),
  delimiter_row: line(optional(/\|[ \t]*/), delimiterCell, moreCells, optional(/\|[ \t]*/)),
  lone_tag: line(tag, spaces),
  markup: line("<", rest),
  text: seq(rest, /\r\n?|\n/),
};

export default flatGrammar("markdown", tokens);
