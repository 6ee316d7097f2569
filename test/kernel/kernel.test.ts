import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Kernel, KernelError } from "../../src/kernel/index.js";
import { type Expr, lam, pi, root, TYPE } from "../../src/lf/expr.js";
import { ap, arithmetic, arrow, iterate, variable } from "../lf/build.js";

const { declare, nat, z, s, pair, fix, even, evenZ, evenS, numeral, evenProof, treeProof } = arithmetic();
const successor = lam("n", ap(s, ap(0)));
const eq = declare("eq", arrow(nat, nat, TYPE));
const refl = declare("refl", pi("N", nat, ap(eq, ap(0), ap(0))));
const checkEqual = (left: Expr, right: Expr) => new Kernel().check(ap(refl, left), ap(eq, left, right));

describe("check", () => {
  test("accepts declarations, and hypothetical and higher-order proofs", () => {
    const kernel = new Kernel();
    expect(() => {
      for (const constant of arithmetic().signature.constants) kernel.checkDeclaration(constant);
      kernel.checkDeclaration(declare("pred", arrow(nat, TYPE), 0, lam("n", arrow(ap(even, ap(0)), nat))));
      kernel.check(lam("n", lam("u", ap(evenS, ap(1), ap(0)))), evenS.type);
      const all = declare("all", pi("F", arrow(nat, nat), ap(eq, ap(0, z), ap(fix, lam("x", ap(1, ap(0)))))));
      kernel.check(ap(all, successor), ap(eq, numeral(1), ap(fix, successor)));
    }).not.toThrow();
  });

  const selfApplication = lam("x", ap(0, ap(0)));
  test.each<[string, Expr, Expr, RegExp]>([
    ["a wrong index", evenZ, ap(even, numeral(1)), /expected type/],
    ["a short form", ap(fix, ap(s)), nat, /η-long/],
    ["an extra argument", ap(s, z, z), nat, /too many/],
    ["a loose index", ap(fix, lam("x", ap(1))), nat, /no binder/],
    ["a negative index", ap(fix, lam("x", ap(-1))), nat, /no binder/],
    ["a λ at an atomic type", successor, nat, /λ/],
    ["a type as an object", ap(s, nat), nat, /expected type/],
    ["an object as a type", z, z, /expected type/],
    ["type : type", TYPE, TYPE, /kind/],
    ["a kind as a type", arrow(nat, TYPE), TYPE, /kind/],
    ["polymorphism", lam("a", z), pi("a", TYPE, nat), /kind/],
    ["self-application", ap(fix, selfApplication), nat, /too many/],
    ["a variable of an ill-formed type", ap(variable("X", ap(even, evenZ))), nat, /expected type/],
    ["a variable for a type", ap(variable("A", TYPE)), TYPE, /kind/],
    ["a variable of an open type", lam("n", ap(variable("X", ap(even, ap(0))))), arrow(nat, nat), /not closed/],
    ["an ill-typed definition", ap(declare("omega", nat, 0, ap(fix, selfApplication))), nat, /too many/],
    ["a declaration with a variable", ap(declare("open", nat, 0, ap(variable("X", nat)))), nat, /free variable/],
  ])("rejects %s", (_, term, type, message) => {
    expect(() => new Kernel().check(term, type)).toThrow(message);
  });

  test("does not carry the type of an open term from one binder to another", () => {
    const use = ap(s, ap(0));
    const both = declare("both", arrow(arrow(nat, nat), arrow(ap(even, z), nat), nat));
    expect(() => new Kernel().check(ap(both, lam("x", use), lam("x", use)), nat)).toThrow(KernelError);
    const shared = lam("x", use);
    expect(() => new Kernel().check(ap(both, shared, shared), nat)).toThrow(KernelError);
  });

  test("rejects a proof with any one subterm changed", () => {
    const { number, proof } = evenProof(5);
    const kernel = new Kernel();
    kernel.check(proof, ap(even, number));
    const corrupt = (expr, path: number[], by: Expr) => {
      if (path.length === 0 || expr.args.length === 0) return JSON.stringify(expr) === JSON.stringify(by) ? ap(0) : by;
      const at = path[0] % expr.args.length;
      return root(expr.head, expr.args.with(at, corrupt(expr.args[at], path.slice(1), by)));
    };
    const replacement = fc.constantFrom(z, numeral(1), numeral(2), evenZ, evenProof(1).proof, nat, successor);
    const property = fc.property(fc.array(fc.nat(1)), replacement, (path, by) => {
      expect(() => kernel.check(corrupt(proof, path, by), ap(even, number))).toThrow(KernelError);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("definitions", () => {
  test("unfold, even where they are not injective", () => {
    const two = ap(declare("two", nat, 0, numeral(2)));
    const constant = declare("constant", arrow(nat, nat), 0, lam("n", two));
    expect(() => checkEqual(ap(constant, z), ap(constant, two))).not.toThrow();
    expect(() => checkEqual(numeral(2), ap(constant, z))).not.toThrow();
    expect(() => checkEqual(ap(constant, z), z)).toThrow(KernelError);
  });

  test("stay folded where the arguments agree", () => {
    let tower = s;
    for (let level = 0; level < 100; level++) {
      tower = declare("tower", arrow(nat, nat), 0, lam("n", ap(tower, ap(tower, ap(0)))));
    }
    expect(() => checkEqual(ap(tower, ap(declare("zero", nat, 0, z))), ap(tower, z))).not.toThrow();
  });

  test("are not compared again after failing", () => {
    const next = declare("next", arrow(nat, nat), 0, successor);
    const chain = (start: Expr) => iterate(2000, start, (below) => ap(next, below));
    expect(() => checkEqual(chain(z), chain(numeral(1)))).toThrow(KernelError);
  });
});

describe("size", () => {
  test("a DAG is checked against a copy of its type", () => {
    expect(() => new Kernel().check(treeProof(500).proof, ap(even, treeProof(500).number))).not.toThrow();
    expect(() => new Kernel().check(treeProof(500).proof, ap(even, treeProof(499).number))).toThrow(KernelError);
  });

  test("DAGs under binders are checked once", () => {
    const open = iterate(200, ap(0), (below) => ap(pair, below, below));
    const closed = iterate(200, successor, (below) =>
      lam("x", ap(pair, ap(fix, below), ap(pair, ap(0), ap(fix, below)))),
    );
    expect(() => new Kernel().check(ap(pair, ap(fix, lam("x", open)), ap(fix, closed)), nat)).not.toThrow();
  });

  test("a proof about a numeral a million deep", () => {
    const number = variable("N", nat);
    const goal = { variables: [number], type: ap(even, ap(number)) };
    const deep = evenProof(5e5);
    expect(() => new Kernel().checkSolution(goal, [deep.number], deep.proof, [])).not.toThrow();
    expect(() => new Kernel().checkSolution(goal, [numeral(60_000)], evenProof(30_000).proof, [])).not.toThrow();
  }, 120_000);
});

describe("checkSolution", () => {
  const [n, f, m] = [variable("N", nat), variable("F", arrow(nat, nat)), variable("M", nat)];
  const goal = { variables: [n, f], type: ap(eq, ap(f, ap(n)), ap(s, ap(n))) };
  const proof = ap(refl, ap(s, ap(m)));

  test("instantiates the goal hereditarily", () => {
    const kernel = new Kernel();
    expect(() => kernel.checkSolution(goal, [ap(m), successor], proof, [m])).not.toThrow();
    expect(() => kernel.checkSolution(goal, [z, successor], proof, [m])).toThrow(/expected type/);
    expect(() => kernel.checkSolution(goal, [ap(m), ap(s)], proof, [m])).toThrow(/η-long/);
    expect(() => kernel.checkSolution(goal, [ap(m)], proof, [m])).toThrow(/2 variables/);
  });

  test("rejects a variable that is not listed, even after accepting the same proof", () => {
    const kernel = new Kernel();
    const assumption = variable("U", ap(even, z));
    const closedGoal = { variables: [], type: ap(even, numeral(2)) };
    const resting = ap(evenS, z, ap(assumption));
    kernel.checkSolution(closedGoal, [], resting, [assumption]);
    expect(() => kernel.checkSolution(closedGoal, [], resting, [])).toThrow(/not among the free variables/);
  });

  test("wants each free variable typed by those before it", () => {
    const assumption = variable("U", ap(even, ap(m)));
    const open = { variables: [n], type: ap(even, ap(n)) };
    expect(() => new Kernel().checkSolution(open, [ap(m)], ap(assumption), [m, assumption])).not.toThrow();
    expect(() => new Kernel().checkSolution(open, [ap(m)], ap(assumption), [assumption, m])).toThrow(KernelError);
  });
});
