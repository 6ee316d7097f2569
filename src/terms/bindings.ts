import { applyAgain, lambda } from "./binders.js";
import { grown } from "./ints.js";
import { Substitution } from "./substitution.js";
import { indexOf, kindOf, LAM, sym, VARIABLE } from "./symbol.js";
import { NONE, type Term, VARIABLES } from "./terms.js";

/** Resolution recurses this deep, and then goes on with a stack of its own. */
const MAX_HEIGHT = 96;
/** A term this deep can be walked as a tree. */
const SMALL = 6;

/**
 * The `count` variables of a frame keep their numbers, as long as they have these `levels`. Any other variable is
 * numbered from `levels.length` on.
 */
export interface Inheritance {
  readonly frame: number;
  readonly count: number;
  readonly levels: readonly number[];
}

/** A substitution, with the means to read terms through it and to number the variables that are left. */
export class Bindings extends Substitution {
  /** The cells that have got new numbers since `startNumbering`, in order. */
  readonly numbered: number[] = [];
  private numbers: Int32Array = new Int32Array(64);
  private numberingStamp = 0;
  private inherited: Inheritance | undefined;
  /** A frame whose variables are known to keep their numbers, or -1. */
  private intact = -1;

  /** The normal form of `term` under the substitution, in frame 0. */
  resolve(term: Term, frame: number): Term {
    return this.terms.has(term, VARIABLES) ? this.rebuild(term, frame, this.terms.memo.stamp(), false) : term;
  }

  /** Begins a run of `renumber` calls that share their variables. Bind nothing until the last of them. */
  startNumbering(inherited?: Inheritance): void {
    this.inherited = inherited;
    this.intact = -1;
    if (inherited && this.keepsAll(inherited)) this.noteIntact(inherited.frame, inherited.count);
    while (this.numbered.length > 0) this.numbered.pop();
    this.numberingStamp = this.terms.memo.stamp();
  }

  /** Like `resolve`, with variables numbered from 0 by first occurrence, so that variants come out identical. */
  renumber(term: Term, frame: number): Term {
    if (frame === this.intact) return term;
    if (this.inherited?.frame === frame && this.isUnchanged(term, this.inherited)) return term;
    return this.rebuild(term, frame, this.numberingStamp, true);
  }

  /** Numbers the `count` variables of a frame before any other. If they come out as they were, so does all of it. */
  numberFirst(frame: number, count: number): void {
    for (let i = 0; i < count; i++) if (this.renumber(this.terms.variable(i), frame) !== this.terms.variable(i)) return;
    this.noteIntact(frame, count);
  }

  /** Other cells than its own are read in frame 0, and in a frame that has none. */
  private noteIntact(frame: number, count: number): void {
    if (frame > 0 && count > 0) this.intact = frame;
  }

  /** A quick test, for small terms, that every variable keeps its number. */
  private isUnchanged(term: Term, inherited: Inheritance): boolean {
    const { terms } = this;
    if (!terms.has(term, VARIABLES)) return true;
    if (terms.depth(term) > SMALL) return false;
    const head = terms.head(term);
    if (kindOf(head) === VARIABLE) {
      const cell = inherited.frame + indexOf(head);
      if (this.values[cell] !== NONE || !this.keepsNumber(cell, inherited)) return false;
    }
    for (let i = 0, n = terms.arity(term); i < n; i++)
      if (!this.isUnchanged(terms.arg(term, i), inherited)) return false;
    return true;
  }

  private keepsAll({ frame, count, levels }: Inheritance): boolean {
    const { values, levels: now } = this;
    for (let i = 0; i < count; i++) if (values[frame + i] !== NONE || now[frame + i] !== levels[i]) return false;
    return true;
  }

  private keepsNumber(cell: number, { frame, count, levels }: Inheritance): boolean {
    return cell >= frame && cell < frame + count && this.levels[cell] === levels[cell - frame];
  }

  private numberOf(cell: number): number {
    if (cell >= this.numbers.length) this.numbers = grown(this.numbers, cell + 1);
    const { inherited, numbers, numbered } = this;
    if (inherited && this.keepsNumber(cell, inherited)) return cell - inherited.frame;
    if (numbers[cell] >= numbered.length || numbered[numbers[cell]] !== cell) numbers[cell] = numbered.push(cell) - 1;
    return inherited ? inherited.levels.length + numbers[cell] : numbers[cell];
  }

  private rebuild(term: Term, frame: number, stamp: number, renumbering: boolean, height = 0): Term {
    const { terms } = this;
    if (!terms.has(term, VARIABLES) || (frame === this.intact && renumbering)) return term;
    if (height > MAX_HEIGHT) return this.rebuildDeep(term, frame, stamp, renumbering);
    let head = terms.head(term);
    const arity = terms.arity(term);
    if (kindOf(head) === VARIABLE) {
      const cell = frame + indexOf(head);
      if (this.values[cell] !== NONE) {
        if (arity === 0) return this.rebuildValue(cell, stamp, renumbering, height);
        // Reduction can drop and reorder variables, so it comes before numbering.
        if (renumbering) return this.rebuild(this.resolve(term, frame), 0, stamp, true);
        const args = terms.args(term).map((arg) => this.rebuild(arg, frame, stamp, false));
        return applyAgain(terms, this.rebuildValue(cell, stamp, false, height), args);
      }
      const number = renumbering ? this.numberOf(cell) : cell;
      if (arity === 0 && renumbering) return terms.variable(number);
      head = sym(VARIABLE, number);
    } else if (head === LAM) {
      return lambda(terms, this.rebuild(terms.arg(term, 0), frame, stamp, renumbering, height + 1));
    }
    const shared = terms.branches(term);
    const known = shared ? (terms.memo.get(stamp, term, frame) as Term) : NONE;
    if (known !== NONE) return known;
    for (let i = 0; i < arity; i++) terms.push(this.rebuild(terms.arg(term, i), frame, stamp, renumbering, height + 1));
    const result = terms.build(head, arity);
    if (shared) terms.memo.set(stamp, term, frame, result);
    return result;
  }

  private rebuildValue(cell: number, stamp: number, renumbering: boolean, height: number): Term {
    const { terms } = this;
    const value = this.values[cell] as Term;
    if (!terms.has(value, VARIABLES)) return value;
    const known = terms.memo.get(stamp, NONE, cell) as Term;
    if (known !== NONE) return known;
    const result = this.rebuild(value, this.frames[cell], stamp, renumbering, height + 1);
    terms.memo.set(stamp, NONE, cell, result);
    return result;
  }

  /** Replaces the value of a bound cell by its `ground` normal form, so that no later call walks the chain again. */
  private shorten(cell: number, ground: Term): void {
    if (this.values[cell] === ground) return;
    this.record(cell, this.values[cell]);
    this.values[cell] = ground;
  }

  /** `rebuild` for chains of bindings a million long. Each value is rebuilt once, however often it is met. */
  private rebuildDeep(root: Term, rootFrame: number, stamp: number, renumbering: boolean): Term {
    const { terms } = this;
    const known = new Map<number, Term>();
    const results: Term[] = [];
    /** Pairs of a term and its frame. The term is negated once its parts are on their way. */
    const pending: number[] = [root, rootFrame];
    while (pending.length > 0) {
      const frame = pending.pop() as number;
      const entry = pending.pop() as number;
      const term = Math.abs(entry) as Term;
      const head = terms.head(term);
      const arity = terms.arity(term);
      const cell = kindOf(head) === VARIABLE ? frame + indexOf(head) : -1;
      if (entry < 0 && cell >= 0) {
        const result = results[results.length - 1];
        if (terms.has(result, VARIABLES)) known.set(cell, result);
        else this.shorten(cell, result);
      } else if (entry < 0) {
        for (let i = results.length - arity; head !== LAM && i < results.length; i++) terms.push(results[i]);
        const result = head === LAM ? lambda(terms, results[results.length - 1]) : terms.build(head, arity);
        for (let i = 0; i < arity; i++) results.pop();
        if (terms.branches(term)) terms.memo.set(stamp, term, frame, result);
        results.push(result);
      } else if (!terms.has(term, VARIABLES) || (cell >= 0 && (arity > 0 || this.values[cell] === NONE))) {
        results.push(this.rebuild(term, frame, stamp, renumbering));
      } else {
        const result = cell >= 0 ? known.get(cell) : (terms.memo.get(stamp, term, frame) as Term);
        if (result) {
          results.push(result);
          continue;
        }
        pending.push(-term, frame);
        if (cell >= 0) pending.push(this.values[cell], this.frames[cell]);
        for (let i = arity - 1; i >= 0; i--) pending.push(terms.arg(term, i), frame);
      }
    }
    return results[0];
  }
}
