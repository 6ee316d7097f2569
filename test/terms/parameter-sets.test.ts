import { expect, test } from "vitest";
import { parametersOf } from "../../src/terms/inspect.js";
import { BITS, ParameterSets } from "../../src/terms/parameter-sets.js";
import { Terms } from "../../src/terms/terms.js";
import { Random, times } from "../differential/random.js";
import { G, sample } from "./samples.js";

test("the remembered parameters of deep terms with sharing are those that a walk finds", () => {
  const [terms, random] = [new Terms(), new Random(1)];
  const sets = new ParameterSets(terms);
  const made = [terms.parameter(0)];
  for (let i = 0; i < 1500; i++) {
    const other = random.chance(0.1) ? random.pick(made) : sample(terms, random, { variables: 1, parameters: 900 }, 2);
    made.push(terms.app(G, random.shuffled([random.pick(made.slice(-4)), other])));
  }
  expect(terms.depth(made[1500])).toBeGreaterThan(300);
  for (const term of times(200, () => random.pick(made))) {
    const set = sets.of(term);
    const members = times(set.length / 2, (i) =>
      times(BITS, (bit) => bit).flatMap((bit) => (set[2 * i + 1] & (1 << bit) ? [set[2 * i] * BITS + bit] : [])),
    );
    expect(members.flat().sort()).toEqual([...parametersOf(terms, term)].sort());
  }
});
