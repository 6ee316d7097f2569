import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Theory } from "../../src/index.js";
import { instantiate } from "../../src/lf/variables.js";
import { definitionLines, isInferable, printConstant, printShared } from "../../src/syntax/print.js";
import { maslov } from "../cli/maslov.js";
import { harrop, LANGUAGES } from "../differential/harrop.js";
import { signatureOf } from "../differential/problem.js";
import { Random } from "../differential/random.js";

async function loaded(text: string) {
  const theory = new Theory();
  await theory.load(text);
  return theory;
}

const complaint = (text: string) =>
  loaded(text).then(
    () => undefined,
    ({ message }) => `${message}\n\n${text}`,
  );

/** The goal's proofs in every style, whole and shortened, each after its signature. */
async function* pastings(source: string, goal: string) {
  const theory = await loaded(source);
  const { signature } = theory;
  const query = theory.pose(goal);
  const { type, variables } = query.question.goal;
  const result = await theory
    .query(query, { proofs: true, maxAnswers: 2, maxFacts: 200, maxDepth: 12, timeout: 1 })
    .result();
  const explicitSource = signature.constants.map((one) => printConstant(one, signature, { explicit: true })).join("\n");
  for (const answer of result.answers()) {
    if (!answer.proof) continue;
    const { proof, values, free } = answer.solution;
    const statement = instantiate(type, new Map(variables.map((variable, at) => [variable, values[at]])));
    for (const explicit of [false, true]) {
      for (const threshold of [0, undefined]) {
        for (const ascribed of isInferable(proof, explicit) ? [false, true] : [true]) {
          const shared = printShared(proof, signature, { type: statement, explicit, threshold, ascribed });
          const lines = [explicit ? explicitSource : source, ...definitionLines(shared), `it = ${shared.body}.`];
          yield { text: lines.join("\n"), shortened: lines.length > 2, mayBeAmbiguous: !explicit && free.length > 0 };
        }
      }
    }
  }
}

test("the proofs of random problems load after their signature", async () => {
  const tally = { loaded: 0, shortened: 0, ambiguous: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const problem = harrop(random, random.pick(LANGUAGES));
    const { query } = problem;
    // Two proofs side by side have something to share.
    const source = `${signatureOf(problem)}\ntwice : type. twice/ : twice <- (${query}) <- (${query}).`;
    for (const goal of [query, "twice"]) {
      for await (const { text, shortened, mayBeAmbiguous } of pastings(source, goal)) {
        const message = await complaint(text);
        // No syntax gives an implicit argument that only an equation such as `F a = X a` fixes.
        if (mayBeAmbiguous && message?.includes("outside the pattern fragment")) tally.ambiguous++;
        else expect(message).toBeUndefined();
        if (!message) tally[shortened ? "shortened" : "loaded"]++;
      }
    }
  }
  expect(tally.shortened).toBeGreaterThan(30);
  expect(tally.ambiguous).toBeLessThan(tally.loaded / 50);
});

const numeral = (n: number) => `${"(s ".repeat(n)}z${")".repeat(n)}`;
const EVALUATION = `exp : type. z : exp. s : exp -> exp. case : exp -> exp -> (exp -> exp) -> exp.
lam : (exp -> exp) -> exp. app : exp -> exp -> exp. fix : (exp -> exp) -> exp.
ev : exp -> exp -> type.
ez : ev z z. es : ev (s E) (s V) <- ev E V.
ecz : ev (case E1 E2 E3) V <- ev E1 z <- ev E2 V.
ecs : ev (case E1 E2 E3) V <- ev E1 (s W) <- ev (E3 W) V.
elam : ev (lam E) (lam E).
eapp : ev (app E1 E2) V <- ev E1 (lam F) <- ev E2 W <- ev (F W) V.
efix : ev (fix E) V <- ev (E (fix E)) V.
%abbrev plus = fix [p] lam [m] lam [n] case m n [k] s (app (app p k) n).
%abbrev times = fix [t] lam [m] lam [n] case m z [k] app (app plus n) (app (app t k) n).`;
const DOUBLING = `nat : type. z : nat. s : nat -> nat. d1 : nat. tree : type. node : tree -> tree -> tree.
full : nat -> tree -> tree -> type. full/z : full z L L. full/s : full (s N) L (node T T) <- full N L T <- full N L T.
q : nat -> type. any : q X. p : nat -> type. p/z : p z <- q X. p/s : p (s N) <- p N <- p N.`;

test.each([
  ["a small evaluation", EVALUATION, `ev (app (app plus ${numeral(1)}) z) V`, false],
  ["a long evaluation", EVALUATION, `ev (app (app times ${numeral(12)}) ${numeral(12)}) V`, true],
  ["a proof with a hidden variable", DOUBLING, `p ${numeral(40)}`, true],
  ["a function", EVALUATION, "{x:exp} ev x x -> ev (s x) (s x)", false],
  ["a proof with a free variable", DOUBLING, `full ${numeral(12)} L T`, true],
  [
    "Fibonacci numbers",
    readFileSync("examples/fibonacci.elf", "utf8").replace(/^%query.*/gm, ""),
    `fib ${numeral(14)} F`,
    true,
  ],
])("what run prints for %s loads, and has the answer's type", async (_, input, goal, shortened) => {
  const run = (...flags) => maslov(["run", "-", "--query", `D : ${goal}`, ...flags], { input });
  const printed = run().stdout.match(/^ {2}\S+ [:=] .*/gm);
  expect(printed.length > 1).toBe(shortened);
  const [{ bindings, proof }] = run("--json").events("query")[0].answers;
  const statement = goal.replace(/\b[A-Z]\b/g, (name) => `(${bindings[name]})`);
  expect(await complaint(`${input}\n${printed.join("\n")}. _ : ${statement} = D.`)).toBeUndefined();
  expect(await complaint(`${input}\n${proof.replace(/.*$/, (body) => `_ : ${statement} = ${body}.`)}`)).toBeUndefined();
});
