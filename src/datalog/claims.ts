import { type Constant, type Expr, familyOf, type Root, target } from "../lf/expr.js";
import { builtInOf, constantAt, primitiveOf } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { apply, substitute } from "../lf/substitute.js";
import { childrenOf, fold } from "../lf/traverse.js";
import { Strata } from "./strata.js";

/** What a proof takes on trust, since it speaks of all proofs. */
export interface Claim {
  /**
   * `best` says that `atom`, of a family with `%min` or `%max`, is not beaten. A `!=` is a claim if it mentions
   * a parameter, since it need not survive a substitution for that.
   */
  readonly kind: "not" | "aggregate" | "best" | "!=";
  readonly atom: Root;
  /** The names of the parameters that `atom` lies under, outermost first. */
  readonly context: readonly string[];
}

interface Step {
  readonly proof: Expr;
  readonly context: readonly string[];
  /** The recursion whose best value is being derived. Its own premises need not be the best. */
  readonly within?: readonly Constant[];
}

/** The claims of a well-typed proof, from its conclusion upwards. Equal ones may come more than once. */
export function claimsOf(signature: Signature, proof: Expr): Claim[] {
  const claims: Claim[] = [];
  const seen = new Map<Expr, Set<Step["within"]>>();
  const pending: Step[] = [{ proof, context: [] }];
  for (let step = pending.pop(); step; step = pending.pop()) {
    const { proof: term, context } = step;
    if (seen.get(term)?.has(step.within)) continue;
    seen.set(term, (seen.get(term) ?? new Set()).add(step.within));
    if (term.tag === "lam")
      pending.push({ ...step, proof: term.body, context: [...context, term.name || `x${context.length + 1}`] });
    if (term.tag !== "root") continue;
    if (primitiveOf(term) === "evident") {
      const kind = builtInOf(term.args[0])?.kind;
      const isClaim = kind === "not" || kind === "aggregate" || (kind === "!=" && term.loose > 0);
      if (isClaim) claims.push({ kind, atom: term.args[0] as Root, context });
      continue;
    }
    const rule = constantAt(term);
    if (rule?.definition) {
      pending.push({ ...step, proof: apply(rule.definition, term.args) });
      continue;
    }
    const family = rule && familyOf(rule.type);
    let within = family && step.within?.includes(family) ? step.within : undefined;
    if (family && !within && signature.optima.has(family)) {
      claims.push({ kind: "best", atom: substitute(target(rule.type), term.args) as Root, context });
      within = Strata.of(signature).component(family);
    }
    for (const arg of term.args) pending.push({ proof: arg, context, within });
  }
  return claims;
}

export function mentionsEvident({ definition }: Constant): boolean {
  const mentions = (node: Expr, below: readonly boolean[]): boolean =>
    primitiveOf(node) === "evident" || below.includes(true);
  return definition !== undefined && fold(definition, childrenOf, mentions);
}
