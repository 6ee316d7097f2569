import { expect, test } from "vitest";
import { growthOf } from "../../src/library/diagnosis/growth.js";
import { Profile } from "../../src/search/profile.js";
import { generate } from "./generate.js";
import { signatureOf, textOf } from "./problem.js";
import { Random } from "./random.js";
import { loaded, type Setting, search } from "./search.js";

const PROGRAMS = 80;
const WORK = 3000;
const SETTINGS: Setting[] = [
  {},
  { pure: true, loop: "facts" },
  { engine: "tabled", table: "all" },
  { engine: "depth-first" },
];

test("on generated programs, a profile changes no result, and a search that is stopped can be traced", () => {
  const seen = { compared: 0, growing: 0, repeating: 0, many: 0 };
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const problem = generate(new Random(seed));
    const program = loaded(signatureOf(problem), problem.query);
    for (const setting of SETTINGS) {
      const plain = search(program, { ...setting, work: WORK, maxAnswers: 20 });
      if (plain.complete) {
        const profiled = search(program, { ...setting, accounts: new Profile(program.signature) });
        expect([profiled.complete, profiled.proved.length], textOf(problem)).toEqual([true, plain.proved.length]);
        seen.compared++;
      } else if (!plain.ended) {
        const growth = growthOf([program.goal.type], plain.engine.trace(), () => false);
        if (growth) seen[growth.trend]++;
        if (growth) expect(growth.samples[0], textOf(problem)).toMatch(new RegExp(`^${growth.family}\\b`));
      }
    }
  }
  expect(seen.compared).toBeGreaterThan(2 * PROGRAMS);
  expect(Math.min(seen.growing, seen.repeating)).toBeGreaterThan(0);
});
