import type { Optimum, Signature } from "../lf/signature.js";
import { type Conditions, literalAt } from "./conditions.js";
import { headOf, isGround, isInstance, show, type Tree, type Trees } from "./first-order.js";
import { Rejection } from "./format.js";
import { Shelves } from "./shelf.js";

/** The rank of what may well be false. A lemma's rank is its place among the lemmas. */
export const UNSURE = Number.POSITIVE_INFINITY;

/** A set of atoms, each of which stands for its instances. */
export class Atoms {
  readonly members = new Set<Tree>();
  private readonly all = new Shelves((atom: Tree) => atom, isGround);
  private readonly open = new Shelves((atom: Tree) => atom, isGround);

  add(atom: Tree): void {
    if (typeof atom.head === "number") throw new Rejection("a demand or a fact is a bare variable");
    if (this.members.has(atom)) return;
    this.members.add(atom);
    this.all.add(atom);
    if (!isGround(atom)) this.open.add(atom);
  }

  near(atom: Tree): readonly Tree[] {
    return this.all.near(atom);
  }

  covers(atom: Tree): boolean {
    return this.members.has(atom) || this.generalisations(atom).length > 0;
  }

  /** The other members of which `atom` is an instance. */
  generalisations(atom: Tree): Tree[] {
    return this.open.above(atom).filter((one) => one !== atom && isInstance(atom, one));
  }
}

/** The demands and facts of a first-order claim. Some facts are *lemmas*, which are said to be true. */
export class Knowledge {
  readonly demands = new Atoms();
  readonly facts = new Atoms();
  /** With their ranks. */
  readonly lemmas = new Map<Tree, number>();
  /** For the facts of an optimum that agree on the other arguments. */
  private readonly bests = new Map<Tree, Tree>();

  constructor(
    private readonly signature: Signature,
    private readonly trees: Trees,
    private readonly conditions: Conditions,
  ) {}

  add(fact: Tree, isLemma: boolean): void {
    this.facts.add(fact);
    if (isLemma && !this.lemmas.has(fact)) this.lemmas.set(fact, this.lemmas.size);
    if (this.optimumOf(fact) && !this.isBeaten(fact)) this.bests.set(this.withoutValue(fact), fact);
  }

  /** Whether a conclusion adds nothing. */
  accountsFor(conclusion: Tree): boolean {
    return this.facts.covers(conclusion) || this.isBeaten(conclusion);
  }

  /**
   * How sure it is that `fact` answers `premise`. A demand need not be well typed, and so neither need the lemmas that
   * it leads to. But then a more general fact answers the premise too.
   */
  rankOf(fact: Tree, premise: Tree): number {
    const rank = this.lemmas.get(fact) ?? UNSURE;
    const isTrusted = rank === UNSURE || this.facts.generalisations(fact).length === 0 || isInstance(premise, fact);
    return isTrusted ? rank : UNSURE;
  }

  optimumOf(atom: Tree): Optimum | undefined {
    return this.signature.optima.get(headOf(atom));
  }

  /** `atom`, with a new variable in place of the value of an optimum. */
  withoutValue(atom: Tree): Tree {
    const place = this.optimumOf(atom)?.place;
    if (place === undefined || place >= atom.args.length) return atom;
    return this.trees.make(atom.head, atom.args.with(place, this.trees.make(atom.variables)));
  }

  /** Whether it is of an optimum, and a fact has a better value. */
  isBeaten(atom: Tree): boolean {
    const optimum = this.optimumOf(atom);
    if (!optimum) return false;
    const value = atom.args[optimum.place];
    if (!value || !isGround(atom) || literalAt(value) === undefined)
      throw new Rejection(`${show(atom)} has a %${optimum.kind}, but is not ground`);
    const best = this.bests.get(this.withoutValue(atom));
    const order = best ? this.conditions.order(best.args[optimum.place], value) : 0;
    if (order === undefined) throw new Rejection(`${show(atom)} has a value of the wrong type`);
    return order === (optimum.kind === "min" ? -1 : 1);
  }
}
