import type { Sym } from "../src/terms/symbol.js";
import { bindsItsHead } from "./bounded.js";
import type { Compilation } from "./compile.js";
import { isEquation, isSelfSufficient } from "./conditions.js";

/** Whether each clause of some families gives values to all its variables, so that plain saturation derives only rows. */
export function areTabular({ terms, subformulas, selection }: Compilation, families: Iterable<Sym>): boolean {
  return [...families]
    .flatMap((family) => selection.clauses.get(family) ?? [])
    .every((clause) => isSelfSufficient(terms, subformulas.inners, clause) && bindsItsHead(terms, clause));
}

/**
 * The recursive families that compute, and could be saturated with no demand. Their demands may do worse:
 *
 *     num 1.      num (X + 1) <- num X <- X < 100.
 *
 * has a hundred facts, but `?num 0` asks for `num -1`, and so on.
 */
export function countingFamilies(compilation: Compilation): Sym[] {
  const { terms, selection } = compilation;
  const { clauses, relevance, bounded } = selection;
  const counts = (family: Sym, group: readonly Sym[]): boolean =>
    (clauses.get(family) ?? []).some(
      ({ conditions, premises }) =>
        conditions.some((one) => isEquation(terms, one)) &&
        premises.some(({ atom }) => group.includes(terms.head(atom))),
    );
  return relevance
    .components()
    .filter((group) => !bounded.has(group[0]) && group.some((family) => counts(family, group)))
    .filter((group) => areTabular(compilation, relevance.below(group)))
    .flat();
}
