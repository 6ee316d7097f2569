import fc from "fast-check";
import { expect, test } from "vitest";
import type { Solution } from "../../src/search/engine.js";
import { Eraser } from "../../src/terms/erase.js";
import { Matcher } from "../../src/terms/match.js";
import { TUPLE } from "../../src/terms/symbol.js";
import { Terms } from "../../src/terms/terms.js";
import { depthFirst, show, tabled } from "./harness.js";

const RANKS = 3;

/** Writes a hereditary Harrop program and a goal from a supply of numbers. Families call only those of lower rank. */
function problem(numbers: number[]) {
  let next = 0;
  const pick = (count: number) => numbers[next++ % numbers.length] % count;
  let binders = 0;
  const bound = () => `x${binders++}`;

  function term(scope: string[], depth: number): string {
    const kind = pick(depth > 0 ? 12 : 9);
    const one = scope[pick(Math.max(1, scope.length))];
    if (kind < 3) return ["X", "Y", "Z"][kind];
    if (kind < 5 || (kind < 9 && !one)) return ["a", "X"][kind % 2];
    if (kind < 7) return one;
    if (kind < 9) return `(${["F", "G"][kind - 7]} ${one})`;
    if (kind < 11) return `(f ${term(scope, depth - 1)})`;
    const x = bound();
    return `(lam [${x}] ${term([...scope, x], depth - 1)})`;
  }
  const atom = (rank: number, scope: string[]) => `p${rank} ${term(scope, 1)} ${term(scope, 1)}`;
  function goal(rank: number, scope: string[], nesting: number): string {
    const kind = pick(nesting > 0 ? 4 : 1);
    if (kind < 2) return atom(rank, scope);
    if (kind === 2) return `(${clause(pick(rank + 1), scope, 0)} -> ${goal(rank, scope, nesting - 1)})`;
    const x = bound();
    return `({${x} : i} ${goal(rank, [...scope, x], nesting - 1)})`;
  }
  function clause(rank: number, scope: string[], nesting: number): string {
    const premises = Array.from({ length: rank > 0 ? pick(3) : 0 }, () => goal(pick(rank), scope, nesting));
    return `(${[atom(rank, scope), ...premises].join(" <- ")})`;
  }

  const ranks = Array.from({ length: RANKS }, (_, rank) => rank);
  const text = [
    "i : type. a : i. f : i -> i. lam : (i -> i) -> i.",
    ...ranks.map((rank) => `p${rank} : i -> i -> type.${pick(2) ? ` %tabled p${rank}.` : ""}`),
    ...[...ranks, ...ranks, ...ranks].map((rank, i) => `c${i} : ${clause(rank, [], 3)}.`),
  ].join("\n");
  return { text, query: goal(RANKS - 1, [], 3) };
}

/** Solutions from different loads of one text agree on the numbers of their constants. */
function subsumes(general: Solution, specific: Solution) {
  const terms = new Terms();
  const erased = ({ values, free }: Solution) => {
    const eraser = new Eraser(terms, new Map(free.map((variable, i) => [variable, terms.variable(i)])));
    return terms.app(
      TUPLE,
      values.map((value) => eraser.erase(value)),
    );
  };
  return new Matcher(terms).match(erased(general), erased(specific));
}

test("with parameters and hypotheses, tabling gives the most general of the depth-first answers", () => {
  const options = fc.record({
    table: fc.constantFrom("declared", "all"),
    tableCheck: fc.constantFrom("variant", "subsumption"),
    tableDepth: fc.constantFrom(undefined, undefined, 0, 1),
  });
  let answered = 0;
  fc.assert(
    fc.property(fc.array(fc.nat(359), { minLength: 300, maxLength: 300 }), options, (numbers, chosen) => {
      const { text, query } = problem(numbers);
      const all = depthFirst(text, query);
      const general = tabled(text, query, chosen);
      expect([all.ended, general.ended]).toEqual([true, true]);
      if (all.engine.unconditional < all.engine.count) return;
      expect(general.engine.unconditional, `${text}\n${query}`).toBe(general.engine.count);
      if (all.solutions.length > 0) answered++;
      const unmatched = (some: Solution[], others: Solution[]) =>
        some.filter((one) => !others.some((other) => subsumes(other, one))).map(({ values }) => show(values));
      expect(unmatched(all.solutions, general.solutions), `${text}\n${query}`).toEqual([]);
      expect(unmatched(general.solutions, all.solutions), `${text}\n${query}`).toEqual([]);
      for (const one of general.solutions)
        expect(general.solutions.filter((other) => subsumes(other, one))).toHaveLength(1);
    }),
    { seed: 4, numRuns: 300, endOnFailure: true },
  );
  expect(answered).toBeGreaterThan(75);
});
