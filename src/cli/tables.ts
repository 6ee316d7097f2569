/** Rows of cells, the first of which is the header. */
export type Grid = readonly (readonly string[])[];

/** Pads the cells so that columns line up: the first `words` to the left, and the numbers after them to the right. */
function aligned(grid: Grid, words: number): string[][] {
  const widths = grid[0].map((_, column) => Math.max(...grid.map((row) => row[column].length)));
  return grid.map((row) => row.map((cell, at) => (at < words ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))));
}

export function textTable(grid: Grid, words: number): string[] {
  return aligned(grid, words).map((row) => row.join("  "));
}

/** Text that Markdown shows as it is. */
export function markdownText(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$#!]/g, "\\$&").replace(/\s+/g, " ");
}

export function markdownTable(grid: Grid, words: number): string[] {
  const escaped = grid.map((row) => row.map(markdownText));
  const [header, ...rows] = aligned(escaped, words);
  const rule = header.map((cell, at) => "-".repeat(cell.length - 1) + (at < words ? "-" : ":"));
  return [header, rule, ...rows].map((row) => `| ${row.join(" | ")} |`);
}
