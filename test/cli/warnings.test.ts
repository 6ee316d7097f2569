import { describe, expect, test } from "vitest";
import { folderWith, maslov } from "./maslov.js";

const ITEMS = "item : type. two : item -> item -> type.\n";
const cwd = folderWith({
  "items.elf": ITEMS,
  "asks.elf": `${ITEMS}%querytabled * * two X Y.`,
  "latin.elf": Buffer.from(`% caf\xe9\n${ITEMS}%querytabled * * two X Y.`, "latin1"),
  "total.elf": `${ITEMS}%worlds () (two _ _).`,
  "slips.elf": `${ITEMS}ann : item. c : two Ann ann. %querytabled * * two X Y.`,
  "typo.elf": `${ITEMS}c : two Item Item <- two Item Itme. %querytabled * * two X Y.`,
  "needs.elf": `${ITEMS}one : item -> type. c : one X <- two X X.`,
  "asking.elf": "%querytabled * * one X.",
  "good.csv": "a,b\n",
  "headed.csv": "from,to\na,b\n",
  "empty.csv": "",
  "alike.csv": "oslo,rome\nOslo,bern\n",
  "taken.csv": "a,b\nitem,b\n",
});

describe.each([
  ["encoding", ["latin.elf", "--facts", "two=good.csv"]],
  ["variable-or-constant", ["slips.elf"]],
  ["misspelt-variable", ["typo.elf"]],
  ["no-clause", ["needs.elf", "asking.elf"]],
  ["header", ["asks.elf", "--facts", "two=headed.csv"]],
  ["empty-table", ["asks.elf", "--facts", "two=empty.csv", "--allow", "no-clause"]],
  ["lookalike", ["items.elf", "--facts", "two=alike.csv", "--query", "two X Y"]],
  ["name-taken", ["items.elf", "--facts", "two=taken.csv", "--query", "two X Y"]],
])("the warning %s", (code, args) => {
  test("has its code, and stops nothing", () => {
    const { status, events } = maslov(["run", ...args, "--json"], { cwd });
    expect([status, events("warning"), events("query").length]).toMatchObject([0, [{ code }], 1]);
  });

  test("is an error under --strict, after which no query runs", () => {
    const { status, events } = maslov(["run", ...args, "--json", "--strict"], { cwd });
    expect([status, events("error"), events("warning"), events("query")]).toMatchObject([2, [{ code }], [], []]);
  });

  test("is silenced by --allow, even under --strict", () => {
    const { status, events } = maslov(["run", ...args, "--json", "--strict", "--allow", `mode,${code}`], { cwd });
    expect([status, events("warning"), events("query").length]).toEqual([0, [], 1]);
  });
});

test("--strict says error in text too, and keeps saturate from running", () => {
  const run = maslov(["saturate", "items.elf", "--facts", "two=headed.csv", "--strict"], { cwd });
  expect(run).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/^headed.csv:1:1: error: /) });
});

test("--strict lets good input and skipped directives pass", () => {
  const args = ["run", "total.elf", "--facts", "two=good.csv", "--query", "two a b", "--strict"];
  expect(maslov(args, { cwd }).status).toBe(0);
  const { status, events } = maslov([...args, "--json"], { cwd });
  expect([status, events("warning")]).toMatchObject([0, [{ code: "skipped" }]]);
});

test("a family with no clause is reported once, and by saturate at its rule", () => {
  const run = maslov(["run", "needs.elf", "--query", "one X", "--query", "one Y", "--json"], { cwd });
  expect(run.events("warning")).toHaveLength(1);
  expect(maslov(["saturate", "needs.elf"], { cwd }).stderr).toMatch(
    /^needs.elf:2:21: warning: two has .*\[no-clause]\n$/,
  );
});

test("--allow refuses an unknown code", () => {
  const run = maslov(["check", "items.elf", "--allow", "no-clauses"], { cwd });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("did you mean no-clause?") });
});
