import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { RowReader } from "../../src/formats/csv/rows.js";
import { decode, decodeInPieces } from "../../src/formats/decode.js";
import { Theory } from "../../src/index.js";

const textOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { size: "medium" }).map((all) => all.join(""));

test("rows are those of another CSV reader, wherever the text is cut into pieces", () => {
  const cell = fc.oneof(
    textOf("a", "é", ";").map((text) => `x${text.slice(0, 3)}`),
    textOf("a", ",", "\n", '""', " ").map((text) => `"${text}x"`),
  );
  const tables = fc.array(fc.array(cell, { minLength: 1, maxLength: 20 }), { minLength: 1 });
  const property = fc.property(tables, fc.boolean(), (table, isCut) => {
    const text = table.map((row) => row.join(",")).join("\n");
    const reader = new RowReader(isCut ? text.split(/(?<=\n)/) : [text], { separator: ",", quoting: "double" }, 20);
    const rows = [];
    while (reader.next()) rows.push(reader.row());
    expect(rows.map(({ cells }) => cells)).toEqual(Papa.parse(text, { delimiter: ",", newline: "\n" }).data);
    expect(rows.at(-1)?.line).toBe(table.slice(0, -1).flat().join("").split("\n").length + table.length - 1);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a file reads the same in chunks of any size, with the same messages", () => {
  const texts = textOf("a", "\n", "\r", "\r\n", "é", "e\u0301", "\u212B", "\u00A0", "😀", "\u0A0D");
  const encodings = fc.constantFrom<BufferEncoding>("utf8", "utf16le", "latin1");
  const property = fc.property(texts, encodings, fc.constantFrom("", "\0"), fc.nat(8), (text, encoding, last, size) => {
    const bytes = Buffer.from(`${"line\n".repeat(820)}${text}${last}`, encoding);
    function* chunks() {
      yield bytes.subarray(0, 4096);
      for (let at = 4096; at < bytes.length; at += size + 1) yield bytes.subarray(at, at + size + 1);
    }
    const { text: pieced, diagnostics } = decodeInPieces("t", chunks);
    const whole = decode("t", bytes);
    expect([pieced && [...pieced.pieces()].join(""), diagnostics]).toEqual([whole.source?.text, whole.diagnostics]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("rows show as declarations in order, and pass over the names that are taken", async () => {
  const theory = new Theory();
  await theory.load("n : type. z : n. s : n -> n. one = s z. e : n -> type. e/2 : n. e/5 : n.");
  theory.addCsv("e", { file: "t.csv", text: "a\n\nb\n(s a)\nz\none\na\n" });
  await theory.load("e : n -> type. e/7 : e b.");
  theory.addFacts("e", [["c"], ["e/1"]]);
  const shown = theory.declarations().map((one) => `${one.position?.line} ${one.text()}`);
  expect(shown.slice(7).join(" ").replaceAll("%e%", "e")).toBe(
    "1 a : n. 3 b : n. 1 e/1 : e a. 3 e/3 : e b. 4 e/4 : e (s a). 5 e/6 : e z. 6 e/7 : e (s z). 7 e/8 : e a. " +
      '1 e : n -> type. 1 e/7 : e b. 1 c : n. 2 "e/1" : n. 1 e/9 : e c. 2 e/10 : e "e/1".',
  );
  expect(["e/6", "e/7", "e/10", "e/06", "e/11"].map((name) => theory.declaration(name)?.position?.file)).toEqual([
    "t.csv",
    "<text>",
    "<rows>",
    undefined,
    undefined,
  ]);
});

async function typed(text: string, domain = "datalog. t : string -> number -> type") {
  const theory = new Theory();
  await theory.load(`%use ${domain}.`);
  const { size } = theory;
  theory.addCsv("t", text);
  return theory
    .declarations()
    .slice(size)
    .map((one) => one.typeText());
}

test.each([
  ["tea,42\nNew York,-3\n007,007\n", ['t "tea" 42', 't "New York" -3', 't "007" 7']],
  ["a,12.50\nb,1/3\nc,+.5\nd,2E3\ne,−1.5e-2\n", ['t "a" 12.5', 't "b" 1/3', 't "c" 0.5', 't "d" 2000', 't "e" -0.015']],
  ["tea;1,5\n(none);1,250\n", ['t "tea" 1.5', 't "(none)" 1.25']],
  ["tea\t1,5\n", ['t "tea" 1.5']],
  [`"",123456789012345678901\n'=x,'-1/3\n`, ['t "" 123456789012345678901', 't "=x" -1/3']],
])("the cells of %j are read by their types", async (text, facts) => {
  expect(await typed(text)).toEqual(facts);
});

test.each([
  ["a,1\nbc, n/a\n", /:2:5: "n\/a" in column 2 is no number/],
  ["name,price\na,1\n", /:1:6: .*--header/],
  ["a,1\nb,\n", /:2:3: column 2 is empty/],
  ['a,"1,5"\n', /could mark decimals or thousands/],
  ["a\t1,250\n", /could mark decimals or thousands/],
  ["a;1,5\nb;1.250\n", /:2:3: .*another decimal mark than 1,5/],
  ["a,1/0\n", /no number/],
  ["a,1\nb,1e999999999\n", /:2:1: a number is too large/],
])("%j is refused", async (text, message) => {
  await expect(typed(text)).rejects.toThrow(message);
});

test("a column of integers takes no fraction", async () => {
  const domain = "equality/integers. t : integer -> type";
  expect(await typed("-4\n2.0\n", domain)).toEqual(["t ~4", "t 2"]);
  await expect(typed("1\n2.5\n", domain)).rejects.toThrow(/:2:1: "2.5" in column 1 is no integer/);
});
