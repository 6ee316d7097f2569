// A premise whose family has no clause fails in silence. Most often a table was not given, or a rule is misplaced.
import { type Constant, type Expr, familyOf, mentions, type Position, target } from "../../lf/expr.js";
import { plainParts } from "../../lf/linear.js";
import { builtInOf } from "../../lf/primitive.js";
import type { Signature } from "../../lf/signature.js";
import { type Diagnostic, warning } from "../../syntax/source.js";

/** The families that some goals or clauses ask for, each with the first rule that does, and those that they assume. */
interface Needs {
  readonly asked: Map<Constant, Constant | undefined>;
  readonly assumed: Set<Constant>;
}

/** Falsehood is written as a family with no clause. */
const FALSEHOOD = /^(void|false|empty|absurd|bot|bottom|fail|⊥)$/i;

/** The needs of the first `clauses` written clauses of each family. They hold while the `last` of those is still declared. */
const known = new WeakMap<Constant, Needs & { clauses: number; last?: Constant }>();

/**
 * A warning for each family that the goals reach, and that neither a clause nor a hypothesis concludes in.
 * It stands at `position`, or else at the rule that needs the family.
 */
export function missingClauses(signature: Signature, goals: readonly Expr[], position?: Position): Diagnostic[] {
  const all: Needs = { asked: new Map(), assumed: new Set() };
  for (const goal of goals.flatMap(plainParts)) noteGoal(goal, undefined, all);
  // The map grows as it is visited.
  for (const family of all.asked.keys()) {
    const { asked, assumed } = needsOf(signature, family);
    for (const [premise, rule] of asked) if (!all.asked.get(premise)) all.asked.set(premise, rule);
    for (const hypothesis of assumed) all.assumed.add(hypothesis);
  }
  return [...all.asked].flatMap(([family, rule]) => {
    const place = position ?? rule?.position;
    if (!place || all.assumed.has(family) || signature.clauseIdsOf(family).length > 0) return [];
    if (family.type.tag === "type" && FALSEHOOD.test(family.name)) return [];
    const consequence = rule ? `, but the rule ${rule.name} needs it` : "";
    const message = `${family.name} has no clause${consequence}; are its facts missing, or declared too late?`;
    return warning("no-clause", place, message);
  });
}

function needsOf(signature: Signature, family: Constant): Needs {
  const { written } = signature.clauses(family);
  let needs = known.get(family);
  if (!needs || needs.last !== written[needs.clauses - 1]) needs = { asked: new Map(), assumed: new Set(), clauses: 0 };
  known.set(family, needs);
  for (; needs.clauses < written.length; needs.clauses++) {
    const clause = written[needs.clauses];
    for (const part of plainParts(clause.type)) if (familyOf(part) === family) noteClause(part, clause, needs);
  }
  needs.last = written.at(-1);
  return needs;
}

function noteGoal(goal: Expr, rule: Constant | undefined, needs: Needs): void {
  for (let rest = goal; rest.tag === "pi"; rest = rest.body) {
    const assumed = familyOf(rest.domain);
    if (assumed) needs.assumed.add(assumed);
    noteClause(rest.domain, rule, needs);
  }
  const end = target(goal);
  const builtIn = end.tag === "root" ? builtInOf(end) : undefined;
  const family = familyOf(builtIn && "atom" in builtIn ? builtIn.atom : goal);
  if (family && !family.primitive && !needs.asked.has(family)) needs.asked.set(family, rule);
}

function noteClause(clause: Expr, rule: Constant | undefined, needs: Needs): void {
  for (let rest = clause; rest.tag === "pi"; rest = rest.body) {
    if (!mentions(rest.body, 0)) noteGoal(rest.domain, rule, needs);
  }
}
