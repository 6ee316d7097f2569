import { Marks, mix } from "../terms/ints.js";
import { NONE, type Term, type Terms, VARIABLES } from "../terms/terms.js";
import { LARGE_CONTEXT } from "../terms/thresholds.js";

/** The key of a hypothesis whose first argument says nothing. */
const ANY = 0;

/** Finds the members of a context that may unify with a hypothesis. A large one is indexed by first argument. */
export class Partners {
  private indexed: Term = NONE;
  /** The members with one key are chained by their places, counted from 1. */
  private readonly first = new Marks();
  private readonly next: number[] = [];

  constructor(private readonly terms: Terms) {}

  /** Puts the members in `into`, from place `start` on, and returns the place after the last. */
  find(context: Term, hypothesis: Term, into: number[], start: number): number {
    const { terms } = this;
    const size = terms.arity(context);
    const key = size < LARGE_CONTEXT ? ANY : this.keyOf(hypothesis, size);
    if (key !== ANY) {
      if (this.indexed !== context) this.index(context);
      return this.follow(ANY, hypothesis, into, this.follow(key, hypothesis, into, start));
    }
    let end = start;
    for (let i = 0; i < size; i++)
      if (!terms.clash(hypothesis, terms.arg(context, i))) into[end++] = terms.arg(context, i);
    return end;
  }

  private follow(key: number, hypothesis: Term, into: number[], start: number): number {
    let end = start;
    for (let place = this.first.get(key); place > 0; place = this.next[place - 1]) {
      const member = this.terms.arg(this.indexed, place - 1);
      if (!this.terms.clash(hypothesis, member)) into[end++] = member;
    }
    return end;
  }

  private index(context: Term): void {
    const { terms, first, next } = this;
    const size = terms.arity(context);
    this.indexed = context;
    first.clear();
    while (next.length < size) next.push(0);
    for (let place = size; place > 0; place--) {
      const key = this.keyOf(terms.arg(context, place - 1), size);
      next[place - 1] = first.get(key);
      first.set(key, place);
    }
  }

  private keyOf(hypothesis: Term, size: number): number {
    const { terms } = this;
    if (terms.arity(hypothesis) === 0 || terms.has(terms.arg(hypothesis, 0), VARIABLES)) return ANY;
    return 1 + (mix(0, terms.arg(hypothesis, 0)) >>> (Math.clz32(size) - 1));
  }
}
