import { expect, test } from "vitest";
import { fuzzTraps } from "./traps.js";

test("programs that trap a naive search end with their answers, within a bound on the work", () => {
  const { faults, figures } = fuzzTraps(200, 1);
  expect(faults).toEqual([]);
  expect(Object.keys(figures)).toHaveLength(5);
});
