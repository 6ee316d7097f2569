import { isNumeral } from "./cells.js";

/** What people call columns. */
const HEADINGS = new Set(
  `from to source target src dst dest destination start end origin head tail parent child left right first second
   key value id name label node vertex column col field subject predicate object weight
   caller callee cost price amount count distance date title type category description`.split(/\s+/),
);

type Rows = readonly (readonly string[])[];

/** How a cell is spelled, so that `n12` and `n7` are alike and `Node` is not. */
function shapeOf(cell: string): string {
  return cell
    .replace(/\p{Lu}+/gu, "A")
    .replace(/\p{Ll}+/gu, "a")
    .replace(/\d+/g, "0");
}

function isHeading(cell: string, names: readonly string[]): boolean {
  const words =
    cell
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  return words.some((word) => HEADINGS.has(word) || (word.length > 1 && names.includes(word)));
}

/** Whether the first cell of a column is spelled unlike all the others. */
function standsOut([first, ...rest]: Rows, column: number): boolean {
  const [cell, below] = [first[column], rest.map((row) => row[column])];
  if (below.length > 0 && below.every(isNumeral)) return !isNumeral(cell);
  const shapes = new Set(below.map(shapeOf));
  return below.length > 1 && shapes.size === 1 && !shapes.has(shapeOf(cell));
}

/** Whether the first of `rows` is all headings, or has a word above a column of numbers. */
export function isPlainlyHeader([first, ...rest]: Rows, names: readonly string[]): boolean {
  const topsNumbers = (cell: string, column: number): boolean =>
    rest.length > 1 && /^\D*\p{L}/u.test(cell) && rest.every((row) => isNumeral(row[column]));
  return (
    first.some(topsNumbers) || (first.length > 1 && first.every((cell) => isHeading(cell, names) && !/\d/.test(cell)))
  );
}

/**
 * Whether the first of `rows` looks like the rest. No cell of it may be a heading or stand out, and one must come
 * again, be a number, or be `known` as a constant.
 */
export function looksLikeData(rows: Rows, names: readonly string[], known: boolean): boolean {
  const [first, ...rest] = rows;
  const below = new Set(rest.flat());
  if (first.some((cell, column) => !below.has(cell) && (isHeading(cell, names) || standsOut(rows, column))))
    return false;
  return known || first.some((cell) => below.has(cell) || isNumeral(cell));
}

/**
 * Whether the first of `rows` looks like a header. None of its cells may come again, and either one is a usual
 * heading or among `names`, or one is spelled unlike the rest of its column, or all other rows share cells.
 */
export function looksLikeHeader(rows: Rows, names: readonly string[]): boolean {
  const [first, ...rest] = rows;
  const counts = new Map<string, number>();
  for (const cell of rest.flat()) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  if (first.some((cell) => counts.has(cell) || !/\p{L}/u.test(cell))) return false;

  if (rest.length === 0) return first.every((cell) => isHeading(cell, names));
  const linked = rest.length > 2 && rest.every((row) => row.some((cell) => (counts.get(cell) ?? 0) > 1));
  // In a column of `node1`, `node2` and so on, the word says nothing.
  const repeats = (cell: string, column: number): boolean =>
    rest.some((row) => row[column].replace(/\d+/g, "") === cell.replace(/\d+/g, "") && /\d/.test(cell));
  return !first.some(repeats) && (linked || first.some((cell, at) => isHeading(cell, names) || standsOut(rows, at)));
}
