import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, Theory } from "../../src/index.js";

async function theoryOf(text) {
  const theory = new Theory();
  await theory.load(text);
  return theory;
}

async function certificateOf(theory, goal, options = {}) {
  const certified = await theory.certify(goal, options);
  return "certificate" in certified ? certified.certificate : expect.fail(certified.reason);
}

const lines = (certificate) => certificate.trimEnd().split("\n");
const accepts = (theory, certificate, goal = undefined) =>
  theory.verify(certificate, goal).every((one) => one.accepted);

/** The header of one certificate on the records of another, so that only the check itself can tell. */
const forged = (header, body) =>
  [lines(header)[0].replace('"proved"', '"refuted"'), ...lines(body).slice(1)].join("\n");

const leaf = fc.constantFrom("X", "Y", "Z", "a", "b", "c");
const term = fc.oneof(
  { weight: 6, arbitrary: leaf },
  leaf.map((x) => `(f ${x})`),
  fc.tuple(leaf, leaf).map(([x, y]) => `(g ${x} ${y})`),
);
const atomOf = (argument) =>
  fc.tuple(fc.constantFrom("p", "q", "r"), argument, argument).map((parts) => parts.join(" "));
const ground = atomOf(fc.constantFrom("a", "b", "c", "(f a)"));
const rule = fc.array(atomOf(term), { minLength: 1, maxLength: 4 }).map((atoms) => atoms.join(" <- "));
const family = fc.constantFrom("p", "q", "r");
/** Joins of this form are seldom dropped as dead, so their refutations have facts. */
const join = fc.tuple(family, family, family, term).map(([p, q, r, last]) => `${p} X Z <- ${q} X Y <- ${r} Y ${last}`);
const PROBLEMS = fc.record({
  rules: fc.array(fc.oneof(rule, join, join), { minLength: 3, maxLength: 8 }),
  units: fc.array(ground, { minLength: 4, maxLength: 8 }),
  goal: fc.oneof(ground, atomOf(term)),
  bias: fc.constantFrom({}, {}, { magic: false }, { backward: ["p", "q"] }, { forward: ["q"] }, { loop: "facts" }),
});

const source = (clauses) => `i : type. a : i. b : i. c : i. f : i -> i. g : i -> i -> i.
  p : i -> i -> type. q : i -> i -> type. r : i -> i -> type. other : type. yes : other.
  ${clauses.map((text, at) => `c${at} : ${text}.`).join("\n")}`;

/** Calls `check` on random programs whose goal gets the `verdict`, and returns how many those were. */
async function forDecided(verdict, numRuns, check) {
  let count = 0;
  const property = fc.asyncProperty(PROBLEMS, async ({ rules, units, goal, bias }) => {
    const clauses = [...rules, ...units];
    const theory = await theoryOf(source(clauses));
    const options = { ...bias, maxFacts: 200, maxDepth: 12 };
    if ((await theory.query(goal, options).result()).verdict !== verdict) return;
    count++;
    await check({ theory, clauses, goal, options, certificate: await certificateOf(theory, goal, options) });
  });
  await fc.assert(property, { seed: 5, numRuns, endOnFailure: true });
  return count;
}

test("proofs are accepted, but not for another signature or goal", async () => {
  const count = await forDecided("proved", 120, async ({ theory, clauses, goal, certificate }) => {
    expect(theory.verify(certificate, goal)).toMatchObject([{ accepted: true, verdict: "proved" }]);
    expect(theory.verify(certificate, "other")).toMatchObject([
      { accepted: false, reason: "it was made for another goal" },
    ]);
    const changed = await theoryOf(source([...clauses.slice(0, -1), "other"]));
    expect(changed.verify(certificate)).toMatchObject([
      { accepted: false, reason: "it was made for another signature" },
    ]);
  });
  expect(count).toBeGreaterThan(30);
}, 60_000);

test("refutations are accepted and explained, but not once a clause makes the goal true", async () => {
  const count = await forDecided("refuted", 300, async ({ theory, clauses, goal, options, certificate }) => {
    expect(theory.verify(certificate, goal)).toMatchObject([{ accepted: true, verdict: "refuted" }]);
    expect(accepts(theory, certificate, "other")).toBe(false);
    expect(JSON.stringify(await theory.whyNot(goal, options))).toMatch(/^\{"whyNot":(?!.*"scope")/);
    const larger = await theoryOf(source([...clauses, `${goal} <- other`]));
    const [{ reason }] = larger.verify(forged(await certificateOf(larger, "other"), certificate));
    expect(reason).toMatch(/^c\d+ asks for other/);
  });
  expect(count).toBeGreaterThan(100);
}, 60_000);

test("a refutation is rejected without a fact that one of its demands needs", async () => {
  let removed = 0;
  await forDecided("refuted", 300, ({ theory, certificate }) => {
    const records = lines(certificate).map((line) => JSON.parse(line));
    const terms = records.filter((record) => typeof record[0] === "number");
    const matches = (pattern, ref, values) => {
      const [, tag, head, ...args] = terms[pattern];
      if (tag === "any") values[head] ??= ref;
      if (tag === "any") return values[head] === ref;
      return head === terms[ref][2] && args.every((arg, at) => matches(arg, terms[ref][3 + at], values));
    };
    const demands = records.filter((record) => record[0] === "demand");
    for (const [at, record] of records.entries()) {
      if (record[0] !== "fact" || !demands.some(([, demand]) => matches(demand, record[1], {}))) continue;
      removed++;
      expect(
        accepts(
          theory,
          lines(certificate)
            .filter((_, other) => other !== at)
            .join("\n"),
        ),
      ).toBe(false);
    }
  });
  expect(removed).toBeGreaterThan(100);
}, 60_000);

test("no choice among true facts and demands refutes a goal that has a proof", async () => {
  const graph = readFileSync("examples/reachability.elf", "utf8");
  const theory = await theoryOf(graph);
  const [header, ...records] = lines(await certificateOf(theory, "path a e"));
  // The goal's second argument becomes d, which a reaches.
  const lie = records.map((record) => record.replace('"constant","e"', '"constant","d"'));
  const optional = lie.filter((record) => /^\["(fact|demand)"/.test(record));
  fc.assert(
    fc.property(fc.subarray(optional), (dropped) => {
      expect(accepts(theory, [header, ...lie.filter((record) => !dropped.includes(record))].join("\n"))).toBe(false);
    }),
    { seed: 5, numRuns: 300 },
  );
});

const NAT = "n : type. z : n. s : n -> n. p : n -> type. q : n -> type. never : type.";

test.each([
  [
    "a clause is dead though its first premise is infinite",
    "a : p z. b : p (s N) <- p N. c : q z <- p N <- never.",
    "q z",
    {},
  ],
  ["only the plain search ends", "a : p z. b : q z. c : q N <- q (s N). d : q (s N) <- q N <- p N.", "q (s (s z))", {}],
  ["definitions are unfolded", "two = s (s z). next = [x] s x. a : p two. b : q N <- p (next N).", "q two", {}],
  ["a constant is shadowed", "a : p z. z : n. b : q X <- p X.", "q z", {}],
  ["another engine refuted it", "a : p z. b : q X <- p X.", "q (s z)", { engine: "depth-first" }],
  ["another engine proved it", "a : p z. b : q X <- p X.", "q X", { engine: "tabled" }],
  ["a premise has a hypothesis", "a : q z <- (p z -> never).", "q z", {}],
  ["a term has a binder", "l : (n -> n) -> n. a : q (l E) <- never.", "q z", {}],
  ["the goal has a hypothesis", "", "p z -> q z", { engine: "tabled" }],
  ["the proof has binders and an open variable", "a : q z <- ({x} p x -> p Y -> p x).", "p X -> q z", {}],
])("a certificate is accepted where %s", async (_, clauses, goal, options) => {
  const theory = await theoryOf(`${NAT} ${clauses}`);
  expect(theory.verify(await certificateOf(theory, goal, options), goal)).toMatchObject([{ accepted: true }]);
});

test("a proof may not assume a premise", async () => {
  const theory = await theoryOf(`${NAT} a : p z. b : q z <- p z.`);
  const [header] = lines(await certificateOf(theory, "q z"));
  const records = [
    [0, "constant", "z"],
    [1, "constant", "q", 0],
    ["goal", 1],
    [2, "constant", "p", 0],
    [3, "variable", "H", 2],
    ["open", 3],
    [4, "free", 3],
    [5, "constant", "b", 4],
  ];
  const check = (proof) =>
    theory.verify([header, ...[...records, ["proof", proof], ["end"]].map((one) => JSON.stringify(one))].join("\n"))[0]
      .reason;
  expect(check(5)).toMatch(/assumes H in place of a premise/);
  expect(check(0)).toMatch(/kernel refuses its proof/);
});

test("a certificate is linear in a proof that is exponential as a tree, and may be deep", async () => {
  const theory = await theoryOf(`${NAT} a : p z. b : p (s N) <- p N <- p N.
    n0 = z. ${Array.from({ length: 60 }, (_, at) => `n${at + 1} = ${"s (".repeat(50)}n${at}${")".repeat(50)}.`).join("\n")}`);
  const certificate = await certificateOf(theory, "p n60");
  expect(lines(certificate).length).toBeLessThan(10_000);
  expect(accepts(theory, certificate)).toBe(true);
}, 60_000);

test.each([
  [(text) => text.replace('"version":2', '"version":3'), 1, /has version 3, but only versions 1 to 2/],
  [(text) => text.replace('"refuted"', '"maybe"'), 1, /field verdict/],
  [(text) => text.replace('["end"]', ""), 5, /cut short/],
  [(text) => text.replace('"q",0', '"q",1'), 3, /number of an earlier term/],
  [(text) => text.replace("[1,", "[2,"), 3, /expected term number 1/],
  [(text) => text.replace('"constant"', '"constructor"'), 2, /a term should be one of/],
  [(text) => text.replace('["goal",1]', "[goal"), 4, /expected a record/],
  [() => "q : type.", 1, /start of a claim/],
  [() => "", 1, /empty/],
])("damaged certificate %# gets an error with its line", async (damage, line, message) => {
  const theory = await theoryOf(NAT);
  const text = damage(await certificateOf(theory, "q z"));
  expect(() => theory.verify(text)).toThrow(expect.objectContaining({ line, message: expect.stringMatching(message) }));
});

test("whatever is done to a certificate, the outcome is a verdict or an input error", async () => {
  const theory = await theoryOf(
    readFileSync("examples/lambda.elf", "utf8") + readFileSync("examples/subtyping.elf", "utf8"),
  );
  const text = (
    await Promise.all(
      ["of (lam [x] x) T", "sub bool int", "of (lam [x] app x x) T"].map((goal) => certificateOf(theory, goal)),
    )
  ).join("");
  const pieces = text.split(/(?<=[,[\]])|(?=[,\]])/);
  const edits = fc.array(fc.tuple(fc.nat(pieces.length - 1), fc.constantFrom(...pieces)), {
    minLength: 1,
    maxLength: 2,
  });
  const outcomes = new Set();
  fc.assert(
    fc.property(edits, (changes) => {
      const edited = pieces.map((piece, at) => new Map(changes).get(at) ?? piece).join("");
      try {
        outcomes.add(accepts(theory, edited));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 5, numRuns: 1500 },
  );
  expect(outcomes).toContain(false);
});
