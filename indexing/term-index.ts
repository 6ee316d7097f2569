import { NONE, type Term, type Terms } from "../src/terms/terms.js";
import { FeatureIndex } from "./feature-index.js";
import { Fingerprints } from "./fingerprint.js";
import type { Mode } from "./retrieval.js";
import { SubstitutionTree } from "./substitution-tree.js";

/** Costs in nodes entered: to take a fingerprint, to read an integer of its index, and to confirm an entry found. */
const FINGERPRINT_COST = 32;
const READ_COST = 1 / 32;
const OFFER_COST = 3;
/** The running means span about this many retrievals. */
const MEMORY = 128;

/** Takes an entry, and returns true to end the retrieval. */
export type Visitor = (entry: number) => boolean;

/**
 * Numbered entries, found by their keys. Retrieval yields every key that qualifies, and few others.
 *
 * It walks a substitution tree. But keys that differ mostly in how they repeat variables make walks long, and then
 * generalisations and instances are found by fingerprints. Each of the two is brought up to date only when it is used.
 */
export class TermIndex {
  /** `NONE` where there is no entry. */
  private readonly keys: Term[] = [];
  private readonly tree: SubstitutionTree<number>;
  private prints: { taker: Fingerprints; index: FeatureIndex } | undefined;
  /** The entries below these are in the tree, and among the fingerprints. */
  private planted = 0;
  private printed = 0;
  /** Running means, for generalisations and instances: the cost of a walk, and that of a look-up by fingerprint. */
  private walkCost = 0;
  private lookUpCost = 0;
  private visit: Visitor = () => false;
  private readonly visitLive: Visitor = (entry) => this.keys[entry] !== NONE && this.visit(entry);
  private readonly visitLeaf = (entries: readonly number[]): boolean => {
    for (let i = entries.length - 1; i >= 0; i--) if (this.visit(entries[i])) return true;
    return false;
  };

  constructor(private readonly terms: Terms) {
    this.tree = new SubstitutionTree(terms);
  }

  /** `entry` is greater than all before it. */
  add(entry: number, key: Term): void {
    while (this.keys.length < entry) this.keys.push(NONE);
    this.keys.push(key);
  }

  /** Not during a retrieval. */
  delete(entry: number): void {
    if (entry < this.planted) this.tree.delete(this.keys[entry], entry);
    this.keys[entry] = NONE;
  }

  /** Adds to `into` the entries below `limit`, and perhaps later ones, whose keys may unify with `query`. */
  unifiable(query: Term, limit: number = this.keys.length, into: number[] = []): number[] {
    this.plant(Math.min(limit, this.keys.length));
    return this.tree.candidates("unifiable", query, into);
  }

  /** Offers `visit` the entries whose keys may generalise `query` until it returns true, and says whether it did. */
  someGeneralisation(query: Term, visit: Visitor): boolean {
    return this.retrieve("generalisations", query, visit);
  }

  /** The entries whose keys may be instances of `query`. */
  instances(query: Term): number[] {
    const found: number[] = [];
    this.retrieve("instances", query, (entry) => {
      found.push(entry);
      return false;
    });
    return found;
  }

  private retrieve(mode: Mode, query: Term, visit: Visitor): boolean {
    this.visit = visit;
    if (this.walkCost > FINGERPRINT_COST + this.lookUpCost) return this.lookUp(mode, query);
    const { tree } = this;
    const before = tree.visited;
    this.plant(this.keys.length);
    const found = tree.retrieve(mode, query, this.visitLeaf);
    this.walkCost += (tree.visited - before - this.walkCost) / MEMORY;
    return found;
  }

  private plant(limit: number): void {
    const { keys } = this;
    for (; this.planted < limit; this.planted++)
      if (keys[this.planted] !== NONE) this.tree.insert(keys[this.planted], this.planted);
  }

  private lookUp(mode: Mode, query: Term): boolean {
    const { terms, keys } = this;
    this.prints ??= { taker: new Fingerprints(terms), index: new FeatureIndex() };
    const { taker, index } = this.prints;
    for (; this.printed < keys.length; this.printed++) {
      if (keys[this.printed] === NONE) continue;
      const isExact = taker.take(keys[this.printed]);
      index.add(this.printed, taker.features, isExact);
    }
    const { read, offered } = index;
    // An instance has all the features that we know of, but a generalisation may have one that we do not.
    const isExact = taker.take(query);
    const found =
      mode === "instances"
        ? index.covering(taker.features, this.visitLive)
        : isExact
          ? index.within(taker.features, this.visitLive)
          : index.all(this.visitLive);
    const cost = (index.read - read) * READ_COST + (index.offered - offered) * OFFER_COST;
    this.lookUpCost += (cost - this.lookUpCost) / MEMORY;
    terms.effort += FINGERPRINT_COST + Math.ceil(cost);
    return found;
  }
}
