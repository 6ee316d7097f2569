import { Theory } from "../../../src/index.js";

export async function loaded(problem: string, options = {}) {
  const theory = new Theory();
  const { queries } = await theory.load({ file: "problem.p", text: problem }, options);
  return { theory, queries };
}

/** The result of each conjecture. The kernel has checked each proof. */
export async function results(problem: string, options = {}) {
  const { theory, queries } = await loaded(problem, options);
  const all = await Promise.all(queries.map((query) => theory.query(query, { proofs: true, ...options }).result()));
  for (const result of all) {
    if (result.verdict === "proved" && ![...result.answers()][0].proof) throw new Error(`no proof for ${problem}`);
  }
  return all;
}

export const statuses = async (problem: string, options = {}) =>
  (await results(problem, options)).map(({ szs }) => szs);
