import type { Expr, Goal, Variable } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { instantiate } from "../lf/variables.js";
import { Reifier } from "../terms/reify.js";
import type { Term, Terms } from "../terms/terms.js";
import { UntypedReifier } from "../terms/untyped.js";
import type { RawSolution, Solution } from "./engine.js";

/** Builds a proof of `type` that no search term can stand for. It may be called twice. */
export type ProofMaker = (reifier: Reifier, type: Expr) => Expr;

export function toSolution(
  terms: Terms,
  signature: Signature,
  goal: Goal,
  raw: RawSolution,
  maker?: ProofMaker,
): Solution {
  if (signature.isUntyped) return untypedSolution(new UntypedReifier(terms, signature), terms, raw);
  const reifier = new Reifier(terms, signature);
  const convert = (): Pick<Solution, "values" | "proof"> => {
    const known = new Map<Variable, Expr>();
    for (const [i, variable] of goal.variables.entries()) {
      known.set(variable, reifier.reify(raw.values[i], instantiate(variable.type, known)));
    }
    const type = (): Expr => instantiate(goal.type, known);
    const proof = raw.proof === undefined ? maker?.(reifier, type()) : reifier.reify(raw.proof, type());
    return { values: [...known.values()], proof };
  };
  const first = convert();
  const { values, proof } = reifier.needsSecondPass() ? convert() : first;
  const constraints = raw.constraints.map((equation) => reifier.constraint(equation));
  return { values, free: reifier.free(), constraints, proof };
}

function untypedSolution(reifier: UntypedReifier, terms: Terms, { values, constraints }: RawSolution): Solution {
  const side = (equation: Term, at: number): Expr => reifier.reify(terms.arg(equation, at));
  return {
    values: values.map((value) => reifier.reify(value)),
    free: [],
    constraints: constraints.map((equation) => [side(equation, 0), side(equation, 1)]),
  };
}
