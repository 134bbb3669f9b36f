import { Grammar } from "../tree-sitter/index.ts";

export const grammar = new Grammar("json");

/** The grammar's symbols, which are numbered in the order of its tokens. */
export const Token = {
  key: 1,
  escaped_key: 2,
  string: 3,
  escaped_string: 4,
  number: 5,
  boolean: 6,
  null: 7,
  object_start: 8,
  object_end: 9,
  array_start: 10,
  array_end: 11,
  comma: 12,
  colon: 13,
  line_comment: 14,
  block_comment: 15,
  unclosed_comment: 16,
  faulty_string: 17,
  unclosed_string: 18,
  single_quoted: 19,
  word: 20,
} as const;
