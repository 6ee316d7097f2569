import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CAPPED, folderWith, NAT, start } from "./maslov.js";

const ENGINES = ["inverse", "tabled", "depth-first"];
const PRINTED = "the limit on printed size is 10,000,000 symbols";
const TREES = `${NAT}t : type. o : t. f : t -> t -> t. lam : (t -> t) -> t. big : t -> t -> type.\n`;

const numeral = (n) => `${"s (".repeat(n - 1)}s z${")".repeat(n - 1)}`;
/** Sixty lines, each made from its own name and the one before. */
const chain = (line) => Array.from({ length: 60 }, (_, i) => `${line(`d${i + 1}`, `d${i}`)}\n`).join("");

async function capped(source, command, ...flags) {
  const cwd = folderWith({ "a.elf": source });
  const run = await start([command, "a.elf", ...flags], { program: CAPPED, cwd }).done;
  return { ...run, said: run.stdout + run.stderr };
}

test("a file past the limit on size is refused, whether or not it tells its size", async () => {
  const file = join(folderWith({ "a.elf": "" }), "a.elf");
  truncateSync(file, 2 ** 28 + 1);
  for (const path of [file, "/dev/zero"]) {
    const { status, stderr } = await start(["check", path], { program: CAPPED }).done;
    expect([status, stderr]).toEqual([2, expect.stringContaining("256 MB")]);
  }
});

test("source past the limit on nesting is refused", async () => {
  const { status, stderr } = await capped(`${NAT}c : n ${"(".repeat(1_000_001)}z${")".repeat(1_000_001)}.`, "check");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^a\.elf:2:\d+: error: .*nest/)]);
});

test("configurations that include each other draw a warning, and one that is listed 2^60 times is read once", async () => {
  const lists = Array.from({ length: 60 }, (_, i) => [`${i}.cfg`, `${i + 1}.cfg\n${i + 1}.cfg\n`]);
  const cwd = folderWith({ ...Object.fromEntries(lists), "60.cfg": "", "a.cfg": "b.cfg", "b.cfg": "./a.cfg" });
  expect(await start(["check", "0.cfg", "a.cfg"], { program: CAPPED, cwd }).done).toMatchObject({
    status: 0,
    stderr: "b.cfg:1:1: warning: a configuration includes itself: a.cfg -> b.cfg -> a.cfg [configuration]\n",
  });
});

describe("an answer exponentially larger than its DAG", () => {
  const source = `${TREES}n60 = ${numeral(60)}.
    d : nat -> t -> t -> type. d/z : d z X X. d/s : d (s N) X (f T T) <- d N X T.
    e : nat -> t -> type. e/z : e z (lam [x] x). e/s : e (s N) (lam [x] f (T x) (T x)) <- e N (lam T).
    d0 = o. ${chain((name, last) => `${name} = f ${last} ${last}.`)} b : big o d60.`;
  const goals = ["d n60 o T", "d n60 X T", "{x:t} d n60 x (T x)", "e n60 T", "big o T"];
  const queries = goals.flatMap((goal) => ["--query", goal]);

  test.each(ENGINES)("is found and checked by %s, and refused by name where it would be printed", async (engine) => {
    const { status, events } = await capped(source, "run", ...queries, "--engine", engine, "--proofs", "--json");
    expect(status).toBe(3);
    expect(events("error")).toMatchObject(goals.map(() => ({ message: expect.stringContaining(PRINTED) })));
    expect(events("query")).toMatchObject(goals.map(() => ({ verdict: "proved", count: 1, omitted: 1 })));
  });

  test("can be counted", async () => {
    const { status, stdout } = await capped(source, "run", ...queries, "--count", "--proofs");
    expect([status, stdout.match(/^proved: 1 answer, checked$/gm).length]).toEqual([0, goals.length]);
  });
});

describe("abbreviations for an open term exponentially larger than its DAG", () => {
  const doublings = chain((name, last) => `%abbrev ${name} : t -> t = [x] d0 (${last} x).`);
  const source = `${TREES}%abbrev d0 : t -> t = [x] f x x. ${doublings} b : big X (lam [y] d60 (f X y)).`;

  test.each([
    ["check --recheck", 0, "again by the kernel"],
    ["check --json", 3, PRINTED],
    ["saturate --family big", 3, PRINTED],
    ["saturate --family big --out out", 3, PRINTED],
    ["rules", 0, "…"],
    ["rules --stage clauses", 0, "…"],
  ])("give %s the exit code %i", async (command, code, text) => {
    const { status, said } = await capped(source, ...command.split(" "));
    expect([status, said]).toEqual([code, expect.stringContaining(text)]);
  });
});

test("definitions whose DAG is exponential too are refused by name", async () => {
  const squarings = chain((name, last) => `${name} : t -> t = [x] ${last} (${last} x).`);
  const source = `${TREES}d0 : t -> t = [x] f x x. ${squarings} b : big o (d60 o).`;
  const search = await capped(source, "run", "--query", "big o T");
  expect([search.status, search.said]).toEqual([3, expect.stringContaining("the limit on unfolded definitions")]);
});

describe("export of a tower of definitions", () => {
  const refusal = [2, expect.stringMatching(/error: b is too large to export: the limit is 4,000,000 symbols/)];
  const tower = (first, next, top) =>
    `${TREES}d0 = ${first}. ${chain((name, last) => `${name} = ${next.replaceAll("@", last)}.`)} b : big o (${top}).`;
  const squarings = (top) => tower("[x] f x x", "[x] @ (@ x)", top);

  test.each([
    ["o", "f @ @", "d60"],
    ["[x] f x x", "[x] f (@ x) (@ x)", "d60 X"],
    ["[x:t] x", "[x] @ (@ x)", "d60 o"],
    ["[x] lam [y] f x y", "[x] lam [y] @ (@ (f x y))", "d60 o"],
    ["[g:t -> t] [x] g (g x)", "[g] [x] @ (@ g) x", "d60 (f o) o"],
  ])("from %s by %s is refused by name", async (first, next, top) => {
    const { status, stderr } = await capped(tower(first, next, top), "export", "--to", "lambda-prolog");
    expect([status, stderr]).toEqual(refusal);
  });

  test.each(["prolog", "lambda-prolog", "lambda-prolog --naive", "lambda-prolog --dialect teyjus"])(
    "to %s is refused by name",
    async (to) => {
      const { status, stderr } = await capped(squarings("d60 o"), "export", "--to", ...to.split(" "));
      expect([status, stderr]).toEqual(refusal);
    },
  );

  test("succeeds if a definition drops it", async () => {
    const source = `${squarings("o")} k = [x:t] [y:t] x. c : big (k o (d60 o)) (d0 o).`;
    const { status, stdout } = await capped(source, "export", "--to", "lambda-prolog");
    expect([status, stdout]).toEqual([0, expect.stringContaining("lf_big lf_o (lf_f lf_o lf_o) lf_c.")]);
  });
});

test("a type with exponentially many arrows is refused, as a clause and as a goal", async () => {
  const arrows = chain((name, last) => `${name} = ${last} -> ${last}.`);
  const { status, stderr } = await capped(`t : type. d0 = t. ${arrows} c : d60. %query * * d60.`, "run");
  expect([status, stderr.match(/error: .* limit of 100,0\d\d arrows and binders/g).length]).toEqual([2, 2]);
});

test("a numeral a million deep is derived and printed, and its proof checked", async () => {
  const source = `${NAT}times : nat -> nat -> type. times/z : times z z.
    times/s : times (s N) (${numeral(16).replace("z", "M")}) <- times N M.
    power : nat -> nat -> type. power/z : power z (s z). power/s : power (s N) M <- power N K <- times K M.`;
  const { status, events } = await capped(source, "run", "--query", `D : power (${numeral(5)}) X`, "--json");
  expect(status).toBe(0);
  const [{ bindings, proof, checked }] = events("query")[0].answers;
  expect([bindings.X === numeral(16 ** 5), proof.includes("power/z"), checked]).toEqual([true, true, true]);
});
