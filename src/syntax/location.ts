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

const LINE_FEED = 0x0a;
const RETURN = 0x0d;

/** How much of a long line an excerpt shows on either side of the fault. */
const MARGIN = 100;

/** Turns offsets into lines and columns, in linear time overall if they come in ascending order. */
export class Locator {
  private offset = 0;
  private line = 1;
  private column = 1;

  constructor(readonly source: Source) {}

  /** A column is a code point, and a line ends in LF, CRLF or CR. */
  position(offset: number): Position {
    const { file, text } = this.source;
    const resumes = offset >= this.offset;
    let line = resumes ? this.line : 1;
    let column = resumes ? this.column : 1;
    for (let at = resumes ? this.offset : 0; at < offset; at++) {
      const code = text.charCodeAt(at);
      if (code > RETURN) {
        if (code < 0xdc00 || (code > 0xdfff && code !== 0xfeff)) column++;
      } else if (code === LINE_FEED || (code === RETURN && text.charCodeAt(at + 1) !== LINE_FEED)) {
        line++;
        column = 1;
      } else column++;
    }
    this.offset = offset;
    this.line = line;
    this.column = column;
    return { file, line, column };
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

/** Keeps control characters in the user's text from reaching a terminal. */
export function printable(text: string): string {
  return text.replace(/\ufeff/g, "").replace(/(?!\t)\p{Cc}/gu, "\ufffd");
}
