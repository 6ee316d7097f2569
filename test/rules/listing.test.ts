import { expect, test } from "vitest";
import { listStage, type Stage } from "../../rules/listing.js";
import type { Options } from "../../rules/pipeline.js";
import { load } from "../backward/harness.js";

const TEXT = `n : type. a : n. b : n. s : n -> n. edge : n -> n -> type. ab : edge a b. down : edge (s X) X.
  path : n -> n -> type. base : path X Y <- edge X Y. step : path X Z <- path X Y <- edge Y Z.
  lost : type. dead : path X X <- lost. other : type. idle : other.
  tm : type. lam : (tm -> tm) -> tm. closed : tm -> type. c/lam : closed (lam E) <- ({x} closed x -> closed (E x)).`;

function listing(stage: Stage, query: string, options: Options = {}) {
  const { signature, goal } = load(TEXT, query);
  return listStage(stage, signature, goal, options);
}

const lines = (...args: Parameters<typeof listing>) => listing(...args).split("\n");

test("subformulas are signed, and are those that the goal can reach", () => {
  const text = listing("subformulas", "path a Y");
  expect(text).toContain("step\n  - path X Z\n  + path X Y\n  + edge Y Z");
  expect(text).toContain("dead\n  - path X X\n  + lost");
  expect(text).toContain("goal\n  + path a Y");
  expect(text).not.toMatch(/idle|closed/);
});

test("no focused axiom is an instance of another", () => {
  expect(lines("axioms", "path a Y").sort()).toEqual([
    "edge (s X1) X1  >>  edge (s X1) X1",
    "edge a b  >>  edge a b",
    "path X1 X2  >>  path X1 X2",
  ]);
});

test("a clause with a premise that no axiom reaches has no derived rule", () => {
  expect(lines("derived", "path a Y").sort()).toEqual([
    "ab : edge a b.",
    "base : path X Y <- edge X Y.",
    "down : edge (s X) X.",
    "goal : goal Y <- path a Y.",
    "step : path X Z <- path X Y <- edge Y Z.",
  ]);
});

test("magic sets guard rules with demands, except those of a family that is saturated forwards", () => {
  const { signature, goal } = load(TEXT, "path a Y");
  const magic = (...names: string[]) =>
    listStage("magic", signature, goal, { forward: signature.constants.filter(({ name }) => names.includes(name)) });
  expect(magic("edge").split("\n")).toEqual(
    expect.arrayContaining(["goal : ?path a _.", "base : path X Y <- ?path X _ <- edge X Y.", "down : edge (s X) X."]),
  );
  expect(magic("edge", "path")).not.toContain("?");
});

test("a demand carries the hypotheses that can be asked for", () => {
  expect(lines("magic", "closed (lam [x] x)")).toEqual(
    expect.arrayContaining([
      "hyp : closed x <- ?closed x <- assuming closed x.",
      "c/lam : (closed #1 |- ?closed (E #1)) <- ?closed (lam E).",
      "c/lam : closed (lam E) <- ?closed (lam E) <- (closed #1 |- closed (E #1)).",
    ]),
  );
});

test("the loop over facts has partly instantiated rules", () => {
  expect(lines("derived", "path a Y", { loop: "facts" })).toEqual(
    expect.arrayContaining(["step : step.1 Y X <- path X Y.", "step : path X Z <- step.1 Y X <- edge Y Z."]),
  );
});
