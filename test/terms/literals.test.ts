import { expect, test } from "vitest";
import { fraction } from "../../src/arithmetic/rational.js";
import { SMALL } from "../../src/lf/pool.js";
import { literalIn, literalTerm } from "../../src/terms/literals.js";
import { Terms } from "../../src/terms/terms.js";

const LITERALS = [
  0,
  -1,
  SMALL - 1,
  SMALL,
  -SMALL,
  -SMALL - 1,
  2 ** 53 - 1,
  fraction(1n, 3n),
  "",
  "0",
  "😀",
  { signOf: 1 },
];

test("equal literals are one term, which gives the literal back, in a copy too", () => {
  const terms = new Terms();
  const handles = LITERALS.map((literal) => literalTerm(terms, literal));
  expect(new Set(handles).size).toBe(LITERALS.length);
  for (const one of [terms, terms.copy()]) {
    expect(structuredClone(LITERALS).map((literal) => literalTerm(one, literal))).toEqual(handles);
    expect(handles.map((term) => literalIn(one, term))).toEqual(LITERALS);
  }
  expect(literalIn(terms, terms.variable(0))).toBeUndefined();
});
