import type { Span } from "../../document/span.ts";
import { isBlank } from "./line.ts";

/** A row's cells, without the space around their content. The pipes at the row's two ends may be left out. */
export function cellsOf(row: string): Span[] {
  const cells: Span[] = [];
  for (let from = row[0] === "|" ? 1 : 0; ; ) {
    while (isBlank(row.charCodeAt(from))) from++;
    if (from >= row.length) return cells;
    let pipe = row.indexOf("|", from);
    while (pipe > 0 && row[pipe - 1] === "\\") pipe = row.indexOf("|", pipe + 1);
    if (pipe < 0) pipe = row.length;
    let to = pipe;
    while (to > from && isBlank(row.charCodeAt(to - 1))) to--;
    cells.push({ from, to });
    from = pipe + 1;
  }
}

/** Each column's alignment, empty where it has none. Undefined if the two lines do not start a table. */
export function alignmentsOf(header: string, delimiterRow: string): string[] | undefined {
  const cells = cellsOf(delimiterRow).map(({ from, to }) => delimiterRow.slice(from, to));
  if (cells.length !== cellsOf(header).length || !cells.every((cell) => /^:?-+:?$/.test(cell))) return undefined;
  return cells.map((cell) => {
    if (cell.startsWith(":")) return cell.endsWith(":") ? "center" : "left";
    return cell.endsWith(":") ? "right" : "";
  });
}
