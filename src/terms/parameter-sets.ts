import { Marks } from "./ints.js";
import { indexOf, kindOf, PARAMETER } from "./symbol.js";
import { PARAMETERS, type Term, type Terms } from "./terms.js";

/** A set of parameters, as pairs of a number `w` and a word whose bit `b` is for the parameter `w * BITS + b`. */
export type ParameterSet = readonly number[];

/** So many that a word stays a small integer. */
export const BITS = 30;
/** Depths go in bands of this width. A set is remembered for each part of a term that starts a lower band. */
const BAND = 16;
/** All is forgotten once it takes this many integers. */
const MOST_KEPT = 2 ** 21;

/** The parameters of terms. A search asks for those of a term and then of its parts, which would take quadratic time. */
export class ParameterSets {
  private readonly known = new Map<Term, ParameterSet>();
  private kept = 0;
  /** The set under construction: its words by their numbers, and those numbers. */
  private readonly words = new Marks();
  private numbers: number[] = [];
  /** The terms whose sets are wanted, each below those of its parts that it waits for. */
  private readonly pending: Term[] = [];

  constructor(private readonly terms: Terms) {}

  of(term: Term): ParameterSet {
    const { known, pending, words } = this;
    if (this.kept > MOST_KEPT) {
      known.clear();
      this.kept = 0;
    }
    for (let wanted: Term | undefined = term; wanted !== undefined; wanted = pending.pop()) {
      if (known.has(wanted)) continue;
      const height = pending.push(wanted);
      words.clear();
      this.numbers = [];
      this.visit(wanted, this.bandOf(wanted), this.terms.memo.stamp());
      if (pending.length > height) continue;
      const set: number[] = [];
      for (const number of this.numbers) set.push(number, words.get(number));
      known.set(wanted, set);
      this.kept += set.length + 16;
    }
    return known.get(term) as ParameterSet;
  }

  /** Puts the parameters of `term`, and no others, where `isMarked` finds each in one step. */
  mark(term: Term, marks: Marks): void {
    marks.clear();
    if (!this.terms.has(term, PARAMETERS)) return;
    const set = this.of(term);
    for (let i = 0; i < set.length; i += 2) marks.set(set[i], set[i + 1]);
  }

  isMarked(marks: Marks, parameter: number): boolean {
    return (marks.get((parameter / BITS) | 0) & (1 << (parameter % BITS))) !== 0;
  }

  private visit(term: Term, band: number, stamp: number): void {
    const { terms } = this;
    const head = terms.head(term);
    if (kindOf(head) === PARAMETER) this.add((indexOf(head) / BITS) | 0, 1 << (indexOf(head) % BITS));
    for (let i = 0, n = terms.arity(term); i < n; i++) {
      const part = terms.arg(term, i);
      if (!terms.has(part, PARAMETERS) || terms.isRevisited(part, stamp)) continue;
      if (this.bandOf(part) === band || this.bandOf(part) === 0) this.visit(part, band, stamp);
      else this.include(part);
    }
  }

  private include(part: Term): void {
    const set = this.known.get(part);
    if (!set) this.pending.push(part);
    else for (let i = 0; i < set.length; i += 2) this.add(set[i], set[i + 1]);
  }

  private add(number: number, bits: number): void {
    const word = this.words.get(number);
    if (word === 0) this.numbers.push(number);
    this.words.set(number, word | bits);
  }

  private bandOf(term: Term): number {
    return (this.terms.depth(term) / BAND) | 0;
  }
}
