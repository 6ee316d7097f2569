import { spawnSync } from "node:child_process";
import { universeOf, unknownsOf } from "./datalog.js";
import type { Problem } from "./problem.js";

export const hasClingo = () => spawnSync("clingo", ["--version"]).status === 0;

function translate(problem: Problem, number: number) {
  const atom = (text: string) => {
    const [family, ...args] = text.split(" ");
    return `${family}_${number}(${args})`;
  };
  const rule = (head: string, body: readonly string[]) => {
    const unbound = (head.match(/[A-Z]/g) ?? []).filter((name) => !body.some((premise) => premise.includes(name)));
    return `${head} :- ${["#true", ...body.map(atom), ...unbound.map((name) => atom(`all ${name}`))]}.`;
  };
  return [
    `all_${number}(${universeOf(problem).join(";")}).`,
    ...problem.clauses.map(([head, ...body]) => rule(atom(head), body)),
    rule(`goal(${number},values(${["start", ...unknownsOf(problem)]}))`, [problem.query]),
  ].join("\n");
}

/** The ground answers to each of some Datalog problems, from one run of clingo, each as values with spaces between. */
export function clingoAnswers(problems: readonly Problem[]): Set<string>[] {
  const input = [...problems.map(translate), "#show goal/2."].join("\n");
  const run = spawnSync("clingo", ["-V0", "--warn=none"], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (!/^SATISFIABLE$/m.test(run.stdout ?? "")) throw new Error(`clingo failed: ${run.error ?? run.stderr}`);
  const answers = problems.map(() => new Set<string>());
  for (const [, number, values] of run.stdout.matchAll(/goal\((\d+),values\(start,?([^)]*)\)\)/g)) {
    answers[Number(number)].add(values.replaceAll(",", " "));
  }
  return answers;
}
