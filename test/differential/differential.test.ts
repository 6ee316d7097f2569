import { expect, test } from "vitest";
import { examine, requireModel } from "./agreement.js";
import { fuzzEngines } from "./campaign.js";
import { hasClingo } from "./clingo.js";
import { LANGUAGES } from "./harrop.js";
import { type Problem, shrink } from "./problem.js";

test("all engines agree on generated programs of each kind, however they are written", () => {
  const { figures, faults } = fuzzEngines(500, 1);
  expect(faults).toEqual([]);
  for (const kind of ["Datalog", ...LANGUAGES.map((language) => language.kind)]) {
    const { programs, proved, refuted, compared } = figures[kind];
    expect(Math.min(proved, refuted), kind).toBeGreaterThan(programs / 8);
    expect(compared, kind).toBeGreaterThan(0.7 * programs);
  }
  const { several, conditional, exhausted, tabled, plain, excused, clingo = 0 } = figures.all;
  expect([several > 25, conditional > 5, clingo > 50]).toEqual([true, true, hasClingo()]);
  // Each of the three promises of termination is put to the test, and the exception is rare.
  expect(Math.min(exhausted, tabled, plain)).toBeGreaterThan(2);
  expect(excused).toBeLessThan(exhausted / 100);
});

const EDGES: Problem = {
  kind: "Datalog",
  prelude: "i : type. a : i. b : i. p0 : i -> type. p1 : i -> type.",
  clauses: [["p0 a"], ["p1 b"], ["p1 X", "p0 X", "p0 a"]],
  query: "p1 X",
  patterns: true,
  domain: ["a", "b"],
};

test("answers that are not the model's are a fault", () => {
  const [run] = examine(EDGES, 1);
  requireModel(EDGES, run, new Set(["a", "b"]));
  expect(() => requireModel(EDGES, run, new Set(["a"]))).toThrow("least model");
  expect(() => requireModel(EDGES, run, new Set(["a", "other"]))).toThrow("least model");
});

test("shrinking leaves only what a fault needs", () => {
  const fails = ({ clauses }: Problem) => clauses.some((clause) => clause.includes("p0 X"));
  expect(shrink(EDGES, fails).clauses).toEqual([["p1 X", "p0 X"]]);
});
