import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Clauses } from "../../src/certificate/clauses.js";
import { Theory } from "../../src/index.js";
import { complete } from "../../src/library/evidence/completion.js";
import { harrop, LANGUAGES } from "../differential/harrop.js";
import { signatureOf } from "../differential/problem.js";
import { Random } from "../differential/random.js";
import { randomFormula, text } from "../formats/tptp/logic.js";

const LIMITS = { maxFacts: 80 };

async function loaded(source) {
  const theory = new Theory();
  return { theory, ...(await theory.load(source)) };
}

const accepts = (theory, certificate) => theory.verify(certificate).every((one) => one.accepted);

/** The certificate without each of its records of one kind, in turn. */
function without(kind, certificate) {
  const lines = certificate.split("\n");
  return lines.flatMap((line, at) => (line.startsWith(`["${kind}"`) ? [lines.toSpliced(at, 1).join("\n")] : []));
}

/** Random problems with hypotheses, in LF and in TPTP, and their verdicts. */
async function* problems(count) {
  for (let seed = 0; seed < count; seed++) {
    const random = new Random(seed);
    const problem = harrop(random, random.pick(LANGUAGES.filter(({ order }) => order > 0)));
    const [axiom, goal] = [2, 3].map((depth) => text(randomFormula(random, depth, random.chance(0.1))));
    const source =
      seed % 3 === 0
        ? { file: "random.p", text: `fof(a, axiom, ${axiom}). fof(g, conjecture, ${goal}).` }
        : { file: "random.elf", text: `${signatureOf(problem)}\n%querytabled * * ${problem.query}.` };
    const { theory, queries } = await loaded(source).catch(() => ({ theory: undefined, queries: [] }));
    if (!theory || queries[0].question.waiting?.length) continue;
    const options = { ...LIMITS, ...(random.chance(0.25) && { magic: false }) };
    const { verdict } = await theory.query(queries[0], options).result();
    yield {
      theory,
      query: queries[0],
      options,
      verdict,
      source: source.text,
      patterns: seed % 3 === 0 || problem.patterns,
    };
  }
}

test("each refutation among the cases has a certificate that is accepted", async () => {
  let count = 0;
  for (const name of readdirSync("test/saturate/cases")) {
    const theory = new Theory();
    const text = readFileSync(`test/saturate/cases/${name}`, "utf8");
    const parts = text.split(/^% answers: none\n%querytabled \* \* (.*)\.$/m);
    for (let at = 1; at < parts.length; at += 2) {
      await theory.load(parts[at - 1]);
      const { certificate, reason } = await theory.certify(parts[at]);
      expect(reason, parts[at]).toBeUndefined();
      expect(theory.verify(certificate, parts[at])).toMatchObject([{ accepted: true, verdict: "refuted" }]);
      count++;
    }
  }
  expect(count).toBeGreaterThanOrEqual(21);
});

test("random refutations in the pattern fragment have certificates that are accepted", async () => {
  let count = 0;
  for await (const { theory, query, options, verdict, source, patterns } of problems(300)) {
    if (verdict !== "refuted" || !patterns) continue;
    const { certificate, reason } = await theory.certify(query, options);
    expect.soft(reason, source).toBeUndefined();
    if (certificate) expect(accepts(theory, certificate), source).toBe(true);
    count++;
  }
  expect(count).toBeGreaterThan(100);
}, 120_000);

test("no demands and facts, however many are added, get a goal that has a proof past the checker", async () => {
  const nothing = { demands: [], facts: [], assumable: [] };
  let answered = 0;
  for await (const { theory, query, verdict, source } of problems(400)) {
    if (verdict !== "proved") continue;
    for (const bound of [0, 1, Number.POSITIVE_INFINITY]) {
      const clauses = new Clauses(theory.signature, query.question.goal);
      const policy = { reorders: bound === 1, demands: bound, facts: bound + 3 };
      const outcome = complete(clauses, nothing, policy, () => clauses.lambda.steps > 50_000);
      expect(typeof outcome, source).toBe("string");
      answered += +(outcome === "answered");
    }
  }
  expect(answered).toBeGreaterThan(200);
}, 120_000);

const TYPING = `tp : type. o : tp. b : tp. arr : tp -> tp -> tp.
  tm : type. yes : tm. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
  of : tm -> tp -> type.
  of/yes : of yes b.
  of/lam : of (lam E) (arr A B) <- ({x} of x A -> of (E x) B).
  of/app : of (app E F) B <- of E (arr A B) <- of F A.`;
const tptp = (formula) => ({ file: "problem.p", text: `fof(g, conjecture, ${formula}).` });

test.each([
  [
    "a typing judgement",
    `${TYPING} %querytabled * * of (app (lam [f] lam [x] app f (app f x)) (lam [y] yes)) (arr o o).`,
    ["demand", "fact"],
  ],
  ["a counter-model", tptp("((p => q) => p) => p"), ["demand"]],
  ["a counter-model that forks", tptp("(p => q) | (q => p)"), ["demand"]],
  ["a plain saturation", tptp("(! [Y] : ? [X] : r(X, Y)) => ? [X] : ! [Y] : r(X, Y)"), ["fact"]],
])("the certificate for %s is rejected without any one of its parts", async (_, source, kinds) => {
  const { theory, queries } = await loaded(source);
  const { certificate } = await theory.certify(queries[0]);
  expect(accepts(theory, certificate)).toBe(true);
  for (const kind of kinds) {
    const damaged = without(kind, certificate);
    expect(damaged.length).toBeGreaterThan(0);
    expect(damaged.filter((one) => accepts(theory, one))).toEqual([]);
  }
});

const P = ["constant", "p"];
test.each([
  ["a hypothesis that is a variable", [P, ["any", 0], ["list", 2], ["list", 1, 3]], "demand", /not a sequent/],
  [
    "a fact with a parameter",
    [["parameter", 0], ["constant", "q", 1], ["list"], ["list", 2, 3]],
    "fact",
    /only a demand/,
  ],
  ["anything as assumable", [["any", 0]], "assumable", /not a type/],
  ["a demand in too small a context", [P, ["list"], ["list", 1, 2]], "demand", /c asks for p, assuming p/],
])("%s does not refute a theorem", async (_, terms, statement, reason) => {
  const { theory } = await loaded("i : type. q : i -> type. p : type. c : p <- (p -> p).");
  const [header] = (await theory.certify("p")).certificate.replace('"proved"', '"refuted"').split("\n");
  const records = [...[P, ...terms].map((term, at) => [at, ...term]), ["goal", 0], [statement, terms.length], ["end"]];
  const [outcome] = theory.verify([header, ...records.map((record) => JSON.stringify(record))].join("\n"));
  expect(outcome).toMatchObject({ accepted: false, reason: expect.stringMatching(reason) });
});
