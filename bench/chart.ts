export interface Series {
  readonly name: string;
  readonly colour: string;
  /** Megabytes and milliseconds. */
  readonly points: readonly (readonly [number, number])[];
}

/** Keystroke time against file size, both on logarithmic scales, as SVG. */
export function chart(series: readonly Series[]): string {
  const x = (megabytes: number) => Math.round(80 + 190 * (Math.log10(megabytes) + 1));
  const y = (milliseconds: number) => Math.round(290 - 50 * (Math.log10(milliseconds) + 1));
  const label = (left: number, top: number, text: string, more = "") =>
    `<text x="${left}" y="${top}"${more}>${text}</text>`;
  const parts = [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 330" font-family="sans-serif" font-size="13">',
    '<rect width="660" height="330" fill="#fff"/>',
    label(80, 22, "Median time from keystroke to diagnostics", ' font-weight="bold"'),
    ...[0.1, 1, 10, 100, 1000, 10_000].flatMap((time) => [
      `<path d="M80 ${y(time)}H460" stroke="#ddd"/>`,
      label(72, y(time) + 4, time < 1000 ? `${time} ms` : `${time / 1000} s`, ' text-anchor="end"'),
    ]),
    ...[0.1, 1, 10].map((size) => label(x(size), 312, `${size} MB`, ' text-anchor="middle"')),
  ];
  let taken = 0;
  const lastOf = ({ points }: Series) => points[points.length - 1];
  for (const line of series.toSorted((a, b) => lastOf(b)[1] - lastOf(a)[1])) {
    const path = line.points.map(([size, time]) => `${x(size)},${y(time)}`).join(" ");
    taken = Math.max(taken + 16, y(lastOf(line)[1]) + 4);
    parts.push(
      `<polyline points="${path}" fill="none" stroke="${line.colour}" stroke-width="2.5"/>`,
      label(x(lastOf(line)[0]) + 10, taken, line.name, ` fill="${line.colour}"`),
    );
  }
  return `${[...parts, "</svg>"].join("\n")}\n`;
}
