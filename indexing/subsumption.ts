import { parametersOf, variablesOf } from "../src/terms/inspect.js";
import { mix } from "../src/terms/ints.js";
import { Matcher } from "../src/terms/match.js";
import { NONE, PARAMETERS, type Term, type Terms, VARIABLES } from "../src/terms/terms.js";

/**
 * `used ⟶ atom`, provided that `constraints` hold; or, for a demand, the question whether `available ⟶ atom`.
 * The three are sets. It stands for all its instances, and for all renamings of its parameters.
 */
export interface Sequent {
  readonly atom: Term;
  readonly used: Term;
  readonly available: Term;
  readonly constraints: Term;
  /** Variables are numbered below this. */
  readonly variables: number;
  /** Parameters are numbered below this. */
  readonly parameters: number;
  /**
   * In a demand or a prefix where it matters: for each variable, the first parameter that it may not mention. Sequents
   * that inherit this one's numbering share the array, and add to its end.
   */
  readonly levels: number[] | undefined;
  /** A bit for the shape of each ground member: a cheap filter for inclusion. */
  readonly usedBits: number;
  readonly availableBits: number;
}

export function sequent(
  terms: Terms,
  atom: Term,
  variables: number,
  used: Term = terms.emptySet,
  available: Term = terms.emptySet,
  constraints: Term = terms.emptySet,
  levels?: number[],
): Sequent {
  const parameters = Math.max(
    Math.max(terms.parameters(atom), terms.parameters(used)),
    Math.max(terms.parameters(available), terms.parameters(constraints)),
  );
  const usedBits = bitsOf(terms, used);
  return {
    atom,
    used,
    available,
    constraints,
    variables,
    parameters,
    levels: levels && isRestrictive(levels, parameters) ? levels : undefined,
    usedBits,
    availableBits: bitsOf(terms, available),
  };
}

function isRestrictive(levels: readonly number[], parameters: number): boolean {
  for (let i = 0; i < levels.length; i++) if (levels[i] < parameters) return true;
  return false;
}

function bitsOf(terms: Terms, set: Term): number {
  let bits = 0;
  for (let i = 0, n = terms.arity(set); i < n; i++) {
    const member = terms.arg(set, i);
    if (!terms.has(member, VARIABLES)) bits |= 1 << ((mix(0, terms.shape(member)) >>> 8) % 30);
  }
  return bits;
}

export function isMember(terms: Terms, set: Term, member: Term): boolean {
  let low = 0;
  let high = terms.arity(set);
  while (low < high) {
    const middle = (low + high) >> 1;
    const found = terms.arg(set, middle);
    if (found === member) return true;
    if (found < member) low = middle + 1;
    else high = middle;
  }
  return false;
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

/** Comparing contexts is NP-complete. Past this many matches a pair is left unsubsumed, which is always safe. */
const MAX_PAIRINGS = 20_000;

/**
 * Subsumption of sequents: `general` subsumes `specific` if some substitution and renaming makes the atoms
 * equal, leaves it *using* no more hypotheses and constraints, and gives it no fewer *available* ones.
 */
export class Subsumption {
  /** Pairings left to try. */
  private tries = 0;
  private readonly matcher: Matcher;

  constructor(private readonly terms: Terms) {
    this.matcher = new Matcher(terms);
  }

  subsumes(general: Sequent, specific: Sequent): boolean {
    const { terms, matcher } = this;
    if ((general.usedBits & ~specific.usedBits) !== 0) return false;
    if ((specific.availableBits & ~general.availableBits) !== 0 && !terms.has(general.available, VARIABLES))
      return false;
    terms.effort++;
    if (general.variables === 0 && general.parameters === 0) {
      return (
        general.atom === specific.atom &&
        isSubset(terms, general.used, specific.used) &&
        isSubset(terms, specific.available, general.available) &&
        isSubset(terms, general.constraints, specific.constraints)
      );
    }
    this.tries = MAX_PAIRINGS;
    const holds = matcher.match(general.atom, specific.atom) && this.contextsFit(general, specific);
    matcher.undo(0);
    return holds;
  }

  private contextsFit(general: Sequent, specific: Sequent): boolean {
    const { emptySet } = this.terms;
    const levelsFit = (): boolean => this.levelsFit(general, specific);
    if (general.used === emptySet && general.constraints === emptySet && specific.available === emptySet)
      return levelsFit();
    return this.pairUp(general.used, specific.used, true, 0, () =>
      this.pairUp(general.constraints, specific.constraints, true, 0, () =>
        this.pairUp(general.available, specific.available, false, 0, levelsFit),
      ),
    );
  }

  /** Whether the match keeps out of each variable of `general` the parameters that it may not mention. */
  private levelsFit({ levels, parameters }: Sequent, specific: Sequent): boolean {
    const { terms, matcher } = this;
    return (levels ?? []).every((level, variable) => {
      const value = matcher.value(variable);
      if (value === NONE || !terms.has(value, VARIABLES | PARAMETERS)) return true;
      const mentioned = parametersOf(terms, value);
      const inner = [...variablesOf(terms, value)].map((other) => specific.levels?.[other] ?? Number.POSITIVE_INFINITY);
      for (let parameter = level; parameter < parameters; parameter++) {
        const image = matcher.image(parameter);
        if (image >= 0 && (mentioned.has(image) || inner.some((bound) => bound > image))) return false;
      }
      return true;
    });
  }

  /** Gives a partner to each pattern from `from` on, or, unless `eachPattern`, to each target; then goes on with `rest`. */
  private pairUp(patterns: Term, targets: Term, eachPattern: boolean, from: number, rest: () => boolean): boolean {
    const { terms, matcher } = this;
    const needy = eachPattern ? patterns : targets;
    const partners = eachPattern ? targets : patterns;
    let at = from;
    for (; at < terms.arity(needy); at++) {
      const member = terms.arg(needy, at);
      if (terms.has(member, VARIABLES | PARAMETERS) || !isMember(terms, partners, member)) break;
    }
    if (at === terms.arity(needy)) return rest();
    const member = terms.arg(needy, at);
    const count = terms.arity(partners);
    const mark = matcher.mark();
    // Similar contexts are in similar order, so the search starts at the same place in the other.
    for (let i = 0; i < count && this.tries > 0; i++) {
      const partner = terms.arg(partners, (at + i) % count);
      if (terms.head(partner) !== terms.head(member)) continue;
      this.tries--;
      if (eachPattern ? matcher.match(member, partner) : matcher.match(partner, member)) {
        const forced = matcher.mark() === mark;
        if (this.pairUp(patterns, targets, eachPattern, at + 1, rest)) return true;
        if (forced) return false;
      }
      matcher.undo(mark);
    }
    return false;
  }
}
