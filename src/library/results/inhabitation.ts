import { type Constant, type Expr, familyOf, type Goal, mentions } from "../../lf/expr.js";
import { isLinear, plainParts } from "../../lf/linear.js";
import { isValueSort } from "../../lf/primitive.js";
import type { Signature } from "../../lf/signature.js";

/** What the first `clauses` written clauses of a family involve. */
interface Summary {
  clauses: number;
  /** How many had been removed before they were counted. */
  readonly removed: number;
  /** The families of their premises and hypotheses. */
  readonly uses: Set<Constant>;
  /** The types of the variables that they quantify over. */
  readonly sorts: Set<Expr>;
}

/**
 * Search may leave a variable of a proof open, so that the answer holds only if the variable's type has a member.
 * This tells the types that plainly have one, and the goals whose proofs can have variables of no other.
 */
export class Inhabitation {
  /** Families without indices that have a closed term. No such term is ever removed. */
  private readonly inhabited = new Set<Constant>();
  private readonly summaries = new Map<Constant, Summary>();
  private readonly doubtfulGoals = new WeakMap<Goal, boolean>();

  constructor(private readonly signature: Signature) {}

  /** Whether `type` is known to have a member. One with indices never is. */
  isInhabited(type: Expr): boolean {
    for (let known = -1; known < this.inhabited.size; ) {
      known = this.inhabited.size;
      if (this.hasMember(type, new Set())) return true;
    }
    return false;
  }

  /** Whether a proof of `goal` could have a variable of a type that is not known to have a member. */
  isDoubtful(goal: Goal): boolean {
    const doubtful = this.doubtfulGoals.get(goal) ?? this.reachesDoubt(goal);
    this.doubtfulGoals.set(goal, doubtful);
    return doubtful;
  }

  private hasMember(type: Expr, tried: Set<Constant>): boolean {
    const family = familyOf(type);
    if (family?.type.tag !== "type" || isLinear(type)) return false;
    if (this.inhabited.has(family) || isValueSort(family)) return true;
    if (domainsOf(type).some((domain) => domain.tag === "root" && domain.head === family)) return true;
    if (tried.has(family)) return false;
    tried.add(family);
    const ids = this.signature.clauseIdsOf(family);
    for (let at = 0; at < ids.length; at++) {
      const clause = this.signature.typeOf(ids[at]);
      if (isLinear(clause) || !domainsOf(clause).every((domain) => this.hasMember(domain, tried))) continue;
      this.inhabited.add(family);
      return true;
    }
    return false;
  }

  private reachesDoubt(goal: Goal): boolean {
    const own = summarise(goal.type, emptySummary());
    const isDoubtful = ({ sorts }: Summary): boolean => [...sorts].some((sort) => !this.isInhabited(sort));
    if (isDoubtful(own)) return true;
    // The set grows as it is visited.
    for (const family of own.uses) {
      const summary = this.summaryOf(family);
      if (isDoubtful(summary)) return true;
      for (const used of summary.uses) own.uses.add(used);
    }
    return false;
  }

  private summaryOf(family: Constant): Summary {
    const { signature } = this;
    const { removed } = signature.clauses(family);
    let summary = this.summaries.get(family);
    if (summary?.removed !== removed) summary = { ...emptySummary(), removed };
    this.summaries.set(family, summary);
    for (const { written } = signature.clauses(family); summary.clauses < written.length; summary.clauses++) {
      summarise(written[summary.clauses].type, summary);
    }
    return summary;
  }
}

function emptySummary(): Summary {
  return { clauses: 0, removed: 0, uses: new Set(), sorts: new Set() };
}

function summarise(type: Expr, summary: Summary): Summary {
  if (isLinear(type)) return plainParts(type).reduce((all, part) => summarise(part, all), summary);
  for (let rest = type; rest.tag === "pi"; rest = rest.body) {
    if (mentions(rest.body, 0)) summary.sorts.add(rest.domain);
    else summarise(rest.domain, summary);
  }
  const family = familyOf(type);
  if (family) summary.uses.add(family);
  return summary;
}

function domainsOf(type: Expr): Expr[] {
  const domains: Expr[] = [];
  for (let rest = type; rest.tag === "pi"; rest = rest.body) domains.push(rest.domain);
  return domains;
}
