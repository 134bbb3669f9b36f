export { Grammar, loadGrammars } from "./grammar.ts";
export { ERROR } from "./language.ts";
export { Syntax, SyntaxFlag } from "./syntax.ts";
export { Tokens } from "./tokens.ts";
