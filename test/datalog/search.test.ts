import { describe, expect, test } from "vitest";
import { type SearchOptions, Theory } from "../../src/index.js";

const ENGINES: [string, SearchOptions][] = [
  ["default", {}],
  ["over rules", { pure: true }],
  ["over facts", { pure: true, loop: "facts" }],
  ["tabled", { engine: "tabled", table: "all" }],
  ["depth-first", { engine: "depth-first" }],
];

async function ask(text: string, goal: string, options: SearchOptions = {}) {
  const theory = new Theory();
  await theory.load(text);
  const result = await theory.query(goal, { proofs: true, timeout: 20, ...options }).result();
  const answers = Array.from(result.answers(), (answer) => [answer, ...answer.constraints].join(" if ")).sort();
  return { ...result, answers };
}

const PROGRAM = `%use datalog.
list : type.  nil : list.  c : number -> list -> list.
mem : number -> list -> type.  m1 : mem X (c X L).  m2 : mem X (c Y L) <- mem X L.
distinct : list -> type.  d1 : distinct nil.  d2 : distinct (c X L) <- not (mem X L) <- distinct L.
len : list -> number -> type.  l1 : len nil 0.  l2 : len (c X L) (N + 1) <- len L N.
fact : number -> number -> type.  f0 : fact 0 1.  f1 : fact N (N * F) <- fact (N - 1) F <- N > 0.
both : number -> number -> type.  b : both X Y <- X + Y == 10 <- X - Y == 3.
pos : number -> type.  p : pos X <- X > 0.
q : number -> type.

road : string -> string -> number -> type.  cost : string -> string -> number -> type.  %min C (cost A B C).
r1 : road "a" "b" 1.  r2 : road "b" "c" 2.5.  r3 : road "c" "a" 1.  r4 : road "a" "c" 7.
r5 : road "x" "y" 1.  r6 : road "x" "z" 2.  r7 : road "z" "y" -4.
cost/1 : cost A B C <- road A B C.
cost/2 : cost A D (C + E) <- cost A B C <- road B D E.

tm : type.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.  level : tm -> number -> type.
indices : tm -> number -> number -> type.
i/var : indices X D (D - K) <- level X K.
i/lam : indices (lam M) D N <- ({x} level x (D + 1) -> indices (M x) (D + 1) N).
i/app : indices (app M N) D (A + B) <- indices M D A <- indices N D B <- A <= 2.
apart : tm -> tm -> type.  a : apart X Y <- X != Y <- not (mem 1 nil).
`;

const GOALS: [string, string, ...string[]][] = [
  ["fact 25 F", "proved", "F = 15511210043330985984000000"],
  ["len (c 1 (c 1 nil)) N", "proved", "N = 2"],
  ["distinct (c 1 (c 2 nil))", "proved", "yes"],
  ["distinct (c 1 (c 2 (c 1 nil)))", "refuted"],
  ["both X Y", "proved", "X = 6.5, Y = 3.5"],
  ["pos X", "conditional", "X = X if X > 0"],
  ['X ++ "b" == "ab"', "proved", 'X = "a"'],
  ['cost "a" B C', "proved", 'B = "a", C = 4.5', 'B = "b", C = 1', 'B = "c", C = 3.5'],
  ['cost "a" "c" 7', "refuted"],
  // The fact with 1 is let in, and only then beaten.
  ['cost "x" "y" C', "proved", "C = -2"],
  ['count N (cost "x" _ _)', "proved", "N = 2"],
  ['not (cost "x" "y" 1)', "proved", "yes"],
  ['sum S N (road "nowhere" _ N)', "proved", "S = 0"],
  ['max M N (road "nowhere" _ N)', "refuted"],
  ["indices (lam [x] lam [y] lam [z] app x (app y x)) 0 N", "proved", "N = 5"],
  ["indices (lam [x] lam [y] lam [z] app (app x y) x) 0 N", "refuted"],
  ["{x:number} x + 1 > x", "proved", "yes"],
  ["{x:number} q (x + 1) -> q (1 + x)", "proved", "yes"],
  ["{x:number} q x -> pos x", "refuted"],
  ["q 3 -> q (X + 1)", "proved", "X = 2"],
  ["{x} {y} apart x y", "proved", "yes"],
  ["{x} apart x x", "refuted"],
];

describe.each(ENGINES)("%s", (_, options) => {
  test.each(GOALS)("%s", async (goal, verdict, ...answers) => {
    expect(await ask(PROGRAM, goal, options)).toMatchObject({ verdict, complete: true, answers });
  });

  test("nothing is concluded from an inner search that was cut short, or that has no inputs", async () => {
    const text = `%use datalog.  n : number -> type.  n0 : n 0.  n1 : n (X + 1) <- n X.
      all : number -> type.  a : all N <- count N (n _).  odd : number -> type.  o : odd X <- not (n X).
      any : number -> type.  y : any X.  many : number -> type.  m : many N <- count N (any _).`;
    const outcome = async (goal: string) => {
      const { verdict, stop } = await ask(text, goal, { ...options, maxFacts: 5000 });
      return [verdict, stop?.detail ?? stop?.limit];
    };
    expect(await outcome("all N")).toEqual(["unknown", "facts"]);
    expect(await outcome("odd X")).toEqual(["unknown", "inner"]);
    expect(await outcome("many N")).toEqual(["unknown", "inner"]);
  });

  test("a division by zero derives nothing, with one warning for the rule", async () => {
    const rows = Array.from({ length: 60 }, (_, i) => `n${i} : n ${i % 2} ${i}.`).join(" ");
    const text = `%use datalog.  n : number -> number -> type.  ${rows}  r : number -> type.  half : r (Y / X) <- n X Y.`;
    const { count, warnings } = await ask(text, "r Z", options);
    expect([count, warnings.map(({ code, message }) => `${code}: ${message}`)]).toEqual([
      30,
      ["division-by-zero: an instance of half divides by zero, and derives nothing"],
    ]);
  });

  test("Twelf's domains solve linear equations together, over the integers too", async () => {
    const text = (domain: string) => `%use inequality/${domain}s.  is : ${domain} -> ${domain} -> type.  id : is X X.
      pair : ${domain} -> ${domain} -> type.  p : pair X Y <- is (X + Y) 7 <- is (X - Y) 2 <- X >= Y.`;
    expect((await ask(text("rational"), "pair X Y", options)).answers).toEqual(["X = 9/2, Y = 5/2"]);
    expect((await ask(text("integer"), "pair X Y", options)).verdict).toBe("refuted");
  });
});

test.each([
  ["g0 : g 9.  g1 : g X <- g (X + 1) <- ok X.  o1 : ok 8.  o2 : ok 7.", "g 3"],
  ["g0 : g 1.  g1 : g (X + 1) <- g X <- X < L <- ok L.  o : ok 50.", "g -3"],
])("arithmetic does not make demands grow where plain saturation ends: %s", async (clauses, goal) => {
  const text = `%use datalog.  g : number -> type.  ok : number -> type.  ${clauses}`;
  expect((await ask(text, goal, { pure: true, maxFacts: 100_000 })).verdict).toBe("refuted");
});

test("a number that grows without bound meets a limit", async () => {
  const { stop } = await ask("%use datalog.  n : number -> type.  a : n 2.  b : n (X * X) <- n X.", "n X", {
    pure: true,
  });
  expect(stop?.message).toContain("the limit on its size is 20,000 digits");
});

test("generated joins hand a number that is only a parameter over to unification", async () => {
  const rows = Array.from({ length: 40 }, (_, i) => `n${i} : n ${i}.`).join(" ");
  const text = `%use datalog.  n : number -> type.  ${rows}  m : number -> type.  up : m (X + 1) <- n X.`;
  expect((await ask(text, "{x:number} n x -> m (x + 1)", { magic: false })).verdict).toBe("proved");
});
