import type { Position } from "../lf/expr.js";
import { type Diagnostic, fileError, type Source, warning } from "../syntax/source.js";

/** The largest file that is read, in bytes. */
export const MAX_FILE_SIZE = 256 * 2 ** 20;

/** There is a source unless a diagnostic is an error. */
export interface Decoded {
  readonly source?: Source;
  readonly diagnostics: Diagnostic[];
}

const NOT_TEXT: readonly (readonly [start: string, what: string])[] = [
  ["PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"],
  ["\xD0\xCF\x11\xE0", "an Office document; save it as text or CSV"],
  ["\x1F\x8B", "compressed with gzip; unpack it"],
  ["%PDF-", "a PDF document"],
  ["{\\rtf", "rich text; save it as plain text"],
  ["\xFF\xFE\x00\x00", "in UTF-32; save it as UTF-8"],
  ["\x00\x00\xFE\xFF", "in UTF-32; save it as UTF-8"],
];

/** What Windows puts at 0x80 to 0x9F, where Latin-1 has control codes. Not every `TextDecoder` knows. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
/** Combining accents, the parts of Hangul syllables, and the voicing marks of kana. */
const DECOMPOSED = /[\u0300-\u036F]|[\u1160-\u11FF]|\u3099|\u309A/;
const SAMPLE = 4096;
const PIECE = 1 << 16;
const NEWLINE = 0x0a;
const RETURN = 0x0d;

/** Reads a file as people save it: UTF-8, UTF-16 or Latin-1, with or without a byte-order mark, with any line ends. */
export function decode(file: string, bytes: Uint8Array): Decoded {
  if (bytes.length > MAX_FILE_SIZE) return { diagnostics: [tooLarge(file)] };
  const { text, diagnostics } = decodeInPieces(file, () => [bytes]);
  return text ? { source: { file, text: [...text.pieces()].join("") }, diagnostics } : { diagnostics };
}

/** A normalised text that may be too long for a string. */
export interface LongText {
  readonly file: string;
  /** Each but the last ends with a line end. */
  pieces(): Iterable<string>;
  /** For one of the characters that were `sought`. */
  includes(character: string): boolean;
}

export function asLongText({ file, text }: Source): LongText {
  const whole = normalise(text);
  function* pieces(): Generator<string> {
    for (let start = 0, end = 0; start < whole.length; start = end) {
      end = whole.indexOf("\n", start + PIECE) + 1 || whole.length;
      yield whole.slice(start, end);
    }
  }
  return { file, pieces, includes: (character) => whole.includes(character) };
}

/**
 * The same for a file that is read in `chunks`, once now and again whenever the text is. The first chunk has at least
 * 4 KB, or is all. A chunk is not looked at after the next has been asked for.
 */
export function decodeInPieces(
  file: string,
  chunks: () => Iterable<Uint8Array>,
  sought: readonly string[] = [],
): { readonly text?: LongText; readonly diagnostics: Diagnostic[] } {
  const refuse = (
    message: string,
    position: Position = { file, line: 1, column: 1 },
  ): { diagnostics: Diagnostic[] } => ({
    diagnostics: [{ severity: "error", ...position, message }],
  });
  const [first = new Uint8Array(0)] = chunks();
  const start = String.fromCharCode(...first.subarray(0, 8));
  const format = NOT_TEXT.find(([magic]) => start.startsWith(magic));
  if (format) return refuse(`this file is ${format[1]}`);
  const wide = utf16Of(first);
  if (isBinary(first, wide)) return refuse("this is a binary file, not text");

  const lines = (): Iterable<Uint8Array> => wholeLines(chunks(), wide);
  const positionOf = (piece: number, before: string): Position => {
    let [line, left] = [0, piece];
    for (const bytes of lines()) {
      if (left-- === 0) break;
      line += normalise(new TextDecoder().decode(bytes)).split("\n").length - 1;
    }
    const above = normalise(before).split("\n");
    return { file, line: line + above.length, column: above[above.length - 1].length + 1 };
  };
  const found = new Set<string>();
  let legacy: [piece: number, before: string] | undefined;
  let [isNormal, composes, count] = [true, false, 0];
  let only: string | undefined;
  for (const bytes of lines()) {
    if (bytes.length > MAX_FILE_SIZE) return refuse(`a line is too long: the limit is ${MAX_FILE_SIZE / 2 ** 20} MB`);
    let text = strictly(wide ?? "utf-8", bytes);
    if (wide && text === undefined) return refuse("this file looks like UTF-16, but is damaged or cut short");
    if (!wide && (text === undefined ? bytes.includes(0) : text.includes("\0"))) {
      const position = positionOf(count, new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0))));
      return refuse("there is a NUL byte here; remove it, unless this is a binary file and not text", position);
    }
    if (text === undefined) {
      legacy ??= [count, new TextDecoder().decode(bytes).split("\uFFFD", 1)[0]];
      text = decodeLegacy(bytes);
    }
    composes ||= DECOMPOSED.test(text);
    isNormal &&= !composes && normalise(text) === text;
    for (const character of sought) if (!found.has(character) && text.includes(character)) found.add(character);
    only = count++ === 0 ? text : undefined;
  }

  function* pieces(): Generator<string> {
    for (const piece of only === undefined ? lines() : [only]) {
      const text = typeof piece === "string" ? piece : (strictly(wide ?? "utf-8", piece) ?? decodeLegacy(piece));
      yield isNormal ? text : normalise(text, composes);
    }
  }
  const message = "this is not UTF-8, and was read as Latin-1 (Windows-1252); if that is wrong, save the file as UTF-8";
  return {
    text: { file, pieces, includes: (character) => found.has(character) },
    diagnostics: legacy ? [warning("encoding", positionOf(...legacy), message)] : [],
  };
}

/** Cuts the same bytes at line ends. A piece is longer than `MAX_FILE_SIZE` only if a line is. */
function* wholeLines(chunks: Iterable<Uint8Array>, wide: string | undefined): Generator<Uint8Array> {
  const unit = wide ? 2 : 1;
  let held: Uint8Array = new Uint8Array(0);
  let length = 0;
  const codeAt = (at: number): number =>
    wide ? (held[at] << (wide === "utf-16be" ? 8 : 0)) | (held[at + 1] << (wide === "utf-16be" ? 0 : 8)) : held[at];
  // A piece is cut off only when more has come, so that a file of one chunk is one piece.
  let searched = 0;
  for (const chunk of chunks) {
    // The last unit is passed over: a line feed may follow a carriage return.
    let end = length - (length % unit) - unit;
    const endsLine = (): boolean =>
      codeAt(end - unit) === NEWLINE || (codeAt(end - unit) === RETURN && codeAt(end) !== NEWLINE);
    while (end > searched && !endsLine()) end -= unit;
    if (end <= searched && length > MAX_FILE_SIZE) end = length;
    if (end > searched) {
      yield held.subarray(0, end);
      held.copyWithin(0, end, length);
      length -= end;
    }
    searched = Math.max(0, length - (length % unit) - unit);
    if (length + chunk.length > held.length) {
      const larger = new Uint8Array(2 * length + chunk.length);
      larger.set(held.subarray(0, length));
      held = larger;
    }
    held.set(chunk, length);
    length += chunk.length;
  }
  yield held.subarray(0, length);
}

/** The refusal of a file past its `limit`, for callers that know the size before reading. */
export function tooLarge(file: string, limit = MAX_FILE_SIZE): Diagnostic {
  const size = limit < 2 ** 30 ? `${limit / 2 ** 20} MB` : `${limit / 2 ** 30} GB`;
  const message = `this file is too large: the limit on file size is ${size}`;
  return fileError(file, message);
}

/**
 * Makes every line end a line feed and every wide or no-break space a space, drops invisible marks, and joins accents
 * to their letters, so that a name is the same however it was typed.
 */
export function normalise(text: string, composes = DECOMPOSED.test(text)): string {
  const body = text.endsWith("\x1A") ? text.slice(0, -1) : text;
  const composed = composes ? body.normalize("NFC") : body;
  // Looking for one character is far quicker than for one of several, unless Latin-1 has none of those.
  return (composed.includes("\r") ? composed.replace(/\r\n?/g, "\n") : composed)
    .replaceAll("\u00A0", " ")
    .replace(/[\u2000-\u200A\u202F\u3000]/g, " ")
    .replace(/[\uFEFF\u200B]/g, "");
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 shows by the zero halves of its ASCII characters, which are all on one side. */
function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE);
  const zeros = [0, 0];
  for (const [at, byte] of sample.entries()) if (byte === 0) zeros[at % 2]++;
  if (Math.max(...zeros) * 16 < sample.length) return undefined;
  if (zeros[1] > 4 * zeros[0]) return "utf-16le";
  return zeros[0] > 4 * zeros[1] ? "utf-16be" : undefined;
}

/** Text has control codes other than white space only by accident. */
function isBinary(bytes: Uint8Array, wide: string | undefined): boolean {
  const sample = new TextDecoder(wide ?? "utf-8").decode(bytes.subarray(0, SAMPLE));
  const controls = sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  return (wide !== undefined && sample.includes("\0")) || controls > 2 + sample.length / 50;
}

/** Takes each line that is not UTF-8 for Latin-1, since a file that several editors have touched may mix the two. */
function decodeLegacy(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const lines: string[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    const text = utf8.decode(line);
    lines.push(text.includes("\uFFFD") ? latin1(line) : text);
    start = end;
  }
  return lines.join("");
}

function latin1(bytes: Uint8Array): string {
  return new TextDecoder("latin1")
    .decode(bytes)
    .replace(/[\x80-\x9F]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
}
