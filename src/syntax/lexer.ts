import { printable, SourceError } from "./location.js";
import { quote } from "./quoting.js";

export type Token =
  | ("identifier" | "directive" | "invalid" | "end")
  | ("." | ":" | "(" | ")" | "[" | "]" | "{" | "}")
  | ("->" | "<-" | "=" | "_" | "type");

/** 1 for an opening bracket, -1 for a closing one, and 0 for any other token. */
export function nestingChange(token: Token): number {
  if (token === "(" || token === "[" || token === "{") return 1;
  return token === ")" || token === "]" || token === "}" ? -1 : 0;
}

const LETTER = 0;
const SPACE = 1;
const RESERVED = 2;

const ASCII = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  // Old editors end a file with Ctrl-D or Ctrl-Z.
  if (/\s/.test(character) || code === 0x04 || code === 0x1a) return SPACE;
  return /[\p{Cc}:.()[\]{}%"]/u.test(character) ? RESERVED : LETTER;
});

const LINEAR_ASCII = ASCII.map((kind, code) => ("^,".includes(String.fromCharCode(code)) ? RESERVED : kind));

function classOf(code: number, ascii = ASCII): number {
  if (code < 128) return ascii[code];
  return /[\s\u0085\u200b]/.test(String.fromCharCode(code)) ? SPACE : LETTER;
}

/** The one kind of name with a full stop in it. */
const DECIMAL = /^[-~]?\d+\.\d+$/;

const ESCAPES: Readonly<Record<string, string>> = {
  '"': '"',
  "'": "'",
  "\\": "\\",
  "/": "/",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  0: "\0",
};

/** Twelf's tokens, one at a time. The current token lives in the fields, so reading one allocates nothing. */
export class Lexer {
  token: Token = "end";
  start = 0;
  end = 0;
  previousEnd = 0;
  /** The offset of the first `%.` in a line comment so far. Twelf ends the file there, and we read on. */
  endInComment = Number.POSITIVE_INFINITY;
  /** The value, where it is not the token's own text. */
  private meaning: string | undefined;
  private ascii = ASCII;

  constructor(readonly text: string) {
    this.advance();
  }

  /** The name of an identifier or directive, or what is wrong with an invalid token. */
  get value(): string {
    return this.meaning ?? this.text.slice(this.start, this.end);
  }

  /** Whether this is an identifier whose name is the text from `start` to `end`. */
  get atVerbatimName(): boolean {
    return this.token === "identifier" && this.meaning === undefined;
  }

  advance(): void {
    this.previousEnd = this.end;
    this.token = this.scan();
  }

  /** Goes back to the token before which `previousEnd` was `offset`. */
  rewind(offset: number): void {
    this.end = offset;
    this.advance();
  }

  /** From the current token on, `^` and `,` are names by themselves, as in LLF. */
  readLinear(): void {
    this.ascii = LINEAR_ASCII;
    this.rewind(this.previousEnd);
  }

  get isLinear(): boolean {
    return this.ascii === LINEAR_ASCII;
  }

  is(token: Token): boolean {
    return this.token === token;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  /** The same for an identifier that is a keyword in this place only. */
  acceptWord(word: string): boolean {
    return this.value === word && this.accept("identifier");
  }

  expect(token: Token, wanted: string): void {
    if (!this.accept(token)) throw this.unexpected(wanted);
  }

  /** The token after the current one. */
  peek(): Token {
    const { start, end, meaning } = this;
    const next = this.scan();
    Object.assign(this, { start, end, meaning });
    return next;
  }

  error(message: string): SourceError {
    return new SourceError({ start: this.start, end: this.end }, message);
  }

  unexpected(wanted: string): SourceError {
    if (this.token === "invalid") return this.error(this.value);
    if (this.token !== "end") {
      const found = printable(this.text.slice(this.start, Math.min(this.end, this.start + 60)));
      return this.error(`expected ${wanted}, but found '${found}'`);
    }
    const span = { start: this.previousEnd, end: this.previousEnd };
    return new SourceError(span, `expected ${wanted}, but the text ends`);
  }

  private scan(): Token {
    const { text } = this;
    this.meaning = undefined;
    for (let at = this.end; ; at = this.end) {
      while (at < text.length && classOf(text.charCodeAt(at)) === SPACE) at++;
      this.start = this.end = at;
      if (at === text.length) return "end";
      if (classOf(text.charCodeAt(at), this.ascii) === LETTER) return this.word();
      this.end = at + 1;
      const token = this.punctuation(text[at]);
      if (token) return token;
    }
  }

  /** Nothing for a comment. */
  private punctuation(character: string): Token | undefined {
    switch (character) {
      case ".":
      case ":":
      case "(":
      case ")":
      case "[":
      case "]":
      case "{":
      case "}":
        return character;
      case "^":
      case ",":
        return "identifier";
      case '"':
        return this.quoted();
      case "%":
        return this.percent();
      default: {
        const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
        return this.invalid(`the control character U+${code} cannot appear in source text`);
      }
    }
  }

  private readLetters(): void {
    const { text } = this;
    let at = this.end;
    while (at < text.length && classOf(text.charCodeAt(at), this.ascii) === LETTER) at++;
    this.end = at;
  }

  private isLetter(at: number): boolean {
    return at < this.text.length && classOf(this.text.charCodeAt(at)) === LETTER;
  }

  private spells(word: string): boolean {
    return this.end - this.start === word.length && this.text.startsWith(word, this.start);
  }

  private word(): Token {
    this.readLetters();
    const first = this.text.charCodeAt(this.start);
    if (first === 0x2d && this.spells("->")) return "->";
    if (first === 0x3c && this.spells("<-")) return "<-";
    if (first === 0x3d && this.spells("=")) return "=";
    if (first === 0x5f && this.spells("_")) return "_";
    if (first === 0x74 && this.spells("type")) return "type";
    if (!this.isLetter(this.end + 1) || this.text[this.end] !== ".") return "identifier";
    this.end++;
    this.readLetters();
    if (DECIMAL.test(this.value)) return "identifier";
    return this.invalid(
      `${this.value} is a qualified name, and the module system is not supported; ` +
        "if the full stop ends a declaration, put a space after it",
    );
  }

  private percent(): Token | undefined {
    const { text } = this;
    const next = text.charAt(this.end);
    if (next === "{") return this.blockComment();
    if (next === ".") {
      this.end = text.length;
      return "end";
    }
    if (this.isLetter(this.end)) {
      this.readLetters();
      return "directive";
    }
    const isComment = next === "" || next === "%" || classOf(next.charCodeAt(0)) === SPACE;
    let at = this.end;
    for (; at < text.length && text[at] !== "\n" && text[at] !== "\r"; at++) {
      if (text[at] === "%" && text[at + 1] === ".") this.endInComment = Math.min(this.endInComment, at);
    }
    this.end = at;
    return isComment ? undefined : this.invalid("a comment starts with '% ', '%%' or '%{'");
  }

  private blockComment(): Token | undefined {
    const delimiters = /%\{|\}%/g;
    delimiters.lastIndex = this.start;
    let depth = 0;
    do {
      const delimiter = delimiters.exec(this.text);
      this.end = delimiter ? delimiters.lastIndex : this.text.length;
      if (!delimiter) return this.invalid("this comment is never closed by '}%'");
      depth += delimiter[0] === "%{" ? 1 : -1;
    } while (depth > 0);
    return undefined;
  }

  /** However it is escaped, one text gives one name, in which only `\"`, `\\`, `\n`, `\r` and `\t` are escapes. */
  private quoted(): Token {
    const { text } = this;
    let at = this.end;
    while (at < text.length && !'"\r\n'.includes(text[at])) at += text[at] === "\\" ? 2 : 1;
    if (text[at] !== '"') return this.invalid("this quoted name is not closed on its line");
    this.end = at + 1;
    let unknown: string | undefined;
    const content = text.slice(this.start + 1, at).replace(/\\(u[\da-fA-F]{4}|.)/gs, (whole, code: string) => {
      if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
      if (!(code in ESCAPES)) unknown ??= whole;
      return ESCAPES[code] ?? whole;
    });
    if (unknown) return this.invalid(`unknown escape ${printable(unknown)} in a quoted name; a backslash is \\\\`);
    const name = quote(content);
    if (!this.spells(name)) this.meaning = name;
    return "identifier";
  }

  private invalid(message: string): Token {
    this.meaning = message;
    return "invalid";
  }
}
