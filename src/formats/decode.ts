import type { Position } from "../lf/expr.js";
import { type Diagnostic, type Source, warning } from "../syntax/source.js";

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
const NEWLINE = 0x0a;

/** Reads a file as people save it: UTF-8, UTF-16 or Latin-1, with or without a byte-order mark, with any line ends. */
export function decode(file: string, bytes: Uint8Array): Decoded {
  const refuse = (message: string): Decoded => ({
    diagnostics: [{ severity: "error", file, line: 1, column: 1, message }],
  });
  if (bytes.length > MAX_FILE_SIZE) return { diagnostics: [tooLarge(file)] };
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const format = NOT_TEXT.find(([magic]) => start.startsWith(magic));
  if (format) return refuse(`this file is ${format[1]}`);

  const wide = utf16Of(bytes);
  if (isBinary(bytes, wide)) return refuse("this is a binary file, not text");
  const nul = wide ? -1 : bytes.indexOf(0);
  if (nul >= 0) {
    const position = positionAfter(file, new TextDecoder().decode(bytes.subarray(0, nul)));
    const message = "there is a NUL byte here; remove it, unless this is a binary file and not text";
    return { diagnostics: [{ severity: "error", ...position, message }] };
  }
  const text = strictly(wide ?? "utf-8", bytes);
  if (text !== undefined) return { source: { file, text: normalise(text) }, diagnostics: [] };
  return wide ? refuse("this file looks like UTF-16, but is damaged or cut short") : decodeLegacy(file, bytes);
}

/** The refusal of a file past `MAX_FILE_SIZE`, for callers that know the size before reading. */
export function tooLarge(file: string): Diagnostic {
  const message = `this file is too large: the limit on file size is ${MAX_FILE_SIZE / 2 ** 20} MB`;
  return { severity: "error", file, line: 1, column: 1, message };
}

/**
 * Makes every line end a line feed and every wide or no-break space a space, drops invisible marks, and joins accents
 * to their letters, so that a name is the same however it was typed.
 */
export function normalise(text: string): string {
  const body = text.endsWith("\x1A") ? text.slice(0, -1) : text;
  return (DECOMPOSED.test(body) ? body.normalize("NFC") : body)
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00A0\u2000-\u200A\u202F\u3000]/g, " ")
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
function decodeLegacy(file: string, bytes: Uint8Array): Decoded {
  const utf8 = new TextDecoder();
  const lines: string[] = [];
  let before: string | undefined;
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    const text = utf8.decode(line);
    const fault = text.indexOf("\uFFFD");
    if (fault >= 0) before ??= lines.join("") + text.slice(0, fault);
    lines.push(fault < 0 ? text : latin1(line));
    start = end;
  }
  const position = positionAfter(file, before ?? "");
  const message = "this is not UTF-8, and was read as Latin-1 (Windows-1252); if that is wrong, save the file as UTF-8";
  return {
    source: { file, text: normalise(lines.join("")) },
    diagnostics: [warning("encoding", position, message)],
  };
}

function positionAfter(file: string, text: string): Position {
  const above = normalise(text).split("\n");
  return { file, line: above.length, column: above[above.length - 1].length + 1 };
}

function latin1(bytes: Uint8Array): string {
  return new TextDecoder("latin1")
    .decode(bytes)
    .replace(/[\x80-\x9F]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
}
