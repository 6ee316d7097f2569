/** A spreadsheet would run a cell that starts like this, were it not for a leading apostrophe. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** It starts like a formula, but a spreadsheet takes it for the number that it is. */
const NEGATIVE_NUMBER = /^-(?:\d*[.,])?\d+(?:e[+-]?\d+)?$/i;
/** Cells whose first apostrophe only says that the rest is plain text. */
const GUARDED = /^'+[=+\-@＝＋－＠\s(]/;

/** Marks `text` as plain where it could pass for a formula, or if `always`. `unguard` undoes it. */
export function guard(text: string, always = false): string {
  return always || (FORMULA.test(text) && !NEGATIVE_NUMBER.test(text)) || GUARDED.test(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell[0] === "'" && GUARDED.test(cell) ? cell.slice(1) : cell;
}
