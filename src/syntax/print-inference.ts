// Whether reconstruction can read a printed proof without being told its type.
import type { Constant, Expr } from "../lf/expr.js";
import { linearForm } from "../lf/linear.js";
import { isOperation } from "../lf/primitive.js";
import { fold } from "../lf/traverse.js";
import { shownChildren } from "./print-measure.js";

/**
 * True only if the types of the proof's binders follow from its rules, and all that is left out of it is found by
 * pattern unification. Then `d = M.` loads. It fails for `[x] x`, and for a rule such as `ev (E V) W -> …`, whose `E`
 * only the goal settles.
 */
export function isInferable(proof: Expr, explicit = false): boolean {
  return (
    bindersAreTyped(proof, explicit) &&
    fold<Expr, boolean>(
      proof,
      (node) => shownChildren(node, explicit),
      (node, below) => below.every(Boolean) && hasPatternHead(node, explicit),
    )
  );
}

/** Whether each outermost binder is an argument of a constant, outside any further binder. */
function bindersAreTyped(proof: Expr, explicit: boolean): boolean {
  const untyped = new Set<unknown>();
  let body = proof;
  for (; body.tag === "lam"; body = body.body) untyped.add(untyped.size);
  const nodes = new Set<Expr>([body]);
  for (const node of nodes) {
    if (node.loose === 0 || node.tag !== "root" || typeof node.head === "number" || node.head.tag === "variable")
      continue;
    for (const arg of shownChildren(node, explicit)) {
      if (arg.tag === "root" && arg.args.length === 0) untyped.delete(arg.head);
      nodes.add(arg);
    }
  }
  return untyped.size === 0;
}

const verdicts = new WeakMap<Constant, boolean>();

function hasPatternHead(node: Expr, explicit: boolean): boolean {
  if (node.tag !== "root" || typeof node.head === "number") return true;
  const { head, args } = node;
  if (head.tag === "variable") return args.length === 0;
  if ((head.primitive === "evident" && !explicit) || linearForm(head)) return false;
  if (explicit || args.length === 0) return true;
  const verdict = verdicts.get(head) ?? isPattern(head.type, [], "clause");
  verdicts.set(head, verdict);
  return verdict;
}

/**
 * Whether each variable that a use of the clause instantiates is applied only to distinct parameters. `isParameter`
 * has an entry for each binder in scope: a Π of a goal and a λ bind parameters, and a Π of a clause does not.
 */
function isPattern(expr: Expr, isParameter: readonly boolean[], role: "clause" | "goal"): boolean {
  switch (expr.tag) {
    case "type":
      return true;
    case "lam":
      return isPattern(expr.body, [...isParameter, true], role);
    case "pi":
      return (
        isPattern(expr.domain, isParameter, role === "clause" ? "goal" : "clause") &&
        isPattern(expr.body, [...isParameter, role === "goal"], role)
      );
    case "root": {
      const { head, args } = expr;
      const isBound = (index: unknown): boolean => typeof index === "number" && isParameter.at(-1 - index) === true;
      if (typeof head === "number" && !isBound(head)) {
        const indices = args.map((arg) => (arg.tag === "root" && arg.args.length === 0 ? arg.head : undefined));
        return indices.every(isBound) && new Set(indices).size === args.length;
      }
      // A definition may apply its arguments to each other.
      if (typeof head === "object" && head.tag === "constant" && head.definition && args.length > 0) return false;
      if (isOperation(expr)) return false;
      return args.every((arg) => arg.loose === 0 || isPattern(arg, isParameter, role));
    }
  }
}
