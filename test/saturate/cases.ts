import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { type SearchOptions, Theory } from "../../src/index.js";

/** A file's queries, each with the comment above it: `none`, `yes`, or `X = a, Y = b | X = b, Y = a`. */
export async function casesOf(file: URL, prelude = "", posed = (goal: string) => goal) {
  const text = readFileSync(file, "utf8");
  const theory = new Theory();
  await theory.load(prelude + text);
  const cases = [...text.matchAll(/^% answers: (.*)\n%querytabled (\S+) \S+ ([^.]*)\./gm)];
  expect(cases.length).toBe(text.match(/^%querytabled/gm)?.length);

  /** An answer with its bindings in order, and its bound and free variables numbered as they come. */
  function canonical(bindings: string[][]) {
    const names: string[] = [];
    const number = (word: string) => {
      if (!names.includes(word)) names.push(word);
      return `?${names.indexOf(word)}`;
    };
    const value = (written: string) => {
      const bound = [...written.matchAll(/\[([^\]]+)\]/g)].map(([, name]) => name);
      return written.replace(/[^\s()[\]]+/g, (word) =>
        bound.includes(word) ? `^${bound.indexOf(word)}` : theory.declaration(word) ? word : number(word),
      );
    };
    return bindings
      .sort()
      .map(([name, written]) => `${name} = ${value(written)}`)
      .join(", ");
  }

  return cases.map(([, comment, limit, goal]) => async (options: SearchOptions) => {
    const expected = (comment === "none" ? [] : comment.split(" | ")).map((one) =>
      one === "yes" ? [] : one.split(", ").map((binding) => binding.split(" = ")),
    );
    const names = expected[0]?.map(([name]) => name) ?? [];
    const maxAnswers = limit === "*" ? undefined : Number(limit);
    const result = await theory
      .query(posed(goal), { ...options, maxAnswers, maxFacts: 200_000, proofs: true })
      .result();
    const answers = [...result.answers()].map((answer) => answer.toJSON());
    const found = answers.map(({ bindings, proof }) =>
      names.map((name) => [name, bindings[name] ?? (proof as string)]),
    );
    expect(found.map(canonical).sort(), goal).toEqual(expected.map(canonical).sort());
    expect(result.verdict, goal).toBe(expected.length > 0 ? "proved" : "refuted");
    expect((result.complete || limit !== "*") && answers.every(({ checked }) => checked), goal).toBe(true);
  });
}
