import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { datalog, query, requireLeastModel, source, text } from "../backward/horn.js";
import { formula, isTheorem, written } from "../backward/implication.js";
import { inverse, VARIANTS } from "./harness.js";

describe.each(VARIANTS)("over $loop, magic $magic", (variant) => {
  const slice = fc.integer({ min: 1, max: 50 });

  test("saturation gives the naive fixpoint, by most general answers only", () => {
    let answered = 0;
    fc.assert(
      fc.property(datalog, query, slice, (rules, goal, slice) => {
        const { complete, answers } = inverse(source(rules), text(goal), { ...variant, slice });
        expect(complete).toBe(true);
        requireLeastModel(rules, goal, answers);
        answered += Number(answers.length > 0);
      }),
      { seed: 5, numRuns: 100 },
    );
    expect(answered).toBeGreaterThan(25);
  });

  test("saturation decides intuitionistic implication", () => {
    let theorems = 0;
    fc.assert(
      fc.property(formula, slice, (f, slice) => {
        const { complete, answers } = inverse("p : type. q : type. r : type.", written(f), { ...variant, slice });
        expect([complete, answers.length]).toEqual([true, Number(isTheorem([], f))]);
        theorems += answers.length;
      }),
      { seed: 6, numRuns: 250 },
    );
    expect(Math.min(theorems, 250 - theorems)).toBeGreaterThan(40);
  });
});
