import { type Constant, type Expr, familyOf, mentions, target } from "../lf/expr.js";
import { connectiveOf } from "../lf/linear.js";
import { builtInOf, constantAt, isOperation } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { childrenOf, fold } from "../lf/traverse.js";

/** Of some goals and the clauses that they can reach, those that say which engines can search them. */
export interface Reach {
  /** The first that has a linear connective: the name of a clause, or `the goal`. */
  readonly linear?: string;
  /** The first built-in premise or operator, or family with a `%min` or a `%max`. */
  readonly builtIn?: Constant;
}

export function reachOf(signature: Signature, goals: readonly Expr[]): Reach {
  if (!signature.domains.has("linear")) return {};
  const reach: { -readonly [Key in keyof Reach]: Reach[Key] } = {};
  const asked = new Set<Constant>();
  const seen = new Map<Expr, void>();
  const partsOf = (term: Expr): readonly Expr[] => {
    const constant = constantAt(term);
    if (isOperation(term)) reach.builtIn ??= constant;
    return constant?.definition ? [...childrenOf(term), constant.definition] : childrenOf(term);
  };
  const visit = (type: Expr, isGoal: boolean, owner: string): void => {
    let rest = type;
    for (; rest.tag === "pi"; rest = rest.body)
      if (isGoal || !mentions(rest.body, 0)) visit(rest.domain, !isGoal, owner);
    const connective = connectiveOf(rest);
    if (connective) {
      reach.linear ??= owner;
      for (const [at, side] of childrenOf(rest).entries())
        visit(side, isGoal !== (connective === "-o" && at === 0), owner);
      return;
    }
    if (signature.domains.size > 1) fold(rest, partsOf, () => {}, seen);
    const family = familyOf(rest);
    if (!isGoal || !family) return;
    if (family.primitive || signature.optima.has(family)) reach.builtIn ??= family;
    const builtIn = builtInOf(target(rest));
    asked.add(builtIn && "atom" in builtIn ? (familyOf(builtIn.atom) ?? family) : family);
  };
  for (const goal of goals) visit(goal, true, "the goal");
  // The set grows as it is visited.
  for (const family of asked) {
    for (const { type, name } of signature.clauses(family).written) visit(type, false, name);
  }
  return reach;
}
