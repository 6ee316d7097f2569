import { expect, test } from "vitest";
import { folderWith, maslov } from "./maslov.js";

const cwd = folderWith({
  "top.sig": "sig top.\ntype p int -> o.",
  "top.mod": 'module top.\naccumulate one.\np X :- q X, print "found".',
  "lib/one.sig": "sig one.\ntype q int -> o.",
  "lib/one.mod": "module one.\nq 1.\nq 2.",
});
const run = (...args) => maslov(["run", "top.mod", "--include", "lib", ...args], { cwd });

test("a module's files are looked for under --include", () => {
  expect(maslov(["check", "top.mod", "--include", "lib"], { cwd }).status).toBe(0);
  const { status, stderr } = maslov(["check", "top.mod"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("top.mod:2:12: error: cannot read one.mod")]);
});

test("printed text comes between the answers, as events, or aside from a table", () => {
  expect(run("--query", "p X.").stdout).toBe("?- p X.\nfound\nX = 1\nfound\nX = 2\nproved: 2 answers\n\n");
  expect(run("--query", "p 1", "--json").events("output")).toEqual([{ kind: "output", text: "found" }]);
  expect(run("--query", "p X", "--format", "csv").stdout).toBe("X\n1\n2\n");
});

test("a run-time error has exit code 2", () => {
  const { status, stderr } = run("--query", "X is Y");
  expect([status, stderr]).toEqual([2, expect.stringContaining("--query:1:3: error: is needs the value")]);
});

test("the REPL takes each entry for a goal", () => {
  const input = "nil = [_]\n:engine inverse\nsum [num 1] T []\n:type parse\n";
  expect(maslov(["repl", "examples/grammar.mod"], { input }).stdout).toMatch(
    /refuted.*T = leaf 1.*type parse list token -> tree -> o\./s,
  );
});
