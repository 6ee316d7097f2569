import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { TabledOptions } from "../../src/search/engine.js";
import { NAT, numeral, tabled } from "./harness.js";
import { datalog, query, requireLeastModel, source, text } from "./horn.js";
import { formula, isTheorem, written } from "./implication.js";

const options: fc.Arbitrary<TabledOptions & { slice: number }> = fc.record({
  table: fc.constantFrom("declared", "all"),
  tableCheck: fc.constantFrom("variant", "subsumption"),
  tableDepth: fc.constantFrom(undefined, 0, 1),
  slice: fc.integer({ min: 1, max: 50 }),
});

const GRAPH = `n : type. a : n. b : n. c : n. edge : n -> n -> type. ab : edge a b. ba : edge b a.
  path : n -> n -> type. %tabled path. step : path X Z <- path X Y <- path Y Z. base : path X Y <- edge X Y.`;

describe("tabled search", () => {
  test("gives the least model, by most general answers only", () => {
    fc.assert(
      fc.property(datalog, query, options, (rules, goal, chosen) => {
        const run = tabled(source(rules), text(goal), chosen);
        expect(run.ended).toBe(true);
        requireLeastModel(rules, goal, run.answers);
        expect(run.engine.count).toBe(run.answers.length);
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  test("decides intuitionistic implication", () => {
    fc.assert(
      fc.property(formula, (f) => {
        const run = tabled("p : type. q : type. r : type.", written(f), { table: "all" });
        expect([run.ended, run.engine.count]).toEqual([true, Number(isTheorem([], f))]);
      }),
      { seed: 3, numRuns: 400 },
    );
  });

  test("shows its table, and under subsumption has one entry for all instances", () => {
    expect(tabled(GRAPH, "path a Y").engine.table()).toEqual([
      { goal: "path a X1", answers: ["path a b", "path a a"] },
      { goal: "path b X1", answers: ["path b a", "path b b"] },
    ]);
    const { engine } = tabled(GRAPH, "path X Y", { tableCheck: "subsumption" });
    expect([engine.count, engine.table().map(({ goal }) => goal)]).toEqual([4, ["path X1 X2"]]);
  });

  test("contexts are strengthened sets, with their parameters renamed", () => {
    const text = `i : type. s : i -> type. t : i -> type. p : type. %tabled s.
      s/i : s X <- (p -> p -> {y} t y -> s y). s/p : s X <- p <- s X.`;
    const run = tabled(text, "{x} s x");
    expect([run.ended, run.engine.table().map(({ goal }) => goal)]).toEqual([true, ["s #1", "p ⟶ s #1"]]);
  });

  test("drops a hypothesis about a parameter that is out of the goal's reach, and no other", () => {
    const text = "i : type. f : i -> i. s : i -> type. %tabled s. s/f : s (f X) <- s X.";
    const goals = tabled(text, "{x} {y} s x -> s y -> s (f y)").engine.table();
    expect(goals.map(({ goal }) => goal)).toEqual(["s #1 ⟶ s (f #1)", "s #1 ⟶ s #1"]);
    expect(tabled(text, "{x} {y} s x -> (s x -> s y) -> s (f y)").answers).toEqual([""]);
  });

  test("replays constraints that lie under parameters", () => {
    const text = `i : type. a : i. f : i -> i. p : i -> i -> type. p/i : p Y (F (f (G a))).
      q : type. %tabled q. q/i : q <- ({x : i} {y : i} p y (H x)).`;
    expect(tabled(text, "q").engine.unconditional).toBe(1);
  });

  test("a depth for the table makes an endless chain of subgoals finite", () => {
    const text = `${NAT} up : nat -> type. %tabled up. up/s : up N <- up (s N). up/z : up z.`;
    expect(tabled(text, "up (s z)", { work: 5000 }).ended).toBe(false);
    expect(tabled(text, "up (s z)", { tableDepth: 2 })).toMatchObject({ ended: true, answers: [], cutOffs: [] });
    expect(tabled(text, "up (s z)", { maxDepth: 9 })).toMatchObject({ ended: true, answers: [], cutOffs: ["depth"] });
  });

  test("a variable of an answer that another may drop keeps its scope", () => {
    const text = "i : type. f : i -> i. p : i -> i -> type. p/i : p (F (X : i)) X.";
    const { solutions } = tabled(text, "{x : i} p Y (f x)", { table: "all", tableDepth: 0 });
    expect(solutions).toHaveLength(1);
  });

  test("has LF's meaning: parameters are hypotheses, and nothing is cut", () => {
    expect(tabled("p : type. about : p -> type. about/i : about X <- p.", "{x : p} about x").answers).toEqual([""]);
    expect(tabled(`${NAT} %deterministic add.`, "add M N (s z)").answers).toEqual(["z, (s z)", "(s z), z"]);
  });

  test("an endless depth-first task does not starve the others", () => {
    const text = `loop : type. loop/i : loop <- loop. slow : type. %tabled slow. slow/i : slow <- loop.
      quick : type. %tabled quick. quick/i : quick. p : type. p/1 : p <- slow. p/2 : p <- quick.`;
    expect(tabled(text, "p")).toMatchObject({ ended: true, answers: [""] });
  });

  test("the first answer of an endless stream is not left far behind", () => {
    const text = `${NAT} q : nat -> type. q/s : q (s N) <- q N. q/z : q z. r : type. r/i : r.
      p : nat -> type. p/i : p N <- q N <- r.`;
    expect(tabled(text, "p N", { table: "all", work: 1500 }).answers.slice(0, 20)).toContain("z");
  });

  test("drops the subgoals of a goal that is proved, and takes them up again if they are needed", () => {
    const text = `${NAT} up : nat -> type. %tabled up. up/s : up N <- up (s N). up/9 : up ${numeral(90)}.
      never : nat -> type. %tabled never. never/s : never N <- never (s N).
      q : type. %tabled q. q/1 : q <- never z. q/2 : q <- up z. q/3 : q.
      down : nat -> type. %tabled down. down/z : down z. down/s : down (s N) <- down N.
      p : nat -> type. p/i : p z <- q <- down ${numeral(60)} <- up z.`;
    expect(tabled(text, "p N")).toMatchObject({ ended: true, answers: ["z"] });
  });

  test("an answer carries its constraints to the caller, which may solve them", () => {
    const text = `i : type. a : i. f : i -> i. eq : i -> i -> type. refl : eq X X.
      fixes : (i -> i) -> type. %tabled fixes. fixes/i : fixes F <- eq (F a) a.
      some : (i -> i) -> type. %tabled some. some/id : some [x] x. some/f : some f.
      p : (i -> i) -> type. p/i : p F <- fixes F <- some F.`;
    expect(tabled(text, "p F").answers).toEqual(["[x0] x0"]);
    expect(tabled(text, "fixes F").engine).toMatchObject({ count: 1, unconditional: 0 });
  });

  test("shares the proofs of its answers", () => {
    const text = `${NAT} t : nat -> type. %tabled t. t/z : t z. t/s : t (s N) <- t N <- t N.`;
    expect(tabled(text, `t ${numeral(200)}`).answers).toEqual([""]);
  });

  test("a long depth-first computation is not saved at each tabled call", () => {
    const text = `${NAT} pow : nat -> nat -> type. pow/z : pow z (s z). pow/s : pow (s N) K <- pow N M <- add M M K.
      ok : nat -> type. %tabled ok. ok/i : ok N. all : nat -> type. all/z : all z. all/s : all (s N) <- ok N <- all N <- ok z.
      p : type. p/i : p <- pow ${numeral(12)} N <- all N.`;
    expect(tabled(text, "p", { work: 300_000 })).toMatchObject({ ended: true, answers: [""] });
  });

  test("keeps a large binary relation free of repeats", () => {
    const nodes = Array.from({ length: 68 }, (_, i) => i);
    const text = `n : type. e : n -> n -> type. ${nodes.map((i) => `n${i} : n.`).join(" ")}
      ${nodes.map((i) => `a${i} : e n${i} n${(i + 1) % 68}. b${i} : e n${i} n${(i + 2) % 68}.`).join(" ")}
      path : n -> n -> type. %tabled path. base : path X Y <- e X Y. step : path X Z <- path X Y <- e Y Z.`;
    const { answers } = tabled(text, "path X Y");
    expect([answers.length, new Set(answers).size]).toEqual([68 * 68, 68 * 68]);
  });
});
