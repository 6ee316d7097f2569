import fc from "fast-check";
import { expect, test } from "vitest";
import { signedSubformulas } from "../../../rules/subformulas.js";
import { Database } from "../../../rules/units.js";
import { Kernel } from "../../../src/kernel/index.js";
import { worldRivals } from "../../../src/saturate/worlds/contender.js";
import { Terms } from "../../../src/terms/terms.js";
import { Random, times } from "../../differential/random.js";
import { loaded, results } from "./problems.js";

const FALSE = "$false";
const not = (a) => ["=>", a, FALSE];

/** Down to `&`, `|`, `=>` and `$false`. */
function core(formula) {
  if (typeof formula === "string") return formula === "$true" ? not(FALSE) : formula;
  const [connective, ...parts] = formula;
  const [a, b] = parts.map(core);
  const iff = ["&", ["=>", a, b], ["=>", b, a]];
  const defined = {
    "~": not(a),
    "<=": ["=>", b, a],
    "<=>": iff,
    "<~>": not(iff),
    "~|": not(["|", a, b]),
    "~&": not(["&", a, b]),
  };
  return defined[connective] ?? [connective, a, b];
}

/** Dyckhoff's contraction-free calculus LJT. */
function ljt(context, goal) {
  if (context.includes(FALSE) || context.includes(goal)) return true;
  const compound = (formula, connective) => typeof formula !== "string" && formula[0] === connective;
  const without = (at, ...added) => [...context.filter((_, other) => other !== at), ...added];
  if (compound(goal, "&")) return ljt(context, goal[1]) && ljt(context, goal[2]);
  if (compound(goal, "=>")) return ljt([...context, goal[1]], goal[2]);
  for (const [at, formula] of context.entries()) {
    if (typeof formula === "string") continue;
    const [connective, a, b] = formula;
    if (connective === "&") return ljt(without(at, a, b), goal);
    if (connective === "|") return ljt(without(at, a), goal) && ljt(without(at, b), goal);
    if (context.includes(a)) return ljt(without(at, b), goal);
    if (compound(a, "&")) return ljt(without(at, ["=>", a[1], ["=>", a[2], b]]), goal);
    if (compound(a, "|")) return ljt(without(at, ["=>", a[1], b], ["=>", a[2], b]), goal);
  }
  if (compound(goal, "|") && (ljt(context, goal[1]) || ljt(context, goal[2]))) return true;
  return context.some((formula, at) => {
    if (!compound(formula, "=>") || !compound(formula[1], "=>")) return false;
    const [, a, b] = formula;
    return ljt(without(at, ["=>", a[2], b]), a) && ljt(without(at, b), goal);
  });
}

function text(formula) {
  if (typeof formula === "string") return formula;
  const [connective, a, b] = formula;
  return connective === "~" ? `~ ${text(a)}` : `(${text(a)} ${connective} ${text(b)})`;
}

function formulas(depth) {
  const leaf = fc.constantFrom("p", "q", "r", "p", "q", "$true", FALSE);
  if (depth === 0) return leaf;
  const part = formulas(depth - 1);
  const connective = fc.constantFrom("=>", "=>", "=>", "&", "|", "|", "<=", "<=>", "<~>", "~|", "~&");
  const binary = { arbitrary: fc.tuple(connective, part, part), weight: 4 };
  return fc.oneof(leaf, fc.tuple(fc.constant("~"), part), binary);
}

/** The verdict of the search for worlds alone, unless the problem has no hypothesis. The kernel checks its proof. */
function byWorlds({ signature }, { question: { goal } }) {
  const terms = new Terms(signature.size);
  const subformulas = signedSubformulas(new Database(terms, signature), goal);
  const target = { goal, clause: subformulas.goal, assumed: subformulas.assumed };
  const search = worldRivals(signature, terms, target, subformulas)[0]?.start();
  if (!search) return undefined;
  while (!search.advance(10, 1));
  if (search.found > 0) new Kernel().checkSolution(goal, [], search.solution(0, true).proof, []);
  return search.found > 0 ? "proved" : "refuted";
}

test("each search gives the verdict of LJT, proofs pass the kernel, and refutations the checker", async () => {
  const seen = { proved: 0, refuted: 0, worlds: 0 };
  const agrees = async (axioms, goal, options) => {
    const stated = axioms.map((axiom, at) => `fof(${at}, axiom, ${text(axiom)}).`);
    const problem = `${stated.join("\n")} fof(goal, conjecture, ${text(goal)}).`;
    const expected = ljt(axioms.map(core), core(goal)) ? "proved" : "refuted";
    const [{ verdict }] = await results(problem, options);
    expect(verdict).toBe(expected);
    seen[verdict]++;
    const { theory, queries } = await loaded(problem);
    const other = byWorlds(theory, queries[0]);
    expect(other ?? expected).toBe(expected);
    seen.worlds += +(other !== undefined);
    expect(theory.verify((await theory.certify(queries[0])).certificate)).toMatchObject([{ accepted: true, verdict }]);
  };
  const options = fc.constantFrom({ pure: true }, { magic: false }, { magic: false, loop: "facts" });
  await fc.assert(fc.asyncProperty(fc.array(formulas(2), { maxLength: 2 }), formulas(3), options, agrees), {
    seed: 7,
    endOnFailure: true,
    numRuns: 500,
  });
  expect(Math.min(seen.proved, seen.refuted, seen.worlds)).toBeGreaterThan(60);
}, 120_000);

/** So many pigeons each sit in one of so many holes, so two share one. */
function pigeonholes(pigeons, holes) {
  const seats = times(
    pigeons,
    (pigeon) => `fof(a${pigeon}, axiom, ${times(holes, (hole) => `in${pigeon}_${hole}`).join(" | ")}).`,
  );
  const shared = times(holes, (hole) =>
    times(pigeons, (one) => times(one, (other) => `(in${one}_${hole} & in${other}_${hole})`)),
  );
  return `${seats.join("\n")} fof(g, conjecture, ${shared.flat(2).join(" | ")}).`;
}

test("the search for worlds is named when it gives the verdict, and is no part of pure saturation", async () => {
  const outcome = async (problem, options) =>
    (await results(problem, options)).map(({ verdict, method }) => `${verdict} by ${method.decidedBy}`);
  expect(await outcome(pigeonholes(7, 6), {})).toEqual(["proved by worlds"]);
  expect(await outcome(pigeonholes(6, 6), {})).toEqual(["refuted by worlds"]);
  expect(await outcome(pigeonholes(5, 4), {})).toEqual(["proved by worlds"]);
  expect(await outcome(pigeonholes(5, 4), { pure: true })).toEqual(["proved by saturation"]);
  expect(await outcome(pigeonholes(5, 4), { magic: false })).toEqual(["proved by saturation"]);
}, 120_000);

/** Clauses of three literals, so many that no truth table is likely to satisfy them. */
function randomClauses(atoms) {
  const random = new Random(atoms);
  const literal = () => `${random.pick(["", "~"])}p${random.below(atoms)}`;
  return times(6 * atoms, () => `fof(a, axiom, ${times(3, literal).join(" | ")}).`).join("\n");
}

test("a lemma that is written out drops the case splits that are decided where it is used", async () => {
  const [result] = await results(randomClauses(40));
  expect([result.szs, result.method.decidedBy]).toEqual(["Unsatisfiable", "worlds"]);
}, 120_000);

test("a proof that is wanted is built in slices, as part of the search", async () => {
  const { theory, queries } = await loaded(pigeonholes(7, 6));
  const [bare, proving] = await Promise.all(
    [false, true].map((proofs) => theory.query(queries[0], { proofs }).result()),
  );
  expect(proving.stats.sideWork).toBeGreaterThan(bare.stats.sideWork);
}, 120_000);

test("a proof shares the cases of a split, though they are abstractions", async () => {
  const steps = times(60, (at) => `(p${at} => (a${at} | b${at})) & (a${at} => p${at + 1}) & (b${at} => p${at + 1})`);
  const problem = `fof(a, axiom, p0 & ${steps.join(" & ")}). fof(g, conjecture, p60).`;
  for (const options of [{}, { magic: false }]) expect((await results(problem, options))[0].verdict).toBe("proved");
});

test("nested equivalences that plain saturation does not settle are left to the directed one", async () => {
  const atoms = times(16, (at) => `a${at}`);
  const nest = (parts) => parts.reduce((inner, part) => `(${inner} <=> ${part})`);
  const [result] = await results(`fof(g, conjecture, ${nest(atoms)} => ${nest(atoms.toReversed())}).`, { pure: true });
  expect([result.verdict, result.method.decidedBy]).toEqual(["refuted", "directed"]);
}, 120_000);
