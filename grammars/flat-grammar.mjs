/**
 * The rules of a grammar whose documents are any run of `tokens`, a map from names to patterns. The longest match
 * wins, and then the earliest token. The tokens are extras, which tree-sitter shifts without a reduction for each.
 */
export function flatGrammar(name, tokens, separators = []) {
  const rules = Object.fromEntries(Object.entries(tokens).map(([type, pattern]) => [type, () => token(pattern)]));
  return grammar({
    name,
    extras: ($) => [...separators, ...Object.keys(tokens).map((type) => $[type])],
    rules: { document: () => blank(), ...rules },
  });
}
