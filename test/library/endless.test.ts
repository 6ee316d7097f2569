import { describe, expect, test } from "vitest";
import { Theory } from "../../src/index.js";

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

async function theoryOf(text) {
  const theory = new Theory();
  await theory.load(text);
  return theory;
}

describe.each(["depth-first", "tabled"])("%s search", (engine) => {
  test.each([
    ["in constant memory", "p : type. l : p <- p."],
    [
      "by backtracking",
      "t : type. z : t. s : t -> t. n : t -> type. 0 : n z. 1 : n (s N) <- n N. q : type. p : type. l : p <- n N <- q.",
    ],
  ])("that goes on for ever %s outlasts patience", async (_, text) => {
    const result = await (await theoryOf(text)).query("p", { engine, patience: 0 }).result();
    expect(result).toMatchObject({ verdict: "unknown", stop: { limit: "patience" } });
  });

  test("that is long but shallow does not", async () => {
    const theory = await theoryOf(
      `p0 : type. a : p0. ${lines(14, (i) => `p${i + 1} : type. a : p${i + 1} <- p${i} <- p${i}.`)}`,
    );
    expect(await theory.query("p14", { engine, patience: 0 }).result()).toMatchObject({ complete: true });
  });
});

describe("a join with 27,000,000 results", () => {
  const rule = `t : type. f : t -> t -> t. ${lines(300, (i) => `c${i} : t.`)}
    a : t -> type. r : t -> t -> t -> type. r/i : r X Y Z <- a X <- a Y <- a Z.`;
  const joins = [
    ["ground facts", lines(300, (i) => `a${i} : a c${i}.`), "r X Y Z"],
    ["facts with variables", lines(300, (i) => `a${i} : a (f c${i} X).`), "r X Y Z"],
    ["hypotheses", "", `${lines(300, (i) => `a c${i} ->`)} r X Y Z`],
  ];
  const engines = [{ loop: "rules" }, { loop: "facts" }, { engine: "tabled", table: "all" }, { engine: "depth-first" }];

  test.each(joins)("over %s can be interrupted part of the way through", async (_, facts, goal) => {
    const theory = await theoryOf(`${rule} ${facts}`);
    for (const options of engines) {
      const controller = new AbortController();
      const onProgress = ({ count, stats }) => count + stats.facts > 2000 && controller.abort();
      const result = await theory.query(goal, { ...options, onProgress, signal: controller.signal }).result();
      expect(result.stop.limit).toBe("interrupt");
      expect(result.count + result.stats.facts).toBeLessThan(3_000_000);
    }
  });
});
