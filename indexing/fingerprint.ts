import { mix } from "../src/terms/ints.js";
import { CLOSURE, kindOf, PARAMETER, VARIABLE } from "../src/terms/symbol.js";
import { FLEXIBLE, NONE, OPEN_LAMBDA, type Term, type Terms } from "../src/terms/terms.js";
import { FeatureSet } from "./feature-index.js";
import { Skeletons } from "./skeleton.js";

const MAX_DEPTH = 16;
const MAX_POSITIONS = 512;
const CHAINS = 64;

/**
 * Hashes into features what every instance of a term shares with it: which symbol stands at a position, and which
 * two positions hold equal subterms. So the features of a term are among those of each of its instances.
 */
export class Fingerprints {
  /** Those of the last term taken. */
  readonly features = new FeatureSet();
  private readonly hashes = new Int32Array(MAX_POSITIONS);
  private readonly positions = new Int32Array(MAX_POSITIONS);
  /** The positions so far, chained by the hashes of their subterms: the latest of each chain, and the one before each. */
  private readonly latest = new Int32Array(CHAINS);
  private readonly earlier = new Int32Array(MAX_POSITIONS);
  private count = 0;
  private taken: Term = NONE;
  private isExact = false;
  private readonly skeletons: Skeletons;

  constructor(private readonly terms: Terms) {
    this.skeletons = new Skeletons(terms);
  }

  /** Sets `features`. False if the term is too large or too flexible to tell, and so may have more. */
  take(term: Term): boolean {
    if (term === this.taken) return this.isExact;
    this.taken = term;
    this.count = 0;
    this.features.clear();
    this.latest.fill(-1);
    const skeleton = this.terms.has(term, OPEN_LAMBDA) ? this.skeletons.of(term) : term;
    this.isExact = !this.terms.has(skeleton, FLEXIBLE) && this.visit(skeleton, 1, 0);
    return this.isExact;
  }

  private visit(term: Term, position: number, depth: number): boolean {
    const { terms, features, hashes, positions, latest, earlier } = this;
    if (this.count === MAX_POSITIONS || terms.head(term) === CLOSURE) return false;
    const hash = terms.nameless(term);
    const chain = mix(0, hash) & (CHAINS - 1);
    for (let i = latest[chain]; i >= 0; i = earlier[i])
      if (hashes[i] === hash) features.add(mix(positions[i], position));
    earlier[this.count] = latest[chain];
    latest[chain] = this.count;
    hashes[this.count] = hash;
    positions[this.count++] = position;
    const head = terms.head(term);
    if (kindOf(head) === VARIABLE) return true;
    features.add(mix(position, kindOf(head) === PARAMETER ? PARAMETER : head));
    for (let i = 0, n = depth < MAX_DEPTH ? terms.arity(term) : 0; i < n; i++) {
      if (!this.visit(terms.arg(term, i), mix(position, ~i), depth + 1)) return false;
    }
    return true;
  }
}
