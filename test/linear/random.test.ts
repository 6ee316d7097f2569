import { expect, test } from "vitest";
import { type SearchOptions, Theory } from "../../src/index.js";
import { Random, times } from "../differential/random.js";
import { CONSTANTS, Generator, type Named, PRELUDE, put, Reference, show } from "./reference.js";

const SEEDS = Number(process.env.LINEAR_SEEDS ?? 250);
const ENGINES: SearchOptions[] = [
  { loop: "rules", pure: true },
  { loop: "facts", pure: true },
  {},
  { engine: "depth-first" },
];
const PAIRS = CONSTANTS.flatMap((x) => CONSTANTS.map((y) => [x, y]));

async function problem(seed: number, terms: string[]) {
  const random = new Random(seed);
  const generator = new Generator(random);
  const clauses = times(
    random.pick([0, 0, 1, 2]),
    (at): Named => ({
      name: `c${at}`,
      formula: generator.formula(random.below(4), terms.slice(0, 2)),
    }),
  );
  const goal = generator.sequent(terms);
  const text = PRELUDE + clauses.map(({ name, formula }) => `${name} : ${show(formula)}.\n`).join("");
  const theory = new Theory();
  await theory.load(text);
  // The unused connective sends even a plain goal to the linear engines.
  return { theory, clauses, goal, query: `${show(goal)} & <T>`, label: `seed ${seed}\n${text}${show(goal)}` };
}

test.each([
  ["propositional", []],
  ["first-order", [...CONSTANTS, "X", "X", "Y"]],
])("on random %s sequents each engine agrees with trying every split", { timeout: 120_000 }, async (_, terms) => {
  const seen = { proved: 0, refuted: 0, unfinished: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const { theory, clauses, goal, query, label } = await problem(seed, terms);
    const instances = (terms.length > 0 ? PAIRS : [["a", "a"]]).map(([x, y]) => {
      const reference = new Reference(clauses);
      return { x, y, proofs: reference.proofs(put(put(goal, "X", x), "Y", y)), isSure: !reference.isCutOff };
    });
    const isSure = instances.every((instance) => instance.isSure);
    if (isSure) seen[instances.some(({ proofs }) => proofs.length > 0) ? "proved" : "refuted"]++;
    for (const options of ENGINES) {
      const limits = options.engine ? { maxDepth: 7, maxAnswers: 200, timeout: 0.1 } : { maxFacts: 400 };
      if (options.engine && !isSure) continue;
      // Each proof is checked by the kernel as its answer is made.
      const result = await theory.query(query, { ...options, ...limits, proofs: true }).result();
      const answers = Array.from(result.answers(), ({ bindings }) => bindings);
      for (const { x, y, proofs, isSure } of instances) {
        const fits = (value: string | undefined, constant: string) =>
          !CONSTANTS.includes(value ?? "") || value === constant;
        const isFound = answers.some(({ X, Y }) => fits(X, x) && fits(Y, y) && (!X || X !== Y || x === y));
        const where = `${JSON.stringify(options)}, X = ${x}, Y = ${y}, ${label}`;
        if (proofs.length > 0 && result.complete) expect(isFound, where).toBe(true);
        if (proofs.length === 0 && isSure) expect(isFound, where).toBe(false);
      }
      if (options.engine && terms.length === 0 && !result.stop)
        expect(result.count, label).toBe(instances[0].proofs.length);
      if (isSure && !result.complete) seen.unfinished++;
    }
  }
  expect(Math.min(seen.proved, seen.refuted)).toBeGreaterThan(SEEDS / 6);
  // A context may grow for ever where the reference fails early.
  expect(seen.unfinished).toBeLessThan(SEEDS / 10);
});

test("of the proofs that treat resources as free, just the linear ones load", { timeout: 120_000 }, async () => {
  const seen = { accepted: 0, rejected: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const { theory, clauses, goal, label } = await problem(seed, seed % 2 === 0 ? [] : CONSTANTS);
    const reference = new Reference(clauses);
    const linear = new Set(reference.proofs(goal));
    if (reference.isCutOff) continue;
    const all = new Reference(clauses, true).proofs(goal).filter(({ length }) => length < 400);
    for (const [at, proof] of [...[...linear].slice(0, 2), ...all.slice(0, 4)].entries()) {
      const error = await theory.load(`d${at} : ${show(goal)} = ${proof}.`).then(() => "", String);
      if (linear.has(proof)) expect(error, `${label}\n${proof}`).toBe("");
      else expect(error, `${label}\n${proof}`).toMatch(/the linear hypothesis u\d+ is/);
      seen[error ? "rejected" : "accepted"]++;
    }
  }
  expect(Math.min(seen.accepted, seen.rejected)).toBeGreaterThan(SEEDS / 4);
});

test("a printed proof loads", { timeout: 120_000 }, async () => {
  let loaded = 0;
  for (let seed = 0; seed < SEEDS / 2; seed++) {
    const { theory, query, label } = await problem(seed, CONSTANTS);
    const [answer] = (await theory.query(query, { proofs: true, maxFacts: 400 }).result()).answers();
    if (!answer?.proof || answer.free.length > 0) continue;
    for (const format of ["tree", "dot", "latex"] as const) expect(answer.proof.format(format)).not.toBe("");
    await expect(theory.load(`d : ${answer.statement} = ${answer.proof}.`), label).resolves.toBeDefined();
    loaded++;
  }
  expect(loaded).toBeGreaterThan(SEEDS / 10);
});
