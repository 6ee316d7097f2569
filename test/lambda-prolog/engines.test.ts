import { describe, expect, test } from "vitest";
import { answers, errors, module, run } from "./helpers.js";

const theory = await module(
  `kind i type.  type a, b, c i.  type g i -> i -> i.  type lam (i -> i) -> i.
   type fib int -> int -> o.  type road, trip i -> i -> real -> o.  type depth i -> int -> o.
   type shape, via A -> string -> o.  type mem A -> list A -> o.  type any, first, loud, apply int -> o.`,
  String.raw`fib 0 0.  fib 1 1.  fib N F :- N > 1, A is N - 1, B is N - 2, fib A X, fib B Y, F is X + Y.
   road a b 1.5.  road b c 2.0.  road c a 0.5.
   trip X Z D :- trip X Y E, road Y Z F, D is E + F, D < 6.0.  trip X Y D :- road X Y D.
   depth (g X Y) N :- depth X M, depth Y K, (M >= K, N is M ; M < K, N is K).
   depth (lam F) N :- pi x\ depth x 0 => (depth (F x) M, N is M + 1).
   shape g "two".  shape (g a) "one".  shape (g a b) "none".  shape (_ : int) "int".  via X S :- shape X S.
   mem X (X :: _).  mem X (_ :: L) :- mem X L.
   any X :- X is Y + 1.
   first X :- mem X [1], !.  loud X :- first X.  apply X :- P = true, P.`,
);

describe.each([
  { engine: "tabled" },
  { engine: "inverse" },
  { engine: "inverse", pure: true },
  { engine: "inverse", loop: "facts" },
])("%j", (options) => {
  test.each([
    ["fib 100 F", ["F = 354224848179261915075"]],
    ["trip a Y D", ["Y = a, D = 4.000000", "Y = b, D = 1.500000", "Y = b, D = 5.500000", "Y = c, D = 3.500000"]],
    [String.raw`depth (lam x\ g x (lam y\ g y x)) N`, ["N = 2"]],
    ["X = 1 + 2, Y is X * X", ["X = 1 + 2, Y = 9"]],
    ["via (g a) S, via (g a b) T, via g U, via 1 V", ['S = "one", T = "none", U = "two", V = "int"']],
    ["via X _", ["X = X"]],
    ["mem X [1, 1], mem Y [a], mem _ [g a, g b]", ["X = 1, Y = a"]],
  ])("%s", async (goal, expected) => {
    const found = await run(theory, goal, options);
    expect([found.answers.sort(), found.complete]).toEqual([expected, true]);
  });

  test("left recursion is refuted", async () => {
    expect((await run(theory, "trip a c 1.0", options)).verdict).toBe("refuted");
  });

  test.each([
    ["any X", "top.mod:9:15: is needs the value of a variable that has none"],
    ["X is Y", "<query>:1:3: is needs the value of a variable that has none"],
    ["loud X", "top.mod:10:26: the goal reaches this clause of first, which has a cut"],
    ["apply X", "top.mod:10:71: the goal reaches this clause of apply, which has a variable goal"],
    ['print "a"', "<query>:1:1: the goal has print"],
  ])("%s is an error", async (goal, message) => {
    expect((await errors(() => answers(theory, goal, options)))[0].split(";")[0]).toBe(message);
  });
});

test("a refutation is explained if it is pure and has no arithmetic", async () => {
  const { whyNot } = await theory.whyNot("mem 3 [1, 2]");
  expect([whyNot.goal, whyNot.rules[0].rule]).toEqual(["mem 3 (1 :: 2 :: nil)", "mem#2"]);
  for (const goal of ["fib 2 7", "not true"]) expect(await theory.whyNot(goal)).toHaveProperty("reason");
  expect(await theory.certify("mem 1 [1]")).toHaveProperty("reason");
});

test("arithmetic is refused where there is no demand for it", async () => {
  const [error] = await errors(() => answers(theory, "fib 3 F", { engine: "inverse", magic: false }));
  expect(error).toMatch(/> needs its inputs/);
});

test.each(["fib 6 F", 'mem X ["a", Y]', String.raw`mem X [F, x\ g (F x) x]`])(
  "the engines agree on %s",
  async (goal) => {
    const { rows, disagreements } = await theory.compare(goal, { timeout: 0.5 });
    expect(disagreements).toEqual([]);
    expect(rows.filter(({ verdict }) => verdict === "proved").length).toBeGreaterThanOrEqual(5);
  },
);
