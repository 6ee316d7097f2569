/** What people call columns. */
const HEADINGS = new Set(
  `from to source target src dst dest destination start end origin head tail parent child left right first second
   key value id name label node vertex column col field subject predicate object weight`.split(/\s+/),
);

/** How a cell is spelled, so that `n12` and `n7` are alike and `Node` is not. */
function shapeOf(cell: string): string {
  return cell
    .replace(/\p{Lu}+/gu, "A")
    .replace(/\p{Ll}+/gu, "a")
    .replace(/\d+/g, "0");
}

/**
 * Whether the first of `rows` looks like a header. None of its cells may come again, and either one is a usual
 * heading or among `names`, or one is spelled unlike the rest of its column, or all other rows share cells.
 */
export function looksLikeHeader(rows: readonly (readonly string[])[], names: readonly string[]): boolean {
  const [first, ...rest] = rows;
  const counts = new Map<string, number>();
  for (const cell of rest.flat()) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  if (first.some((cell) => counts.has(cell) || !/\p{L}/u.test(cell))) return false;

  const isHeading = (cell: string): boolean => {
    const words = cell.toLowerCase().match(/\p{L}+/gu) ?? [];
    return words.some((word) => HEADINGS.has(word) || (word.length > 1 && names.includes(word)));
  };
  const standsOut = (cell: string, column: number): boolean => {
    const shapes = new Set(rest.map((row) => shapeOf(row[column])));
    return rest.length > 1 && shapes.size === 1 && !shapes.has(shapeOf(cell));
  };
  const linked = rest.length > 2 && rest.every((row) => row.some((cell) => (counts.get(cell) ?? 0) > 1));
  // In a column of `node1`, `node2` and so on, the word says nothing.
  const repeats = (cell: string, column: number): boolean =>
    rest.some((row) => row[column].replace(/\d+/g, "") === cell.replace(/\d+/g, "") && /\d/.test(cell));
  return !first.some(repeats) && (first.some(isHeading) || first.some(standsOut) || linked);
}
