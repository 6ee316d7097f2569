import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, maslov } from "./maslov.js";

const GRAPH = readFileSync("examples/reachability.elf", "utf8");

test("a TPTP problem gets an event and an SZS status for each conjecture, and its translation loads", () => {
  const { status, stdout } = maslov(["run", "examples/intuitionistic.p", "--proofs"]);
  expect(status).toBe(0);
  expect(stdout.match(/(?<=^% SZS status )\w+(?= for intuitionistic:\w+$)/gm)).toEqual([
    "Theorem",
    "Theorem",
    "CounterSatisfiable",
    "CounterSatisfiable",
  ]);
  const input = maslov(["translate", "examples/intuitionistic.p"]).stdout;
  const verdicts = maslov(["run", "-", "--json"], { input })
    .events("query")
    .map(({ verdict }) => verdict);
  expect(verdicts).toEqual(["proved", "proved", "refuted", "refuted"]);
  const refused = maslov(["run", "a.p", "--json"], { cwd: folderWith({ "a.p": "\nfof(a, axiom, X)." }) });
  expect([refused.status, refused.events("error")]).toMatchObject([2, [{ file: "a.p", line: 2, column: 15 }]]);
});

test("an included file is looked for beside the problem, then under --include, then under TPTP", () => {
  const goals = ["near", "flag", "env"].map((place) => `fof(${place}, conjecture, ? [X] : ${place}(X)).`).join(" ");
  const cwd = folderWith({
    "near/x.p": `include('Ax/1.ax'). include('Ax/2.ax'). include('Ax/3.ax'). ${goals}`,
    "near/Ax/1.ax": "fof(a, axiom, near(a)).",
    "flag/Ax/1.ax": "not read",
    "flag/Ax/2.ax": "fof(a, axiom, flag(a)).",
    "env/Ax/2.ax": "not read",
    "env/Ax/3.ax": "fof(a, axiom, env(a)).",
  });
  const run = (TPTP, ...flags) =>
    maslov(["run", "near/x.p", "--json", ...flags], { cwd, env: { ...process.env, TPTP } });
  expect(run("env", "--include", "flag").events("query")).toMatchObject(Array(3).fill({ szs: "Theorem" }));
  expect(run("env").events("error")).toMatchObject([{ file: "env/Ax/2.ax", line: 1, column: 1 }]);
  const missing = run("");
  expect([missing.status, missing.events("error")]).toMatchObject([2, [{ file: "near/x.p", column: 29 }]]);
});

test("a certificate of version 1 for a TPTP problem verifies", () => {
  const certificate = ["--certificate", "test/certificate/version-1/intuitionistic.cert", "--json"];
  const { status, events } = maslov(["verify", "examples/intuitionistic.p", ...certificate]);
  expect([status, events("verification")]).toMatchObject([0, [{ accepted: true }, { accepted: true }]]);
  const cwd = folderWith({ "a.p": readFileSync("examples/intuitionistic.p", "utf8").replace("~wet", "wet") });
  expect(maslov(["verify", join(cwd, "a.p"), ...certificate]).status).toBe(1);
});

test("each SZS status names its conjecture, if there are several, and states the logic", () => {
  const cwd = folderWith({
    "one.p": "fof(Goal, conjecture, p | ~p).",
    "many.p": "fof(a, axiom, p). fof(c1, conjecture, p). fof(c, conjecture, q). fof(c, conjecture, p).",
  });
  const statuses = (file) =>
    maslov(["run", file], { cwd }).stdout.match(/(?<=^% SZS status ).*(?=\n.*intuitionistic)/gm);
  expect(statuses("one.p")).toEqual(["CounterSatisfiable for one"]);
  expect(statuses("many.p")).toEqual([
    "Theorem for many:c1",
    "CounterSatisfiable for many:c#2",
    "Theorem for many:c#3",
  ]);
  expect(maslov(["run", "one.p", "--json"], { cwd }).events("query")).toMatchObject([
    { name: "Goal", szs: "CounterSatisfiable", logic: "intuitionistic" },
  ]);
});

test("analyze has an event for each query", () => {
  const events = maslov(["analyze", "examples/fibonacci.elf", "--json"]).events("analysis");
  expect(events).toMatchObject([
    { verdict: "terminates" },
    { verdict: "terminates" },
    { verdict: "unknown", doubt: { family: expect.any(String) } },
  ]);
});

test("verify accepts what run wrote, and only for those files and goals", () => {
  const cwd = folderWith({
    "g.elf": GRAPH,
    "more.elf": "de : edge d e.",
    "asks.elf": GRAPH.replace("path a e.", "path b e."),
  });
  const status = (...args) => maslov([...args, "--certificate", "g.cert"], { cwd }).status;
  expect(status("run", "g.elf", "--query", "path e a")).toBe(1);
  const events = maslov(["verify", "g.elf", "--certificate", "g.cert", "--json"], { cwd }).events("verification");
  expect(events.map(({ accepted, verdict }) => accepted && verdict)).toEqual([
    "proved",
    "proved",
    "refuted",
    "refuted",
  ]);
  expect(status("verify", "g.elf", "--query", "path e a")).toBe(0);
  expect(status("verify", "g.elf", "--query", "path e b")).toBe(1);
  expect(status("verify", "g.elf", "more.elf")).toBe(1);
  expect(status("verify", "asks.elf")).toBe(1);
  expect(maslov(["verify", "g.elf", "--certificate", "more.elf"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("more.elf:1:1"),
  });
}, 60_000);

test("a certificate replaces neither an input nor, if there is nothing to certify, an earlier file", () => {
  const cwd = folderWith({
    "g.elf": GRAPH,
    "h.elf": "i : type. a : i. p : i -> type. c : p a. %querytabled * * p (F a : i).",
    "old.cert": "old",
  });
  expect(maslov(["run", "g.elf", "--certificate", "./g.elf"], { cwd }).status).toBe(2);
  expect(maslov(["run", "h.elf", "--certificate", "old.cert"], { cwd }).stderr).toContain(
    "no certificate: the verdict is conditional",
  );
  expect(["g.elf", "old.cert"].map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual([GRAPH, "old"]);
});

test("--why-not shows the premises that had no answer, under hypotheses and far down", () => {
  const { stdout } = maslov(["run", "examples/f-sub.elf", "--why-not"]);
  expect(stdout).toContain("sub/all (premise 2 of 2) needs sub (a => a) (top => a), assuming bound a top");
  const input = "n : type. z : n. s : n -> n. even : n -> type. ez : even z. es : even (s (s N)) <- even N.";
  const goal = `even (${"s (".repeat(101)}z${")".repeat(101)})`;
  let [{ whyNot }] = maslov(["run", "-", "--query", goal, "--why-not", "--json"], { input }).events("query");
  let depth = 0;
  for (; whyNot.reason === "rules"; depth++) [whyNot] = whyNot.rules[0].failures;
  expect(whyNot).toMatchObject({ reason: "elided", deepest: { goal: "even (s z)", steps: 50 - depth } });
});
