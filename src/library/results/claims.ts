import { evaluated } from "../../arithmetic/proofs.js";
import { type Claim, claimsOf } from "../../datalog/claims.js";
import type { Constant, Expr, Root } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { type PrintOptions, printExpr } from "../../syntax/print.js";

/** The claims of a proof, each once. */
export function claimTexts(signature: Signature, proof: Expr, style: PrintOptions): string[] {
  const textOf = ({ atom: written, context }: Claim): string => {
    const print = (expr: Expr): string => printExpr(expr, signature, { ...style, context });
    const atom = evaluated(signature, written) as Root;
    const optimum = signature.optima.get(atom.head as Constant);
    return optimum ? `%${optimum.kind} ${print(atom.args[optimum.place])} (${print(atom)})` : print(atom);
  };
  return signature.domains.has("datalog") ? [...new Set(claimsOf(signature, proof).map(textOf))] : [];
}
