import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, maslov, NAT } from "./maslov.js";

const cwd = folderWith({
  "items.elf": "item : type. two : item -> item -> type.\n",
  "nat.elf": NAT,
  "live.elf": "fn : type. two : fn -> fn -> type. live : fn -> type.\nl0 : live main.\n",
  "empty.elf":
    "e : type. any : e -> type. any/ : any E. some : type. some/ : some <- any E.\nk : type. c : k. if : k -> type. if/ : if c <- some.\n",
  "doubtful.csv": "a,b;c\n",
  "headed.csv": "from,to\na,b\n",
  "exact.csv": `-5,minus\n" a",k\n"a ",k\n'=x,"Q,R"\n`,
  "roles.csv": "Admin,repo\nguest,repo\n",
});
const run = (table: string, ...args: string[]) =>
  maslov(["run", "items.elf", "--facts", `two=${table}`, ...args], { cwd });

test("a doubtful separator names the flag that settles it", () => {
  expect(run("doubtful.csv", "--query", "two X Y").stderr).toMatch(
    /^doubtful.csv:1:1: warning: .*--separator semicolon/,
  );
  for (const separator of ["semicolon", ";"]) {
    const { events } = run("doubtful.csv", "--query", "two X Y", "--separator", separator, "--strict", "--json");
    expect(events("query")[0].answers).toMatchObject([{ values: { X: "a,b", Y: "c" } }]);
  }
  expect(run("doubtful.csv", "--separator", "colons")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("one character"),
  });
});

test("--no-header says that the first row is a fact", () => {
  expect(run("headed.csv", "--query", "two from to", "--no-header", "--strict").status).toBe(0);
  expect(run("headed.csv", "--no-header", "--header").status).toBe(2);
});

test("saturate writes cells as they came, and gives rows in JSON", () => {
  const args = ["saturate", "items.elf", "--facts", "two=exact.csv"];
  expect(maslov([...args, "--out", "out"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "out/two.csv"), "utf8")).toBe(readFileSync(join(cwd, "exact.csv"), "utf8"));
  const facts = maslov([...args, "--json"], { cwd }).events("fact");
  expect(facts.flatMap(({ row }) => row)).toEqual(["-5", "minus", " a", "k", "a ", "k", "=x", "Q,R"]);
});

test("a --query whose variable is spelled like a cell gets a warning", () => {
  const { status, events } = run("roles.csv", "--query", "two Admin repo", "--query", 'two "guest" repo', "--json");
  expect([status, events("warning")]).toMatchObject([0, [{ code: "variable-or-cell", file: "--query" }]]);
});

test("an undeclared name says how to name a cell, if there is a table", () => {
  expect(maslov(["check", "live.elf", "--facts", "two=roles.csv"], { cwd }).stderr).toMatch(/cell.*: main : fn\.\n/);
  expect(maslov(["check", "live.elf"], { cwd }).stderr).toMatch(/undeclared identifier main\n/);
});

test("an answer that rests on a type that may be empty says so", () => {
  expect(maslov(["run", "empty.elf", "--query", "some"], { cwd }).stdout).toMatch(/yes\n {2}for any \w+ : e\n/);
  expect(maslov(["saturate", "empty.elf", "--family", "some"], { cwd }).stdout).toMatch(/^some\n {2}for any \w+ : e\n/);
});

describe("run --format csv", () => {
  const csv = ["--format", "csv"];

  test.each(["inverse", "tabled", "depth-first"])("writes nothing but the table, under %s", (engine) => {
    const { status, stdout, stderr } = run("exact.csv", "--query", "two X Y", "--engine", engine, "--stats", ...csv);
    expect([status, stdout]).toEqual([0, `X,Y\n${readFileSync(join(cwd, "exact.csv"), "utf8")}`]);
    expect(stderr).toContain("proved: 4 answers");
  });

  test("parts tables by a blank line, and has none for a closed goal", () => {
    const goals = ["two guest repo", "two guest R", "two repo R"].flatMap((goal) => ["--query", goal]);
    expect(run("roles.csv", ...goals, ...csv)).toMatchObject({ status: 1, stdout: "R\nrepo\n\nR\n" });
  });

  test("writes terms in parentheses", () => {
    const args = ["run", "nat.elf", "--query", "n N", "--engine", "depth-first", "--max-answers", "3", ...csv];
    expect(maslov(args, { cwd }).stdout).toBe("N\nz\n(s z)\n(s (s z))\n");
  });

  test("says what it leaves out", () => {
    const { stdout, stderr } = maslov(["run", "empty.elf", "--query", "if K", ...csv], { cwd });
    expect([stdout, stderr]).toEqual(["K\n", expect.stringContaining("the table lacks 1 answer")]);
  });

  test.each(["--json", "--count", "--proofs"])("does not go with %s", (flag) => {
    expect(run("roles.csv", "--query", "two X Y", flag, ...csv).status).toBe(2);
  });
});
