import Papa from "papaparse";

export const QUOTINGS = ["double", "none"] as const;

/** How the text of a table is cut into cells. */
export interface Dialect {
  readonly separator: string;
  /** With `none`, a double quote is a character like any other. */
  readonly quoting: (typeof QUOTINGS)[number];
}

export interface Row {
  /** Where it starts; a quoted cell may run over several lines. */
  readonly line: number;
  /** Trimmed, unless they are quoted. The empty columns on either side of the table are left out. */
  readonly cells: readonly string[];
  /** Which of them are quoted. It may be shorter than `cells`. */
  readonly quoted: readonly boolean[];
  /** How many pieces the separator cut the row into, with those that are left out. */
  readonly pieces: number;
  /** What is wrong with its quotes, if anything. */
  readonly fault?: string;
}

const NONE_QUOTED: readonly boolean[] = [];

/** Passes on the rows that are not blank, for as long as `visit` returns true. The table should be `width` wide. */
export function readRows(text: string, dialect: Dialect, width: number, visit: (row: Row) => boolean): void {
  // A sheet's table need not begin in its first column.
  let margin: number | undefined;
  scan(text, dialect, (line, cells, quoted, fault) => {
    const pieces = cells.length;
    const start = cells.findIndex((cell) => cell !== "");
    if (start < 0 && !fault && !(pieces === width && quoted.includes(true))) return true;
    margin ??= Math.max(0, Math.min(start, cells.findLastIndex((cell, at) => cell !== "" || quoted[at]) + 1 - width));
    const indent = start >= margin ? margin : 0;
    if (indent > 0) cells.splice(0, indent);
    while (cells.length > width && cells.at(-1) === "") cells.pop();
    return visit({ line, cells, quoted: indent > 0 ? quoted.slice(indent) : quoted, pieces, fault });
  });
}

function scan(
  text: string,
  { separator, quoting }: Dialect,
  visit: (line: number, cells: string[], quoted: readonly boolean[], fault?: string) => boolean,
): void {
  const hasQuotes = quoting === "double" && text.includes('"');
  let [line, start] = [1, 0];
  let lineEnd = text.indexOf("\n");
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: "\n",
    fastMode: !hasQuotes,
    step({ data, errors, meta }, parser) {
      const quoted = hasQuotes ? quotedAmong(data, text, start, separator) : NONE_QUOTED;
      const cells = data.map((cell, at) => (quoted[at] ? cell : cell.trim()));
      if (!visit(line, cells, quoted, hasQuotes ? faultOf(cells, quoted, errors) : undefined)) parser.abort();
      start = meta.cursor;
      for (; lineEnd >= 0 && lineEnd < start; lineEnd = text.indexOf("\n", lineEnd + 1)) line++;
    },
  });
}

/** The parser does not say which cells were quoted, so each is found again in the row that begins at `start`. */
function quotedAmong(cells: readonly string[], text: string, start: number, separator: string): boolean[] {
  let at = start;
  return cells.map((cell) => {
    const quoted = text[at] === '"';
    at = text.indexOf(separator, at + (quoted ? inQuotes(cell) : cell).length) + separator.length;
    return quoted;
  });
}

function faultOf(
  cells: readonly string[],
  quoted: readonly boolean[],
  errors: readonly Papa.ParseError[],
): string | undefined {
  if (errors[0]?.code === "MissingQuotes") return "a quoted cell is never closed";
  if (errors.length > 0) return 'text follows a closing quote; within a quoted cell, write a quote as ""';
  if (cells.some((cell, at) => cell[0] === '"' && !quoted[at]))
    return "a space comes before an opening quote; remove it";
  return undefined;
}

function inQuotes(cell: string): string {
  return `"${cell.replaceAll('"', '""')}"`;
}

/** One line of CSV, without its line end. Every separator is quoted, since the reader has to find which is in use. */
export function joinCells(cells: readonly string[]): string {
  return cells.map((cell) => (/[",;|\t\n\r]|^sep=|^\s|\s$|^$/i.test(cell) ? inQuotes(cell) : cell)).join(",");
}
