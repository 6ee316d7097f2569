import { withRoom } from "../../lf/growth.js";
import { MAX_FILE_SIZE } from "../decode.js";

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
  /** Which of them are quoted. */
  readonly quoted: readonly boolean[];
  /** How many pieces the separator cut the row into, with those that are left out. */
  readonly pieces: number;
  /** What is wrong with its quotes, if anything. */
  readonly fault?: string;
}

const NEWLINE = 0x0a;
const QUOTE = 0x22;

/** How a cell is written. In an `ESCAPED` one, two quotes stand for one. */
const BARE = 0;
const QUOTED = 1;
const ESCAPED = 2;
/** A cell is where it starts, where it ends, and how it is written. */
const FIELDS = 3;

/**
 * Goes through the rows of a table that are not blank. A cell is a part of `text`, so that a row costs no object and
 * no string. All that it tells is about the row that `next` found last.
 */
export class RowReader {
  text = "";
  /** It begins with the same as numbers, which are quicker to read. */
  codes: Uint16Array = new Uint16Array(0);
  line = 0;
  /** How many cells there are, and the rest as in `Row`. */
  count = 0;
  pieces = 0;
  fault: string | undefined;
  /** How many line ends its cells hold. */
  breaks = 0;
  private cells: Int32Array = new Int32Array(16 * FIELDS);
  /** Where the first cell that is not left out is in `cells`. */
  private first = 0;
  /** A sheet's table need not begin in its first column. */
  private margin = -1;
  /** Where the row starts in `text`, and where the next does. */
  private from = 0;
  private cursor = 0;
  private bytes = new Uint8Array(0);
  private readonly rest: Iterator<string>;
  private readonly separator: string;
  private readonly quote: number;

  /** The table should be `width` wide. `leaving` is called before `text` and `codes` change. */
  constructor(
    pieces: Iterable<string>,
    { separator, quoting }: Dialect,
    private readonly width: number,
    private readonly leaving?: () => void,
  ) {
    this.rest = pieces[Symbol.iterator]();
    this.separator = separator;
    this.quote = quoting === "double" ? QUOTE : -1;
  }

  next(): boolean {
    const { width } = this;
    for (;;) {
      while (this.cursor >= this.text.length) {
        const piece = this.rest.next();
        if (piece.done) return false;
        this.turnTo(piece.value);
      }
      this.line += 1 + this.breaks;
      this.first = 0;
      while (!this.split());
      const { pieces } = this;
      let start = 0;
      while (start < pieces && this.isEmpty(start)) start++;
      if (start === pieces && !this.fault && !(pieces === width && this.lastGiven() >= 0)) continue;
      if (start === pieces) start = -1;
      if (this.margin < 0) this.margin = Math.max(0, Math.min(start, this.lastGiven() + 1 - width));
      const indent = start >= this.margin ? this.margin : 0;
      this.first = indent * FIELDS;
      this.count = pieces - indent;
      while (this.count > width && this.isEmpty(this.count - 1)) this.count--;
      return true;
    }
  }

  start(at: number): number {
    return this.cells[this.first + at * FIELDS];
  }

  end(at: number): number {
    return this.cells[this.first + at * FIELDS + 1];
  }

  isEmpty(at: number): boolean {
    return this.start(at) === this.end(at);
  }

  isQuoted(at: number): boolean {
    return this.cells[this.first + at * FIELDS + 2] !== BARE;
  }

  /** Whether the cell is just what `text` has from its `start` up to its `end`. */
  isVerbatim(at: number): boolean {
    return this.cells[this.first + at * FIELDS + 2] !== ESCAPED;
  }

  /** The code of a cell's first character, or -1. */
  initial(at: number): number {
    return this.isEmpty(at) ? -1 : this.codes[this.start(at)];
  }

  cell(at: number): string {
    const text = this.text.slice(this.start(at), this.end(at));
    return this.isVerbatim(at) ? text : text.replaceAll('""', '"');
  }

  place(at: number): { line: number; column: number } {
    const above = this.text.slice(this.from, this.start(at) - (this.isQuoted(at) ? 1 : 0)).split("\n");
    return { line: this.line + above.length - 1, column: above[above.length - 1].length + 1 };
  }

  row(): Row {
    const places = [...Array(this.count).keys()];
    const { line, pieces, fault } = this;
    return {
      line,
      cells: places.map((at) => this.cell(at)),
      quoted: places.map((at) => this.isQuoted(at)),
      pieces,
      fault,
    };
  }

  private lastGiven(): number {
    let at = this.pieces - 1;
    while (at >= 0 && this.isEmpty(at) && !this.isQuoted(at)) at--;
    return at;
  }

  /** Cuts the row at the cursor into cells. False if it ran into the next piece, and has to be cut again. */
  private split(): boolean {
    const { text, codes, separator, quote } = this;
    const { length } = text;
    const mark = separator.charCodeAt(0);
    let isSpaced = false;
    let used = 0;
    this.fault = undefined;
    this.breaks = 0;
    this.from = this.cursor;
    for (let at = this.cursor; ; at += separator.length) {
      let start = at;
      let end = at;
      let kind = BARE;
      if (at < length && codes[at] === quote) {
        start++;
        end = this.closing(start);
        if (end === length && this.extend()) return false;
        if (end === length) this.fault ??= "a quoted cell is never closed";
        kind = QUOTED;
        for (let i = start; i < end; i++) {
          const code = codes[i];
          if (code === QUOTE) kind = ESCAPED;
          else if (code === NEWLINE) this.breaks++;
        }
        at = end === length ? end : this.pastSpaces(end + 1);
      } else {
        for (; at < length; at++) {
          const code = codes[at];
          if (code === NEWLINE || (code === mark && (separator.length === 1 || text.startsWith(separator, at)))) break;
        }
        end = at;
        while (start < end && isSpace(codes[start])) start++;
        while (start < end && isSpace(codes[end - 1])) end--;
        isSpaced ||= start < end && codes[start] === quote;
      }
      if (used + FIELDS > this.cells.length) this.cells = withRoom(this.cells, used + FIELDS);
      const { cells } = this;
      cells[used++] = start;
      cells[used++] = end;
      cells[used++] = kind;
      if (at < length && codes[at] !== NEWLINE) continue;
      if (isSpaced) this.fault ??= "a space comes before an opening quote; remove it";
      this.pieces = (used / FIELDS) | 0;
      this.cursor = at + 1;
      return true;
    }
  }

  /** Where the quote is that closes a cell, or else the end of the text. */
  private closing(start: number): number {
    const { text } = this;
    for (let at = text.indexOf('"', start); at >= 0; at = text.indexOf('"', at + 2)) {
      if (at + 1 < text.length && text.charCodeAt(at + 1) === QUOTE) continue;
      if (this.endsCell(this.pastSpaces(at + 1))) return at;
      this.fault ??= 'text follows a closing quote; within a quoted cell, write a quote as ""';
    }
    return text.length;
  }

  private pastSpaces(start: number): number {
    let at = start;
    while (!this.endsCell(at) && isSpace(this.text.charCodeAt(at))) at++;
    return at;
  }

  private endsCell(at: number): boolean {
    const { text, separator } = this;
    if (at === text.length) return true;
    const code = text.charCodeAt(at);
    return (
      code === NEWLINE || (separator.length === 1 ? code === separator.charCodeAt(0) : text.startsWith(separator, at))
    );
  }

  /** Makes the text from the cursor on twice as long, and says whether there was more. No row is longer than a file. */
  private extend(): boolean {
    const parts = [this.text.slice(this.cursor)];
    const wanted = Math.min(MAX_FILE_SIZE, 2 * parts[0].length);
    for (let length = parts[0].length; length < wanted; ) {
      const piece = this.rest.next();
      if (piece.done) break;
      parts.push(piece.value);
      length += piece.value.length;
    }
    if (parts.length === 1) return false;
    this.turnTo(parts.join(""));
    return true;
  }

  private turnTo(text: string): void {
    this.leaving?.();
    const { length } = text;
    if (length > this.codes.length)
      [this.codes, this.bytes] = [new Uint16Array(2 * length), new Uint8Array(2 * length)];
    const { read, written } = new TextEncoder().encodeInto(text, this.bytes);
    if (read === length && written === length) this.codes.set(this.bytes.subarray(0, length));
    else for (let at = 0; at < length; at++) this.codes[at] = text.charCodeAt(at);
    this.text = text;
    this.cursor = 0;
  }
}

/** As `trim` has it. */
function isSpace(code: number): boolean {
  if (code < 0xa0) return code <= 0x20 && (code === 0x20 || (code >= 0x09 && code <= 0x0d));
  return /\s/.test(String.fromCharCode(code));
}

function inQuotes(cell: string): string {
  return `"${cell.replaceAll('"', '""')}"`;
}

/** A cell as CSV has it. Every separator is quoted, since the reader has to find which is in use. */
export function csvField(cell: string): string {
  return /[",;|\t\n\r]|^sep=|^\s|\s$|^$/i.test(cell) ? inQuotes(cell) : cell;
}
