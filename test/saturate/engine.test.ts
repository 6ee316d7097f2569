import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { NAT, numeral } from "../backward/harness.js";
import { times } from "../differential/random.js";
import { inverse, LOOPS } from "./harness.js";

const FIBONACCI = readFileSync(new URL("../../examples/fibonacci.elf", import.meta.url), "utf8");
const UP = `${NAT} up : nat -> type. up/s : up N <- up (s N). up/3 : up ${numeral(3)}.`;

describe.each(LOOPS)("over %s", (loop) => {
  test("the plain inverse method finds Fibonacci 14", () => {
    const setting = { loop, magic: false, maxAnswers: 1, work: 20_000_000 };
    expect(inverse(FIBONACCI, `fib ${numeral(14)} F`, setting).answers).toEqual([numeral(377)]);
  });

  test("magic sets make the search for Fibonacci 16 finite", () => {
    expect(inverse(FIBONACCI, `fib ${numeral(16)} F`, { loop })).toMatchObject({
      complete: true,
      answers: [numeral(987)],
    });
  });

  test("demands that grow for ever do not keep a finite search from ending", () => {
    expect(inverse(UP, `up ${numeral(4)}`, { loop })).toMatchObject({ complete: true, answers: [] });
    expect(inverse(UP, "up N", { loop }).answers).toEqual(times(4, numeral).sort());
  });

  test("where only running shows that the facts are finite, a plain search beside the directed one ends it", () => {
    const text = `${NAT} next : nat -> nat -> type. next/i : next N (s N).
      up : nat -> nat -> type. up/s : up N K <- next N M <- up M K. up/3 : up ${numeral(3)} z.`;
    for (const [start, answers] of [
      [4, []],
      [1, ["z"]],
    ] as const) {
      const run = inverse(text, `up ${numeral(start)} K`, { loop });
      expect(run).toMatchObject({ complete: true, answers });
      expect(run.stats.plainFacts).toBeGreaterThan(0);
    }
  });

  test("independent premises make no cross product of demands", () => {
    const size = 150;
    const text = `n : type. num : n -> type. mul : n -> n -> n -> type. prod : n -> type.
      ${times(size, (i) => `n${i} : n. num${i} : num n${i}.`).join(" ")}
      base : n -> n -> n -> type. ${times(size, (i) => `m${i} : base n${i} n${(i * 7) % size} n${i >> 1}.`).join(" ")}
      mul/base : mul A B X <- base A B X. mul/swap : mul A B X <- mul B A X.
      prod/i : prod X <- num A <- num B <- mul A B X.`;
    const { complete, answers, stats, engine } = inverse(text, "prod X", { loop });
    expect([complete, answers.length]).toEqual([true, size / 2]);
    expect(stats.demands).toBeLessThan(4 * size);
    expect(engine.facts).toBeLessThan(2 * inverse(text, "prod X", { loop, magic: false }).engine.facts);
  });

  test("a search that dropped deep terms is not a refutation", () => {
    const { ended, engine } = inverse(NAT, `add ${numeral(6)} z K`, { loop, maxDepth: 4 });
    expect([ended, engine.count, engine.cutOffs.map(({ kind }) => kind)]).toEqual([true, 0, ["depth"]]);
  });

  test("an equation outside the pattern fragment makes neither a proof nor a refutation", () => {
    const { engine } = inverse("i : type. a : i. eq : i -> i -> type. refl : eq X X.", "eq (F a) a", { loop });
    expect([engine.count, engine.unconditional]).toEqual([1, 0]);
  });
});
