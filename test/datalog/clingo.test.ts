import { expect, test } from "vitest";
import { hasClingo } from "../differential/clingo.js";
import { fuzzStratified } from "../differential/stratified.js";

test.skipIf(!hasClingo())("stratified programs with arithmetic and aggregates have clingo's model", async () => {
  const { faults, figures } = await fuzzStratified(200, 1);
  expect(faults).toEqual([]);
  const features = ["not", "count", "sum", "min", "max", "best", "recursion", "several facts on top"];
  expect(features.filter((feature) => !(figures[feature] > 30))).toEqual([]);
});
