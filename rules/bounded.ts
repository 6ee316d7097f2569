import { isKnown } from "../src/terms/inspect.js";
import type { Sym } from "../src/terms/symbol.js";
import { FLEXIBLE, type Term, type Terms, VARIABLES } from "../src/terms/terms.js";
import type { Inner } from "./built-ins.js";
import { isSelfSufficient } from "./conditions.js";
import type { Relevance } from "./magic/relevance.js";
import { knownAfter } from "./rule.js";
import type { Clause } from "./subformulas.js";

/**
 * The families whose plain saturation is certain to end, each with its group of mutually recursive families.
 * They are Horn, and what recursion they have works on ground facts and builds no term.
 */
export function boundedFamilies(
  terms: Terms,
  clauses: ReadonlyMap<Sym, readonly Clause[]>,
  relevance: Relevance,
  inners: ReadonlyMap<Sym, Inner>,
): Map<Sym, ReadonlySet<Sym>> {
  const bounded = new Map<Sym, ReadonlySet<Sym>>();
  const ground = new Set<Sym>();
  for (const component of relevance.components()) {
    const group = new Set(component);
    const own = component.flatMap((family) => clauses.get(family) ?? []);
    const callees = own.flatMap(({ premises }) => premises.map(({ atom }) => terms.head(atom)));
    const below = callees.filter((family) => !group.has(family));
    if (!own.every((clause) => isHorn(terms, clause)) || !below.every((family) => bounded.has(family))) continue;
    if (!own.every((clause) => isSelfSufficient(terms, inners, clause))) continue;
    const isGround = own.every((clause) => bindsItsHead(terms, clause)) && below.every((family) => ground.has(family));
    const recursive = own.filter(({ premises }) => premises.some(({ atom }) => group.has(terms.head(atom))));
    if (recursive.length > 0 && !(isGround && recursive.every((clause) => buildsNothing(terms, inners, clause))))
      continue;
    for (const family of component) {
      bounded.set(family, group);
      if (isGround) ground.add(family);
    }
  }
  return bounded;
}

function isHorn(terms: Terms, { hypothesis, head, premises }: Clause): boolean {
  const areAtomic = premises.every(({ atom, hypotheses }) => hypotheses.length === 0 && !terms.has(atom, FLEXIBLE));
  return areAtomic && hypothesis === undefined && !terms.has(head, FLEXIBLE);
}

export function bindsItsHead(terms: Terms, clause: Clause): boolean {
  return isKnown(terms, clause.head, knownAfter(terms, clause));
}

/** What an inner goal gives is as new as what arithmetic does. */
function buildsNothing(terms: Terms, inners: ReadonlyMap<Sym, Inner>, { head, premises }: Clause): boolean {
  const parts = new Set<Term>(premises.map(({ atom }) => atom).filter((atom) => !inners.get(terms.head(atom))?.inputs));
  for (const part of parts) if (terms.has(part, VARIABLES)) for (const arg of terms.args(part)) parts.add(arg);
  return terms.args(head).every((arg) => !terms.has(arg, VARIABLES) || parts.has(arg));
}
