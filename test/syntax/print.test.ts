import { describe, expect, test } from "vitest";
import { lam, pi } from "../../src/lf/expr.js";
import type { Fixity } from "../../src/lf/signature.js";
import {
  explicitConstant,
  joinShared,
  Names,
  PrintLimitError,
  printConstant,
  printDeclaration,
  printExpr,
  printShared,
} from "../../src/syntax/print.js";
import { ap, arithmetic, arrow, iterate, variable } from "../lf/build.js";

describe("printExpr", () => {
  test("uses fixities, with only the parentheses that are needed", () => {
    const { signature, declare, nat, z, s } = arithmetic();
    const operator = (name: string, fixity: Fixity, count: number) => {
      const constant = declare(name, arrow(...Array(count + 1).fill(nat)));
      signature.fixities.set(constant, fixity);
      return constant;
    };
    const plus = operator("+", { kind: "infix", associativity: "left", precedence: 5 }, 2);
    const cons = operator(";", { kind: "infix", associativity: "right", precedence: 5 }, 2);
    const at = operator("@", { kind: "infix", associativity: "none", precedence: 7 }, 3);
    const not = operator("~", { kind: "prefix", precedence: 6 }, 1);
    const bang = operator("!", { kind: "postfix", precedence: 6 }, 1);
    const show = (expr) => printExpr(expr, signature);
    expect(show(ap(plus, ap(plus, z, z), ap(plus, z, ap(s, z))))).toBe("z + z + (z + s z)");
    expect(show(ap(cons, ap(plus, z, z), ap(cons, z, z)))).toBe("(z + z) ; z ; z");
    expect(show(ap(plus, ap(not, ap(not, z)), ap(bang, ap(not, z))))).toBe("~ ~ z + (~ z) !");
    expect(show(ap(s, ap(at, z, z, ap(not, z))))).toBe("s ((z @ z) (~ z))");
    expect(printExpr(ap(plus, z, ap(not, z)), signature, { explicit: true })).toBe("+ z (~ z)");
  });

  test("renames binders that would capture or shadow", () => {
    const { signature, nat, z, pair, fix } = arithmetic();
    const free = ap(variable("X", nat));
    expect(printExpr(lam("x", lam("x", ap(pair, ap(1), ap(0)))), signature)).toBe("[x] [x1] pair x x1");
    expect(printExpr(ap(fix, lam("z", ap(pair, z, ap(0)))), signature)).toBe("fix ([z1] pair z z1)");
    expect(printExpr(lam("X", ap(pair, ap(0), free)), signature)).toBe("[X1] pair X1 X");
    expect(printExpr(lam("y", ap(pair, ap(0), ap(1))), signature, { context: ["y"] })).toBe("[y1] pair y1 y");
  });

  test("follows %name, and keeps free variables apart across an answer", () => {
    const { signature, natFamily, nat, pair, fix } = arithmetic();
    signature.namePreferences.set(natFamily, { free: "N" });
    const [asked, first, second] = [variable("N", nat), variable("", nat), variable("", nat)];
    const names = new Names(signature, [asked]);
    expect(printExpr(ap(pair, ap(first), ap(second)), signature, { names })).toBe("pair N1 N2");
    expect(printExpr(ap(fix, lam("", ap(pair, ap(second), ap(0)))), signature, { names })).toBe("fix ([n] pair N2 n)");
  });

  test("writes an arrow exactly when the variable does not occur", () => {
    const { signature, nat, even } = arithmetic();
    const type = pi("", nat, pi("unused", arrow(nat, nat), pi("x", nat, arrow(ap(even, ap(0)), ap(even, ap(2))))));
    expect(printExpr(type, signature)).toBe("{x:nat} (nat -> nat) -> {x1:nat} even x1 -> even x");
  });

  test("marks shadowed constants, and names them uniquely when explicit", () => {
    const { signature, declare, nat, z, pair } = arithmetic();
    const both = ap(pair, z, ap(declare("z", nat)));
    expect(printExpr(both, signature)).toBe("pair %z% z");
    expect(printExpr(both, signature, { explicit: true })).toBe("pair z#1 z");
    expect(explicitConstant("z#1", signature)).toBe(z.head);
    expect(explicitConstant("s#1", signature)).toBeUndefined();
  });

  test("prints a numeral a million deep, and a deep nest of binders", () => {
    const { signature, numeral, fix } = arithmetic();
    expect(printExpr(numeral(1e6), signature) === `${"s (".repeat(999_999)}s z${")".repeat(999_999)}`).toBe(true);
    const nest = iterate(50_000, ap(0), (body) => ap(fix, lam("x", body)));
    expect(printExpr(nest, signature)).toContain("[x49999] x49999)");
  }, 60_000);

  test("refuses an exponential tree, naming the limit", () => {
    const { signature, treeProof, numeral } = arithmetic();
    expect(() => printExpr(treeProof(2000).number, signature)).toThrow(/10,000,000 symbols/);
    expect(() => printExpr(numeral(3), signature, { limit: 3 })).toThrow(PrintLimitError);
    expect(printExpr(numeral(2), signature, { limit: 3 })).toBe("s (s z)");
  });
});

test("a declaration hides its implicit binders unless explicit", () => {
  const { signature, declare, nat, s, evenS, evenProof } = arithmetic();
  expect(printDeclaration(evenS, signature)).toBe("even N -> even (s (s N))");
  expect(printDeclaration(evenS, signature, { explicit: true })).toBe("{N:nat} even N -> even (s (s N))");
  expect(printExpr(evenProof(1).proof, signature)).toBe("even/s even/z");
  expect(printExpr(evenProof(1).proof, signature, { explicit: true })).toBe("even/s z even/z");
  const next = declare("next", arrow(nat, nat), 0, lam("n", ap(s, ap(0))));
  expect(printConstant(next, signature)).toBe("next : nat -> nat = [n] s n.");
});

describe("printShared", () => {
  test("leaves a small tree whole", () => {
    const { signature, treeProof } = arithmetic();
    const { proof } = treeProof(3);
    expect(joinShared(printShared(proof, signature))).toBe(printExpr(proof, signature));
  });

  test("has definitions that expand to the tree", () => {
    const { signature, treeProof } = arithmetic();
    const { proof } = treeProof(7);
    const { definitions, body } = printShared(proof, signature, { threshold: 0, explicit: true });
    const expanded = definitions.reduceRight(
      (rest, { name, text }) => rest.replaceAll(new RegExp(`\\b${name}\\b`, "g"), `(${text})`),
      body,
    );
    expect(definitions.length).toBeGreaterThan(5);
    expect(expanded).toBe(printExpr(proof, signature, { explicit: true }));
  });

  test("is linear in the DAG", () => {
    const { signature, treeProof } = arithmetic();
    expect(joinShared(printShared(treeProof(2000).proof, signature)).length).toBeLessThan(200_000);
  });
});
