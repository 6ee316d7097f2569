import { expect, test, vi } from "vitest";
import { type Saturation, Theory } from "../../src/index.js";
import { Random, times } from "../differential/random.js";

vi.mock("../../src/terms/thresholds.js", () => import("../differential/thresholds.js"));

const DECLARATIONS = `node : type. ${times(4, (i) => `n${i} : node.`).join(" ")} box : node -> node.
  edge : node -> node -> type. mark : node -> type. link : node -> node -> node -> type.
  path : node -> node -> type. top : node -> type. ring : node -> node -> node -> type.`;
const RULES = [
  "path X Y <- edge X Y",
  "path X Z <- path X Y <- edge Y Z",
  "path X Z <- link X n1 Z <- mark X",
  "path X Z <- path X Y <- path Y Z <- mark Y",
  "top (box X) <- path X X <- edge X n2",
  "top X <- mark X <- path n0 X <- edge X n0",
  "top X <- mark n3",
  "top X <- (mark X -> path X X) <- edge X n1",
  "ring X Y Z <- edge X Y <- edge Y Z <- edge Z X",
  "ring X Y Z <- link X Y Z <- link Z Y X",
];
const WIDTHS = { edge: 2, mark: 1, link: 3, path: 2 };
const GOALS = ["path n0 Y", "path X n1", "edge n2 Y", "edge X Y", "link X n1 Z", "top X", "ring n0 Y Z"];
const FAMILIES = ["edge", "path", "top", "ring"];

const factsOf = ({ relations }: Saturation) =>
  relations.map((relation) => [relation.count, Array.from(relation.facts(), (fact) => fact.statement).sort()]);

async function answersTo(theory: Theory, goal: string, options: object) {
  return Array.from((await theory.query(goal, options).result()).answers(), String).sort();
}

test("after any additions, removals and new rules, queries and a saturation give what a fresh theory does", async () => {
  for (let seed = 0; seed < 16; seed++) {
    const random = new Random(seed);
    const theory = new Theory();
    const rules = RULES.filter((rule) => random.chance(rule.includes("->") ? 0.1 : 0.6));
    const ruleText = () => rules.map((rule, i) => `r${i} : ${rule}.`).join("\n");
    await theory.load(DECLARATIONS + ruleText());
    // Searches share the terms of a large theory, and copy those of a small one.
    if (seed % 2 === 0) await theory.load("filler : type. fill : filler -> type.");
    if (seed % 2 === 0)
      theory.addFacts(
        "fill",
        times(9000, (i) => [`f${i}`]),
      );
    const held = new Map(Object.keys(WIDTHS).map((family) => [family, [] as string[][]]));
    const options = { proofs: random.chance(0.3), loop: random.pick(["rules", "rules", "facts"] as const) };
    const saturation = await theory.saturate({ ...options, families: FAMILIES, incremental: seed % 3 === 0 });

    for (let step = 0; step < 12; step++) {
      const [family, width] = random.pick([...Object.entries(WIDTHS), ["edge", 2] as const]);
      const rows = times(random.pick([1, 3, 90]), () => times(width, () => `n${random.below(4 + step)}`));
      const own = held.get(family) as string[][];
      if (random.chance(0.25)) {
        const kept = own.filter((row) => !rows.some((other) => `${other}` === `${row}`));
        const { size } = theory;
        expect([theory.removeFacts(family, rows), size - theory.size]).toEqual(
          times(2, () => own.length - kept.length),
        );
        held.set(family, kept);
      } else if (random.chance(0.1)) {
        await theory.load(`more : ${rules[rules.push(random.pick(RULES.slice(0, 6))) - 1]}.`);
      } else {
        theory.addFacts(family, rows);
        own.push(...rows);
      }

      const fresh = new Theory();
      await fresh.load(DECLARATIONS + ruleText());
      for (const [name, all] of held) fresh.addFacts(name, all);
      const goal = random.pick(GOALS);
      const engine = random.chance(0.2) ? { engine: "tabled", table: "all" } : options;
      expect(await answersTo(theory, goal, engine), `${seed} ${goal}`).toEqual(await answersTo(fresh, goal, {}));
      if (random.chance(0.3)) continue;
      expect(factsOf(await saturation.update()), `${seed}`).toEqual(
        factsOf(await fresh.saturate({ families: FAMILIES })),
      );
    }
  }
});

async function chain(length: number) {
  const theory = new Theory();
  await theory.load(`${DECLARATIONS} one : ${RULES[0]}. more : ${RULES[1]}.`);
  theory.addFacts(
    "edge",
    times(length, (i) => [`n${i}`, `n${i + 1}`]),
  );
  return theory;
}

test.each(["rules", "facts"] as const)("an update works only on what follows from the new facts (%s)", async (loop) => {
  const theory = await chain(200);
  const saturation = await theory.saturate({ families: ["path"], loop });
  const { relations, stats } = saturation;
  theory.addFacts("edge", [["n200", "last"]]);
  await saturation.update();
  expect(relations[0].count).toBe((201 * 202) / 2);
  expect(saturation.stats.unifications - stats.unifications).toBeLessThan(5 * 201);
  expect(saturation.stats.rounds).toBeGreaterThan(stats.rounds);
});

test("a saturation that was cut short is finished by an update with more room", async () => {
  const saturation = await (await chain(50)).saturate({ families: ["path"], maxFacts: 100 });
  expect(saturation.complete).toBe(false);
  await saturation.update({ maxFacts: undefined });
  expect([saturation.complete, saturation.stop, saturation.relations[0].count]).toEqual([true, undefined, 1275]);
});

test("a lookup that is repeated comes to use an index, and an earlier result keeps its answers", async () => {
  const theory = await chain(5000);
  const all = await theory.query("edge X Y").result();
  theory.addFacts("edge", [["n7", "n0"]]);
  const work = [];
  for (let i = 0; i < 8; i++) work.push((await theory.query(`edge n${i} Y`).result()).stats.unifications);
  expect([work[0], work[7] <= 2]).toEqual([5001, true]);
  theory.removeFacts("edge", [["n0", "n1"]]);
  expect([all.count, [...all.answers()].length, `${all.answers().next().value}`]).toEqual([
    5000,
    5000,
    "X = n0, Y = n1",
  ]);
});

test("a removed fact has no name, and proves nothing", async () => {
  const theory = await chain(2);
  await theory.load("written : edge n0 n1. alias = box n1. boxed : edge n0 (box n1).");
  const { certificate } = (await theory.certify("path n0 n2")) as { certificate: string };
  expect(
    theory.removeFacts("edge", [
      ["n0", "n1"],
      ["n0", "alias"],
      ["n0", "unheard"],
    ]),
  ).toBe(3);
  expect(["edge/1", "written", "boxed", "unheard"].map((name) => theory.declaration(name))).toEqual(
    times(4, () => undefined),
  );
  expect(theory.declarations()).toHaveLength(theory.size);
  expect(theory.verify(certificate)).toMatchObject([{ accepted: false }]);
  const refutation = (await theory.certify("path n0 n2")) as { certificate: string };
  expect(theory.verify(refutation.certificate)).toMatchObject([{ accepted: true, verdict: "refuted" }]);
});

test("a fact that another declaration rests on cannot be removed", async () => {
  const theory = await chain(2);
  await theory.load("%solve lemma : path n0 n1.");
  expect(() => theory.removeFacts("edge", [["n0", "n1"]])).toThrow("edge/1 cannot be removed, since lemma mentions it");
  expect(() => theory.removeFacts("edge", [["n0"]])).toThrow(/2 columns/);
  expect(() => theory.removeFacts("node", [[]])).toThrow(/no indices/);
  await theory.load("used : edge n1 n2 -> type.");
  expect(() => theory.removeFacts("edge", [["n1", "n2"]])).toThrow(/used is indexed by them/);
});

const DATALOG = `%use datalog. road : string -> string -> number -> type. town : string -> type.
  long : string -> number -> type. long/ : long A (C * 2) <- road A _ C <- C > 2.
  near : string -> type. near/1 : near "t0". near/2 : near B <- near A <- road A B C <- C < 8.
  far : string -> type. far/ : far A <- town A <- not (near A).
  exits : string -> number -> type. exits/ : exits A N <- town A <- count N (road A _ _).
  cost : string -> number -> type. %min C (cost A C).
  cost/1 : cost "t0" 0. cost/2 : cost B (C + D) <- cost A C <- road A B D.`;

test.each(["long", "near", "far", "exits", "cost"])(
  "an update is right with literals and built-in premises: %s",
  async (family) => {
    const random = new Random(1);
    const towns = times(12, (i) => [`t${i}`]);
    const start = async () => {
      const theory = new Theory();
      await theory.load(DATALOG);
      theory.addFacts("town", towns);
      return theory;
    };
    const theory = await start();
    const saturation = await theory.saturate({ families: [family] });
    const seen = new Set<string>();
    let roads: (string | number)[][] = [];
    for (let step = 0; step < 12; step++) {
      const rows = times(7, () => [random.pick(towns)[0], random.pick(towns)[0], random.between(1, 9)]);
      if (step % 4 === 3) theory.removeFacts("road", roads.slice(0, 5));
      else theory.addFacts("road", rows);
      roads =
        step % 4 === 3
          ? roads.filter((road) => !roads.slice(0, 5).some((one) => `${one}` === `${road}`))
          : [...roads, ...rows];
      const fresh = await start();
      fresh.addFacts("road", roads);
      const expected = factsOf(await fresh.saturate({ families: [family] }));
      expect(factsOf(await saturation.update())).toEqual(expected);
      expect(await answersTo(theory, 'far "t3"', {})).toEqual(await answersTo(fresh, 'far "t3"', {}));
      seen.add(`${expected}`);
    }
    expect(seen.size).toBeGreaterThan(2);
  },
);
