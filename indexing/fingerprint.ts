import { mix } from "../src/terms/ints.js";
import { kindOf, PARAMETER, VARIABLE } from "../src/terms/symbol.js";
import { FLEXIBLE, type Term, type Terms } from "../src/terms/terms.js";

/** The integers in a fingerprint. */
export const WORDS = 32;

const MAX_DEPTH = 16;
const MAX_POSITIONS = 256;

/**
 * Hashes into bits what every instance of a term shares with it: which symbol stands at a position, and which
 * two positions hold equal subterms. So the bits of a term are among those of each of its instances.
 */
export class Fingerprints {
  /** The bits of the last term taken. */
  readonly bits = new Int32Array(WORDS);
  private readonly shapes = new Int32Array(MAX_POSITIONS);
  private readonly positions = new Int32Array(MAX_POSITIONS);
  private count = 0;

  constructor(private readonly terms: Terms) {}

  /** Sets `bits`. False if the term is too large or too flexible to tell, and so may have more. */
  take(term: Term): boolean {
    this.count = 0;
    this.bits.fill(0);
    return !this.terms.has(term, FLEXIBLE) && this.visit(term, 1, 0);
  }

  private visit(term: Term, position: number, depth: number): boolean {
    const { terms, shapes, positions } = this;
    if (this.count === MAX_POSITIONS) return false;
    const shape = terms.shape(term);
    for (let i = 0; i < this.count; i++) if (shapes[i] === shape) this.set(mix(positions[i], position));
    shapes[this.count] = shape;
    positions[this.count++] = position;
    const head = terms.head(term);
    if (kindOf(head) === VARIABLE) return true;
    this.set(mix(position, kindOf(head) === PARAMETER ? PARAMETER : head));
    for (let i = 0, n = depth < MAX_DEPTH ? terms.arity(term) : 0; i < n; i++) {
      if (!this.visit(terms.arg(term, i), mix(position, ~i), depth + 1)) return false;
    }
    return true;
  }

  private set(feature: number): void {
    this.bits[(feature >>> 5) & (WORDS - 1)] |= 1 << feature;
  }
}
