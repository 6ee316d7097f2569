import { type Constant, type Expr, type Goal, root, type Variable } from "./expr.js";
import { etaExpand, substitute } from "./substitute.js";

/** The goal `family X₁ … Xₙ`, of which every other goal in the family is an instance. */
export function mostGeneralGoal(family: Constant): Goal {
  const variables: Variable[] = [];
  const args: Expr[] = [];
  for (let kind = family.type; kind.tag === "pi"; kind = kind.body) {
    const variable: Variable = { tag: "variable", name: `X${args.length + 1}`, type: substitute(kind.domain, args) };
    variables.push(variable);
    args.push(etaExpand(variable, variable.type));
  }
  return { variables, type: root(family, args) };
}
