import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { copies, philosophers, pool, rings } from "../../bench/programs/nets.js";
import { type SearchOptions, Theory } from "../../src/index.js";
import { whyNotLines } from "../../src/library/evidence/why-not-lines.js";
import { casesOf } from "../saturate/cases.js";

const folder = new URL("cases/", import.meta.url);
const SATURATIONS: SearchOptions[] = [{ pure: true }, { pure: true, loop: "facts" }, {}];
const ENGINES: SearchOptions[] = [...SATURATIONS, { engine: "depth-first" }];
const PRELUDE = "%use linear. p : type. q : type. r : type. i : type. a : i. b : i. s : i -> i. h : i -> type.\n";

async function loaded(text: string) {
  const theory = new Theory();
  await theory.load(text);
  return theory;
}

async function ask(text: string, goal: string, options: SearchOptions = {}) {
  const result = await (await loaded(text)).query(goal, { proofs: true, maxFacts: 100_000, ...options }).result();
  return { ...result, texts: Array.from(result.answers(), String).sort() };
}

describe.each(SATURATIONS)("saturation with %j", (options) => {
  test.each(readdirSync(folder))("%s has the answers in its comments", async (name) => {
    for (const check of await casesOf(new URL(name, folder))) await check(options);
  });

  test.each([rings(3, 4), philosophers(7), pool(9)])("makes one demand for each of $markings markings", async (net) => {
    const { verdict, stats } = await ask(net.lf, net.goal, options);
    expect([verdict, stats.demands]).toEqual(["refuted", net.markings]);
  });

  test.each([
    ["a rule that gives before it takes", "c : r o- (q -o r) o- p. d : r o- (p -o r) o- q.", "p -o r"],
    ["a name that is made and given up", "c : r o- h X o- ({y} h y -o r).", "h a -o r"],
    ["a resource that nothing uses", "c : r o- (q -o r).", "r"],
    ["an unrestricted hypothesis that is made again", "c : r o- p o- (q -> p -o r). d : r o- q o- h a.", "p -o r"],
    ["a demand that grows", "c : h X o- h (s X).", "h Y"],
  ])("ends on %s", async (_, clauses, goal) => {
    expect((await ask(PRELUDE + clauses, goal, options)).verdict).toBe("refuted");
  });

  test("gives most general answers only", async () => {
    expect(
      (await ask(PRELUDE, "(h a o- <T>) -> ({x} h (s x) o- p) -> h (s b) -> (h b o- p) & h a -> p -o h X", options))
        .texts,
    ).toEqual(["X = a", "X = b", "X = s X1"].map((text) => expect.stringMatching(text.replace("X1", "X\\d*"))));
  });

  test("a limit on depth leaves the verdict open", async () => {
    const { verdict, stop } = await ask(`${PRELUDE} c : r o- h X o- (h (s X) -o r).`, "h a -o r", {
      ...options,
      maxDepth: 9,
    });
    expect([verdict, stop?.limit]).toEqual(["unknown", "depth"]);
  });
});

const plain = new URL("../saturate/cases/", import.meta.url);

test.each(readdirSync(plain))("linear saturation gives the answers of LF in %s", async (name) => {
  const linear = (goal: string) => goal.replace(/^(\w+ : )?(.*)/s, "$1($2) & <T>");
  for (const check of await casesOf(new URL(name, plain), "%use linear. ", linear)) await check({ pure: true });
});

describe.each(ENGINES)("with %j", (options) => {
  test("copies are counted, and not tried in every order", async () => {
    const { lf, goal } = copies(12);
    const rules = `${"(p -o p) -o ".repeat(12)}q -o p -o p`;
    for (const { verdict, stats } of [
      await ask(lf, goal, options),
      await ask(`${PRELUDE} c : r o- q.`, rules, options),
    ]) {
      expect(verdict).toBe("refuted");
      expect(stats.unifications).toBeLessThan(200);
    }
  });

  test("an equation outside the pattern fragment makes an answer conditional, until it is solved", async () => {
    const text = `${PRELUDE} is : (i -> i) -> type. is/s : is s. c : r o- h (F a) o- is F. d : q o- h (F a).`;
    expect((await ask(text, "h (s a) -o q", options)).verdict).toBe("conditional");
    expect((await ask(text, "h (s a) -o r", options)).verdict).toBe("proved");
    expect((await ask(text, "h b -o r", options)).verdict).toBe("refuted");
  });

  test("a proof may have dependent types, definitions and open variables", async () => {
    const text = `${PRELUDE} two = s (s a). t : i -> type. of : t N -> type. state : type = h two -o q.
      c : q o- h N o- ({x : t N} of x -o r). d : r o- ({y : t (s M)} of y -o of y) o- of (X : t (s M)).
      e : p o- ({x : i} {y : t x} r). f : r <- {z : t N} of z -o of z.`;
    expect((await ask(text, "state", options)).verdict).toBe("proved");
    expect((await ask(text, "p", { ...options, maxAnswers: 1 })).verdict).toBe("proved");
  });
});

test("depth-first search has one answer for each proof, and %deterministic cuts", async () => {
  const text = `${PRELUDE} c : r o- h X o- h Y o- h Z.`;
  const goal = "h a -o h b -o h a -o r";
  expect((await ask(text, goal, { engine: "depth-first" })).count).toBe(6);
  const committed = (query: string) => ask(`${text} %deterministic h.`, query, { engine: "depth-first" });
  expect([(await committed(goal)).count, (await committed(`h b -o ${goal}`)).verdict]).toEqual([1, "unknown"]);
});

test("the default finds a deep proof in a wide space by depth-first search", async () => {
  const items = Array.from({ length: 40 }, (_, at) => `n${at}`);
  const text = `${PRELUDE} ${items.map((item) => `${item} : i.`).join(" ")} c : r o- h X o- r. d : r.`;
  const result = await ask(text, `${items.map((item) => `h ${item} -o `).join("")}r`);
  expect([result.verdict, result.method?.decidedBy]).toEqual(["proved", "depth-first"]);
});

test.each([
  ["petri-net", ["proved", "proved", "refuted"]],
  ["mutual-exclusion", ["proved", "refuted", "proved"]],
])("the example %s has its verdicts", async (name, verdicts) => {
  const theory = new Theory();
  const { queries } = await theory.load(readFileSync(`examples/${name}.elf`, "utf8"));
  const results = await Promise.all(queries.map((query) => theory.query(query).result()));
  expect(results.map(({ verdict }) => verdict)).toEqual(verdicts);
});

test.each([
  ["p -o r", "c (premise 2 of 2) needs p  % missing"],
  ["p -o p -o p -o r", "c leaves p unused"],
  ["p -o p -o q -o q -o r", "its proof leaves 2 × q unused"],
  ["p -o h a", "d needs p  % an unrestricted premise cannot use a linear hypothesis"],
  ["p -o q -o h b", "e uses"],
  ["(q o- p) -o q", "holding u1 : (q o- p)\n  u1 needs p  % nothing concludes it"],
])("why not %s: %s", async (goal, line) => {
  const theory = await loaded(`${PRELUDE} c : r o- p o- p. d : h a <- p. e : h b o- p & q o- <T>.`);
  for (const options of ENGINES) {
    const explained = await theory.whyNot(goal, options);
    expect("whyNot" in explained && whyNotLines(explained.whyNot).join("\n")).toContain(line);
  }
});

describe("what cannot take a linear goal", async () => {
  const theory = await loaded(`${PRELUDE} c : r o- p. d : q <- r. e : h a.`);

  test.each<[string, () => unknown]>([
    ["the tabled engine", () => theory.query("q", { engine: "tabled" })],
    ["saturation without magic sets", () => theory.query("q", { magic: false })],
    ["a forward or backward bias", () => theory.query("q", { forward: ["r"] })],
    ["the profiler", () => theory.query("q", { profile: true })],
    ["saturation with no goal", () => theory.saturate()],
    ["the analysis of termination", () => theory.analyze("q")],
    ["the stage derived", () => theory.stage("derived")],
    ["the stage completion", () => theory.stage("completion")],
  ])("%s says so", async (what, use) => {
    await expect(async () => use()).rejects.toThrow(`${what} cannot take linear hypotheses, and c is linear`);
  });

  test("so do an export, a comparison's rows and the certificate of a refutation", async () => {
    expect(() => theory.export({ to: "prolog" })).toThrow("%use linear cannot be exported");
    const { rows, disagreements } = await theory.compare("p -o r");
    expect(disagreements).toEqual([]);
    for (const { verdict, stop } of rows) expect(stop?.message ?? verdict).toMatch(/^proved$|cannot take linear/);
    expect(await theory.certify("q")).toEqual({ reason: expect.stringContaining("cannot take linear hypotheses") });
  });

  test("a proof has a certificate, and no refutation carries over to a linear signature", async () => {
    const { certificate } = (await theory.certify("p -o r")) as { certificate: string };
    expect(theory.verify(certificate)).toMatchObject([{ accepted: true }]);
    for (const goal of ["r", "q -> r"]) {
      const refutation = (await (await loaded(PRELUDE)).certify(goal)) as { certificate: string };
      expect((await loaded(`${PRELUDE} c : r o- <T>.`)).verify(refutation.certificate)).toMatchObject([
        { accepted: false },
      ]);
    }
  });

  test("a goal that reaches nothing linear goes to every engine", async () => {
    for (const options of [{ engine: "tabled" }, { magic: false }] as const) {
      expect((await theory.query("h X", options).result()).count).toBe(1);
    }
  });

  test("linear search names a built-in that it meets", async () => {
    const mixed = await loaded(
      "%use datalog. %use linear. n : number -> type. r : type. c : r o- n X o- (n (X + 1) -o r).",
    );
    expect(() => mixed.query("n 0 -o r")).toThrow("linear search cannot take the built-in +");
  });
});

test("clauses are listed as the paper compiles them", async () => {
  const theory = await loaded(`${PRELUDE} c : (h a & h (s X)) o- ({y} h y -o (p & <T> -o q) -> h X & q) <- <T>.`);
  const goal = "((∀y. h y ⊸ (Λα. q ≐ α ⊗ p) ⊃ h X) & (∀y. h y ⊸ (Λα. q ≐ α ⊗ p) ⊃ q)) ⊗ !⊤";
  expect(theory.stage("clauses", { family: "h" })).toBe(
    `% h\nc : Λα. (∃X. h a ≐ α ⊗ ${goal}) ⊕ (∃X. h (s X) ≐ α ⊗ ${goal})`,
  );
  const instructions = theory
    .stage("code", { family: "h" })
    .match(/^ +\w+/gm)
    ?.map((word) => word.trim());
  expect(instructions).toEqual(
    expect.arrayContaining(["either", "or", "share", "with", "produce", "assume", "hide", "absorb"]),
  );
});
