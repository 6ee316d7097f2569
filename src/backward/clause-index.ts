import { CONSTANT, kindOf, LITERAL } from "../terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../terms/terms.js";
import type { Clause } from "./code.js";

type Headed = Pick<Clause, "head">;

/** The key of an argument that may unify with arguments of any key. */
const ANY = -1;

/** Among more clauses than this, it pays to tell ground arguments apart by more than their heads. */
const FEW = 8;

/** The clauses of one family, in order, with an index for each argument that a goal has ever had bound. */
export class ClauseIndex<C extends Headed = Clause> {
  private readonly heads: (ArgumentIndex<C> | undefined)[] = [];
  private readonly wholes: (ArgumentIndex<C> | undefined)[] = [];
  private readonly isRigid: (boolean | undefined)[] = [];

  constructor(
    private readonly terms: Terms,
    readonly clauses: readonly C[],
  ) {}

  /** Whether a goal's argument at `position` can rule any clause out. */
  tellsApart(position: number): boolean {
    const { terms } = this;
    this.isRigid[position] ??= this.clauses.some(({ head }) => headKey(terms, terms.arg(head, position)) !== ANY);
    return this.isRigid[position];
  }

  /** The clauses, in order, whose argument at `position` may have this head. A negative one may be any. */
  byHead(position: number, head: number): readonly C[] {
    if (head < 0) return this.clauses;
    this.heads[position] ??= this.index(position, headKey);
    return this.heads[position].get(head);
  }

  /** Those that may have the ground term `arg` there. */
  byTerm(position: number, arg: Term): readonly C[] {
    const clauses = this.byHead(position, this.terms.head(arg));
    if (clauses.length <= FEW || this.terms.arity(arg) === 0) return clauses;
    this.wholes[position] ??= this.index(position, termKey);
    const exact = this.wholes[position].get(arg);
    return exact.length < clauses.length ? exact : clauses;
  }

  /** The fewest clauses that `fitting` gives for any argument that tells them apart. */
  narrowest(fitting: (position: number) => readonly C[]): readonly C[] {
    let best = this.clauses;
    for (let i = 0; best.length > 0 && i < this.terms.arity(best[0].head); i++) {
      const clauses = this.tellsApart(i) ? fitting(i) : best;
      if (clauses.length < best.length) best = clauses;
    }
    return best;
  }

  private index(position: number, keyOf: (terms: Terms, arg: Term) => number): ArgumentIndex<C> {
    return new ArgumentIndex(this.clauses, (clause) => keyOf(this.terms, this.terms.arg(clause.head, position)));
  }
}

function headKey(terms: Terms, arg: Term): number {
  const head = terms.head(arg);
  return kindOf(head) === CONSTANT || kindOf(head) === LITERAL ? head : ANY;
}

function termKey(terms: Terms, arg: Term): number {
  return terms.has(arg, VARIABLES) ? ANY : arg;
}

/** Clauses by key. Those that fit any key are merged into a key's list when it is first asked for. */
class ArgumentIndex<C> {
  private readonly places = new Map<number, number[]>();
  private readonly merged = new Map<number, readonly C[]>();

  constructor(
    private readonly clauses: readonly C[],
    keyOf: (clause: C) => number,
  ) {
    for (const [place, clause] of clauses.entries()) {
      const key = keyOf(clause);
      const places = this.places.get(key);
      if (places) places.push(place);
      else this.places.set(key, [place]);
    }
  }

  get(key: number): readonly C[] {
    let clauses = this.merged.get(key);
    if (clauses) return clauses;
    const own = this.places.get(key);
    if (!own && key !== ANY) return this.get(ANY);
    const places = [...(own ?? []), ...(key === ANY ? [] : (this.places.get(ANY) ?? []))];
    clauses = places.sort((a, b) => a - b).map((place) => this.clauses[place]);
    this.merged.set(key, clauses);
    return clauses;
  }
}
