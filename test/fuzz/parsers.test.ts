import { expect, test } from "vitest";
import { fuzzParsers } from "./parsers.js";

test("every mutant gives a result or a positioned error, and each parser gives both", async () => {
  const { tally, faults } = await fuzzParsers(1000, 1);
  expect(faults).toEqual([]);
  expect(Object.keys(tally).sort()).toEqual(["certificate", "configuration", "csv", "tptp", "twelf", "λProlog"]);
  for (const { accepted, refused } of Object.values(tally)) expect(Math.min(accepted, refused)).toBeGreaterThan(5);
});
