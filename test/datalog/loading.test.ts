import { describe, expect, test } from "vitest";
import { claimsOf } from "../../src/datalog/claims.js";
import { Strata } from "../../src/datalog/strata.js";
import { Theory } from "../../src/index.js";
import { type Constant, type Expr, type Pi, root } from "../../src/lf/expr.js";
import { apply, substitute } from "../../src/lf/substitute.js";
import { claimTexts } from "../../src/library/results/claims.js";
import { printConstant } from "../../src/syntax/print.js";
import { theory } from "../elaborate/load.js";

const BASE = `%use datalog.
node : type. a : node. b : node. f : (node -> node) -> node.
p : number -> type. q : number -> type. r : number -> type. s : string -> number -> type. n : node -> type.
road : string -> string -> number -> type. cost : string -> string -> number -> type. step : string -> number -> type.`;
const MIN = "%min C (cost A B C).\n";

describe("clauses", () => {
  test.each([
    ["c : p (1 + 2 * -3 - 12.50 / 2/6).", "c : p (1 + 2 * -3 - 12.5 / 1/3)."],
    ['c : s ("a" ++ "\\u0022") ~3.', 'c : s ("a" ++ "\\"") -3.'],
    ["c : p X <- not (s _ X) <- q X.", "c : q X -> not (s _ X) -> p X."],
    ["c : p S <- sum S (N * 2) (s G N).", "c : sum S (N * 2) (s G N) -> p S."],
    [
      "c : p 1 <- n X <- not (n (f [x] _)) <- X != f [y] y.",
      "c : X != f ([y] y) -> not (n (f ([x] _ x))) -> n X -> p 1.",
    ],
    ["c : n (f F) <- F == [x] a.", "c : ([x] F x) == ([x] a) -> n (f ([x] F x))."],
    ["c : p Count <- count Count (s Max _).", "c : count Count (s Max _) -> p Count."],
  ])("%s", (text, printed) => {
    const { declare, signature } = theory(BASE);
    expect(printConstant(declare(text), signature)).toBe(printed);
  });

  test("a variable that occurs nowhere else is local", () => {
    const { declare, show } = theory(BASE);
    expect(show(declare("c : s G M <- min M N (road G H N)."))).toBe(
      "c : {M:number} {G:string} min number (string -> number -> number) M ([H] [N] N) ({H:string} {N:number} road G H N) -> s G M.",
    );
  });

  test("a name is a literal or a constant, as its type demands, and a built-in name can be shadowed", () => {
    const { declare, show } = theory(
      `${BASE} "x y" : node. 7 : node. both : node -> string -> node -> number -> type.`,
    );
    expect(show(declare('c : both "a" "a" 7 7.'))).toBe('c : both a "a" 7 7.');
    expect(show(declare('c : both "x y" "x y" a 1.'))).toBe('c : both "x y" "x y" a 1.');
    expect(declare("not : node -> type. c : not X.").implicit).toBe(1);
  });

  test("literals are not declarations", () => {
    const { declare, signature } = theory(BASE);
    const before = signature.size;
    declare('c : s "new" 12345.');
    expect(signature.size).toBe(before + 1);
    expect(signature.literals.term(12345)).toBe(signature.literals.term(12345));
  });

  test.each([
    "c : p X <- X > 0.",
    "c : p X <- Y > 0 <- Y == Z + 1 <- q Z.",
    "c : p 1 <- X + Y == 10 <- X - Y == 2 <- X > Y.",
    'c : p 1 <- X ++ Y == "ab" <- not (s X 1).',
    "c : p 1 <- N > 2 <- count N (q _).",
    "c : n a <- ({x:number} x + 1 > x).",
    `${MIN}c : cost A D (C + E) <- cost A B C <- cost B D E <- C < 100.`,
    `${MIN}c : cost A D F <- cost A B C <- road B D E <- F == 2 * C - E.`,
    `${MIN}c : cost "a" D C <- step D C. d : step D (C + E) <- cost "a" B C <- road B D E.`,
    "%max C (cost _ _ C). c : cost A D (C * E) <- cost A B C <- road B D E <- E >= 0.",
    "%mode p +X. %mode q +X. c : p X <- q Y <- Y == X + 1 <- Y > 0.",
  ])("loads: %s", (text) => {
    expect(theory(BASE).errors(text)).toEqual([]);
  });

  test.each([
    ["c : p X <- q X <- Y < X.", "1:19 Y is an input of <, but can never be known"],
    ["c : p 1 <- not (q X) <- not (r X).", "X is an input of not"],
    ["c : p 1 <- X == Y + 1.", "Y is an input of =="],
    ["c : p S <- sum S X (q Y).", "X is an input of sum"],
    ["%query * * X < 3.", "1:12 X is an input of <, but can never be known"],
    ["c : p X <- not (q X). d : q X <- r X. e : r X <- p X.", "1:50 recursion through not: r <- p <- not q <- r"],
    ["c : p N <- count N (p _).", "recursion through count: p <- count p"],
    [
      "c : p X <- not (q X). d : q X <- r X. e : n a <- (r 1 -> n b).",
      "1:51 the not in c needs all the answers of q, which rests on r, but e can assume more r",
    ],
    ["e : n a <- (r 1 -> n b). c : p X <- not (q X). d : q X <- r X.", "but e can assume more r"],
    ["c : p X <- not (q X). %query * * q 1 -> p 1.", "but the goal can assume more q"],
    [`e : n a <- (cost "a" "b" 1 -> n b). ${MIN}`, "%min needs all the answers of cost, but e can"],
    [
      `${MIN}c : cost A D (E - C) <- cost A B C <- road B D E.`,
      "2:5 recursion through the %min of cost is not monotone: in c, a better C",
    ],
    [`c : cost A D (C * E) <- cost A B C <- road B D E. ${MIN}`, "needs a premise such as X >= 0"],
    [`${MIN}c : cost A D C <- cost A B C <- road B D C.`, "could make the premise with road false"],
    [`${MIN}c : cost A B 0 <- cost B A C <- C > 5.`, "could make the premise with > false"],
    [`${MIN}c : cost A B 0 <- cost B A 5.`, "asks for one value"],
    [`${MIN}c : cost "a" D C <- step D C. d : step D (0 - C) <- cost "a" D C.`, "not monotone"],
    ["%min A (n A).", "%min works on numbers and on strings"],
    ["%min D (cost A B C).", "D is not an argument of cost"],
    ["c : 1 < 0.", "< is built in, and cannot be given a clause"],
    ["c : p 1 <- (1 < 0 -> p 2).", "< is built in, and cannot be assumed"],
    ["k : not (p 1) -> type.", "nothing may depend on a proof of it"],
    ['"x" : string.', "a string needs no declaration"],
    ["c : p X <- q X <- not (X == 1).", "write !="],
    ["c : p X <- not q X.", "not takes 1 argument, but is given 2; its atom goes in parentheses"],
    ["c : p X <- not (q X <- r X).", "not takes one atom"],
    ["c : n X <- X < a.", "< works on numbers and on strings, but is given terms of type node"],
    ['c : p X <- X == "a".', "is a"],
    ["c : s main 1.", 'a string is written in quotes: "main"'],
    ["c : p 1/0.", "1/0 is no number"],
    ["c : p (N+1) <- q N.", "N+1 is one variable"],
    ["c : p 1 <- s Func 1 <- s Func 2 <- not (s Fnuc 3).", "did you mean Func?"],
    ["%mode p -X. c : p 1 <- q Y <- Y < 2. %mode q *X. d : p 1 <- q Y <- Y < 2.", "Y may not be ground in <"],
    ["%use equality/integers.", "cannot be used with datalog"],
  ])("refuses %s", (text, message) => {
    expect(theory(BASE).errors(text).join("\n")).toContain(message);
  });

  test("a refused clause leaves no trace", () => {
    const { errors } = theory(`${BASE} c : p X <- not (q X).`);
    expect(errors("d : q X <- r X <- p X.")).toHaveLength(1);
    expect(errors("e : r X <- p X.")).toEqual([]);
  });
});

test("strata rise at not, at aggregates and above an optimum", () => {
  const { signature } = theory(`${BASE} ${MIN} c : cost A B C <- road A B C. d : cost A B C <- step B C.
    e : step B C <- cost _ B C. g : q C <- step _ C. h : p X <- not (q X). i : r N <- count N (p _) <- r 0.`);
  const [strata, family] = [Strata.of(signature), (name: string) => signature.lookup(name) as Constant];
  expect(["road", "cost", "step", "q", "p", "r"].map((name) => strata.level(family(name)))).toEqual([0, 0, 0, 1, 2, 3]);
  expect(strata.component(family("cost"))).toBe(strata.component(family("step")));
});

describe("the kernel", () => {
  const accepts = (type: string) =>
    new Theory().load(`${BASE} ten = 10. d : ${type} = evident.`).then(
      () => true,
      (error) => (/takes for evident/.test(error.message) ? false : error),
    );

  test.each([
    ["1/3 + 1/6 == 0.5", "1/3 == 0.333"],
    ["-7 div 2 == -3", "-7 div 2 == -4"],
    ["-7 rem 2 == -1", "7.5 rem 2 == 1"],
    ["9007199254740993 > 9007199254740992", "ten < 10"],
    ["X + 1 > X", "X * X > X"],
    ["(X + 1) * (X - 1) == X * X - 1", "X / Y * Y == X"],
    ["ten >= 10", "1 / 0 > 0"],
    ['"a" ++ "b" < "b"', '"😀" < "\uFFFD"'],
    ['X ++ "a" ++ "b" == X ++ "ab"', 'X ++ "a" == "a" ++ X'],
    ["a != b", "a != a"],
    ["(f [x] x) != f [x] a", "(f [x] x) != f [y] y"],
    ["X + 1 != X", "ten != 5 + 5"],
    ["not (p 1)", "p 1"],
  ])("accepts %s, and not %s", async (truth, falsehood) => {
    expect([await accepts(truth), await accepts(falsehood)]).toEqual([true, false]);
  });

  test("a parameter differs from a constant, as a claim, and a free variable does not", () => {
    const { declare, kernel, signature } = theory(BASE);
    const { definition, type } = declare("d : {x:node} x != a = [x] evident.");
    expect(claimTexts(signature, definition as Expr, {})).toEqual(["x != a"]);
    const free = root({ tag: "variable", name: "X", type: (type as Pi).domain });
    const check = () => kernel.check(apply(definition as Expr, [free]), substitute((type as Pi).body, [free]));
    expect(check).toThrow("not a built-in premise that holds");
  });
});

test("a proof lists its claims, and of a recursion only the fact that it concludes", () => {
  const { declare, signature } = theory(`${BASE} ${MIN} r1 : road "a" "b" 1. r2 : road "b" "c" 2.
    one : cost A B C <- road A B C. more : cost A D (C + E) <- cost A B C <- road B D E.
    top : p C <- cost "a" "c" C <- not (s _ C) <- count 2 (road _ _ _) <- C > 0.`);
  const proof = declare("d : p 3 = top evident evident evident (more r2 (one r1)).").definition as Expr;
  expect(claimsOf(signature, proof).map(({ kind }) => kind)).toEqual(["best", "not", "aggregate"]);
  expect(claimTexts(signature, proof, {})).toEqual(['%min 3 (cost "a" "c" 3)', "not (s _ 3)", "count 2 (road _ _ _)"]);
});

describe("Twelf's domains", () => {
  const LISTS = "list : integer -> type. nil : list 0. cons : list N -> list (N + 1). two : list (2 * N) -> type.";

  test("types are compared up to arithmetic", () => {
    const { errors, declare } = theory(`%use inequality/integers. ${LISTS}`);
    expect(declare("c : two (cons (cons nil)).").implicit).toBe(0);
    expect(errors("c : two (cons nil).")).toHaveLength(1);
    expect(errors("d : 7 >= 3 = +>= 3 4>=0.")).toEqual([]);
    expect(errors("d : 7 >= 4 = +>= 3 4>=0.")).toHaveLength(1);
    expect(errors("e : list 1/2.")[0]).toContain("1/2 is no integer");
    expect(errors("sum : list (2 * M + 3 * N) -> type. g : sum (cons nil).")).toEqual([]);
  });

  test("strings are compared up to joining", () => {
    const { errors } = theory('%use equality/strings. w : string -> type. c : w X -> w ("(" ++ X ++ ")"). e : w "".');
    expect(errors('d : w "(())" = c (c e).')).toEqual([]);
    expect(errors('d : w "()()" = c (c e).')).toHaveLength(1);
  });
});

test("an error in a statement that uses a shadowed operator says where that was declared", async () => {
  const load = (text: string) =>
    new Theory().load({ file: "a.elf", text: `%use datalog. p : number -> type.\n${text}` });
  await expect(load("- : p 3.\nc : p (N - 1) <- p N.")).rejects.toThrow(
    /^a.elf:3:.*of - at a.elf:2 shadows the built-in/,
  );
  await expect(load("c : p (N - p) <- p N.")).rejects.not.toThrow(/shadows/);
});
