import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { depthFirstSearch } from "../../src/backward/index.js";
import type { Expr } from "../../src/lf/expr.js";
import { depthFirst, load, NAT, numeral, show } from "./harness.js";
import { query, resolution, source, stratified, text } from "./horn.js";

const proofs = (run) => run.solutions.map(({ proof }) => show([proof as Expr]));
const EQ = "i : type. a : i. b : i. f : i -> i. eq : i -> i -> type. refl : eq X X.";

describe("depth-first search", () => {
  test("gives the answers of SLD resolution in its order, in slices of any size", () => {
    fc.assert(
      fc.property(stratified, query, fc.integer({ min: 1, max: 20 }), (rules, goal, slice) => {
        const run = depthFirst(source(rules), text(goal), { slice });
        expect(run.ended).toBe(true);
        expect(run.answers).toEqual(resolution(rules, goal));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test("tries the newest hypothesis first, and then the clauses", () => {
    const run = depthFirst("p : type. one : p. two : p.", "p -> p -> p");
    expect(proofs(run)).toEqual(["[x0] [x1] x1", "[x0] [x1] x0", "[x0] [x1] one", "[x0] [x1] two"]);
  });

  test("keeps the order of clauses when an index separates ground arguments", () => {
    const facts = Array.from({ length: 12 }, (_, n) => `c${n} : p ${numeral(n % 4)}.`);
    facts.splice(5, 0, "any : p (s N).");
    const run = depthFirst(`${NAT} p : nat -> type. ${facts.join(" ")} ${facts.join(" ")}`, `p ${numeral(2)}`);
    expect(proofs(run)).toEqual(Array(2).fill(["c2", "(any (s z))", "c6", "c10"]).flat());
    expect(run.engine.stats().failedUnifications).toBe(0);
  });

  test("a variable from outside a parameter's scope cannot mention it", () => {
    expect(depthFirst(EQ, "{x} eq x Y").answers).toEqual([]);
    expect(depthFirst(EQ, "{x} {y : i} eq (F y x) (f x)").answers).toEqual(["[x0] [x1] (f x1)"]);
  });

  test("a variable left in a proof is raised over the parameters that its type mentions", () => {
    const text = `${NAT} vec : nat -> type. any : vec N -> type. any/i : any V.
      p : nat -> type. p/i : {V : vec N} any V -> p N.`;
    expect(proofs(depthFirst(text, "{n} p n"))).toEqual(["[x0] (p/i x0 (_0 x0) (any/i x0 (_0 x0)))"]);
  });

  test("delays an equation outside the pattern fragment, and wakes it", () => {
    const text = `${EQ} same : (i -> i) -> (i -> i) -> type. same/i : same F F.
      p : (i -> i) -> type. p/id : p F <- eq (F a) a <- same F [x] x. p/f : p F <- eq (F a) a <- same F f.`;
    expect(depthFirst(text, "p F").answers).toEqual(["[x0] x0"]);
    const stuck = depthFirst(text, "{x} eq (F (f x)) x");
    expect(stuck.solutions.map(({ constraints }) => show(constraints.flat()))).toEqual(["[x0] (_0 (f x0)), [x0] x0"]);
    expect(stuck.engine.unconditional).toBe(0);
  });

  test("%deterministic commits to the first proof of a goal, and reports only real cuts", () => {
    const text = `${EQ} p : i -> type. %deterministic p. pa : p a. pb : p b. q : i -> type. q/i : q X <- p X <- eq X b.`;
    expect(depthFirst(text, "q X")).toMatchObject({ answers: [], ended: true, cutOffs: ["deterministic"] });
    expect(depthFirst(text, "q b")).toMatchObject({ answers: [""], cutOffs: [] });
  });

  test("passes over a parameter, and says so", () => {
    const text = "p : type. about : p -> type. about/i : about X <- p.";
    expect(depthFirst(text, "{x : p} about x")).toMatchObject({ answers: [], cutOffs: ["parameter"] });
  });

  test("a limit on depth ends left recursion", () => {
    const run = depthFirst("p : type. loop : p <- p. base : p.", "p", { maxDepth: 3 });
    expect(run).toMatchObject({ ended: true, cutOffs: ["depth"] });
    expect(proofs(run)).toEqual(["(loop (loop (loop base)))", "(loop (loop base))", "(loop base)", "base"]);
  });

  test("returns as soon as it has the answers that are wanted", () => {
    const { signature, goal } = load(NAT, "add M N K");
    const engine = depthFirstSearch(signature, goal, {});
    expect([engine.advance(1e9, 3), engine.count, engine.sizeOf(2)]).toEqual([false, 3, 7]);
  });

  test("builds answers and proofs deeper than the call stack", () => {
    const text = `${NAT} pow : nat -> nat -> type. pow/z : pow z (s z). pow/s : pow (s N) K <- pow N M <- add M M K.`;
    const run = depthFirst(text, `pow ${numeral(15)} K`);
    expect(run.engine.sizeOf(0)).toBe(2 ** 15 + 1);
  });
});
