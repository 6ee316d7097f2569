import { type Claim, claimsOf } from "../datalog/claims.js";
import type { Expr } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";

/** What the kernel takes on trust in a proof and the values of its goal's variables. It does decide a `!=`. */
export function trustedIn(signature: Signature, proved: readonly Expr[]): Claim[] {
  if (!signature.domains.has("datalog")) return [];
  return proved.flatMap((expr) => claimsOf(signature, expr)).filter(({ kind }) => kind !== "!=");
}
