import { describe, expect, test } from "vitest";
import { answers, errors, module, run } from "./helpers.js";

const theory = await module(
  `kind i type.  type a, b i.  type f i -> i.  type g i -> i -> i.  type box A -> i.
   type ++ i -> i -> i.  infixr ++ 5.  type -- i -> i -> i.  infixl -- 5.  type neg, bang i -> i.  prefixr neg 7.  postfixl bang 8.
   typeabbrev (pred A) (A -> o).
   type mem A -> list A -> o.  type all pred A -> list A -> o.  type kindof, via A -> string -> o.  type same A -> B -> o.
   type first, either, guarded, inner, called, p, q pred int.  type count int -> o.  type twice o -> o.`,
  String.raw`mem X (X :: _).  mem X (_ :: L) :- mem X L.
   all _ [].  all P [X | L] :- P X, all P L.
   kindof (_ : int) "int".  kindof (_ : list string) "strings".  kindof (_ : A -> B) "function".
   via X S :- kindof X S.  same X X.
   first X :- mem X [1, 2], !.  first 3.
   either X :- (mem X [1, 2], ! ; X = 3).  either 4.
   guarded X :- pi y\ q 0 => (mem X [1, 2], !).  guarded 3.
   inner X :- (pi Y\ q Y :- mem Y [1, 2], !) => q X.  inner 3.
   called X :- G = (mem X [1, 2], !), G.  called 3.
   p 1 & p 2, q 7 :- true.  pi x\ ((x = 5) => p x).
   count 0 :- !.  count N :- M is N - 1, count M.
   twice G :- G, G.  /* comments /* nest */ here */
   end`,
);

describe("answers", () => {
  test.each([
    ["mem X [1, 2]", ["X = 1", "X = 2"]],
    ["p X", ["X = 1", "X = 2", "X = 5"]],
    ["(q 1, q 2) => q X", ["X = 1", "X = 2", "X = 7"]],
    ["q 1 => q 2 => q X", ["X = 2", "X = 1", "X = 7"]],
    [String.raw`pi x\ sigma Y\ (Y = f x, F x = g Y x)`, [String.raw`F = W1\ g (f W1) W1`]],
    [String.raw`sigma X\ pi y\ (X : i) = y`, []],
    [String.raw`pi r\ (r 1 & r 2) => (r X, all r [2])`, ["X = 1", "X = 2"]],
    [String.raw`X = (x\ y\ g y x) a b`, ["X = g b a"]],
    [String.raw`X = (h\ h (h a)) (x\ box (y\ g x y))`, ["X = box (g (box (g a)))"]],
    [String.raw`(x\ mem x [1]) X`, ["X = 1"]],
    ["F a = g a a", ["F = F if F a = g a a"]],
    ["mem X L, !", ["X = X, L = X :: _T1"]],
  ])("%s", async (goal, expected) => expect(await answers(theory, goal)).toEqual(expected));

  test.each([
    ["first X", ["X = 1"]],
    ["either X", ["X = 1"]],
    ["guarded X", ["X = 1"]],
    ["inner X", ["X = 1", "X = 3"]],
    ["called X", ["X = 1", "X = 3"]],
    ["mem Y [1, 2], first X", ["Y = 1, X = 1", "Y = 2, X = 1"]],
    ["mem X [1, 2], not (!, fail)", ["X = 1", "X = 2"]],
    ["mem X [1, 2], not (q 1 => q X)", ["X = 2"]],
    ["twice (X = 1 ; X = 2)", ["X = 1", "X = 2"]],
    [String.raw`twice (sigma y\ pi z\ not (mem y [z + 0], y = 1), X is 2)`, ["X = 2"]],
    ["count 1000", ["yes"]],
  ])("control: %s", async (goal, expected) => expect(await answers(theory, goal)).toEqual(expected));

  test.each([
    ["via 1 S", ['S = "int"']],
    ['via ["x"] S', ['S = "strings"']],
    ["via [1] S", []],
    ["via f S", ['S = "function"']],
    ["same (X : int) (Y : string)", []],
    ["box (g a) = box (g a b)", []],
    ["box (X : int) = box (Y : i)", []],
    [String.raw`all (x\ via x S) [1]`, ['S = "int"']],
  ])("types at run time: %s", async (goal, expected) => expect(await answers(theory, goal)).toEqual(expected));

  test.each([
    ["7 div ~ 2 + 7 mod 2 * 10", "7"],
    ["4294967296 * 4294967296 - 1", "18446744073709551615"],
    ["abs (1.0 - 3.5) / .5", "5.000000"],
    ["floor (~ 1.5) + ceil 1.5 + truncate (sqrt 17.0)", "4"],
    ['substring ("ab" ^ chr 99 ^ int_to_string (size "é")) 1 3', '"bc1"'],
    [String.raw`"a\tb\x41\"\\"`, String.raw`"a\tbA\"\\"`],
  ])("X is %s", async (text, value) => expect(await answers(theory, `X is ${text}`)).toEqual([`X = ${value}`]));

  test.each([
    "a ++ b ++ a",
    "(a ++ b) ++ a",
    "(a ++ b) -- a",
    "a -- b -- (a -- b)",
    "neg neg a bang bang",
    "(neg a) bang",
    "f (neg a) ++ g a b",
    String.raw`box (W1\ a ++ W1)`,
    "box ((1 :: nil) :: nil)",
    "box (1 - (2 - -3) * 4)",
  ])("%s prints as it is written", async (text) =>
    expect(await answers(theory, `X = (${text})`)).toEqual([`X = ${text}`]),
  );

  test("a bound variable never takes the name of a query's", async () => {
    expect(await answers(theory, String.raw`X = (y\ g y W1)`)).toEqual([String.raw`X = W_1\ g W_1 W1, W1 = W1`]);
  });

  test("output comes in order, across backtracking", async () => {
    const { output } = await run(theory, String.raw`mem X [f a, b], term_to_string X S, print S, print "\n", fail`);
    expect(output).toBe("f a\nb\n");
  });
});

describe("a failure is a refutation only if nothing was cut off", () => {
  test.each([
    ["mem 3 [1, 2]", "refuted"],
    ["not (mem 1 [1, 2])", "refuted"],
    ["not (X = 1), X = 2", "unknown"],
    ["first X, X = 2", "unknown"],
    ["stop ; true", "unknown"],
  ])("%s", async (goal, verdict) => expect((await run(theory, goal)).verdict).toBe(verdict));

  test("a limit on depth does not make a not succeed", async () => {
    expect((await run(theory, "not (count 50)", { maxDepth: 10 })).verdict).toBe("unknown");
  });
});

describe("errors", () => {
  test.each([
    ["X is Y", "1:3: is needs the value of a variable that has none"],
    ["X is 1 div 0", "1:3: div is undefined for 1 and 0"],
    ["X is f a", "1:3: is cannot evaluate f, which is no number, string or operation"],
    ["true, G", "1:7: this goal is a variable that has no value"],
    ["read X", "1:1: read is not supported: maslov has no streams, files, clock or input"],
    ["mem a [1]", "1:7: mem expects list i, but [1] has the type list int"],
    ["mem a", "1:1: a goal must have the type o, but mem a has the type list i -> o; is an argument missing?"],
    ["p 1 2", "1:5: p takes 1 argument, but has 2"],
    ['X is "a" + 1', '1:6: + expects int or real, but "a" has the type string'],
    ["X X", "1:3: X expects A, but X has the type A -> B"],
    ["memb 1 [1]", "1:1: the constant memb is not declared; did you mean mem?"],
    ["1 = 2 = 3", "1:7: = cannot follow = without brackets, by their fixities"],
    ["p (1", "1:3: this bracket is never closed"],
    ["P => p 1", "1:1: the head of a clause must be a predicate, but P is a variable"],
    ["twice (q 1 => q 1)", "1:12: => can build a clause or a goal, but cannot stand inside an argument"],
    ['print "a', "1:7: this string is never closed"],
  ])("%s", async (goal, message) => expect(await errors(() => run(theory, goal))).toEqual([`<query>:${message}`]));

  test("types that double with each step meet a limit", async () => {
    const doubling = Array.from({ length: 40 }, (_, i) => `X${i + 1} = (h\\ h X${i} X${i})`).join(", ");
    expect((await errors(() => run(theory, doubling)))[0]).toMatch(/the limit is [\d,]+ steps/);
  });

  test("no proof is offered", () => {
    expect(() => theory.query("p 1", { proofs: true })).toThrow(/no proofs/);
  });
});
