import fc from "fast-check";
import { expect, test } from "vitest";
import { Development } from "../../src/lsp/development.js";
import { printConstant } from "../../src/syntax/print.js";

/** Statements that shadow, annotate and break one another, and scraps that cut into their neighbours. */
const PIECES = [
  "nat : type.",
  "z : nat.",
  "s : nat -> nat.",
  "+ : nat -> nat -> nat.",
  "%infix left 5 +.",
  "%infix right 5 +.",
  "p : nat -> type.",
  "q : nat -> type.",
  "pz : p z.",
  "ps : p (s N) <- q M.",
  "pp : p (A + B + C).",
  "%mode p +N.",
  "%mode p -N.",
  "%mode q -N.",
  "%name nat K.",
  "%abbrev one = s z.",
  "one = s (s z).",
  "p1 : p one <- q _.",
  "%solve d : p N.",
  "e = d.",
  "%query 1 * p (s z).",
  "%tabled p.",
  "%deterministic p.",
  "%trustme z : q.",
  "z : oops.",
  "%use equality/integers.",
  "%use datalog.",
  "pn : p N <- not (q N).",
  "qp : q N <- p N.",
  "three = 3.",
  "%{",
  "}%",
  "% 100%.\n",
  "%oops",
  "c : p",
  "(",
];
const BASE = PIECES.slice(0, 9).join("\n");

function developed() {
  const faults = [];
  return {
    faults,
    development: new Development(
      () => undefined,
      (error) => faults.push(error),
    ),
  };
}

async function stateOf({ development, faults }) {
  await development.reach();
  const { signature, diagnostics, sheets } = development;
  const names = (set) => [...set].map((one) => (Array.isArray(one) ? [one[0].id, one[1]] : one.id)).sort();
  return {
    faults,
    diagnostics: diagnostics.map((one) => ({ ...one, excerpt: undefined })),
    constants: signature.constants.map((one) => [printConstant(one, signature, { explicit: true }), one.position]),
    clauses: signature.constants.map((one) => signature.clausesOf(one).map(({ id }) => id)),
    annotations: [signature.modes, signature.fixities, signature.tabled, signature.deterministic].map(names),
    spans: sheets.map(({ entries }) => entries.map(({ start, end }) => [start, end])),
  };
}

const sourcesOf = (texts) => texts.map((text, at) => ({ file: `${at}.elf`, text }));

test("after any edits, a development is as if it had been checked afresh", async () => {
  const edit = fc.record({
    file: fc.nat(2),
    at: fc.nat(1000),
    onLine: fc.nat(3),
    removed: fc.constantFrom(0, 0, 0, 1, 12),
    piece: fc.constantFrom("", ...PIECES),
    files: fc.constantFrom(3, 3, 3, 2),
    waits: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(edit, { minLength: 5, maxLength: 25 }), async (edits) => {
    const texts = [BASE, PIECES.slice(9, 21).join("\n"), "last : p z."];
    const kept = developed();
    for (const { file, at, onLine, removed, piece, files, waits } of edits) {
      const text = texts[file];
      const place = onLine ? text.lastIndexOf("\n", at % (text.length + 1)) + 1 : at % (text.length + 1);
      texts[file] = text.slice(0, place) + piece + (onLine ? "\n" : "") + text.slice(place + removed);
      const sources = sourcesOf(texts.slice(0, files));
      kept.development.update(sources);
      if (!waits) continue;
      const fresh = developed();
      fresh.development.update(sources);
      expect(await stateOf(kept)).toEqual({ ...(await stateOf(fresh)), faults: [] });
    }
  });
  await fc.assert(property, { seed: 19, numRuns: 100 });
});

test("only the statements from an edit on are checked again", async () => {
  const { development } = developed();
  const clauses = Array.from({ length: 500 }, (_, at) => `c${at} : p (s N) <- q N.\n`).join("");
  const costOf = async (last) => {
    const { checked } = development;
    development.update(sourcesOf([BASE, clauses + last, "end : p z."]));
    await development.reach();
    return development.checked - checked;
  };
  expect([await costOf("a : p z."), await costOf("a : p zz."), await costOf("a : q z.")]).toEqual([511, 2, 2]);
});

test("an edit stops a %solve that would not end", async () => {
  const kept = developed();
  const endless = `${BASE}\nqq : q N <- q (s N).\n%solve d : q z.\ne = d.`;
  kept.development.update(sourcesOf([endless]));
  await kept.development.reach("0.elf", BASE.length);
  kept.development.update(sourcesOf([endless.replace(": q z", ": p z")]));
  const { diagnostics, constants, faults } = await stateOf(kept);
  expect([diagnostics, faults, constants.at(-1)[0]]).toEqual([[], [], "e : p z = d."]);
});
