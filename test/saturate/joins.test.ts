import { expect, test, vi } from "vitest";
import { Theory } from "../../src/index.js";
import { Code } from "../../src/terms/code.js";
import { Random, times } from "../differential/random.js";

vi.mock("../../src/terms/thresholds.js", () => import("../differential/thresholds.js"));

/** Bodies by the variables of each premise: paths, stars, cycles, cliques, and cycles of wider rows. */
const SHAPES = [
  "AB BC",
  "AB BC CD",
  "AB AC AD",
  "AB BC CA",
  "AB BC CD DA",
  "AB BC CA AD BD CD",
  "ABC CDE EFA",
  "ABC BCD CDA DAB",
  "ABCD BA DC",
  "ABCDE ABCDE",
  "AB B A BC",
  "A B",
].map((shape) => shape.split(" ").map((premise) => [...premise]));
const WIDTHS = [1, 2, 3, 4, 5];

/** Tables `e1 … e5` of skewed rows, and rules for `p1 … p5`, which may be recursive. The digit is the width. */
function problem(random: Random) {
  const size = random.between(5, 12);
  const node = () => `n${random.below(1 + random.below(size))}`;
  const rules = times(random.between(1, 3), (i) => {
    const shape = random.pick(SHAPES);
    const body = shape.map((variables) => {
      const args = variables.map((variable) => (random.chance(0.06) ? node() : variable));
      return [`${i > 0 && args.length < 4 && random.chance(0.3) ? "p" : "e"}${args.length}`, ...args];
    });
    const bound = body.flatMap((atom) => atom.slice(1));
    const head = times(random.between(1, 4), () => random.pick(bound));
    return [[`p${head.length}`, ...head], ...body];
  });
  const text = [
    "node : type.",
    ...times(size, (i) => `n${i} : node.`),
    ...WIDTHS.flatMap((width) => ["e", "p"].map((name) => `${name}${width} : ${"node -> ".repeat(width)}type.`)),
    ...rules.map((atoms, i) => `r${i} : ${atoms.map((atom) => atom.join(" ")).join(" <- ")}.`),
  ].join("\n");
  const tables = WIDTHS.map((width) => times(random.pick([3, 30, 100]) * width, () => times(width, node)));
  return { text, tables, families: [...new Set(rules.map(([[family]]) => family))] };
}

async function factsOf({ text, tables, families }: ReturnType<typeof problem>, options: object) {
  const theory = new Theory();
  await theory.load(text);
  for (const rows of tables) theory.addFacts(`e${rows[0].length}`, rows);
  const { relations } = await theory.saturate({ families, ...options });
  return relations.flatMap((relation) => Array.from(relation.facts(), ({ statement }) => statement)).sort();
}

test("generated joins derive what the general join does, with reasons and without, however often they pause", async () => {
  const compile = vi.spyOn(Code.prototype, "compile");
  for (let seed = 0; seed < 40; seed++) {
    const made = problem(new Random(seed));
    compile.mockImplementation(() => undefined);
    const expected = await factsOf(made, {});
    compile.mockReset();
    // `onRound` makes a search pause as often as it can.
    for (const options of [{}, { proofs: true }, { onRound() {} }, { loop: "facts", onRound() {} }]) {
      expect(await factsOf(made, options), `${seed} ${Object.keys(options)}\n${made.text}`).toEqual(expected);
    }
  }
  compile.mockRestore();
});

test("a cyclic join looks at rows in proportion to its input, where any fixed order looks at their square", async () => {
  const work = async (spokes: number) => {
    const theory = new Theory();
    await theory.load(
      `n : type. e : n -> n -> type. t : n -> n -> n -> type. t/ : t X Y Z <- e X Y <- e Y Z <- e Z X.`,
    );
    theory.addFacts("e", [...times(spokes, (i) => ["hub", i]), ...times(spokes, (i) => [i, "hub"]), [0, 1]]);
    const { count, stats } = await theory.query("t X Y Z").result();
    expect(count).toBe(3);
    return stats.unifications;
  };
  expect(await work(2000)).toBeLessThan(10 * 2000);
});
