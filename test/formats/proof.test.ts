import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { type Derivation, derivationOf, formatDerivation, PROOF_FORMATS } from "../../src/formats/proof/index.js";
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

test("bussproofs gets one tree from any number of premises", () => {
  const taken = { Unary: 1, Binary: 2, Trinary: 3, Quaternary: 4, Quinary: 5 };
  for (let count = 0; count < 15; count++) {
    const latex = formatDerivation(step("r", "p", ...Array.from({ length: count }, () => step("a", "q"))), "latex");
    let height = 0;
    for (const [, kind] of latex.matchAll(/\\(?:AxiomC|(\w+)InfC)/g)) {
      height += 1 - (kind ? taken[kind] : 0);
      expect(height).toBeGreaterThan(0);
    }
    expect(height).toBe(1);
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
  for (const name of awkward) {
    const [, content] = /UnaryInfC\{\\texttt\{(.*)\}\}$/m.exec(formatDerivation(step("r", name), "latex")) ?? [];
    const symbol = /\\symbol\{(\d+)\}\{\}/g;
    expect(content.replace(symbol, "")).not.toMatch(/[\\{}$&#^_%~]/);
    expect(content.replace(symbol, (_, code) => String.fromCharCode(Number(code)))).toBe(name);
  }
});

test("identifiers stay text in DOT", ({ skip }) => {
  if (spawnSync("dot", ["-V"]).error) skip("Graphviz's dot is not installed");
  const input = formatDerivation(step("r", "p", ...awkward.map((name) => step(name, name))), "dot");
  const { objects } = JSON.parse(execFileSync("dot", ["-Tjson"], { input, encoding: "utf8" }));
  const drawn = objects.map((node) => node._ldraw_.map(({ text }) => text ?? "").join(""));
  expect(drawn).toEqual([...awkward.map((name) => `${name}by ${name}`), "pby r"]);
});
