import { printable, SourceError, type Span } from "../../syntax/location.js";

export interface Token extends Span {
  readonly kind: "word" | "variable" | "defined" | "number" | "string" | "symbol" | "end";
  /** A quoted word comes without its quotes and escapes, since `'p'` is `p`. */
  readonly text: string;
}

const PATTERNS: readonly (readonly [Token["kind"], RegExp])[] = [
  ["symbol", /<=>|<~>|=>|<=|~\||~&|!=|[()[\],.:~&|=!?@^*<>{}]/y],
  ["word", /[a-z]\w*/y],
  ["variable", /[A-Z]\w*/y],
  ["defined", /\$\$?[a-z]\w*/y],
  ["number", /[+-]?\d+(?:\/\d+|(?:\.\d+)?(?:[eE][+-]?\d+)?)/y],
  ["symbol", /[+-]/y],
];
const NAME = /\w[\w+-]*/y;
const LAYOUT = /\s+|%[^\r\n]*/y;

/** The tokens of TPTP, one at a time. */
export class Tokens {
  current: Token;

  constructor(private readonly text: string) {
    this.current = this.scan(0);
  }

  take(): Token {
    const token = this.current;
    this.current = this.scan(token.end);
    return token;
  }

  /** The name of a formula. TPTP asks for a word or an integer, but published problems have `Goal`, `2a` and `ax-1`. */
  name(): string {
    const { kind, start, end } = this.current;
    NAME.lastIndex = start;
    const text = NAME.exec(this.text)?.[0] ?? "";
    if (start + text.length > end) this.current = { kind: "word", text, start, end: start + text.length };
    else if (!["word", "variable", "number"].includes(kind)) throw this.unexpected("a name");
    return this.take().text;
  }

  is(symbol: string): boolean {
    return this.current.kind === "symbol" && this.current.text === symbol;
  }

  accept(symbol: string): boolean {
    if (!this.is(symbol)) return false;
    this.take();
    return true;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  unexpected(wanted: string): SourceError {
    const { current } = this;
    const found = current.kind === "end" ? "the file ends" : `found ${this.spelling(current)}`;
    return new SourceError(current, `expected ${wanted}, but ${found}`);
  }

  /** A token as it was written, fit for a message. */
  spelling({ start, end }: Span): string {
    return printable(this.text.slice(start, Math.min(end, start + 60)));
  }

  private scan(from: number): Token {
    const { text } = this;
    const start = this.skipLayout(from);
    if (start === text.length) return { kind: "end", text: "", start: from, end: from };
    if (text[start] === "'" || text[start] === '"') return this.quoted(start);
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = start;
      const end = pattern.test(text) ? pattern.lastIndex : start;
      if (end > start) return { kind, text: text.slice(start, end), start, end };
    }
    const character = String.fromCodePoint(text.codePointAt(start) as number);
    throw new SourceError({ start, end: start + 1 }, `the character ${printable(character)} has no meaning in TPTP`);
  }

  private skipLayout(from: number): number {
    const { text } = this;
    for (let at = from; ; ) {
      LAYOUT.lastIndex = at;
      if (LAYOUT.test(text)) at = LAYOUT.lastIndex;
      else if (!text.startsWith("/*", at)) return at;
      else {
        const close = text.indexOf("*/", at + 2);
        if (close < 0) throw new SourceError({ start: at, end: at + 2 }, "this comment is never closed by */");
        at = close + 2;
      }
    }
  }

  private quoted(start: number): Token {
    const { text } = this;
    const quote = text[start];
    for (let at = start + 1; at < text.length && text[at] !== "\n" && text[at] !== "\r"; at++) {
      if (text[at] === "\\" && (text[at + 1] === quote || text[at + 1] === "\\")) at++;
      else if (text[at] === quote) {
        const inside = text.slice(start + 1, at).replace(/\\(['"\\])/g, "$1");
        return { kind: quote === "'" ? "word" : "string", text: inside, start, end: at + 1 };
      }
    }
    throw new SourceError({ start, end: start + 1 }, "this quotation is not closed on its line");
  }
}
