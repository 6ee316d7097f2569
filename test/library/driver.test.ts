import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { outcomeOf, verdictOf } from "../../src/library/results/result.js";
import { Driver, STAGE_BUDGET } from "../../src/library/search/driver.js";

/** Finds an answer and keeps a fact every `period` units, and ends after `length` units. */
function ticking({ period = 10, length = Infinity, size = (_) => 1, cutOffs = [], fault = undefined } = {}) {
  return {
    spent: 0,
    cutOffs,
    get found() {
      return Math.floor(this.spent / period);
    },
    get count() {
      return this.found;
    },
    get unconditional() {
      return this.found;
    },
    get facts() {
      return this.found;
    },
    advance(work, wanted) {
      if (fault && this.spent > 0) fault();
      this.spent = Math.min(this.spent + work, wanted * period, length);
      return this.spent === length;
    },
    isLive: () => true,
    sizeOf: size,
    solution() {
      throw new Error("the driver builds no answer");
    },
    stats() {
      return { facts: this.facts };
    },
  };
}

async function drive(engine, plan = {}) {
  const driver = new Driver(() => engine, plan);
  await driver.run();
  const outcome = outcomeOf(driver, false);
  return { ...outcome, verdict: verdictOf(driver.engine, outcome), count: engine.count };
}

describe("verdicts", () => {
  test("an ended search with nothing cut off is the only refutation", async () => {
    const empty = { period: Infinity, length: 5 };
    expect(await drive(ticking(empty))).toMatchObject({ verdict: "refuted", complete: true });
    expect(await drive(ticking({ ...empty, cutOffs: [{ kind: "parameter", message: "passed x" }] }))).toMatchObject({
      verdict: "unknown",
      complete: true,
      cutOffs: ["passed x"],
    });
    expect(await drive(ticking({ ...empty, cutOffs: [{ kind: "depth", message: "too deep" }] }))).toMatchObject({
      verdict: "unknown",
      complete: false,
      stop: { limit: "depth" },
    });
    expect(await drive(ticking(empty), { maxAnswers: 0 })).toMatchObject({ verdict: "unknown", complete: false });
  });

  test("the bound on answers is met exactly, unless the search ends first", async () => {
    const bounded = fc.asyncProperty(fc.nat(50_000), fc.nat(5000), async (length, maxAnswers) => {
      const { count, complete } = await drive(ticking({ length: length * 10 + 5 }), { maxAnswers });
      expect([count, complete]).toEqual([Math.min(length, maxAnswers), length < maxAnswers]);
    });
    await fc.assert(bounded, { seed: 1, examples: [[3, 3]] });
  });

  test("the first proof ends a closed goal", async () => {
    expect(await drive(ticking(), { firstProof: true })).toMatchObject({ count: 1, complete: true });
  });
});

describe("an endless search", () => {
  test("stops just past the limit on facts", async () => {
    expect(await drive(ticking(), { maxFacts: 25 })).toMatchObject({ count: 26, stop: { limit: "facts" } });
  });

  test("stops at its timeout", async () => {
    expect((await drive(ticking(), { timeout: 0.02 })).stop.limit).toBe("time");
  });

  test("lets a timer abort it, and reports progress meanwhile", async () => {
    const counts = [];
    const onProgress = ({ count }) => counts.push(count);
    const result = await drive(ticking(), { signal: AbortSignal.timeout(50), onProgress });
    expect(result.stop.limit).toBe("interrupt");
    expect(counts.at(-1)).toBe(result.count);
  });

  test("stops when the probe says that memory is spent", async () => {
    const result = await drive(ticking(), { maxMemory: 7, exceedsMemory: (budget) => budget === 7 });
    expect(result.stop).toEqual({ limit: "memory", message: "the memory budget of 7 MB is spent" });
  });

  test("under a stage bound, is charged for its work, its answers and their size", async () => {
    const barren = ticking({ period: Infinity });
    expect((await drive(barren, { staged: true })).stop.limit).toBe("stages");
    expect(barren.spent).toBeGreaterThanOrEqual(STAGE_BUDGET);
    expect((await drive(ticking(), { staged: true })).count).toBeLessThan(500);
    expect((await drive(ticking({ size: (answer) => 2 ** answer }), { staged: true })).count).toBeLessThan(25);
  });
});

test("a full stack and a refused allocation are limits, and other faults are not", async () => {
  const recurse = () => recurse() + 1;
  const faulty = (fault) => drive(ticking({ period: Infinity, fault }));
  expect(await faulty(recurse)).toMatchObject({ verdict: "unknown", stop: { limit: "stack" } });
  expect(await faulty(() => new ArrayBuffer(2 ** 53))).toMatchObject({ verdict: "unknown", stop: { limit: "memory" } });
  await expect(faulty(() => null.field)).rejects.toThrow(TypeError);
});
