import { expect, test } from "vitest";
import { Subsumption, sequent } from "../../indexing/subsumption.js";
import { substitute } from "../../src/terms/binders.js";
import { type Term, Terms } from "../../src/terms/terms.js";
import { Random, times } from "../differential/random.js";
import { A, ATOM, B, sample, written } from "../terms/samples.js";

test("subsumption agrees with trying every substitution", () => {
  const [terms, random] = [new Terms(), new Random(1)];
  const subsumption = new Subsumption(terms);
  const leaves = [terms.app(A, []), terms.app(B, []), terms.variable(0), terms.variable(3)];
  const atom = () =>
    terms.app(
      ATOM,
      times(2, () => sample(terms, random, { variables: 2 }, 0)),
    );
  /** Every substitution. On flat terms the values can only be leaves. */
  const maps = leaves.flatMap((x) =>
    leaves.map((y) => (term: Term) => substitute(terms, term, (variable) => (variable === 0 ? x : y))),
  );
  const packed = ([conclusion, ...context]: Term[]) => sequent(terms, conclusion, 4, terms.set(context));
  let holds = 0;
  for (let i = 0; i < 2000; i++) {
    const general = times(random.between(1, 4), atom);
    const near = general.map(random.pick(maps)).filter((_, at) => at === 0 || random.chance(0.75));
    const specific = [...near.map((one) => (random.chance(0.15) ? atom() : one)), ...times(random.below(2), atom)];
    const expected = maps.some((map) => {
      const [conclusion, ...context] = general.map(map);
      return conclusion === specific[0] && context.every((one) => specific.slice(1).includes(one));
    });
    const problem = [general, specific].map((all) => all.map((one) => written(terms, one))).join(" ≥ ");
    expect(subsumption.subsumes(packed(general), packed(specific)), problem).toBe(expected);
    holds += Number(expected);
  }
  expect(Math.min(holds, 2000 - holds)).toBeGreaterThan(500);
});
