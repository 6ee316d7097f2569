import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, maslov, NAT } from "./maslov.js";

const GRAPH = "examples/reachability.elf";
const FLIGHTS = ["examples/flights.elf", "--facts", "flight=examples/flights.csv", "--header"];

describe("run", () => {
  test("answers the examples' queries, with checked proofs", () => {
    const files = ["reachability", "fibonacci", "parser", "subtyping", "f-sub", "lambda"];
    const { status, events } = maslov(["run", ...files.map((name) => `examples/${name}.elf`), "--proofs", "--json"]);
    const counts = (name) => events("query").flatMap(({ file, count }) => (file.includes(name) ? [count] : []));
    expect(status).toBe(0);
    expect(files.map(counts)).toEqual([
      [4, 1, 0],
      [1, 3, 1],
      [1, 0],
      [1, 2, 12, 0],
      [1, 0, 3],
      [1, 1, 1, 0, 1],
    ]);
    expect(events("query").every(({ answers }) => answers.every(({ checked }) => checked))).toBe(true);
  });

  test("prints plain text in a pipe", () => {
    const { stdout, stderr } = maslov(["run", "-", "--query", "D : n (s z)"], { input: NAT });
    expect([stdout, stderr]).toEqual(["?- n (s z).\nyes\n  D = n/s n/z\nproved: 1 answer\n\n", ""]);
  });

  test("gives a query only the declarations before it", () => {
    const { events } = maslov(["run", "-", "--json", "--query", "p"], { input: "p : type. %query 0 * p. c : p." });
    expect(events("query").map(({ engine, verdict }) => `${engine} ${verdict}`)).toEqual([
      "depth-first refuted",
      "inverse proved",
    ]);
  });

  test.each([
    [0, "%querytabled * * no.", []],
    [0, "%querytabled * 3 n N.", []],
    [0, "", ["--query", "n N", "--max-answers", "2"]],
    [1, "", ["--query", "no"]],
    [1, "%query 1 * no.", []],
    [1, "%solve c : no.", []],
    [3, "%querytabled * * n N.", ["--max-facts", "10"]],
    [3, "%query 9 * n N.", ["--max-depth", "3"]],
    [1, "%querytabled * * n N. %query 1 * no.", ["--timeout", "0.1", "--count"]],
    [2, "%query 1 * no. c : nothing.", []],
  ])("exits %i for %s %j", (status, text, flags) => {
    expect(maslov(["run", "-", ...flags], { input: `${NAT} no : type. ${text}` }).status).toBe(status);
  });

  test("adds facts before the first query, which may name their constants", () => {
    const input = 'c : type. f : c -> c -> type. %querytabled * * f "Zürich" Y.';
    const { events } = maslov(["run", "-", "--facts", "f=examples/flights.csv", "--json"], { input });
    expect(events("query")[0].answers).toEqual([{ bindings: { Y: '"New York"' }, values: { Y: "New York" } }]);
    expect(events("warning")[0].message).toContain("--header");
  });
});

describe("check", () => {
  test("lists declarations, runs %solve alone, and says once what it skipped", () => {
    const input = `${NAT}%worlds () (n _).\n%total N (n N).\n%query 5 * n z.\n%solve c : n z.`;
    const { status, events } = maslov(["check", "-", "--json", "--recheck"], { input });
    expect(status).toBe(0);
    expect(events("declaration").slice(-2)).toEqual([
      { kind: "declaration", name: "n/s", implicit: 1, type: "n N -> n (s N)", file: "<stdin>", line: 1 },
      { kind: "declaration", name: "c", implicit: 0, type: "n z", file: "<stdin>", line: 5 },
    ]);
    expect(events("warning")).toMatchObject([{ message: "2 directives read but not checked: %worlds, %total" }]);
  });

  test("follows a configuration, and places an error in its file", () => {
    const cwd = folderWith({ "all.cfg": "a.elf\nb.elf\n", "a.elf": "node : type.", "b.elf": "\na : nod." });
    const { status, stderr } = maslov(["check", "all.cfg"], { cwd });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^b\.elf:2:5: error: .*did you mean node\?\n.*a : nod\.\n.*\^/);
  });
});

describe("saturate", () => {
  test("lists a family's facts", () => {
    const { events } = maslov(["saturate", GRAPH, "--family", "edge", "--json"]);
    expect(events("fact").map(({ fact }) => fact)).toEqual(["edge a b", "edge b c", "edge c a", "edge c d"]);
    expect(events("saturation")).toMatchObject([{ complete: true, count: 4 }]);
  });

  test("writes tables that read back unchanged", () => {
    const [first, second] = [folderWith(), folderWith()];
    const rows = (folder) => readFileSync(join(folder, "route.csv"), "utf8").split("\n").sort();
    expect(maslov(["saturate", ...FLIGHTS, "--out", first]).status).toBe(0);
    maslov(["saturate", FLIGHTS[0], "--facts", `route=${join(first, "route.csv")}`, "--out", second]);
    expect(rows(first)).toContain('lima,"Washington, D.C."');
    expect(rows(second)).toEqual(rows(first));
  });

  test("keeps each table in its folder, and a whole one when it is cut short", () => {
    const out = folderWith({ "n.csv": "z\n" });
    const input = `${NAT} a/b : nat -> type. A/B : nat -> type.`;
    expect(maslov(["saturate", "-", "--out", out, "--max-facts", "5"], { input }).status).toBe(3);
    expect(readdirSync(out).sort()).toEqual(["A%2FB~2.partial.csv", "a%2Fb.partial.csv", "n.csv", "n.partial.csv"]);
    expect(readFileSync(join(out, "n.csv"), "utf8")).toBe("z\n");
  });
});

test.each(["subformulas", "axioms", "derived", "magic", "clauses", "code", "completion"])(
  "rules prints %s",
  (stage) => {
    const { status, stdout } = maslov(["rules", GRAPH, "--stage", stage]);
    expect(status).toBe(0);
    expect(stdout).toContain("path");
  },
);

test("compare prints a row for each engine, in each format", () => {
  const compare = (...flags) => maslov(["compare", "-", "--query", "n (s z)", ...flags], { input: NAT });
  const [{ agree, rows }] = compare("--json").events("comparison");
  expect([agree, ...rows.map(({ verdict }) => verdict)]).toEqual([true, ...Array(8).fill("proved")]);
  expect(compare("--format", "markdown").stdout.match(/^\|.*\|$/gm)).toHaveLength(10);
  expect(compare("--format", "csv").stdout).toContain("n (s z),depth-first,proved,complete,1,");
});

test.each([
  [["rnu", GRAPH], "did you mean run?"],
  [["run", GRAPH, "--timout", "1"], "did you mean --timeout?"],
  [["run", GRAPH, "--max-facts", "1.5"], "--max-facts takes a whole number"],
  [["run", GRAPH, "--facts", "edge"], "--facts takes FAMILY=FILE"],
  [["run", "absent.elf"], "cannot read absent.elf: no such file"],
  [["run", "examples"], "cannot read examples: it is a directory"],
  [["run"], "name a file"],
])("%j is refused in one line", (args, message) => {
  const { status, stdout, stderr } = maslov(args);
  expect([status, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
  expect(stderr).toContain(message);
});

test("help has examples, and the shell can complete flags", () => {
  expect(maslov(["run", "--help"]).stdout).toMatch(/--max-facts[\s\S]*Examples:/);
  expect(maslov(["--get-yargs-completions", "maslov", "run", "--lo"]).stdout).toContain("--loop");
});
