import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Theory } from "../../src/index.js";

async function analyses(text, options = {}) {
  const theory = new Theory();
  const { queries } = await theory.load(text);
  return queries.map((query) => theory.analyze(query, options));
}

const summary = (analysis) =>
  analysis.verdict === "terminates" ? analysis.reasons.at(-1).kind : `unknown: ${analysis.doubt.kind}`;

test.each([
  ["reachability", ["no-building", "no-building", "no-building"]],
  ["subtyping", ["no-building", "no-building", "no-building", "no-building"]],
  ["parser", ["consumption", "consumption"]],
  ["fibonacci", ["descent", "consumption", "unknown: growth"]],
  ["f-sub", ["unknown: growth", "unknown: growth", "unknown: growth"]],
])("the queries of the example %s", async (name, expected) => {
  expect((await analyses(readFileSync(`examples/${name}.elf`, "utf8"))).map(summary)).toEqual(expected);
});

const NAT = "n : type. z : n. s : n -> n. p : n -> type. q : n -> n -> type.";
const SEQUENTS = `o : type. imp : o -> o -> o. not : o -> o. hyp : o -> type. conc : o -> type.
  init : conc A <- hyp A.
  impr : conc (imp A B) <- (hyp A -> conc B).
  impl : conc C <- hyp (imp A B) <- conc A <- (hyp B -> conc C).
  notr : conc (not A) <- ({p:o} hyp A -> conc p).
  notl : conc C <- hyp (not A) <- conc A.`;
const COLOURS = `c : type. red : c. w : type. wrap : c -> w. t : type. two : w -> c -> t. p : t -> type.
  a : p (two (wrap red) red). b : p (two (wrap Y) red) <- p (two _ Y).`;

test.each([
  [SEQUENTS, "{a:o} conc (imp (not (not a)) a)", "subterms"],
  [`${SEQUENTS} cut : conc C <- conc A <- (hyp A -> conc C).`, "{a:o} conc a", "unknown: growth"],
  [COLOURS, "p X", "finite-types"],
  [`${NAT} a : p z. b : q (s X) X <- p X.`, "q X Y", "no-recursion"],
  // No rule builds a term, but unification with a fact that has a variable does.
  [`${NAT} a : q (s X) X. b : q X Z <- q X Y <- q Y Z.`, "q X Y", "unknown: growth"],
  [`${NAT} a : p z. b : p X <- ({y:n} q y X -> p X). c : p X <- q Y X.`, "p (s z)", "unknown: growth"],
])("%#: a goal gets the expected verdict", async (signature, goal, expected) => {
  expect((await analyses(`${signature} %querytabled * * ${goal}.`)).map(summary)).toEqual([expected]);
});

test("the promise follows the options, and a doubt names the rule and the argument", async () => {
  const up = `${NAT} a : p (s z).\nb : p N <- p (s N). %querytabled * * p (s (s z)).`;
  expect((await analyses(up))[0].verdict).toBe("terminates");
  const [{ doubt }] = await analyses(up, { backward: ["p"] });
  expect(doubt).toMatchObject({ rule: "b", family: "p", argument: 1, term: "s N", position: { line: 2 } });
  const down = `${NAT} a : q z z. b : q X (s N) <- q X N. %querytabled * * q X (s z).`;
  expect((await analyses(down))[0].verdict).toBe("terminates");
  expect((await analyses(down, { magic: false }))[0].doubt).toMatchObject({ family: "q", argument: 2 });
});

const leaf = fc.constantFrom("X", "Y", "Z", "X", "Y", "a", "b");
const term = fc.oneof(
  { weight: 5, arbitrary: leaf },
  { weight: 2, arbitrary: leaf.map((x) => `(f ${x})`) },
  fc.tuple(leaf, leaf).map(([x, y]) => `(g ${x} ${y})`),
);
const atomOf = (argument) =>
  fc.tuple(fc.constantFrom("p", "q", "r"), argument, argument).map((parts) => parts.join(" "));
const atom = atomOf(term);
const premise = fc.oneof(
  { weight: 14, arbitrary: atom },
  fc.tuple(atom, atom).map(([hypothesis, goal]) => `(${hypothesis} -> ${goal})`),
  atom.map((goal) => `({x:i} ${goal.replace("Z", "x")})`),
);
const ground = fc.constantFrom("a", "b", "(f a)", "(f (f b))", "(g a (f a))");
const clause = fc.tuple(atom, fc.array(premise, { maxLength: 2 })).map(([head, body]) => [head, ...body].join(" <- "));

/** Clauses that take their first argument apart and build their second, or nearly so. */
const family = fc.constantFrom("p", "q");
const structural = fc
  .tuple(
    family,
    fc.constantFrom("(f X)", "(f X)", "(g X Y)", "X"),
    fc.constantFrom("U", "(f U)", "(g U V)", "(f V)", "V"),
    fc.array(fc.tuple(family, fc.constantFrom("X", "X", "X", "Y", "U"), fc.constantFrom("U", "V", "(f U)", "W")), {
      minLength: 1,
      maxLength: 2,
    }),
  )
  .map(([head, input, output, body]) =>
    [`${head} ${input} ${output}`, ...body.map((one) => one.join(" "))].join(" <- "),
  );

/** `p` gives its own result to `q`, so no bound on the depth of either is plain to see. */
const ITERATION = ["p a (f a)", "p (f X) V <- p X U <- q U V", "q a a", "q (f X) (f (f U)) <- q X U"];

const PROGRAMS = fc.record({
  clauses: fc.oneof(
    fc.array(clause, { minLength: 3, maxLength: 6 }),
    fc.array(structural, { minLength: 1, maxLength: 3 }).map((some) => [...some, "p a a", "q a X", "q b a"]),
    fc.array(structural, { maxLength: 2 }).map((some) => [...some, ...ITERATION]),
  ),
  facts: fc.array(atomOf(ground), { minLength: 1, maxLength: 4 }),
  goal: atomOf(fc.oneof(ground, term)),
  bias: fc.constantFrom({}, {}, { magic: false }, { backward: ["p", "q", "r"] }, { forward: ["q"] }),
  loop: fc.constantFrom("rules", "facts"),
});

test("every random program that is said to terminate saturates", async () => {
  const seen = new Set<string>();
  const saturates = async ({ clauses, facts, goal, bias, loop }) => {
    const theory = new Theory();
    await theory.load(`i : type. a : i. b : i. f : i -> i. g : i -> i -> i.
      p : i -> i -> type. q : i -> i -> type. r : i -> i -> type.
      ${[...clauses, ...facts].map((text, at) => `c${at} : ${text}.`).join("\n")}`);
    const analysis = theory.analyze(goal, bias);
    seen.add(summary(analysis));
    if (analysis.verdict === "unknown") return;
    const result = await theory.query(goal, { ...bias, loop, maxFacts: 200_000 }).result();
    expect(result.stop).toBeUndefined();
  };
  await fc.assert(fc.asyncProperty(PROGRAMS, saturates), { seed: 11, numRuns: 1000, endOnFailure: true });
  expect([...seen]).toEqual(
    expect.arrayContaining(["no-building", "subterms", "consumption", "descent", "unknown: growth"]),
  );
}, 120_000);
