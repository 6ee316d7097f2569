import { indexOf, kindOf, PARAMETER } from "./symbol.js";
import { PARAMETERS, type Term, type Terms } from "./terms.js";

/** A word has this many bits, so that it stays a small integer. */
const BITS = 30;
/** Below a term, sets are remembered where the depth is a multiple of this. */
const STRIDE = 16;
const MOST_KNOWN = 2 ** 16;

/** A set of parameters, as bits. */
export type ParameterSet = readonly number[];

export function hasParameter(set: ParameterSet, parameter: number): boolean {
  const word = (parameter / BITS) | 0;
  return word < set.length && (set[word] & (1 << (parameter % BITS))) !== 0;
}

/** The parameters of terms. A search asks for those of a term and then of its parts, which would take quadratic time. */
export class ParameterSets {
  private readonly known = new Map<Term, ParameterSet>();

  constructor(private readonly terms: Terms) {}

  of(term: Term): ParameterSet {
    const known = this.known.get(term);
    if (known) return known;
    const set: number[] = [];
    for (let first = 0; first < this.terms.parameters(term); first += BITS) set.push(0);
    this.addParts(term, set, this.terms.memo.stamp());
    if (this.known.size === MOST_KNOWN) this.known.clear();
    this.known.set(term, set);
    return set;
  }

  private addParts(term: Term, set: number[], stamp: number): void {
    const { terms } = this;
    const head = terms.head(term);
    if (kindOf(head) === PARAMETER) set[(indexOf(head) / BITS) | 0] |= 1 << (indexOf(head) % BITS);
    for (let i = 0, n = terms.arity(term); i < n; i++) {
      const part = terms.arg(term, i);
      if (!terms.has(part, PARAMETERS) || terms.isRevisited(part, stamp)) continue;
      if (terms.depth(part) % STRIDE !== 0) this.addParts(part, set, stamp);
      else for (const [word, bits] of this.of(part).entries()) set[word] |= bits;
    }
  }
}
