import { expect, test } from "vitest";
import { type Constant, root, type Variable } from "../../src/lf/expr.js";
import { printExpr } from "../../src/syntax/print.js";
import { lines, theory } from "./load.js";

test.each([
  [
    "implicit arguments follow the arrows",
    "c : even A <- even B <- even C.",
    3,
    "c : {C:nat} {B:nat} {A:nat} even C -> even B -> even A.",
  ],
  ["a type's variables come first", "c : full (cons V).", 2, "c : {N1:nat} {V:vec N1} full (s N1) (cons N1 V)."],
  ["a hole is implicit", "c : eq _ N1.", 2, "c : {N2:nat} {N1:nat} eq N2 N1."],
  ["a hole may depend on a binder", "c : {x} eq x _.", 1, "c : {N1:nat -> nat} {x:nat} eq x (N1 x)."],
  ["but not on a premise", "c : even z -> even _.", 1, "c : {N1:nat} even z -> even N1."],
  ["pruning", "c : {x:nat} full V.", 2, "c : {N1:nat} {V:vec N1} nat -> full N1 V."],
  ["η-expansion", "c : of (lam (app M)) z.", 1, "c : {M:tm} of (lam ([x] app M x)) z."],
  ["β-reduction", "c : even (([f] [x] f (f x)) s z).", 0, "c : even (s (s z))."],
  ["an ascription", "c : full (V : vec z).", 1, "c : {V:vec z} full z V."],
  ["a definition's type", "c = cons nil.", 0, "c : vec (s z) = cons z nil."],
  ["a definition's own variables", "c = [v] cons v.", 1, "c : {N1:nat} vec N1 -> vec (s N1) = [N1] [v] cons N1 v."],
  ["an abbreviation expands", "%abbrev k = [x:nat] [y:nat] x. c : even (k z Y).", 0, "c : even z."],
  ["a defined family expands", "zero = eq z. c : zero N.", 1, "c : {N:nat} eq z N."],
  ["a defined object stays", "one = s z. c : eq one (s z) = refl.", 0, "c : eq one (s z) = refl one."],
  [
    "a strict definition is injective",
    "d = [x] s (s x). c : eq (d _) (d z) = refl.",
    0,
    "c : eq (d z) (d z) = refl (d z).",
  ],
  [
    "a theorem",
    "%theorem c : forall* {n} forall {d:even n} exists {e:eq n n} true.",
    1,
    "c : {n:nat} even n -> eq n n -> type.",
  ],
  ["an upper-case constant", "Z : nat. c : even Z.", 0, "c : even Z."],
  ["a quoted constant", '"A b" : nat. c : even "\\u0041 b".', 0, 'c : even "A b".'],
  ["an anonymous definition", "_ = z.", 0, "_ : nat = z."],
])("%s", (_, text, implicit, expected) => {
  const { declare, show } = theory();
  const constant = declare(text);
  expect([constant.implicit, show(constant)]).toEqual([implicit, expected]);
});

test.each([
  ["a definition that drops an argument", "k = [x:nat] [y:nat] x. c : eq (k z z) (k z (s z)) = refl.", 0],
  ["an occurrence that unfolding removes", "k = [x:nat] z. g : ({x} eq N (k x)) -> type. c : g [x] refl.", 0],
  [
    "an equation that waits for its head",
    "g : vec (F z) -> ({x} eq (F x) (s x)) -> type. c : g (cons nil) [x] refl.",
    0,
  ],
  ["a variable used outside patterns first", "c : ({x} full (V x : vec (s x))) <- full (V z).", 1],
  ["one meta on both sides", "g : vec N -> vec N -> type. c : ({x:nat} g (V x) W) <- g (V z) W.", 3],
  [
    "a rigid head above a stuck meta",
    "g : ({x} eq (s (F (s x))) N) -> ({x} eq (F x) z) -> type. c : g ([x] refl) ([x] refl).",
    0,
  ],
])("%s is reconstructed", (_, text, implicit) => {
  expect(theory().declare(text).implicit).toBe(implicit);
});

test("a shadowed constant keeps its old uses", () => {
  const { declare, errors } = theory();
  declare("old : even z. nat : type. z : nat.");
  expect(errors("c : even z.")).toHaveLength(1);
});

test("only %clause makes a definition a clause", () => {
  const { declare, signature } = theory();
  declare("a : eq z z = refl. %clause b : eq z z = refl.");
  expect(signature.clausesOf(signature.lookup("eq") as Constant).map(({ name }) => name)).toEqual(["refl", "b"]);
});

test("directives are recorded or skipped", () => {
  const { items, signature } = theory();
  const found = items(`%block b : some {n:nat} block {x:tm} {d:of x n}. %worlds (b) (eq _ _).
    %trustme %total {} (eq _ _). %tabled even. %deterministic eq full. %query 1 * even z. %querytabled * 3 even z.`);
  expect(found).toMatchObject([
    ...["%block", "%worlds", "%trustme"].map((directive) => ({ kind: "skipped", directive })),
    { kind: "query", expected: 1, tries: undefined },
    { kind: "querytabled", answers: undefined, stages: 3 },
  ]);
  expect([...signature.tabled, ...signature.deterministic].map(({ name }) => name)).toEqual(["even", "eq", "full"]);
});

function ask(text: string) {
  const { elaborator, signature } = theory();
  const question = elaborator.question({ file: "<query>", text });
  if ("severity" in question) throw new Error(question.message);
  const names = (variables: readonly Variable[]) => variables.map(({ name }) => name).join(" ");
  const determined = question.determined?.map(({ name, value }) => `${name} = ${printExpr(value, signature)}`);
  return [question.proofName, names(question.named), names(question.goal.variables), determined];
}

test("a query lists the user's variables in the order of the text", () => {
  expect(ask("D : even A <- full V.")).toEqual(["D", "A V", "N1 V A", []]);
  expect(ask("full (cons V : vec (s M))")).toEqual([undefined, "V M", "M V", []]);
});

test("reconstruction may solve a variable of a query", () => {
  expect(ask("full (cons V : vec M)")).toEqual([undefined, "V", "N1 V", ["M = s N1"]]);
});

test("%solve closes its definitions over the variables that search leaves free", () => {
  const { elaborator, signature, kernel, show } = theory();
  const constant = (name: string) => signature.lookup(name) as Constant;
  const shown = [];
  for (const item of elaborator.load({ file: "f", text: "%define n = s X %solve d : eq X (s Y). c : even n." })) {
    if (item.kind === "declaration") shown.push(show(item.constant));
    if (item.kind !== "solve") continue;
    const y: Variable = { tag: "variable", name: "Y", type: root(constant("nat")) };
    const x = root(constant("s"), [root(y)]);
    const defined = item.define({ values: [x, root(y)], proof: root(constant("refl"), [x]), free: [y] });
    for (const one of defined) kernel.checkDeclaration(one);
    shown.push(...defined.map(show));
  }
  expect(shown).toEqual([
    "n : nat -> nat = [Y] s (s Y).",
    "d : {Y:nat} eq (s Y) (s Y) = [Y] refl (s Y).",
    "c : {N1:nat} even (n N1).",
  ]);
});

test("ground facts share their constants", () => {
  const { declare } = theory();
  const [first, second] = [declare("a : eq z (s z).").type, declare("b : even z.").type];
  expect(first.tag === "root" && first.args[0]).toBe(second.tag === "root" && second.args[0]);
});

test("definitions with astronomically large trees are compared as DAGs", () => {
  const { elaborator } = theory();
  const text = `%abbrev a0 = [x] s x. b0 = [x] s x.
    ${lines(80, (i) => `%abbrev a${i + 1} = [x] pair (a${i} x) (a${i} x). b${i + 1} = [x] pair (b${i} x) (b${i} x).`)}
    c : eq (a80 (s X)) (b80 _) = refl.
    wrong : eq (a80 z) (b79 z) = refl.`;
  const [good, bad] = [...elaborator.load({ file: "f", text })].slice(-2);
  expect(good).toMatchObject({ constant: { name: "c", implicit: 1 } });
  expect(bad).toMatchObject({ diagnostic: { line: 83, message: expect.stringContaining("…") } });
});
