import type { Expr } from "../lf/expr.js";
import { eachOccurrence } from "../lf/occurrences.js";
import type { Mode } from "../lf/signature.js";

/** How early an argument is ground: never for sure, after the call, or before it. */
const STRENGTH: Readonly<Record<Mode, number>> = { "*": 0, "-": 1, "+": 2 };

/** The argument `index` occurs in the type of the argument `of`, whose mode is stronger. Both count from 0. */
export interface Inconsistency {
  readonly index: number;
  readonly of: number;
}

/**
 * The modes of all the arguments of a family, given its kind and those of its last arguments. An object is ground
 * only if its type is, so an argument has at least the mode of each given one whose type mentions it.
 *
 *     of : exp T -> val T -> type.    %mode of +E -V.    gives    +T +E -V
 */
export function completeModes(kind: Expr, given: readonly Mode[]): Mode[] | Inconsistency {
  const domains: Expr[] = [];
  for (let rest = kind; rest.tag === "pi"; rest = rest.body) domains.push(rest.domain);
  const omitted = domains.length - given.length;
  const modes = new Array<Mode>(omitted).fill("*").concat(given);
  let inconsistency: Inconsistency | undefined;
  for (let of = omitted; of < modes.length; of++) {
    eachOccurrence(domains[of], (loose) => {
      const index = of - 1 - loose;
      if (STRENGTH[modes[index]] >= STRENGTH[modes[of]]) return true;
      if (index < omitted) modes[index] = modes[of];
      else inconsistency ??= { index, of };
      return true;
    });
  }
  return inconsistency ?? modes;
}
