import { mix } from "../src/terms/ints.js";
import { Matcher } from "../src/terms/match.js";
import { type Term, type Terms, VARIABLES } from "../src/terms/terms.js";
import { Pairing } from "./pairing.js";

/**
 * `used ⟶ atom`, provided that `constraints` hold. Both are sets. It has no parameters, and stands for all its
 * instances.
 */
export interface Sequent {
  readonly atom: Term;
  readonly used: Term;
  readonly constraints: Term;
  /** Variables are numbered below this. */
  readonly variables: number;
  /** Bits for the heads of the hypotheses, and for the ground ones. An instance has them all too. */
  readonly features: number;
}

export function sequent(
  terms: Terms,
  atom: Term,
  variables: number,
  used: Term = terms.emptySet,
  constraints: Term = terms.emptySet,
): Sequent {
  let features = 0;
  for (let i = 0, n = terms.arity(used); i < n; i++) {
    const hypothesis = terms.arg(used, i);
    features |= bitFor(terms.head(hypothesis)) | (terms.has(hypothesis, VARIABLES) ? 0 : bitFor(-hypothesis));
  }
  return { atom, used, constraints, variables, features };
}

export function bitFor(key: number): number {
  return 1 << ((mix(0, key) >>> 8) % 30);
}

function isSubset(terms: Terms, small: Term, large: Term): boolean {
  const count = terms.arity(small);
  const limit = terms.arity(large);
  for (let i = 0, j = 0; i < count; i++, j++) {
    const member = terms.arg(small, i);
    while (limit - j > count - i && terms.arg(large, j) < member) j++;
    if (j >= limit || terms.arg(large, j) !== member) return false;
  }
  return true;
}

/**
 * Subsumption of sequents: `general` subsumes `specific` if some substitution makes the atoms equal, and leaves it using
 * no other hypotheses and constraints. A sequent always subsumes itself; otherwise the search may give up.
 */
export class Subsumption {
  /** How often it has given up. */
  abandoned = 0;
  private readonly matcher: Matcher;
  private readonly pairing: Pairing;

  /** `patience` says how many matches to try for one pair of sequents. */
  constructor(
    private readonly terms: Terms,
    private readonly patience: () => number = () => Number.POSITIVE_INFINITY,
  ) {
    this.matcher = new Matcher(terms);
    this.pairing = new Pairing(this.matcher);
  }

  subsumes(general: Sequent, specific: Sequent): boolean {
    const { terms, matcher } = this;
    if ((general.features & ~specific.features) !== 0) return false;
    terms.effort++;
    const isIncluded =
      general.atom === specific.atom &&
      isSubset(terms, general.used, specific.used) &&
      isSubset(terms, general.constraints, specific.constraints);
    if (isIncluded || general.variables === 0) return isIncluded;
    const holds = matcher.match(general.atom, specific.atom) && this.contextsFit(general, specific);
    matcher.undo(0);
    return holds;
  }

  private contextsFit(general: Sequent, specific: Sequent): boolean {
    const { terms, pairing } = this;
    if (general.used === terms.emptySet && general.constraints === terms.emptySet) return true;
    const [patterns, targets] = [general, specific].map(({ used, constraints }) => [
      ...terms.args(used),
      ...terms.args(constraints),
    ]);
    pairing.tries = this.patience();
    if (pairing.pair(patterns, targets, "patterns", [], () => true)) return true;
    if (pairing.tries <= 0) this.abandoned++;
    return false;
  }
}
