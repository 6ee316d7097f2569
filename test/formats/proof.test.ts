import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { type Derivation, derivationOf, formatDerivation, PROOF_FORMATS } from "../../src/formats/proof/index.js";
import { linesOf } from "../../src/formats/proof/latex-text.js";
import { Theory } from "../../src/index.js";
import { lam, pi } from "../../src/lf/expr.js";
import { PrintLimitError } from "../../src/syntax/print.js";
import { ap, arithmetic, arrow } from "../lf/build.js";

const { signature, declare, nat, z, even, evenS, evenProof, treeProof } = arithmetic();
const draw = (proof, type, format) => formatDerivation(derivationOf(proof, type, signature), format);
const step = (rule: string, judgement: string, ...premises: Derivation[]) => ({
  rule,
  judgement,
  assumptions: [],
  premises,
});

test("a derivation has the premises of its rules, and the assumptions of its λs", () => {
  const all = declare("all", arrow(pi("n", nat, arrow(ap(even, ap(0)), ap(even, ap(0)))), ap(even, z)));
  const proof = lam("n", lam("", ap(evenS, ap(1), ap(0))));
  expect(derivationOf(proof, evenS.type, signature)).toEqual({
    ...step("even/s", "even (s (s n))", step("u", "even n")),
    assumptions: [
      { name: "n", type: "nat" },
      { name: "u", type: "even n" },
    ],
  });
  expect(draw(ap(all, lam("", lam("", ap(0)))), ap(even, z), "tree")).toBe(
    "even z  by all\n└─ n:nat, u:even n ⊢ even n  by u",
  );
});

const TYPING = `tp : type. => : tp -> tp -> tp. %infix right 10 =>. tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
of : tm -> tp -> type.
of/lam : of (lam E) (A => B) <- ({x:tm} of x A -> of (E x) B).
of/app : of (app F X) B <- of F (A => B) <- of X A.
apply : tm = lam [g] lam [y] app g y.`;

async function proofOf(source: string, goal: string) {
  const theory = new Theory();
  await theory.load(source);
  const [answer] = (await theory.query(goal, { proofs: true }).result()).answers();
  return answer.proof;
}

test.each([
  ["lam [f] lam [x] app f x", "f", "x"],
  ["apply", "g", "y"],
])("the tree for %s has the user's names", async (term, f, x) => {
  const lines = (await proofOf(TYPING, `of (${term}) T`)).format("tree").split("\n");
  expect(lines.slice(1).map((line) => line.replace(/^\W+/, ""))).toEqual([
    `${f}:tm, u:of ${f} (X => X1) ⊢ of (lam ([${x}] app ${f} ${x})) (X => X1)  by of/lam`,
    `${x}:tm, u1:of ${x} X ⊢ of (app ${f} ${x}) X1  by of/app`,
    `of ${f} (X => X1)  by u`,
    `of ${x} X  by u1`,
  ]);
});

test.each([
  ["g <- a <- b <- c", "cba"],
  ["a -> b -> c -> g", "abc"],
  ["a -> (g <- b <- c)", "acb"],
  ["{x:t} (a -> b -> g) <- c", "cab"],
])("the premises of %s are drawn as written, and are data in the order of the arguments", async (rule, order) => {
  const facts = "t : type. o : t. g : type. a : type. b : type. c : type. a/ : a. b/ : b. c/ : c.";
  const proof = await proofOf(`${facts} r : ${rule}.`, "g");
  const premises = (text: string) => text.match(/[abc](?=\/)/g).join("");
  for (const format of ["tree", "dot", "latex"]) expect(premises(proof.format(format))).toBe("abc");
  expect(premises(proof.derivation.premises.map((premise) => premise.rule).join())).toBe(order);
});

test("a repeated subproof is shown once", () => {
  const { number, proof } = treeProof(2);
  const show = (format) => draw(proof, ap(even, number), format);
  expect(show("tree").split("\n")).toEqual([
    "even (pair (pair z z) (pair z z))  by even/pair",
    "├─ even (pair z z)  by even/pair  (1)",
    "│  ├─ even z  by even/z",
    "│  └─ even z  by even/z",
    "└─ even (pair z z)  see (1)",
  ]);
  expect(show("dot").match(/label=/g)).toHaveLength(3);
  expect(show("latex").match(/\\BinaryInfC/g)).toHaveLength(2);
  expect(show("latex").match(/\\mathcal\{D\}_\{1\}/g)).toHaveLength(3);
});

test.each(PROOF_FORMATS.filter((format) => format !== "term"))("%s refuses what is too large", (format) => {
  for (const { number, proof } of [treeProof(100), evenProof(20_000)]) {
    expect(() => draw(proof, ap(even, number), format)).toThrow(PrintLimitError);
  }
});

const awkward = [
  '"];x[label="',
  "\\N\\l\\",
  "<img/src=x>",
  "&lt;&",
  "\\input{x}$^^5c_#%~",
  "a--b",
  "λ→",
  "w".repeat(20_000),
];

test("identifiers stay text in LaTeX", () => {
  const symbol = /\\symbol\{(\d+)\}\{\}/g;
  for (const name of awkward.filter((one) => /^[ -~]*$/.test(one))) {
    const lines = linesOf(name, 40).map(({ code }) => /^\\texttt\{(.*)\}$/.exec(code)[1]);
    expect(lines.join("").replace(symbol, "")).not.toMatch(/[\\{}$&#^_%~]/);
    expect(lines.join("").replace(symbol, (_, code) => String.fromCharCode(Number(code)))).toBe(name);
  }
});

test("identifiers stay text in DOT", ({ skip }) => {
  if (spawnSync("dot", ["-V"]).error) skip("Graphviz's dot is not installed");
  const input = formatDerivation(step("r", "p", ...awkward.map((name) => step(name, name))), "dot");
  const { objects } = JSON.parse(execFileSync("dot", ["-Tjson"], { input, encoding: "utf8" }));
  const drawn = objects.map((node) => node._ldraw_.map(({ text }) => text ?? "").join(""));
  expect(drawn).toEqual([...awkward.map((name) => `${name}by ${name}`), "pby r"]);
});
