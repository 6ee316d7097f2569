import Papa from "papaparse";
import type { Source } from "../../syntax/source.js";

export interface Row {
  /** Where it starts; a quoted cell may run over several lines. */
  readonly line: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[];
  /** What is wrong with its quotes, if anything. */
  readonly fault?: string;
}

const SEPARATORS = [",", ";", "\t"];
const SAMPLE_ROWS = 50;

/** Passes on the rows that are not blank, for as long as `visit` returns true. The table should be `width` wide. */
export function readRows({ file, text }: Source, width: number, visit: (row: Row) => boolean): void {
  // Excel's way for a file to name its separator.
  const declared = /^sep=([,;\t|])(?=\n)/i.exec(text);
  if (declared) parse(text.slice(declared[0].length), declared[1], visit);
  else parse(text, separatorOf(file, text, width), visit);
}

/** The separator that gives most rows the right width or, failing that, splits most of them. */
function separatorOf(file: string, text: string, width: number): string {
  let best = /\.(?:tsv|tab|facts)$/i.test(file) ? "\t" : ",";
  let bestScore = 0;
  for (const separator of [best, ...SEPARATORS]) {
    let [rows, split, fitting] = [0, 0, 0];
    parse(text.slice(0, 2 ** 16), separator, ({ cells, fault }) => {
      if (cells.length > 1 && !fault) split++;
      if (cells.length > 1 && !fault && cells.length === width) fitting++;
      return ++rows < SAMPLE_ROWS;
    });
    const score = fitting * SAMPLE_ROWS + (2 * split > rows ? split : 0);
    if (score > bestScore) [best, bestScore] = [separator, score];
  }
  return best;
}

function parse(text: string, delimiter: string, visit: (row: Row) => boolean): void {
  let line = 1;
  let lineEnd = text.indexOf("\n");
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }, parser) {
      const cells = data.map((cell) => cell.trim());
      while (cells.at(-1) === "") cells.pop();
      const fault = faultOf(data, errors);
      if ((cells.length > 0 || fault) && !visit({ line, cells, fault })) parser.abort();
      for (; lineEnd >= 0 && lineEnd < meta.cursor; lineEnd = text.indexOf("\n", lineEnd + 1)) line++;
    },
  });
}

function faultOf(cells: readonly string[], errors: readonly Papa.ParseError[]): string | undefined {
  if (errors[0]?.code === "MissingQuotes") return "a quoted cell is never closed";
  if (errors.length > 0) return 'text follows a closing quote; within a quoted cell, write a quote as ""';
  if (cells.some((cell) => /^ +"/.test(cell))) return "a space comes before an opening quote; remove it";
  return undefined;
}

/** A spreadsheet would run a cell that starts like this, were it not for a leading apostrophe. */
const FORMULA = /^'*[=+\-@＝＋－＠\s]/;
/** Cells whose first apostrophe only says that the rest is plain text. */
const GUARDED = /^'+[=+\-@＝＋－＠\s(]/;

/** Marks `text` as plain where it could pass for a formula, or if `always`. `unguard` undoes it. */
export function guard(text: string, always = false): string {
  return always || FORMULA.test(text) || GUARDED.test(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell[0] === "'" && GUARDED.test(cell) ? cell.slice(1) : cell;
}

/** One line of guarded cells. Every separator is quoted, since the reader has to guess which is in use. */
export function joinCells(cells: readonly string[]): string {
  return cells.map((cell) => (/[",;\t\n\r]|^sep=/i.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(",");
}

/** One line of CSV, without its line end, in which no cell opens as a formula. */
export function csvLine(cells: readonly string[]): string {
  return joinCells(cells.map((cell) => guard(cell)));
}
