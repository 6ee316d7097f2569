import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError, InternalError, LimitError, Theory, UsageError } from "../../src/index.js";
import { root } from "../../src/lf/expr.js";
import { Answer } from "../../src/library/results/answer.js";

const GRAPH = readFileSync("examples/reachability.elf", "utf8");
const NAT = "nat : type. z : nat. s : nat -> nat. n : nat -> type. n/z : n z. n/s : n (s N) <- n N.";

async function theoryOf(text) {
  const theory = new Theory();
  await theory.load(text);
  return theory;
}

const texts = (result) => Array.from(result.answers(), String).sort();

describe("queries", () => {
  test.each([{ loop: "rules" }, { loop: "facts" }, { magic: false }, { engine: "tabled" }])(
    "have the same checked answers with %o",
    async (options) => {
      const theory = await theoryOf(GRAPH);
      const result = await theory.query("path a Y", { ...options, proofs: true }).result();
      expect(result).toMatchObject({ verdict: "proved", complete: true, count: 4 });
      expect(texts(result)).toEqual(["Y = a", "Y = b", "Y = c", "Y = d"]);
      expect([...result.answers()].every((answer) => answer.toJSON().checked)).toBe(true);
      expect((await theory.query("path a e", options).result()).verdict).toBe("refuted");
    },
  );

  test.each(["inverse", "tabled"])("list the most general values of the named variables alone: %s", async (engine) => {
    const theory = await theoryOf(`${NAT} r : nat -> nat -> type.
      r1 : r z z. r2 : r z (s z). r3 : r (s z) z. r4 : r (s (s z)) z. r5 : r (s N) (s z) <- n z.`);
    const ask = (goal) => theory.query(goal, { engine, proofs: true }).result();
    expect(texts(await ask("r X _"))).toEqual([expect.stringMatching(/^X = s [A-Z]/), "X = z"]);
    expect(await ask("r X _")).toMatchObject({ count: 2, complete: true });
    expect(await ask("n _")).toMatchObject({ count: 1, complete: true });
  });

  test("stream an endless list, which can be left at any time", async () => {
    const seen = [];
    for await (const { bindings } of (await theoryOf(NAT)).query("n N")) if (seen.push(bindings.N) === 3) break;
    expect(seen).toEqual(["z", "s z", "s (s z)"]);
  });

  test("can be aborted, and keep what they found", async () => {
    const controller = new AbortController();
    const search = (await theoryOf(NAT)).query("n N", { signal: controller.signal });
    let seen = 0;
    for await (const _ of search) if (++seen === 5) controller.abort();
    expect(seen).toBe(5);
    expect(await search.result()).toMatchObject({ verdict: "proved", complete: false, stop: { limit: "interrupt" } });
  });

  test("give terms and proofs as data", async () => {
    const [answer] = (await (await theoryOf(GRAPH)).query("D : edge a Y").result()).answers();
    expect(answer.terms).toEqual({ Y: { kind: "constant", name: "b", implicit: 0, args: [] } });
    expect(answer.proof.term).toMatchObject({ kind: "constant", name: "ab" });
    expect(answer.statement).toBe("edge a b");
  });

  test("bind the variables that reconstruction alone solves, whatever they are called", async () => {
    const theory = await theoryOf(`${NAT} is : {N:nat} n N -> type. is/z : is z n/z.`);
    const [answer] = (await theory.query("is __proto__ n/z").result()).answers();
    expect(Object.entries(answer.bindings)).toEqual([["__proto__", "z"]]);
  });

  test("refuse to print an answer that is exponentially larger than its DAG", async () => {
    const doubling =
      "t : type. o : t. f : t -> t -> t. d : nat -> t -> type. d/z : d z o. d/s : d (s N) (f T T) <- d N T.";
    const theory = await theoryOf(`${NAT} ${doubling}`);
    const [answer] = (await theory.query(`d ${"(s ".repeat(80)}z${")".repeat(80)} T`).result()).answers();
    expect(() => answer.bindings).toThrow(LimitError);
    expect(new Set(answer.terms.T.args).size).toBe(1);
  });

  test("never give a proof that the kernel rejects", async () => {
    const theory = await theoryOf(GRAPH);
    const origin = { theory, question: theory.pose("edge a b").question, proofs: true };
    const giving = (name) => ({
      solution: () => ({ values: [], free: [], constraints: [], proof: root(theory.signature.lookup(name)) }),
    });
    expect(String(new Answer(origin, giving("ab"), 0).proof)).toBe("ab");
    expect(() => new Answer(origin, giving("bc"), 0)).toThrow(InternalError);
  });

  test("refuse bad options, and a theory that grows under them", async () => {
    const theory = await theoryOf(NAT);
    for (const options of [{ timeout: -1 }, { engine: "fast" }, { forward: ["z"] }, { maxMemory: 5 }]) {
      expect(() => theory.query("n N", options)).toThrow(UsageError);
    }
    const answers = theory.query("n N")[Symbol.asyncIterator]();
    await answers.next();
    await theory.load("w : nat.");
    await expect(answers.next()).rejects.toThrow(UsageError);
  });
});

describe("directives", () => {
  test.each([
    ["%query 2 * two X.", {}, undefined],
    ["%query 1 * two X.", {}, "expected 1 solution, but found 2"],
    ["%query 3 * two X.", {}, "expected 3 solutions, but found 2"],
    ["%query 5 1 two X.", {}, undefined],
    ["%query * 3 two X.", {}, "expected 3 solutions, but found 2"],
    ["%query 2 * two X.", { maxAnswers: 1 }, undefined],
    ["%query 7 * two X.", { engine: "inverse" }, undefined],
    ["%query 0 * two X.", { engine: "inverse" }, "expected 0 solutions, but found 2"],
    ["%query 1 * two (s (s z)).", { engine: "tabled" }, "expected some solution, but found none"],
    ["%querytabled 3 * two X.", {}, undefined],
  ])("%s with %o misses by: %s", async (directive, options, miss) => {
    const theory = await theoryOf(`${NAT} two : nat -> type. t0 : two z. t1 : two (s z).`);
    const { queries } = await theory.load(directive);
    expect((await theory.query(queries[0], options).result()).miss).toBe(miss);
  });

  test("a stage bound ends an endless search at the same answer every time", async () => {
    const theory = await theoryOf(NAT);
    const [query] = (await theory.load("%querytabled * 5 n N.")).queries;
    const [one, two] = [await theory.query(query).result(), await theory.query(query).result()];
    expect(one.stop.limit).toBe("stages");
    expect(one.count).toBe(two.count);
    expect(one.count).toBeGreaterThan(5);
  });

  test("%solve defines its first proof, or warns", async () => {
    const theory = await theoryOf(`${NAT} %solve one : n (s z).`);
    expect(theory.declaration("one").text()).toBe("one : n (s z) = n/s n/z.");
    const { warnings } = await theory.load("no : type. %solve none : no.");
    expect(warnings).toMatchObject([{ message: "no solution for none" }]);
  });
});

describe("loading", () => {
  test("reports every error with its position, and keeps what is good", async () => {
    const theory = new Theory();
    const error = await theory.load({ file: "x.elf", text: "i : type.\na : j.\nb : i.\nc : k." }).catch((e) => e);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ file: "x.elf", line: 2, column: 5 });
    expect(error.diagnostics.map(({ line }) => line)).toEqual([2, 4]);
    expect(theory.declarations().map(({ name }) => name)).toEqual(["i", "b"]);
    expect(() => theory.query("nothing")).toThrow(InputError);
  });

  test("takes facts as rows, in which no cell is a variable", async () => {
    const theory = await theoryOf(GRAPH);
    theory.addFacts("edge", [
      ["e", "X"],
      ["X", "a, b"],
      ["a, b", 7],
    ]);
    expect(texts(await theory.query("path e Y").result())).toEqual(['Y = "X"', 'Y = "a, b"', "Y = 7"]);
    expect(() => theory.addFacts("edge", [["a"]])).toThrow(InputError);
  });
});

test("saturation derives the judgements, and its rows read back", async () => {
  const { complete, relations } = await (await theoryOf(GRAPH)).saturate();
  expect([complete, ...relations.map(({ family, count }) => `${family} ${count}`)]).toEqual([
    true,
    "edge 4",
    "path 12",
  ]);
  const copy = await theoryOf("node : type. path : node -> node -> type.");
  copy.addCsv("path", [...relations[1].csv()].join(""));
  const statements = (relation) => Array.from(relation.facts(), (fact) => fact.statement).sort();
  expect(statements((await copy.saturate()).relations[0])).toEqual(statements(relations[1]));
});

test("a comparison shows which engines do not finish", async () => {
  const { rows, disagreements } = await (await theoryOf(GRAPH)).compare("path a Y", { maxDepth: 50, timeout: 60 });
  expect(disagreements).toEqual([]);
  expect(rows.filter((row) => !row.complete).map((row) => row.name)).toEqual(["depth-first"]);
  expect(rows).toHaveLength(8);
});
