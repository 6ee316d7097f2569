import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Theory } from "../../src/index.js";

const NAT = `nat : type. z : nat. s : nat -> nat.
plus : nat -> nat -> nat -> type. plus/z : plus z N N. plus/s : plus (s M) N (s P) <- plus M N P.
`;
const TERMS = "tm : type. c : tm. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.\n";
const GRAPH = `node : type. a : node. b : node. edge : node -> node -> type. ab : edge a b. ba : edge b a.
path : node -> node -> type.
path/step : path X Z <- path X Y <- edge Y Z.
path/edge : path X Y <- edge X Y.`;
const numeral = (size) => `${"(s ".repeat(size)}z${")".repeat(size)}`;

const ENGINES = {
  default: {},
  pure: { pure: true },
  "over facts": { pure: true, loop: "facts" },
  tabled: { engine: "tabled", table: "all" },
  "depth-first": { engine: "depth-first" },
};

async function theoryOf(text) {
  const theory = new Theory();
  await theory.load({ file: "t.elf", text });
  return theory;
}

/** Depth-first search keeps no facts, so only depth stops it without a clock. */
async function stopped(text, goal, options, limit = 400) {
  const bound = options.engine === "depth-first" ? { maxDepth: limit } : { maxFacts: limit };
  const result = await (await theoryOf(text)).query(goal, { ...bound, ...options }).result();
  expect(result.stop).toBeDefined();
  return result.growth();
}

const names = ({ rules }) => rules.map(({ name }) => name).sort();

describe.each(Object.entries(ENGINES))("what was growing, under the %s engine", (_, options) => {
  test("goals, by a value that a rule outside the cycle gets wrong", async () => {
    const text = `${NAT}pred : nat -> nat -> type.
      pred/s : pred (s N) (s (s N)).
      sum : nat -> nat -> type. sum/z : sum z z.
      sum/s : sum N Total <- pred N M <- sum M Rest <- plus N Rest Total.
      two = s (s z).`;
    expect(await stopped(text, "sum two Total", options)).toMatchObject({
      kind: "goals",
      trend: "growing",
      family: "sum",
      samples: ["sum (s two) Total", "sum (s (s two)) Total", "sum (s (s (s two))) Total"],
      rules: [{ name: "sum/s", file: "t.elf", line: 6 }],
      source: { term: "s (s (s two))", fact: "pred (s (s two)) (s (s (s two)))", rule: { name: "pred/s", line: 4 } },
    });
  });

  test("goals under binders, in the user's names", async () => {
    const text = `${TERMS}eval : tm -> tm -> type. ev/lam : eval (lam E) (lam E).
      ev/app : eval (app F X) V <- eval F (lam E) <- eval (E X) V.
      loop = lam [me] lam [acc] app (app me me) (lam [u] acc).`;
    const growth = await stopped(text, "eval (app (app loop loop) c) V", options);
    expect([growth.trend, names(growth), growth.source]).toEqual(["growing", ["ev/app"], undefined]);
    expect(growth.samples.join()).toContain("eval (app (app loop loop) (lam ([u] lam ([u1] c)))) V");
  });

  test("facts, from a generator whose test never passes", async () => {
    const text = `${NAT}even : nat -> type. odd : nat -> type. both : type.
      even/z : even z. even/s : even (s N) <- odd N. odd/s : odd (s N) <- even N.
      both/i : both <- even N <- odd N.`;
    const growth = await stopped(text, "both", options);
    expect([growth.kind, growth.trend, names(growth)]).toEqual(["facts", "growing", ["even/s", "odd/s"]]);
  });

  test("numbers, in the inner search of an aggregate", async () => {
    const text = `%use datalog. cost : number -> type. cost/0 : cost 1.
      cost/1 : cost (C + 2) <- cost C.
      total : number -> type. total/i : total N <- count N (cost _).`;
    const result = await (await theoryOf(text))
      .query("total N", { ...options, maxFacts: 5000, profile: true })
      .result();
    expect(result.growth()).toMatchObject({ trend: "growing", samples: ["cost 3", "cost 5", "cost 7"] });
    const shareOf = (family) => result.profile.find(({ name }) => name === family)?.share ?? 0;
    expect(shareOf("cost")).toBeGreaterThan(20 * shareOf("total"));
  });

  test("nothing, where an accumulator grows beside a count that falls", async () => {
    const text = `${NAT}exp : nat -> nat -> nat -> type. exp/z : exp z A A.
      exp/s : exp (s N) A R <- plus A A B <- exp N B R.`;
    expect(await stopped(text, `exp ${numeral(12)} (s z) R`, { pure: true, ...options }, 1000)).toMatchObject({
      trend: "many",
      family: "plus",
    });
  });
});

test.each(["depth-first", "tabled"])("%s search asks a goal again below itself", async (engine) => {
  const growth = await stopped(GRAPH, "path a Y", { engine, maxDepth: 12 });
  expect(growth).toMatchObject({ trend: "repeating", family: "path", rules: [{ name: "path/step", line: 3 }] });
});

test("a context that grows counts as growth", async () => {
  const text = `${TERMS}ok : tm -> type. ok/lam : ok (lam E) <- ({x} ok x -> ok (lam [y] E x)).`;
  const { trend, samples } = await stopped(text, "ok (lam [f] c)", { engine: "depth-first" });
  expect([trend, samples[2]]).toEqual(["growing", "ok (lam ([f] c)), under 6 hypotheses"]);
});

test("a loop that depth-first search reaches late is found from where it stopped", async () => {
  const text = `${NAT}fan : nat -> type. fan/z : fan z. fan/s : fan (s N) <- fan N <- fan N.
    stay : type. stay/i : stay <- stay. late : type. late/i : late <- fan ${numeral(16)} <- stay.`;
  const controller = new AbortController();
  const onProgress = ({ stats }) => stats.unifications > 2 ** 18 && controller.abort();
  const options = { engine: "depth-first", signal: controller.signal, onProgress } as const;
  const result = await (await theoryOf(text)).query("late", options).result();
  expect(result.growth()).toMatchObject({ trend: "repeating", rules: [{ name: "stay/i" }] });
});

test("a λProlog module is traced without printing again, and its clauses have their lines", async () => {
  const types = "type grow list int -> o.";
  const text = `module m.\n${types}\ngrow nil :- !.\ngrow L :- print "x", grow (1 :: L).`;
  const theory = new Theory();
  await theory.load({ file: "m.mod", text }, { includer: (file) => ({ file, text: `sig m. ${types}` }) });
  const printed = [];
  const result = await theory.query("grow [2]", { maxDepth: 20, onOutput: (one) => printed.push(one) }).result();
  const { length } = printed;
  const { samples, rules } = result.growth();
  expect([samples[0], rules, printed.length]).toMatchObject([
    "grow (1 :: 2 :: nil)",
    [{ file: "m.mod", line: 4 }],
    length,
  ]);
});

test("saturation with no goal says what was growing, and a search that ended says nothing", async () => {
  const theory = await theoryOf(NAT);
  expect((await theory.saturate({ maxFacts: 100 })).growth()).toMatchObject({
    samples: ["plus (s z) N (s N)", "plus (s (s z)) N (s (s N))", "plus (s (s (s z))) N (s (s (s N)))"],
  });
  expect((await theory.query("plus z z N").result()).growth()).toBeUndefined();
  expect((await theory.query("plus M z N", { maxAnswers: 9 }).result()).growth()).toBeUndefined();
});

describe("a profile", () => {
  const rulesOf = ({ profile }) =>
    Object.fromEntries(profile.flatMap(({ rules }) => rules).map((one) => [one.name, one]));

  test.each(Object.entries(ENGINES))("counts each rule's facts under the %s engine", async (_, options) => {
    const text = `${NAT}twice : nat -> nat -> type.\ntwice/i : twice N M <- plus N N M.`;
    const result = await (await theoryOf(text))
      .query(`twice ${numeral(40)} M`, { ...options, profile: true, proofs: true })
      .result();
    expect(rulesOf(result)).toMatchObject({
      "plus/s": { facts: 40, goals: 40, subsumed: 0, line: 2 },
      "plus/z": { facts: 1, goals: 0 },
      "twice/i": { facts: 1, goals: 1, line: 4 },
    });
    expect(result.profile[0]).toMatchObject({ name: "plus", facts: 41 });
    expect(rulesOf(result)["plus/s"].share).toBeGreaterThan(0.5);
    expect([...result.answers()][0].proof).toBeDefined();
  });

  test("has the paths of a graph as made, and their other derivations as subsumed", async () => {
    const node = fc.integer({ min: 0, max: 7 });
    const graphs = fc.uniqueArray(fc.tuple(node, node), { minLength: 1, maxLength: 30, selector: String });
    const agrees = async (edges) => {
      const theory = await theoryOf(GRAPH.replace(/ab : .*/, ""));
      theory.addFacts(
        "edge",
        edges.map(([from, to]) => [`n${from}`, `n${to}`]),
      );
      const paths = new Map<string, number[]>(edges.map((edge) => [`${edge}`, edge]));
      let derivations = edges.length;
      for (const [from, via] of paths.values()) {
        for (const [, to] of edges.filter(([start]) => start === via)) {
          derivations++;
          paths.set(`${[from, to]}`, [from, to]);
        }
      }
      const results = [
        await theory.saturate({ profile: true }),
        await theory.saturate({ profile: true, loop: "facts" }),
        await theory.query("path X Y", { profile: true, engine: "tabled", table: "all" }).result(),
      ];
      for (const { profile } of results) {
        const path = profile.find(({ name }) => name === "path");
        expect([path.facts, path.subsumed]).toEqual([paths.size, derivations - paths.size]);
        expect(profile.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 9);
      }
    };
    await fc.assert(fc.asyncProperty(graphs, agrees), { seed: 19, numRuns: 25 });
  });
});

describe("why not", () => {
  const TYPING = `${TERMS}tp : type. o : tp. => : tp -> tp -> tp. %infix right 10 =>.
    endo = [t] t => t.
    of : tm -> tp -> type. of/c : of c o.
    of/lam : of (lam Body) (Dom => Cod) <- ({x} of x Dom -> of (Body x) Cod).
    of/app : of (app Fun Arg) Cod <- of Fun (Dom => Cod) <- of Arg Dom.
    id = lam [it] it.
    typed : of M T -> type.`;
  const goalsOf = (failure) => [
    [failure.goal, ...failure.context].join(" | "),
    ...failure.rules.flatMap(({ failures }) => failures.flatMap(goalsOf)),
  ];
  const explained = async (goal) => goalsOf(((await (await theoryOf(TYPING)).whyNot(goal)) as { whyNot }).whyNot);

  test("keeps the names of variables and binders, and definitions", async () => {
    expect(await explained("of (lam [first] app c id) (o => Result)")).toEqual([
      "of (lam ([first] app c id)) (o => Result)",
      "of (app c id) Result | of first o",
      "of c (Dom => Result) | of first o",
    ]);
  });

  test("folds a definition with arguments, and leaves out implicit ones", async () => {
    expect(await explained("of c (endo (endo T))")).toEqual(["of c (endo (endo T))"]);
    expect(await explained("typed of/c")).toEqual(["typed of/c"]);
  });

  test("tells apart the variables of two uses of a rule", async () => {
    expect((await explained("of (app (app c c) c) Dom")).at(-1)).toBe("of c (Dom2 => Dom1 => Dom)");
  });
});
