// Families of problems whose intuitionistic status is known. A trap's query is its conjecture.
import { translated } from "../../../src/library/source/tptp.js";
import { type Random, times } from "../random.js";
import type { Setting } from "../search.js";
import { type Language, type Outcome, randomGraph, reachable, searchInLf, type Trap, yesIf } from "./trap.js";

const axioms = (random: Random, formulas: readonly string[]) =>
  random
    .shuffled(formulas)
    .map((formula, i) => `fof(a${i}, axiom, ${formula}).`)
    .join("\n");

/** A chain of case splits, with exponentially many ways through. It breaks if one case leads nowhere. */
function diamonds(random: Random): Trap {
  const length = random.between(2, 14);
  const splits = times(length, (i) => `p${i} => (l${i} | r${i})`);
  const joins = random.shuffled(times(length, (i) => [`l${i} => p${i + 1}`, `r${i} => p${i + 1}`]).flat());
  const isBroken = random.chance(0.5);
  const text = axioms(random, [...splits, ...joins.slice(+isBroken)]);
  return { text, query: `p0 => p${length}`, answers: yesIf(!isBroken), work: 50 * length ** 3 + 5000 };
}

/** De Bruijn's formulas. Round a ring, two neighbours must agree just if its length is odd. */
function ringOfEquivalences(random: Random): Trap {
  const length = random.between(2, 5);
  const all = `(${times(length, (i) => `p${i}`).join(" & ")})`;
  const text = axioms(
    random,
    times(length, (i) => `(p${i} <=> p${(i + 1) % length}) => ${all}`),
  );
  return { text, query: all, answers: yesIf(length % 2 === 1), work: 200 * length ** 3 + 5000 };
}

/** Clauses of two literals. By Glivenko's theorem they give `$false` just if no truth table satisfies them. */
function binaryClauses(random: Random): Trap {
  const size = random.between(2, 6);
  const clauses = times(random.between(size, 3 * size), () => times(2, () => [random.below(size), random.below(2)]));
  const isSatisfiable = times(2 ** size, (row) => row).some((row) =>
    clauses.every((literals) => literals.some(([atom, sign]) => ((row >> atom) & 1) === sign)),
  );
  const formulas = clauses.map((literals) => literals.map(([atom, sign]) => `${sign ? "" : "~"}p${atom}`).join(" | "));
  return {
    text: axioms(random, formulas),
    query: "$false",
    answers: yesIf(!isSatisfiable),
    work: 200 * size ** 3 + 5000,
  };
}

/** A transitive relation on a cyclic graph, with a property that it hands on. */
function transitivity(random: Random): Trap {
  const size = random.between(3, 7);
  const edges = randomGraph(random, size);
  const text = axioms(random, [
    ...edges.map(({ from, to }) => `r(n${from}, n${to})`),
    `! [X, Y, Z] : ((${random.shuffled(["r(X, Y)", "r(Y, Z)"]).join(" & ")}) => r(X, Z))`,
    "! [X, Y] : (r(X, Y) => (p(X) => p(Y)))",
  ]);
  const ends = reachable(edges, 0);
  const asked = random.pick([
    { query: "p(n0) => p(n1)", answers: yesIf(ends.includes(1)) },
    { query: "? [X] : (r(n0, X) & r(X, X))", answers: yesIf(ends.some((end) => reachable(edges, end).includes(end))) },
  ]);
  return { text, ...asked, work: 100 * size ** 3 + 5000 };
}

/** Quantifiers in another order. That follows unless a `?` has moved out of the scope of a `!`. */
function quantifierShift(random: Random): Trap {
  const variables = times(random.between(2, 6), (i) => ({ name: `X${i}`, quantifier: random.pick(["!", "?"]) }));
  const moved = random.shuffled(variables);
  const formula = (prefix: typeof variables) =>
    `${prefix.map(({ name, quantifier }) => `${quantifier} [${name}] : `).join("")}r(${variables.map(({ name }) => name)})`;
  const isValid = variables.every(
    (early, at) =>
      early.quantifier === "?" ||
      variables.slice(at).every((late) => late.quantifier === "!" || moved.indexOf(early) < moved.indexOf(late)),
  );
  const text = axioms(random, [formula(variables)]);
  return { text, query: formula(moved), answers: yesIf(isValid), work: 100 * variables.length ** 3 + 5000 };
}

function search(trap: Trap, setting: Setting): Outcome {
  const problem = translated({ file: "trap.p", text: `${trap.text}\nfof(goal, conjecture, ${trap.query}).` });
  if ("severity" in problem) throw new Error(problem.message);
  const [{ preferences }] = problem.conjectures;
  const [text, query] = problem.source.text.split("%querytabled * * ");
  return searchInLf({ ...trap, text, query: query.slice(0, -2) }, { ...preferences, plainLeads: true, ...setting });
}

export const tptp: Language = {
  traps: { diamonds, ringOfEquivalences, binaryClauses, transitivity, quantifierShift },
  search,
};
