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
  /** Only where there is a CR, since a plain search for LF is quicker. */
  private readonly lineEnds: RegExp | undefined;
  private offset = 0;
  private nextLine = 0;
  /** Of the offset that was last moved to. */
  line = 0;
  column = 1;

  constructor(readonly source: Source) {
    this.lineEnds = source.text.includes("\r") ? /\r\n?|\n/g : undefined;
  }

  position(offset: number): Position {
    this.moveTo(offset);
    return { file: this.source.file, line: this.line, column: this.column };
  }

  /** A column is a code point, and a line ends in LF, CRLF or CR. */
  moveTo(offset: number): void {
    const { text } = this.source;
    if (offset < this.offset) this.line = this.nextLine = 0;
    while (this.nextLine <= offset) {
      this.line++;
      this.column = 1;
      this.offset = this.nextLine;
      this.nextLine = this.lineAfter(this.offset) || text.length + 1;
    }
    for (; this.offset < offset; this.offset++) if (takesColumn(text.charCodeAt(this.offset))) this.column++;
  }

  error(span: Span, message: string): Diagnostic {
    const position = this.position(span.start);
    return { severity: "error", ...position, message, excerpt: this.excerpt(span, position.line) };
  }

  /** Where the next line starts, or 0 if there is none. */
  private lineAfter(offset: number): number {
    const { lineEnds, source } = this;
    if (!lineEnds) return source.text.indexOf("\n", offset) + 1;
    lineEnds.lastIndex = offset;
    return lineEnds.test(source.text) ? lineEnds.lastIndex : 0;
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
