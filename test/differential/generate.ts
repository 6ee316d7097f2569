import { datalog } from "./datalog.js";
import { harrop, LANGUAGES } from "./harrop.js";
import type { Problem } from "./problem.js";
import { type Random, times } from "./random.js";

/** Demands that grow for ever over a finite set of facts. Only the plain search beside the directed one ends these. */
function climbing(random: Random): Problem {
  const numeral = (n: number, zero: string) => `${"(f ".repeat(n)}${zero}${")".repeat(n)}`;
  const fact = () => [`p0 ${numeral(random.below(7), "a")} ${random.pick(["a", "b", "Y"])}`];
  return {
    kind: "climbing",
    prelude: `i : type. a : i. b : i. f : i -> i.
p0 : i -> i -> type. p1 : i -> i -> type. refl : p1 X X.`,
    clauses: [
      ...times(random.between(1, 3), fact),
      ["p0 X Y", `p1 Z ${numeral(random.between(1, 2), "X")}`, random.pick(["p0 Z Y", "p0 Z Y", "p0 Z a"])],
    ],
    query: `p0 ${numeral(random.below(6), "a")} ${random.pick(["a", "Y"])}`,
    patterns: true,
  };
}

export function generate(random: Random): Problem {
  if (random.chance(0.0005)) return climbing(random);
  if (random.chance(0.007)) return datalog(random, true);
  return random.chance(0.14) ? datalog(random, false) : harrop(random, random.pick(LANGUAGES));
}

const CONSTANT = /(?<![%\w])(?!type\b|tabled\b)[a-z]\w*/g;
export const RENAMED = "'";

/** The same problem with clauses and premises reordered, constants renamed, and clauses that no proof can use. */
export function disguised(problem: Problem, random: Random): Problem {
  const { prelude, clauses, query } = problem;
  const rename = (text: string) => text.replace(CONSTANT, `$&${RENAMED}`);
  const unused = times(clauses.length && random.below(3), () => {
    const clause = random.pick(clauses);
    return random.pick([["idle", ...clause], [clause[0], "never"], clause]);
  });
  const reordered = [...clauses, ["never", "never"], ...unused].map(([head, ...premises]) =>
    [head, ...random.shuffled(premises)].map(rename),
  );
  return {
    ...problem,
    prelude: rename(`idle : type. never : type. %tabled never.\n${prelude}`),
    clauses: random.shuffled(reordered),
    query: rename(query),
  };
}
