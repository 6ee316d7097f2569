import { grouped } from "../../syntax/counts.js";
import { SourceError, type Span } from "../../syntax/location.js";

/** The punctuation and the keywords are their own kinds. `,` `;` `::` and `:-` are names of operators too. */
export type Token =
  | "name"
  | "integer"
  | "real"
  | "string"
  | "keyword"
  | "end of text"
  | "("
  | ")"
  | "["
  | "]"
  | "|"
  | "\\"
  | ":"
  | "."
  | "->";

export const FIXITY_WORDS = ["infix", "infixl", "infixr", "prefix", "prefixr", "postfix", "postfixl"] as const;

const KEYWORDS: ReadonlySet<string> = new Set([
  ...FIXITY_WORDS,
  ..."module sig end import accumulate accum_sig use_sig kind type typeabbrev".split(" "),
  ..."local localkind closed exportdef useonly".split(" "),
]);

const MAX_NESTING = 1_000_000;

/** As in Teyjus, signs are letters, so `X+1` is one name. */
const WORD = /[A-Za-z_+\-*/^<>=`'?@#$&!~][\w+\-*/^<>=`'?@#$&!~]*|::|:-|[,;]/y;
const NUMERAL = /(?:[-~](?=\d))?(?:\d*\.\d+|\d+)/y;
const REST_OF_LINE = /[^\r\n]*/y;
const PLAIN_TEXT = /[^"\\\r\n]*/y;
const ESCAPE = /\\(?:([abtnvfred\\"])|\^([@-z])|x([\da-fA-F]{1,2})|(\d{1,3})|\s+\\|c\s*)/y;
const ESCAPED: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  t: "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
  e: "\x1b",
  d: "\x7f",
};

/** Holds one token at a time. After an error it has moved on, so that reading can resume. */
export class Lexer {
  token: Token = "end of text";
  /** The token as it is written or, for a string, its value. */
  text = "";
  start = 0;
  end = 0;
  /** Where the token before it ended. */
  previousEnd = 0;
  private nesting = 0;

  constructor(readonly source: string) {}

  get span(): Span {
    return { start: this.start, end: this.end };
  }

  at(token: Token, text?: string): boolean {
    return this.token === token && (text === undefined || this.text === text);
  }

  /** Passes the token if it is this one. */
  accept(token: Token, text?: string): boolean {
    const isThere = this.at(token, text);
    if (isThere) this.advance();
    return isThere;
  }

  expect(token: Token, wanted = `"${token}"`): void {
    if (!this.accept(token)) throw this.unexpected(wanted);
  }

  unexpected(wanted: string): SourceError {
    const { token, text } = this;
    const found = token === "end of text" ? "the end of the text" : token === "string" ? "a string" : `"${text}"`;
    const span = token === "end of text" ? { start: this.previousEnd, end: this.previousEnd } : this.span;
    return new SourceError(span, `expected ${wanted}, but found ${token === "keyword" ? "the keyword " : ""}${found}`);
  }

  /** Counts `levels` more of nesting, or fewer. */
  nest(levels: number): void {
    this.nesting += levels;
    if (this.nesting <= MAX_NESTING) return;
    throw new SourceError(this.span, `this is nested too deeply: the limit is ${grouped(MAX_NESTING)}`);
  }

  /** Reads the token at `offset`, where a statement begins. */
  seek(offset: number): void {
    this.end = offset;
    this.nesting = 0;
    this.advance();
  }

  advance(): void {
    this.previousEnd = this.end;
    this.token = "name";
    this.skipSpace();
    this.start = this.end;
    const { source, start } = this;
    const first = source[start];
    if (first === undefined) this.token = "end of text";
    else if (first === '"') this.string();
    else if ("()[]|\\".includes(first)) this.punctuation(first as Token);
    else if (this.match(NUMERAL)) this.token = this.text.includes(".") ? "real" : "integer";
    else if (this.match(WORD)) this.token = this.text === "->" ? "->" : KEYWORDS.has(this.text) ? "keyword" : "name";
    else if (first === "." || first === ":") this.punctuation(first);
    else {
      const code = source.codePointAt(start) as number;
      this.end += code > 0xffff ? 2 : 1;
      const shown = code > 32 && code < 127 ? `"${first}"` : `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
      throw new SourceError(this.span, `the character ${shown} can stand only in a string or a comment`);
    }
  }

  private punctuation(token: Token): void {
    this.token = this.text = token;
    this.end++;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.end;
    if (!pattern.test(this.source)) return false;
    this.text = this.source.slice(this.end, pattern.lastIndex);
    this.end = pattern.lastIndex;
    return true;
  }

  private skipSpace(): void {
    for (const { source } = this; ; ) {
      const code = source.charCodeAt(this.end);
      if (code === 32 || (code >= 9 && code <= 13) || code === 0xfeff) this.end++;
      else if (code === 37) this.match(REST_OF_LINE);
      else if (code === 47 && source[this.end + 1] === "*") this.skipComment();
      else return;
    }
  }

  /** These comments nest. */
  private skipComment(): void {
    const start = this.end;
    const marks = /\/\*|\*\//g;
    marks.lastIndex = start;
    let depth = 0;
    for (let mark = marks.exec(this.source); mark; mark = marks.exec(this.source)) {
      depth += mark[0] === "/*" ? 1 : -1;
      this.end = marks.lastIndex;
      if (depth === 0) return;
    }
    this.end = this.source.length;
    throw new SourceError({ start, end: start + 2 }, "this comment is never closed; end it with */");
  }

  private string(): void {
    const { source, start } = this;
    let value = "";
    let fault: SourceError | undefined;
    for (this.end++; this.match(PLAIN_TEXT); ) {
      value += this.text;
      if (source[this.end] !== "\\") break;
      ESCAPE.lastIndex = this.end;
      const found = ESCAPE.exec(source);
      const span = { start: this.end, end: found ? ESCAPE.lastIndex : this.end + 1 };
      if (found) value += unescaped(found);
      else fault ??= new SourceError(span, "this is no escape; write \\\\ for a backslash");
      this.end = span.end;
    }
    if (source[this.end] !== '"') throw new SourceError({ start, end: start + 1 }, "this string is never closed");
    this.end++;
    if (fault) throw fault;
    this.token = "string";
    this.text = value;
  }
}

function unescaped([, letter, control, hexadecimal, decimal]: RegExpExecArray): string {
  if (letter) return ESCAPED[letter] ?? letter;
  if (control) return String.fromCharCode(control.charCodeAt(0) & 31);
  if (hexadecimal) return String.fromCharCode(Number.parseInt(hexadecimal, 16));
  return decimal ? String.fromCharCode(Number(decimal)) : "";
}

/** Whether a name that nothing declares or binds is a variable. */
export function isVariableName(name: string): boolean {
  return /^[A-Z_]/.test(name);
}
