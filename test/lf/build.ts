import { type Expr, type Head, pi, root, TYPE, type Variable } from "../../src/lf/expr.js";
import { Signature } from "../../src/lf/signature.js";
import { shift } from "../../src/lf/substitute.js";

export const ap = (head: Head, ...args: Expr[]) => root(head, args);
export const arrow = (...types: Expr[]) => types.reduceRight((body, domain) => pi("", domain, shift(body, 1)));
export const variable = (name: string, type: Expr): Variable => ({ tag: "variable", name, type });

export function iterate(times: number, start: Expr, step: (expr: Expr) => Expr) {
  let expr = start;
  for (let done = 0; done < times; done++) expr = step(expr);
  return expr;
}

/** A small signature built without the elaborator. */
export function arithmetic() {
  const signature = new Signature();
  const declare = (name: string, type: Expr, implicit = 0, definition?: Expr) =>
    signature.declare({ name, type, implicit, definition });
  const natFamily = declare("nat", TYPE);
  const nat = ap(natFamily);
  const z = ap(declare("z", nat));
  const s = declare("s", arrow(nat, nat));
  const pair = declare("pair", arrow(nat, nat, nat));
  const fix = declare("fix", arrow(arrow(nat, nat), nat));
  const even = declare("even", arrow(nat, TYPE));
  const evenZ = ap(declare("even/z", ap(even, z)));
  const evenS = declare("even/s", pi("N", nat, arrow(ap(even, ap(0)), ap(even, ap(s, ap(s, ap(0)))))), 1);
  const evenPair = declare(
    "even/pair",
    pi("M", nat, pi("N", nat, arrow(ap(even, ap(1)), ap(even, ap(0)), ap(even, ap(pair, ap(1), ap(0)))))),
    2,
  );
  const numeral = (value: number) => iterate(value, z, (below) => ap(s, below));
  /** The numeral 2·half, and the proof that it is even. */
  const evenProof = (half: number) => {
    let [number, proof]: Expr[] = [z, evenZ];
    for (let done = 0; done < half; done++) [number, proof] = [ap(s, ap(s, number)), ap(evenS, number, proof)];
    return { number, proof };
  };
  /** A full binary tree of pairs, and the proof that it is even, as DAGs. */
  const treeProof = (height: number) => {
    let [number, proof]: Expr[] = [z, evenZ];
    for (let done = 0; done < height; done++) {
      [number, proof] = [ap(pair, number, number), ap(evenPair, number, number, proof, proof)];
    }
    return { number, proof };
  };
  return { signature, declare, natFamily, nat, z, s, pair, fix, even, evenZ, evenS, numeral, evenProof, treeProof };
}
