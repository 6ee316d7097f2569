import type { Position } from "../lf/expr.js";
import type { Diagnostic, Source } from "./source.js";

/** The text from offset `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A fault in the user's text. It ends the reading of one declaration. */
export class SourceError extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

/** How much of a long line an excerpt shows on either side of the fault. */
const MARGIN = 100;

/** Turns offsets into lines and columns, in linear time overall if they come in ascending order. */
export class Locator {
  private readonly lineEnds = /\r\n?|\n/g;
  private offset = 0;
  private line = 0;
  private column = 1;
  private nextLine = 0;

  constructor(readonly source: Source) {}

  /** A column is a code point, and a line ends in LF, CRLF or CR. */
  position(offset: number): Position {
    const { file, text } = this.source;
    if (offset < this.offset) this.line = this.nextLine = this.lineEnds.lastIndex = 0;
    while (this.nextLine <= offset) {
      this.line++;
      this.column = 1;
      this.offset = this.nextLine;
      this.nextLine = this.lineEnds.test(text) ? this.lineEnds.lastIndex : text.length + 1;
    }
    for (; this.offset < offset; this.offset++) if (takesColumn(text.charCodeAt(this.offset))) this.column++;
    return { file, line: this.line, column: this.column };
  }

  error(span: Span, message: string): Diagnostic {
    const position = this.position(span.start);
    return { severity: "error", ...position, message, excerpt: this.excerpt(span, position.line) };
  }

  private excerpt({ start, end }: Span, line: number): string {
    const { text } = this.source;
    const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, start - MARGIN - 1), start))?.[0] ?? "";
    const after = /^[^\r\n]*/.exec(text.slice(start, start + MARGIN + 1))?.[0] ?? "";
    const left = printable(before.length > MARGIN ? `…${before.slice(1)}` : before);
    const right = printable(after.length > MARGIN ? `${after.slice(0, -1)}…` : after);
    const marker = "^".repeat(Math.max(1, [...right.slice(0, end - start).trimEnd()].length));
    const gutter = " ".repeat(String(line).length);
    return `  ${line} | ${left}${right}\n  ${gutter} | ${left.replace(/[^\t]/gu, " ")}${marker}`;
  }
}

/** Neither the second half of a surrogate pair nor a byte-order mark does. */
function takesColumn(code: number): boolean {
  return code < 0xdc00 || (code > 0xdfff && code !== 0xfeff);
}

/** Keeps control characters in the user's text from reaching a terminal. */
export function printable(text: string): string {
  return text.replace(/\ufeff/g, "").replace(/(?!\t)\p{Cc}/gu, "\ufffd");
}
