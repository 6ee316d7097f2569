import { expect, test } from "vitest";
import type { Constant } from "../../src/lf/expr.js";
import { theory } from "./load.js";

test.each([
  ["%name tm (E F) (x y).", { free: "E", bound: "x" }],
  ["%name tm (E F) x.", { free: "E", bound: "x" }],
  ["%name tm E (x y).", { free: "E", bound: "x" }],
  ["%name tm (E) ().", { free: "E" }],
  ["%name tm () (x).", { free: "X", bound: "x" }],
])("%s", (text, preference) => {
  const { errors, signature } = theory();
  expect(errors(text)).toEqual([]);
  expect(signature.namePreferences.get(signature.lookup("tm") as Constant)).toEqual(preference);
});

test.each([
  ["%trustme c : even z.", ["declaration"]],
  ["%trustme %trustme %abbrev c = z. d : even c.", ["declaration", "declaration"]],
  ["%trustme %theorem t : forall {N:nat} exists {D:even N} true.", ["declaration"]],
  ["%trustme %infix left 5 pair. c : even (z pair z).", ["declaration"]],
  ["%trustme %define n = N %solve d : even N.", ["solve"]],
  ["%trustme %block b : block {x:tm}.", ["skipped"]],
  ["%abbrev %block b = (c | d).", ["skipped"]],
  ["%trustme %mode eq -A -B. %trustme c : eq z N.", ["declaration"]],
  ["%deterministic.", []],
  ["%fquery even z. %fquery D : even z.", ["skipped", "skipped"]],
  ["q : type. %query 1 * q : type. %querytabled * * q : type.", ["declaration", "query", "querytabled"]],
  ["%query 1 * even z : type. %query 1 * D : even z : type.", ["query", "query"]],
])("%s", (text, kinds) => {
  const found = theory().items(text);
  expect(found.map(({ kind }) => kind)).toEqual(kinds);
});

test("%trustme forgives an error, and the statement has no effect", () => {
  const { diagnostics, declare, items } = theory();
  for (const text of ["%trustme z : even tm.", "%trustme no statement.", "%trustme."]) {
    expect(diagnostics(`${text} c : even z.`)).toMatchObject([{ severity: "warning", code: "trusted" }]);
  }
  expect(declare("d = s z.").name).toBe("d");
  expect(items("%trustme %query 3 5 even z.")).toMatchObject([{ kind: "query", expected: undefined, tries: 5 }]);
  expect(diagnostics("%trustme e : even (z.")).toMatchObject([{ severity: "error", column: 21 }]);
});

test("facts may be added before a trusted query", () => {
  let calls = 0;
  const text = "%trustme %query 1 * even z. %trustme c : even z.";
  expect([...theory().elaborator.load({ file: "f", text }, () => calls++)]).toHaveLength(2);
  expect(calls).toBe(1);
});

test.each(["%%.", "% that is all %.", "%%%. the end"])("the first error after %j says that Twelf ends there", (end) => {
  expect(theory().errors(`a : nta.\n${end}\njunk here.\nmore words.`)).toEqual([
    expect.not.stringContaining("Twelf"),
    expect.stringContaining("Twelf ends the file at the '%.' in the comment on line 2"),
    expect.not.stringContaining("Twelf"),
  ]);
  expect(theory().declare(`${end}\nc : even z.`).name).toBe("c");
});
