import { expect, test } from "vitest";
import { Theory } from "../../src/index.js";
import { Kernel } from "../../src/kernel/index.js";
import { type Expr, root } from "../../src/lf/expr.js";
import { childrenOf, withChildren } from "../../src/lf/traverse.js";
import { printConstant } from "../../src/syntax/print.js";

const PRELUDE = "%use linear. p : type. q : type. r : type. i : type. a : i. h : i -> type. two : p -o p -o q.\n";

async function loaded(text: string) {
  const theory = new Theory();
  const { warnings } = await theory.load(PRELUDE + text);
  return { theory, warnings, last: theory.signature.constant(theory.size - 1) };
}

test.each([
  ["c : r o- p <- q o- p & q.", "c : p & q -o q -> p -o r."],
  ["c : ((p & q) & (r & <T>)) -o ((p -o q) & r).", "c : (p & q) & r & <T> -o (p -o q) & r."],
  ["c : h X o- {y} h y -o h X.", "c : ({y:i} h y -o h X) -o h X."],
  ["d = [x^p][y^p] two^x^y.", "d : p -o p -o q = [x^p] [y^p] two ^ x ^ y."],
  ["d : p -o p & <T> = [x^] (x,()).", "d : p -o p & <T> = [x^p] (x , ())."],
  ["d : ({x} p -o q -> h x) & r -o p -o q -> h a = [f^_] [x^_] [y] <fst> f _ ^ x y.", "[y] <fst> f a ^ x y."],
  ["d : p & q & r -o r = [x^_] <snd> <snd> x.", "<snd> (<snd> x)."],
  ["d : (q -> r) & p -o q -> r = [x^_] <fst> x.", "] <fst> x x1."],
  ["id = [x^p] x. d : p -o p = [y^p] ([z^p] id ^ z) ^ y.", "([z^p] id ^ z) ^ y."],
])("%s is read, checked and printed", async (text, printed) => {
  const { theory, last } = await loaded(text);
  new Kernel().checkDeclaration(last);
  expect(printConstant(last, theory.signature)).toContain(printed);
  await theory.load(printConstant(last, theory.signature));
});

test.each([
  ["c ^ p.", 3, "a linear declaration is not supported"],
  ["t : (p -o q) -> type.", 6, "indexed by a term of a linear type"],
  ["t : p -o type.", 5, "indexed by a term of a linear type"],
  ["f : i -o i. c : h (f ^ a).", 17, "indexed by a term of a linear type"],
  ["f : (i -o i) -> i. c : h (f F).", 24, "indexed by a term of a linear type"],
  ["f : i & i. b = <fst> f. %query 1 1 h b.", 36, "indexed by a term of a linear type"],
  ["d = [x^p] [y^q] x.", 11, "the linear hypothesis y is never used"],
  ["d = [x^p] two ^ x ^ x.", 5, "the linear hypothesis x is used twice"],
  ["d = [f:p -> q] [x^p] f x.", 16, "x is used in an unrestricted argument"],
  ["d = [f:<T> -> q] [x^p] f ().", 18, "x is never used"],
  ["d = [y:q] [x^p] (x , y).", 11, "x is used on only one side of a pair"],
  ["d : p -> p = [x^p] x.", 14, "p -o p"],
  ["d = [x:p] two x.", 15, "two takes no arguments"],
  ["d = [x:p] <fst> x.", 17, "<fst> expects"],
  ["d = two ^ .", 9, "^ needs an operand"],
  ["d = ^ two.", 5, "^ has no function"],
  ["c : p -o q o- r.", 12, "do not associate"],
  ["c : p & a.", 9, "expected a type"],
])("%s is refused at column %i: %s", async (text, column, message) => {
  await expect(loaded(text)).rejects.toMatchObject({
    diagnostics: [{ line: 2, column, message: expect.stringContaining(message) }],
  });
});

test("without %use linear its words are names like any others", async () => {
  await new Theory().load("o : type. & : o -> o -> o. a^b : o. x,y : o. -o : o. <T> : o. d = & a^b x,y.");
  await expect(new Theory().load("p : type. c : p -o p.")).rejects.toThrow("%use linear. would declare it");
});

test("modes are checked through linear connectives", async () => {
  const { warnings } = await loaded("%mode h -X. %mode p. good : h X o- h X & p. bad : h X o- p.");
  expect(warnings).toMatchObject([{ code: "mode", message: expect.stringContaining("bad is not well moded") }]);
});

test("the kernel rejects a proof that is changed to repeat or to drop a resource", async () => {
  const { last } = await loaded("d : p -> p -o p -o q = [u] [x^p] [y^p] two ^ x ^ y.");
  const [proof, type] = [last.definition as Expr, last.type];
  const renamed = (expr: Expr, to: number): Expr =>
    expr.tag === "root" && expr.head === 0
      ? root(to)
      : withChildren(
          expr,
          childrenOf(expr).map((child) => renamed(child, to)),
        );
  new Kernel().check(proof, type);
  expect(() => new Kernel().check(renamed(proof, 1), type)).toThrow(/y is never used|x is used twice/);
  expect(() => new Kernel().check(renamed(proof, 2), type)).toThrow("y is never used");
});

test("a derivation has a step for each rule, with its premises as they were written", async () => {
  const { theory } = await loaded("c : r o- q <- h a o- <T> & p. e : h a.");
  const [{ proof }] = (await theory.query("p -o q -o r", { proofs: true }).result()).answers();
  expect(
    proof
      ?.format("tree")
      .trim()
      .split("\n")
      .map((line) => line.replace(/^[^\w<]+|\s{2,}.*/g, "")),
  ).toEqual(["u^p, u1^q ⊢ r", "q", "h a", "<T> & p", "<T>", "p"]);
});

test.each([
  [
    "definitions that double",
    `t0 = p. ${Array.from({ length: 60 }, (_, i) => `t${i + 1} = t${i} & t${i}.`).join(" ")} c : t60.`,
  ],
  [
    "premises that each side of a & repeats",
    `c : ${"p -o r & (".repeat(3)}${"p -o ".repeat(400)}${"r & ".repeat(400)}r))).`,
  ],
])("a type meets the limit on its size through %s", async (_, text) => {
  await expect(loaded(text)).rejects.toThrow(/:2:\d+: written out, this type goes past its limit/);
});
