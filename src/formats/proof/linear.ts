// A linear proof is drawn as a plain one is: a rule with all its premises is one step, whatever arrows they have.
import { type Expr, mentions, pi, type Root } from "../../lf/expr.js";
import { LINEAR_ARITIES, linearFormOf } from "../../lf/linear.js";
import { shift, substitute } from "../../lf/substitute.js";

/** `[x^A] M` and `A -o B` as a λ and a Π. Any other proof is given back with its type. */
export function asFunction(proof: Expr, type: Expr): [Expr, Expr] {
  if (linearFormOf(proof) !== "[^]") return [proof, type];
  const [domain, body, fn] = (proof as Root).args;
  return [fn, pi("", domain, shift(body, 1))];
}

/**
 * The application with which a chain of `^`, `<fst>` and `<snd>` begins, and the arguments that the chain adds to it.
 * Each is a premise with its type, or nothing for a term on which the rest depends.
 */
export function unchained(proof: Root): { first: Root; added: ([Expr, Expr] | undefined)[] } {
  const form = linearFormOf(proof);
  const [left, right, inner, operand] = proof.args;
  if ((form !== "^" && form !== "<fst>" && form !== "<snd>") || inner.tag !== "root")
    return { first: proof, added: [] };
  const chain = unchained(inner);
  if (form === "^") chain.added.push([operand, left]);
  let type = form === "<fst>" ? left : right;
  for (const arg of proof.args.slice(LINEAR_ARITIES[form])) {
    if (type.tag !== "pi") break;
    chain.added.push(mentions(type.body, 0) ? undefined : [arg, type.domain]);
    type = substitute(type.body, [arg]);
  }
  return chain;
}
