import { expect, test } from "vitest";
import { Random, times } from "../../differential/random.js";
import { naivelyProves, randomFormula, randomModel, text } from "./logic.js";
import { results, statuses } from "./problems.js";

const LIMITS = { maxFacts: 150 };

test.each([
  ["without", false, 400, 0.85],
  ["with", true, 200, 0.6],
])(
  "random formulas %s equality agree with Kripke models and with a naive search",
  async (_, equality, count, share) => {
    const seen = { proved: 0, refuted: 0, unknown: 0, modelled: 0, naive: 0 };
    for (let seed = 0; seed < count; seed++) {
      const random = new Random(seed);
      const [axiom, goal] = [random.between(2, 3), 3].map((depth) => randomFormula(random, depth, equality));
      const problem = `fof(a, axiom, ${text(axiom)}). fof(g, conjecture, ${text(goal)}).`;
      const [{ verdict }] = await results(problem, LIMITS);
      seen[verdict]++;
      if (times(150, () => randomModel(random)).some((forces) => forces(axiom) && !forces(goal))) {
        seen.modelled++;
        expect(verdict, problem).not.toBe("proved");
      } else if (naivelyProves([axiom], goal, 3)) {
        seen.naive++;
        expect(verdict, problem).not.toBe("refuted");
      }
    }
    if (process.env.MASLOV_TALLY) console.log(seen);
    expect(Math.min(seen.modelled, seen.naive)).toBeGreaterThan(count / 12);
    expect(seen.proved + seen.refuted).toBeGreaterThan(share * count);
  },
);

test.each([
  ["(! [X] : p(X)) => ? [X] : p(X)", "Theorem"],
  ["? [X] : (p(X) => p(X))", "Theorem"],
  ["(! [X] : q) => q", "Theorem"],
  ["(! [X] : (p(X) & q)) => q", "Theorem"],
  ["(? [X] : ! [Y] : r(X, Y)) => ! [Y] : ? [X] : r(X, Y)", "Theorem"],
  ["(! [Y] : ? [X] : r(X, Y)) => ? [X] : ! [Y] : r(X, Y)", "CounterSatisfiable"],
  ["? [X] : (p(X) => ! [Y] : p(Y))", "CounterSatisfiable"],
  ["(! [X] : (p(X) | q)) => (q | ! [X] : p(X))", "CounterSatisfiable"],
  ["(~ ? [X] : p(X)) <=> ! [X] : ~ p(X)", "Theorem"],
  ["(~ ! [X] : p(X)) => ? [X] : ~ p(X)", "CounterSatisfiable"],
  ["! [X] : (p(X) => ? [X] : (q(X) => q(X)))", "Theorem"],
  ["(p(a) & ! [X] : (p(X) => p(f(X)))) => p(f(f(f(a))))", "Theorem"],
  ["! [X, Y] : (X = Y => f(g(Y), a) = f(g(X), a))", "Theorem"],
  ["(a = b & b = c & p(f(a))) => p(f(c))", "Theorem"],
  ["? [X] : f(X) = f(a)", "Theorem"],
  ["a = b", "CounterSatisfiable"],
  ["a != b", "CounterSatisfiable"],
  ['1 != 2 & "a" != "b" & 1 != "1" & +1 = 1', "Theorem"],
  ["(p(p) & p & p(p, p)) => p(p)", "Theorem"],
  ["'='(a, a)", "CounterSatisfiable"],
  ["('G'('X1') & type(type)) => ? [G] : 'G'(G)", "Theorem"],
])("%s is a %s", async (formula, status) => {
  expect(await statuses(`fof(g, conjecture, ${formula}).`, { maxFacts: 20_000 })).toEqual([status]);
});
