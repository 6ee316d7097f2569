import { variablesOf } from "../src/terms/inspect.js";
import type { Sym } from "../src/terms/symbol.js";
import type { Term } from "../src/terms/terms.js";
import { bindsItsHead } from "./bounded.js";
import type { Compilation } from "./compile.js";
import { isEquation, isSelfSufficient } from "./conditions.js";
import { listed } from "./magic/call.js";
import type { Modes } from "./magic/modes.js";

/** Whether each clause of some families gives values to all its variables, so that plain saturation derives only rows. */
export function areTabular({ terms, subformulas, selection }: Compilation, families: Iterable<Sym>): boolean {
  return [...families]
    .flatMap((family) => selection.clauses.get(family) ?? [])
    .every((clause) => isSelfSufficient(terms, subformulas.inners, clause) && bindsItsHead(terms, clause));
}

/**
 * The recursive families that compute with their inputs, and could be saturated with no demand. Their demands may do worse:
 *
 *     num 1.      num (X + 1) <- num X <- X < 100.
 *
 * has a hundred facts, but `?num 0` asks for `num -1`, and so on.
 */
export function countingFamilies(compilation: Compilation, modes: Modes): Sym[] {
  const { terms, selection } = compilation;
  const { clauses, relevance, bounded } = selection;
  const demanded = (atom: Term): number[] =>
    listed(modes.inputsOf(terms.head(atom))).flatMap((at) => [...variablesOf(terms, terms.arg(atom, at))]);
  const counts = (family: Sym, group: readonly Sym[]): boolean =>
    (clauses.get(family) ?? []).some(({ head, conditions, premises }) => {
      const recursive = premises.map(({ atom }) => atom).filter((atom) => group.includes(terms.head(atom)));
      const computed = new Set<number>();
      for (const one of conditions) if (isEquation(terms, one)) variablesOf(terms, one, computed);
      return recursive.length > 0 && [head, ...recursive].flatMap(demanded).some((one) => computed.has(one));
    });
  return relevance
    .components()
    .filter((group) => !bounded.has(group[0]) && group.some((family) => counts(family, group)))
    .filter((group) => areTabular(compilation, relevance.below(group)))
    .flat();
}
