import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, MAX_FILE_SIZE } from "../../src/formats/decode.js";

const text = "% café\nnat : type.\nz : nat.\n";
const utf16 = (content: string) => Buffer.from(content, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["a byte-order mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE", utf16(`\uFEFF${text}`)],
  ["UTF-16BE", utf16(`\uFEFF${text}`).swap16()],
  ["UTF-16LE without a mark", utf16(text)],
  ["UTF-16BE without a mark", utf16(text).swap16()],
  ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
  ["no-break spaces", Buffer.from(text.replaceAll(" ", "\u00A0"))],
  ["a DOS end mark", Buffer.from(`${text}\x1A`)],
])("reads %s", (_, bytes) => {
  expect(decode("a.elf", bytes)).toEqual({ source: { file: "a.elf", text }, diagnostics: [] });
});

test("reads the lines that are not UTF-8 as Latin-1, and says where", () => {
  const { source, diagnostics } = decode(
    "a.elf",
    Buffer.concat([Buffer.from("λ\r\n"), Buffer.from("caf\xE9 \x80", "latin1")]),
  );
  expect(source?.text).toBe("λ\ncafé €");
  expect(diagnostics).toMatchObject([{ severity: "warning", line: 2, column: 4 }]);
});

test.each([
  [/binary/, Buffer.from("\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "latin1")],
  [/workbook/, Buffer.from("PK\x03\x04")],
  [/cut short/, utf16(`\uFEFF${text}`).subarray(0, 11)],
  [/256 MB/, new Uint8Array(MAX_FILE_SIZE + 1)],
])("refuses with %s", (message, bytes) => {
  expect(decode("a.elf", bytes)).toEqual({
    diagnostics: [{ severity: "error", file: "a.elf", line: 1, column: 1, message: expect.stringMatching(message) }],
  });
});

test("joins accents to their letters", () => {
  expect(decode("a.elf", Buffer.from("zürich 한 が".normalize("NFD"))).source?.text).toBe("zürich 한 が");
});

test("says where a stray NUL is", () => {
  const { diagnostics } = decode("a.elf", Buffer.from("a : type.\nb : type.\nc\0 : a.\nd : a.\n"));
  expect(diagnostics).toMatchObject([{ severity: "error", line: 3, column: 2, message: expect.stringMatching(/NUL/) }]);
});

test("any bytes give a source or an error, never both", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
    const { source, diagnostics } = decode("a", bytes);
    expect(source === undefined).toBe(diagnostics.some(({ severity }) => severity === "error"));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
