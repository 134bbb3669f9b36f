/** The rules of a grammar whose documents are any run of `tokens`, a map from names to patterns. */
export function tokenRun(tokens) {
  const any = ($) => choice(...Object.keys(tokens).map((name) => $[name]));
  const rules = Object.fromEntries(Object.entries(tokens).map(([name, pattern]) => [name, () => token(pattern)]));
  return { document: ($) => repeat(any($)), ...rules };
}
