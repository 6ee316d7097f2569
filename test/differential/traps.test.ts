import { expect, test } from "vitest";
import { fuzzTraps, KINDS } from "./traps.js";

test("programs that trap a naive search end with their answers, within a bound on the work", {
  timeout: 60_000,
}, () => {
  const { faults, figures } = fuzzTraps(15 * KINDS.length, 1);
  expect(faults).toEqual([]);
  expect(Object.keys(figures)).toHaveLength(KINDS.length);
});
