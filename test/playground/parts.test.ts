// What can be tested without a browser.
import fc from "fast-check";
import { expect, test } from "vitest";
import { stretches } from "../../src/playground/page/highlight.js";
import { fromFragment, toFragment, workspaceOf } from "../../src/playground/page/workspace.js";
import { Prover } from "../../src/playground/worker/prover.js";

const SEEDED = { seed: 1, numRuns: 50 };
const call = (events = []) => ({ signal: new AbortController().signal, emit: (event) => events.push(event) });

test("a link gives back its workspace", async () => {
  const text = fc.string({ unit: "binary" });
  const settings = fc.record({ engine: fc.constantFrom("tabled", undefined), magic: fc.boolean(), timeout: fc.nat() });
  const workspaces = fc.record({ text, goal: text, family: text, csv: text, settings });
  const property = fc.asyncProperty(workspaces, async (workspace) => {
    const fragment = await toFragment(workspace);
    expect(fragment).toMatch(/^[\w-]+$/);
    expect(await fromFragment(fragment)).toMatchObject(workspace);
  });
  await fc.assert(property, SEEDED);
});

test("a link that is cut short, too large or of another shape is refused", async () => {
  await expect(fromFragment((await toFragment({ text: "a : type." })).slice(0, -8))).rejects.toThrow();
  await expect(fromFragment(await toFragment({ text: " ".repeat(2 ** 24) }))).rejects.toThrow("too large");
  await expect(fromFragment(await toFragment([1]))).rejects.toThrow("no signature");
  const { settings } = workspaceOf({ text: "", settings: { engine: "fast", timeout: -1, maxFacts: "7", signal: 1 } });
  expect(settings).toEqual({ loop: "rules", magic: true, proofs: true, explicit: false });
});

test("highlighting follows the lexer", () => {
  const text = "%{ a %{ b }% }% c : X->y -> Z. %name c.";
  expect(Array.from(stretches(text, "source"), ({ from, to, colour }) => `${colour} ${text.slice(from, to)}`)).toEqual([
    "comment %{ a %{ b }% }% ",
    "declared c",
    "symbol :",
    "variable X->y",
    "symbol ->",
    "variable Z",
    "symbol .",
    "keyword %name",
    "symbol .",
  ]);
});

/** Paths in a chain of `length` edges. */
function chain(length, settings) {
  const rows = Array.from({ length }, (_, at) => `n${at},n${at + 1}`);
  const text = `node : type. edge : node -> node -> type. path : node -> node -> type.
    one : path X Y <- edge X Y. more : path X Z <- path X Y <- edge Y Z.`;
  return workspaceOf({ text, goal: "path X Y", family: "edge", csv: ["from,to", ...rows].join("\n"), settings });
}

test.each([6, 300])("round r of a chain of %i edges adds the paths of length r", async (length) => {
  const rounds = await new Prover().rounds({ workspace: chain(length, { magic: false }), query: 0 }, call());
  const held = (round) => length + round * length - (round * (round - 1)) / 2;
  expect(rounds.samples.map(({ facts }) => facts)).toEqual(rounds.samples.map(({ rounds }) => held(rounds)));
  expect(rounds.samples.length).toBeGreaterThanOrEqual(Math.min(length, 60));
  expect(rounds.samples.length).toBeLessThanOrEqual(120);
  expect(rounds.samples.at(-1).facts).toBe(held(length));
});

test("answers come by the page, each once", async () => {
  const prover = new Prover();
  expect(await prover.run({ workspace: chain(15), onlyGoal: true }, call())).toEqual([]);
  const seen = [];
  for (let size = 1; size > 0; ) {
    const { answers } = await prover.answers({ query: 0, answer: seen.length });
    size = answers.length;
    expect(size).toBeLessThanOrEqual(50);
    seen.push(...answers);
  }
  expect(seen).toHaveLength(120);
  expect(new Set(seen.map(({ bindings }) => `${bindings.X} ${bindings.Y}`)).size).toBe(120);
});

test("a query sees only what is declared before it, in every tab", async () => {
  const workspace = workspaceOf({ text: "p : type. %querytabled * * p. late : p. %solve d : p.", goal: "p" });
  const [prover, events] = [new Prover(), []];
  await prover.run({ workspace, onlyGoal: false }, call(events));
  expect(events.flatMap(({ summary }) => summary?.verdict ?? [])).toEqual(["refuted", "proved", "proved"]);
  expect(await prover.rules({ workspace, query: 0, stage: "derived" }, call())).not.toContain("late");
  expect(await prover.rules({ workspace, query: 2, stage: "derived" }, call())).toContain("late");
});

test.each([
  [{ family: "egde" }, "no type family is named egde"],
  [{ family: "" }, "name the type family"],
  [{ csv: "from,to\na,b,c" }, ""],
])("no query runs on the wrong facts %j", async (change, message) => {
  const events = [];
  const diagnostics = await new Prover().run({ workspace: { ...chain(2), ...change }, onlyGoal: false }, call(events));
  expect(diagnostics).toMatchObject([{ file: "facts", severity: "error", message: expect.stringContaining(message) }]);
  expect(events).toEqual([]);
});

test("while typing, the use of a %solve is an error if it fails, but not if it is given up on", async () => {
  const check = (clause) =>
    new Prover().check(workspaceOf({ text: `p : type. ${clause}\n%solve d : p.\ne = d.` }), call());
  expect(await check("")).toMatchObject([{ line: 3, severity: "error" }]);
  expect(await check("left : p <- p. right : p <- p.")).toEqual([]);
});
