import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type FactOptions, InputError, type Query, Theory, UsageError } from "../../src/index.js";

const ITEMS = "item : type. one : item -> type. two : item -> item -> type. three : item -> item -> item -> type.";
const NAT = "city : type. nat : type. z : nat. s : nat -> nat. road : city -> nat -> type.";
const FAMILIES = ["", "one", "two", "three"];

async function theoryOf(text: string): Promise<Theory> {
  const theory = new Theory();
  await theory.load(text);
  return theory;
}

async function rowsOf(theory: Theory, goal: string | Query): Promise<(readonly string[])[]> {
  const result = await theory.query(goal, { engine: "depth-first" }).result();
  return Array.from(result.answers(), ({ row }) => row);
}

/** The rows that a table is read as, and the codes of its warnings. */
async function read(width: number, text: string, options: FactOptions = {}, file = "t.csv") {
  const theory = await theoryOf(ITEMS);
  const codes = theory.addCsv(FAMILIES[width], { file, text }, options).map(({ code }) => code);
  return { rows: await rowsOf(theory, [FAMILIES[width], ...["V1", "V2", "V3"].slice(0, width)].join(" ")), codes };
}

describe("the separator", () => {
  test.each([
    ["tea;1,5\nmilk;3,5\n", ["tea", "1,5"]],
    ["1,5 kg;tea\n", ["1,5 kg", "tea"]],
    ["tea;€1.200,5\n", ["tea", "€1.200,5"]],
    ["1,5;2,5\n", ["1,5", "2,5"]],
    ["a;1,5;2,5\n", ["a", "1,5", "2,5"]],
    ["North, upper\t1\n", ["North, upper", "1"]],
    ["f(a,b)\t1\n", ["f(a,b)", "1"]],
    ["a;b\tc\n", ["a;b", "c"]],
    ["a,\tb\n", ["a", "b"]],
    ["a,b; c\n", ["a", "b; c"]],
    ['c,"a;b"\n', ["c", "a;b"]],
    ['c;"a,b"\n', ["c", "a,b"]],
    ["a|b\n", ["a", "b"]],
    ["a;b,c\nd;e\n", ["a", "b,c"]],
    ["a,b;\nc,e\n", ["a", "b;"]],
  ])("of case %# is clear", async (text, row) => {
    const { rows, codes } = await read(row.length, text);
    expect([rows[0], codes]).toEqual([row, []]);
  });

  test.each([
    ["a,b;c\n", ["a", "b;c"]],
    ["a, b; c\n", ["a", "b; c"]],
    ["Smith, John;Oslo\n", ["Smith, John", "Oslo"]],
    ["1;2,5\n", ["1", "2,5"]],
    ["1,2nd;x\n", ["1", "2nd;x"]],
    ["a|b,c\n", ["a|b", "c"]],
    ["a;b;1,5\nc;d;2,5\n", ["a;b;1", "5"]],
    ["a,b,c;d\n", ["a,b,c", "d"]],
    ["a,b\tc\td\n", ["a", "b\tc\td"]],
    ["a;\nb;\n", ["a"]],
    [`${"a;b,c\n".repeat(500)}d;e\n`, ["a", "b,c"]],
  ])("of case %# is in doubt", async (text, row) => {
    const { rows, codes } = await read(row.length, text);
    expect([rows[0], codes]).toEqual([row, ["separator"]]);
  });

  test("is settled by the option, a first line, or the name of a TSV file", async () => {
    expect(await read(2, "a,b;c\n", { separator: ";" })).toEqual({ rows: [["a,b", "c"]], codes: [] });
    expect(await read(2, "sep=;\na,b;c\n", { separator: "," })).toEqual({ rows: [["a,b", "c"]], codes: [] });
    expect(await read(1, "a, b\n", {}, "t.tsv")).toEqual({ rows: [["a, b"]], codes: [] });
    expect(await read(2, "a,b\n", {}, "t.tsv")).toEqual({ rows: [["a", "b"]], codes: [] });
    for (const separator of ["", "ab", '"', "\n"])
      await expect(read(2, "a,b", { separator })).rejects.toThrow(UsageError);
  });

  test("of any text at all gives rows or an InputError", async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a1,;|\t \n"'), maxLength: 8 });
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 3 }),
      text,
      fc.boolean(),
      async (width, text, header) => {
        const theory = await theoryOf(ITEMS);
        const { size } = theory;
        try {
          theory.addCsv(FAMILIES[width], text, { header });
        } catch (error) {
          expect([error, theory.size]).toEqual([expect.any(InputError), size]);
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 3000, examples: [[1, ";;", false]] });
  });

  test("a table saved with any separator, quoting and header is read right, or else there is a word", async () => {
    const words = ["oslo", "New York", "Smith, John", "1,5", "12", "-3,25", "f(a,b)", "a; b", '5" disk', "two\nlines"];
    const table = fc
      .integer({ min: 1, max: 3 })
      .chain((width) =>
        fc.array(fc.array(fc.constantFrom(...words), { minLength: width, maxLength: width }), { minLength: 1 }),
      );
    const form = fc.record({
      separator: fc.constantFrom(",", ";", "\t"),
      quoteAll: fc.boolean(),
      header: fc.boolean(),
    });
    let silent = 0;
    const property = fc.asyncProperty(table, form, async (rows, { separator, quoteAll, header }) => {
      const width = rows[0].length;
      const cell = (text: string) =>
        quoteAll || text.includes(separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
      const lines = header ? [["from", "to", "label"].slice(0, width), ...rows] : rows;
      const text = lines.map((row) => `${row.map(cell).join(separator)}\r\n`).join("");
      expect((await read(width, text, { header, separator })).rows).toEqual(rows);
      const guessed = await read(width, text, { header }).catch((error) => {
        // Nothing in a single column shows its separator.
        if (width > 1 || !(error instanceof InputError)) throw error;
      });
      if (!guessed || guessed.codes.includes("separator")) return;
      expect(guessed.rows).toEqual(rows);
      silent++;
    });
    await fc.assert(property, { seed: 1, numRuns: 600 });
    expect(silent).toBeGreaterThan(500);
  });
});

describe("cells", () => {
  test("keep quoted spaces, and may be empty in quotes", async () => {
    const { rows } = await read(2, `-5,m\n" a",k\n"a " ,k\n a ,""\n'-x,"""q"" "\n'-5,old\n`);
    expect(rows.map((row) => row.join("/"))).toEqual(["-5/m", " a/k", "a /k", "a/", '-x/"q" ', "-5/old"]);
    expect((await read(1, 'a\n""\n\nb\n')).rows).toEqual([["a"], [""], ["b"]]);
    expect((await read(2, '"","a","b",""\n"","","",""\n')).rows).toEqual([["a", "b"]]);
    await expect(read(2, "a,b\nc,\n")).rejects.toThrow(/2:1: cell 2 is empty/);
  });

  test("are written as they were read, a number as a number", async () => {
    const text = `-5,"-1,5"\n" a","a "\n'-x,""\n'-1-1,''-x\n' =1,'tis\n`;
    const theory = await theoryOf(ITEMS);
    theory.addCsv("two", text);
    const { relations } = await theory.saturate({ families: ["two"] });
    expect([...relations[0].csv()].join("")).toBe(text);
  });

  test("in the forms of the first release read back", async () => {
    const { rows } = await read(2, `'-5,"("" a"")"\n"("""")",''-x\n`);
    expect(rows.flat()).toEqual(["-5", " a", "", "'-x"]);
  });

  test.each([
    ['"quoted" start\tx\n', ['"quoted" start', "x"], []],
    ['"open\tx\nb\ty\n', ['"open', "x", "b", "y"], []],
    ['"a\tb"\tx\n', ["a\tb", "x"], []],
    ['"a"\tx\n"b" c\ty\n', ['"a"', "x", '"b" c', "y"], ["quoting"]],
    ['"\tx\n"\ty\n', ["\tx\n", "y"], ["quoting"]],
  ])("of the TSV %j", async (text, cells, expected) => {
    for (const file of ["t.tsv", "t.txt"]) {
      const { rows, codes } = await read(2, text, {}, file);
      expect([rows.flat(), codes]).toEqual([cells, expected]);
    }
  });

  test("are quoted as the option says", async () => {
    expect(await read(2, '"a",b\n', { quoting: "none" })).toEqual({ rows: [['"a"', "b"]], codes: [] });
    await expect(read(2, '"a" b\tc\n', { quoting: "double" })).rejects.toThrow(/--quoting none/);
  });
});

describe("a warning", () => {
  test.each([
    ["header", 2, "city,people\noslo,700000\n", false],
    ["header", 2, "from,to\na,b\nfrom,to\nb,c\n", false],
    ["header", 2, "a,b\nb,c\n", true],
    ["header", 2, "1,2\n3,4\n", true],
    ["header", 2, "place,size\ntown,km\noslo,480\nrome,1285\n", true],
    ["stray-row", 2, "from,to\na,b\nfrom,to\nb,c\n", true],
    ["stray-row", 2, "a,b\n# old, keep\nb,c\n", false],
    ["stray-row", 2, "| from | to |\n|---|---|\n| a | b |\n", true],
    ["stray-row", 2, "a,1\nb,2\nTotal,3\n", false],
    ["stray-row", 2, '"a","b"\n"",""\n', false],
    ["stray-row", 1, "Our towns\n\noslo\nNew York\n", false],
    ["lookalike", 2, "1,2\n2.0,3\n", false],
    ["lookalike", 2, 'oslo,rome\n" rome",bern\n', false],
  ])("%s is given for %i columns of %j", async (code, width, text, header) => {
    expect((await read(width, text, { header })).codes).toEqual([code]);
  });

  test.each([
    ["3", ["numeral"]],
    ["-1.5", ["numeral"]],
    ["s z", ["bare-term"]],
    ["s(z)", ["bare-term"]],
    ["(s z)", []],
    ["z", []],
    ["2", []],
  ])("for the nat %s is %j", async (cell, codes) => {
    const theory = await theoryOf(`${NAT} 2 = s (s z).`);
    expect(theory.addCsv("road", `7,${cell}\n`).map(({ code }) => code)).toEqual(codes);
  });

  test("is given for rows from a program, for a declared lookalike, and for columns out of order", async () => {
    const theory = await theoryOf(`${NAT} oslo : city.`);
    expect(theory.addFacts("road", [["a", 3]])).toMatchObject([{ code: "numeral" }]);
    expect(theory.addCsv("road", "OSLO,z\n")).toMatchObject([{ message: expect.stringContaining("declared oslo") }]);
    expect(theory.addCsv("road", "Nat,City\nb,z\n", { header: true })).toMatchObject([{ code: "header" }]);
  });
});

describe("naming a cell", () => {
  const ROLES = "Admin,repo\nguest,repo\n";

  test("a variable that is spelled like one gets a warning", async () => {
    const theory = await theoryOf(`${ITEMS} r : one X <- two Admin X.  t : one Admin <- two Admin X.`);
    const mistake = [{ code: "variable-or-cell" }];
    expect(theory.addCsv("two", ROLES)).toMatchObject([{ message: expect.stringContaining("variable in r,") }]);
    expect(theory.pose("two Admin repo").warnings).toMatchObject(mistake);
    expect(theory.pose('two "Admin" Other').warnings).toEqual([]);
    expect((await theory.load("%querytabled * * one Admin.")).warnings).toMatchObject(mistake);
    expect((await theory.load("u : one X <- two X Admin.")).warnings).toMatchObject(mistake);
    expect((await theory.load("n : type. p : n -> type. v : p Admin. %query * * p Admin.")).warnings).toEqual([]);
  });

  test("a quoted name means the plain one, unless it is declared itself", async () => {
    const theory = await theoryOf(ITEMS);
    theory.addCsv("two", ROLES);
    await theory.load('r : one X <- two "guest" X.');
    expect(await rowsOf(theory, "one X")).toEqual([["repo"]]);
    expect(await rowsOf(theory, 'two "guest" X')).toEqual([["repo"]]);
    expect(() => theory.pose('"one" repo')).toThrow(/undeclared/);
    await theory.load('"guest" : item.');
    expect(await rowsOf(theory, 'two "guest" X')).toEqual([]);
  });

  test("pose takes any text", async () => {
    const theory = await theoryOf(ITEMS);
    const texts = [...new Set(fc.sample(fc.string({ unit: "binary-ascii" }), { seed: 1, numRuns: 60 }))];
    texts.push("type", "one", "X", "Y", "a) (b", '"');
    theory.addFacts(
      "two",
      texts.map((text, at) => [text, `n${at}`]),
    );
    for (const [at, X] of texts.entries()) {
      expect(await rowsOf(theory, theory.pose("two X Y", { X }))).toContainEqual([`n${at}`]);
    }
  });

  test("pose goes by the type, and keeps the other variables well typed", async () => {
    const theory = await theoryOf(`user : type. role : type. has : user -> role -> type.
      key : user -> type. k : key U. opens : {u:user} (role -> key u) -> type. o : opens U ([r] k).`);
    theory.addFacts("has", [
      ["Ann", "Ann"],
      [1, 1],
    ]);
    expect(await rowsOf(theory, theory.pose("has U R", { U: "Ann" }))).toEqual([["Ann"]]);
    expect(await rowsOf(theory, theory.pose("has U R", { U: 1, R: 1 }))).toEqual([[]]);
    const result = await theory.query(theory.pose("D : opens U F", { U: 1 })).result();
    expect([...result.answers()].map(({ proof }) => String(proof))).toEqual(["o"]);
    expect(() => theory.pose("has U R", { U: "nobody" })).toThrow(InputError);
    expect(() => theory.pose("has U R", { V: "Ann" })).toThrow(UsageError);
  });
});

test("values has the constants as plain text, and row has terms too", async () => {
  const theory = await theoryOf(`${NAT} "a \\"b\\"" : city. r : road "a \\"b\\"" (s N).`);
  const [answer] = (await theory.query("road C N").result()).answers();
  expect(answer.values).toEqual({ C: 'a "b"' });
  expect(answer.row).toEqual(['a "b"', expect.stringMatching(/^s [A-Z]/)]);
});
