import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { addFacts, addRows, csvLine, rowWriter } from "../../src/formats/csv/index.js";
import { Kernel } from "../../src/kernel/index.js";
import { lam, pi, type Root, TYPE } from "../../src/lf/expr.js";
import { printDeclaration } from "../../src/syntax/print.js";
import { ap, arithmetic, arrow, variable } from "../lf/build.js";

function table(width = 2) {
  const base = arithmetic();
  const { signature, declare, nat } = base;
  const edge = declare("edge", arrow(...Array(width).fill(nat), TYPE));
  const add = (text: string, header = false) => addFacts(signature, edge, { file: "t.csv", text }, { header });
  const facts = () => signature.clausesOf(edge).map((fact) => printDeclaration(fact, signature));
  const written = () => {
    const write = rowWriter(signature);
    return signature
      .clausesOf(edge)
      .map((fact) => write((fact.type as Root).args))
      .join("");
  };
  return { ...base, edge, add, facts, written };
}

describe("reading", () => {
  test.each([
    "a,b\nb,c\n",
    "a;b\r\nb;c",
    "a\tb\nb\tc\n",
    '"a","b"\n\n,\n b , c,,\n',
    "sep=;\na;b\nb;c\n",
    ",a,b\n,b,c\n",
    ";;a;b\n;;b;c\n",
    "\uFEFFa,b\rb,c\r",
  ])("%j", (text) => {
    const { add, facts } = table();
    expect(add(text)).toEqual([]);
    expect(facts()).toEqual(["edge a b", "edge b c"]);
  });

  test.each(["Berlin", "berlin.", "ｂｅｒｌｉｎ"])("warns that %s is not berlin", (cell) => {
    expect(table().add(`oslo,berlin\n${cell},oslo\n`)).toMatchObject([
      { severity: "warning", line: 2, message: `"${cell}" looks like "berlin" on line 1, but is another constant` },
    ]);
  });

  test("quotes what is not a plain identifier, unless it is declared", () => {
    const { add, facts, declare, nat, signature } = table();
    declare("Top", nat);
    expect(add('z;Top\nNew York, NY;"say ""a\\b""\nnow"\ntype;42\n(none);3,5\n')).toMatchObject([{ code: "numeral" }]);
    expect(facts()).toEqual([
      "edge z Top",
      'edge "New York, NY" "say \\"a\\\\b\\"\\nnow"',
      'edge "type" 42',
      'edge "(none)" "3,5"',
    ]);
    const kernel = new Kernel();
    for (const constant of signature.constants) kernel.checkDeclaration(constant);
  });

  test("never shadows a declared name of another type", () => {
    const { add, facts, signature, even } = table();
    expect(add("z,even\n")).toMatchObject([
      { severity: "warning", message: expect.stringContaining('written "even"') },
    ]);
    expect(add("even,z\n")).toEqual([]);
    expect(facts()).toEqual(['edge z "even"', 'edge "even" z']);
    expect(signature.lookup("even")).toBe(even);
  });

  test.each(["from,to\na,b\n", "u,v\nn1,n2\nn3,n4\n", "Boss,Worker\nann,bob\ncy,di\n"])(
    "warns of the header in %j",
    (text) => {
      expect(table().add(text)).toMatchObject([
        { severity: "warning", line: 1, message: expect.stringContaining("--header") },
      ]);
      const { add, facts } = table();
      expect(add(text, true)).toEqual([]);
      expect(facts()).toHaveLength(text.split("\n").length - 2);
    },
  );

  test("takes numbered names for data", () => {
    expect(table().add("node1,node2\nnode3,node4\n")).toEqual([]);
  });

  test.each([
    ["My graph\na,b\n", 1, /title/],
    ["My graph;\na;b\n", 1, /title/],
    ['"a\nb",c\n\nd,e,f\n', 4, /2 columns, but this row has 3 cells/],
    ["sep=,\na,b\n,c\n", 3, /cell 1 is empty/],
    ['a,b\nc,"d\n', 2, /never closed/],
    ['a,b\nc, "d"\n', 2, /space/],
    ["a,(s z z)\n", 1, /do not add up/],
    ["a,(s even/z)\n", 1, /not a nat/],
    ["a,(fix ([x] x))\n", 1, /higher-order/],
  ])("refuses %j and adds nothing", (text, line, message) => {
    const { add, signature } = table();
    const before = signature.constants.length;
    expect(add(text)).toMatchObject([{ severity: "error", line, message: expect.stringMatching(message) }]);
    expect(signature.constants).toHaveLength(before);
  });

  test("does not take a wider table for one column", () => {
    expect(table(1).add("a;b\n")).toMatchObject([{ severity: "error" }]);
  });

  test("refuses a dependent family", () => {
    const { signature, declare, nat, even } = table();
    const family = declare("holds", pi("n", nat, arrow(ap(even, ap(0)), TYPE)));
    expect(addFacts(signature, family, { file: "t.csv", text: "z,a" })).toMatchObject([{ severity: "error" }]);
  });
});

describe("writing", () => {
  test("any text reads back unchanged, and none opens as a formula", () => {
    const piece = fc.constantFrom(..."=+-@'\"\\,;|\t\n ()aZé1", "z", "s ", "_1", "sep=", "even", "(s z)");
    const cell = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(""));
    const tables = fc
      .integer({ min: 1, max: 3 })
      .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }));
    const property = fc.property(tables, (rows) => {
      const [before, after] = [table(rows[0].length), table(rows[0].length)];
      const constant = (text: string) => {
        const name = JSON.stringify(text);
        return ap(before.signature.lookup(name) ?? before.declare(name, before.nat));
      };
      for (const row of rows) before.declare("fact", ap(before.edge, ...row.map(constant)));
      for (const { name } of before.signature.constants) if (name[0] === '"') after.declare(name, after.nat);
      const text = before.written();
      for (const field of Papa.parse<string[]>(text, { delimiter: "," }).data.flat())
        if (!/^-,?1+(,1+)?$/.test(field)) expect(field).not.toMatch(/^[\t\n]|^\s*[=+\-@]/);
      const doubts = after.add(text).filter(({ code }) => !code || code === "separator" || code === "quoting");
      expect(doubts).toEqual([]);
      expect(after.facts()).toEqual(before.facts());
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test("a table comes out as it went in", () => {
    const text = `'=>,'+1\nNew York,"a,b"\n(none),'(s z)\n`;
    const { add, written } = table();
    add(text);
    expect(written()).toBe(text);
  });

  test("terms and variables read back", () => {
    const { signature, add, facts, nat, z, s, pair, fix, declare, numeral } = table();
    const [x, y] = [ap(variable("X", nat)), ap(variable("Y", nat))];
    const city = ap(declare('"New (York)"', nat));
    declare("z", nat);
    const write = rowWriter(signature);
    expect(write([y, ap(pair, x, ap(s, y))])).toBe("(_1),(pair _2 (s _1))\n");
    expect(write([ap(fix, lam("x", ap(0))), city])).toBe("(fix ([x] x)),New (York)\n");
    expect(add(write([y, ap(pair, x, ap(s, y))]) + write([z, ap(s, city)]) + write([numeral(50_000), z]))).toEqual([]);
    expect(facts().slice(0, 2)).toEqual(["edge X1 (pair X2 (s X1))", 'edge %z% (s "New (York)")']);
    expect(facts()[2].match(/s /g)).toHaveLength(50_000);
  });

  test("a family without indices has a row", () => {
    const { signature, add, facts } = table(0);
    expect(add(rowWriter(signature)([]))).toEqual([]);
    expect(facts()).toEqual(["edge"]);
  });

  test("csvLine guards and quotes", () => {
    expect(csvLine(["=1", "a;b", "c"])).toBe(`'=1,"a;b",c`);
  });
});

test("rows from a program are names as they stand", () => {
  const { signature, edge, facts } = table();
  expect(addRows(signature, edge, [["a", "b"], ["c"]])).toMatchObject([{ severity: "error", line: 2 }]);
  expect(
    addRows(signature, edge, [
      ["from", " to"],
      ["(s z)", "'=1"],
    ]),
  ).toEqual([]);
  expect(facts()).toEqual(['edge from " to"', `edge "(s z)" "'=1"`]);
});
