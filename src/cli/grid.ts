/** Rows of cells, the first of which is the header. */
export type Grid = readonly (readonly string[])[];

/** Pads the cells so that columns line up: those of words to the left, and those of numbers to the right. */
function aligned(grid: Grid, isWords: (column: number) => boolean): string[][] {
  const widths = grid[0].map((_, column) => grid.reduce((most, row) => Math.max(most, row[column].length), 0));
  return grid.map((row) => row.map((cell, at) => (isWords(at) ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))));
}

export function textTable(grid: Grid, isWords: (column: number) => boolean): string[] {
  return aligned(grid, isWords).map((row) => row.join("  "));
}

/** Text that Markdown shows as it is. */
export function markdownText(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$#!]/g, "\\$&").replace(/\s+/g, " ");
}

export function markdownTable(grid: Grid, isWords: (column: number) => boolean): string[] {
  const escaped = grid.map((row) => row.map(markdownText));
  const [header, ...rows] = aligned(escaped, isWords);
  const rule = header.map((cell, at) => "-".repeat(cell.length - 1) + (isWords(at) ? "-" : ":"));
  return [header, rule, ...rows].map((row) => `| ${row.join(" | ")} |`);
}
