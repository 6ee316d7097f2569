import type { Clause, Problem } from "./problem.js";
import { type Random, times } from "./random.js";

/**
 * A Datalog program. A `large` one has enough facts for generated joins, and at times enough rules on one family for
 * an index of triggers. Some have facts with variables, which may arrive late, when a relation already has many rows.
 */
export function datalog(random: Random, large: boolean): Problem {
  const domain = ["a", ...times(large ? random.between(5, 9) : 2, (i) => `k${i}`)];
  const arities = times(random.between(3, 5), (i) =>
    large && i < 2 ? random.pick([2, 2, 3]) : random.pick([0, 1, 1, 2, 2, 2, 2, 3]),
  );
  const family = () => random.below(arities.length);
  const atom = (p: number, arg: () => string) => [`p${p}`, ...times(arities[p], arg)].join(" ");
  const constant = () => random.pick(domain);
  const variable = () => random.pick(["X", "Y", "Z", "W"].slice(0, large ? 4 : 3));
  const argument = () => (random.chance(0.15) ? constant() : variable());
  const looseness = random.pick([0, 0, 0.1, 0.2]);

  function rule(first: string): Clause {
    const body = random.shuffled([first, ...times(random.pick([0, 1, 1, 1, 2, 3]), () => atom(family(), argument))]);
    const bound = body.join(" ").match(/[A-Z]/g) ?? domain;
    return [atom(family(), () => (random.chance(looseness) ? argument() : random.pick(bound))), ...body];
  }

  const facts = large
    ? times(random.between(50, 110), () => [atom(random.below(2), constant)])
    : times(random.between(3, 10), () => [atom(family(), () => (random.chance(looseness) ? variable() : constant()))]);
  const rules = times(random.between(2, 7), () => rule(atom(large ? random.below(3) : family(), argument)));
  const crowd = times(random.chance(large ? 0.3 : 0.03) ? 28 : 0, () =>
    rule(atom(0, () => (random.chance(0.5) ? constant() : variable()))),
  );
  const families = arities.map((arity, p) => `p${p} : ${"i -> ".repeat(arity)}type. %tabled p${p}.`);
  return {
    kind: large ? "large Datalog" : "Datalog",
    prelude: [`i : type. ${domain.map((name) => `${name} : i.`).join(" ")}`, ...families].join("\n"),
    clauses: random.shuffled([...facts, ...rules, ...crowd]),
    query: atom(Number(random.pick(rules)[0][1]), () => (random.chance(0.35) ? constant() : variable())),
    patterns: true,
    domain,
  };
}

/** Two more constants stand for all that the program does not mention. */
export const universeOf = ({ domain = [] }: Problem) => [...domain, "other", "another"];

/** The instances over `universe` of some words, of which those that begin with a capital or `_` are variables. */
export function instances(words: readonly string[], universe: readonly string[]): string[][] {
  const variable = words.find((word) => /^[A-Z_]/.test(word));
  if (!variable) return [[...words]];
  return universe.flatMap((value) =>
    instances(
      words.map((word) => (word === variable ? value : word)),
      universe,
    ),
  );
}

/** The variables of the query, in order. */
export const unknownsOf = ({ query }: Problem) => [...new Set(query.match(/[A-Z]/g))];
