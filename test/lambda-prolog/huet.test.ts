import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Theory } from "../../src/index.js";
import { module, run } from "./helpers.js";

const ENGINES = ["depth-first", "tabled", "inverse"];

const lambdaProlog = await module(
  "kind i type.  type a, b i.  type f i -> i.  type g i -> i -> i.  type box A -> i.  type image (A -> B) -> B -> o.  type hidden i -> o.  type whole A -> o.",
  "whole (_ : int).  image F Y :- F X = Y.  hidden Y :- F (X : i) = g Y Y, X = a, F b = g b a.",
);
const lf = new Theory();
await lf.load(`i : type.  a : i.  b : i.  f : i -> i.  g : i -> i -> i.
  eq : i -> i -> type.  refl : eq X X.
  two : i -> i -> i -> i -> type.  two/ : two A B C D <- eq A B <- eq C D.
  hidden : i -> type.  hidden/ : {F:i -> i} hidden Y <- eq (F a) (g Y Y) <- eq (F b) (g b a).
  under : (i -> i -> i) -> type.  under/ : under F <- ({x} eq (F x a) (g x a)).
  many : (i -> i) -> type.  many/1 : many F <- eq (F (f a)) (f (F a)).  many/2 : many F <- eq (F a) b.
  nat : type.  z : nat.  s : nat -> nat.
  vec : nat -> type.  nil : vec z.  same : vec N -> vec N -> type.  same/ : same V V.
  natural : ({n} vec n -> vec n) -> type.  natural/ : natural F <- same (F z nil) nil.`);

const huet = (theory, goal, options) => run(theory, goal, { unify: "huet", ...options });

const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(["a"], ["b"]),
    fc.tuple(fc.constant("f"), tie("term")),
    fc.tuple(fc.constant("g"), tie("term"), tie("term")),
  ),
}));
const text = ([head, ...args]) => (args.length === 0 ? head : `(${head} ${args.map(text).join(" ")})`);
/** Each subterm of the right side is either imitated, or is an argument. */
const matchers = (args, whole) =>
  args.filter((arg) => text(arg) === text(whole)).length +
  whole.slice(1).reduce((product, part) => product * matchers(args, part), 1);

describe.each(ENGINES)("on the %s engine", (engine) => {
  test("second-order matching has as many solutions as there are ways to abstract, all distinct", async () => {
    const small = term.filter((one) => text(one).length < 10);
    await fc.assert(
      fc.asyncProperty(fc.tuple(small, small), term, async (args, whole) => {
        fc.pre(matchers(args, whole) < 100);
        const [left, right] = [`F ${args.map(text).join(" ")}`, text(whole)];
        const one = await huet(lambdaProlog, `${left} = ${right}`, { engine });
        const other = await huet(lf, `eq (${left}) ${right}`, { engine, proofs: true });
        for (const { answers, count, complete } of [one, other]) {
          expect([count, new Set(answers).size, complete]).toEqual([matchers(args, whole), count, true]);
          expect(answers.join()).not.toContain(" if ");
        }
      }),
      { numRuns: 25, seed: 1 },
    );
  });

  test.each([
    ["F a = b, F b = a", []],
    ["F a = f (F a)", []],
    ["hidden Y", ["Y = a"]],
    ["F 1 (X : i) = box 1, X = a", [String.raw`F = W1\ W2\ box 1, X = a`, String.raw`F = W1\ W2\ box W1, X = a`]],
    ["F a = (G : i -> i) b", ["F = F, G = G if G b = F a"]],
  ])("λProlog: %s", async (goal, expected) => {
    const { answers, complete } = await huet(lambdaProlog, goal, { engine });
    expect([answers.sort().map((one) => one.replace("F a = G b", "G b = F a")), complete]).toEqual([expected, true]);
  });

  test.each([
    ["two (F a) b (F b) a", []],
    ["hidden Y", ["Y = a"]],
    ["under F", ["F = [x] [x1] g x a", "F = [x] [x1] g x x1"]],
    // Imitation would give [n] [v] nil, which has the right simple type but the wrong index.
    ["natural F", ["F = [x] [x1] x1"]],
  ])("LF, with checked proofs: %s", async (goal, expected) => {
    const { answers, verdict } = await huet(lf, goal, { engine, proofs: true });
    expect([answers.sort(), verdict]).toEqual([expected, expected.length > 0 ? "proved" : "refuted"]);
  });

  test("an endless set of solutions keeps no other answer waiting", async () => {
    const { answers, stop } = await huet(lf, "many F", { engine, maxAnswers: 40 });
    expect(answers).toEqual(expect.arrayContaining(["F = [x] b", "F = [x] x", "F = [x] f (f x)"]));
    expect(stop.limit).toBe("answers");
  });

  test("an endless search obeys the limit on depth", async () => {
    const { count, stop } = await huet(lambdaProlog, "F (f a) = f (F a)", { engine, maxDepth: 12 });
    expect([count, stop.limit]).toEqual([10, "depth"]);
  });
});

test("in depth-first search, control sees the solutions, and a clause's own variables have types", async () => {
  expect((await huet(lambdaProlog, "F a = g a b, not (F b = g b b)")).answers).toEqual([String.raw`F = W1\ g a b`]);
  expect((await huet(lambdaProlog, "image (F : i -> i) a")).answers).toEqual([
    String.raw`F = W1\ W1`,
    String.raw`F = W1\ a`,
  ]);
  expect((await huet(lambdaProlog, "image (F : int -> i) a")).answers).toEqual([String.raw`F = W1\ a`]);
});

test("only depth-first search chooses a type that is left open, and keeps to it", async () => {
  expect((await huet(lambdaProlog, "F X = a")).answers).toEqual([
    String.raw`F = W1\ W1, X = a`,
    String.raw`F = W1\ a, X = X`,
  ]);
  expect((await huet(lambdaProlog, "F X = a, whole X")).answers).toEqual([String.raw`F = W1\ a, X = X`]);
  expect((await huet(lambdaProlog, "F X = a, F Y = b, fail")).verdict).toBe("unknown");
  expect((await huet(lambdaProlog, "F X = a", { engine: "inverse" })).answers).toEqual(["F = F, X = X if F X = a"]);
});

test("a branch behind an endless one has its turn", async () => {
  const { answers } = await huet(lambdaProlog, String.raw`F (x : i\ x) = a`, { maxAnswers: 30 });
  expect(answers).toContain(String.raw`F = W1\ a`);
});
