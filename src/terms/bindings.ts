import { applyAgain, lambda } from "./binders.js";
import { grown, Scratch } from "./ints.js";
import { Substitution } from "./substitution.js";
import { indexOf, kindOf, LAM, sym, VARIABLE } from "./symbol.js";
import { NONE, type Term, VARIABLES } from "./terms.js";

/** Resolution recurses this deep, and then goes on with a stack of its own. */
const MAX_HEIGHT = 96;

/** A substitution, with the means to read terms through it and to number the variables that are left. */
export class Bindings extends Substitution {
  private readonly order = new Scratch();
  private numbers: Int32Array = new Int32Array(64);
  private numberingStamp = 0;

  /** The normal form of `term` under the substitution, in frame 0. */
  resolve(term: Term, frame: number): Term {
    return this.terms.has(term, VARIABLES) ? this.rebuild(term, frame, this.terms.memo.stamp(), false) : term;
  }

  /** The unbound cell that `term` comes down to, or -1 if it is anything else. */
  cellOf(start: Term, startFrame: number): number {
    const { terms } = this;
    let frame = startFrame;
    for (let variable = terms.variableIn(start); variable >= 0; ) {
      const cell = frame + variable;
      if (this.values[cell] === NONE) return cell;
      variable = terms.variableIn(this.values[cell] as Term);
      frame = this.frames[cell];
    }
    return -1;
  }

  /** Begins a run of `renumber` calls that share their variables. Bind nothing until the last of them. */
  startNumbering(): void {
    this.order.length = 0;
    this.numberingStamp = this.terms.memo.stamp();
  }

  /** How many cells have got numbers since `startNumbering`. */
  get variables(): number {
    return this.order.length;
  }

  /** Those cells, in order. */
  get numbered(): number[] {
    return this.order.toArray();
  }

  /** Their levels, or nothing if each may mention all the parameters below `scope`. */
  numberedLevels(scope: number): number[] | undefined {
    const { levels } = this;
    const { items, length } = this.order;
    let first = 0;
    while (first < length && levels[items[first]] >= scope) first++;
    if (first === length) return undefined;
    const found = new Array<number>(length);
    for (let i = 0; i < length; i++) found[i] = Math.min(levels[items[i]], scope);
    return found;
  }

  /** Like `resolve`, with variables numbered from 0 by first occurrence, so that variants come out identical. */
  renumber(term: Term, frame: number): Term {
    return this.rebuild(term, frame, this.numberingStamp, true);
  }

  /**
   * Pushes the renumbering of the first `count` arguments of `tuple`, in frame 0, or of the first `count` cells if it is
   * `NONE`. A context has as many as it has variables, and most are alike, so those go by the shortest way.
   */
  pushRenumbered(tuple: Term, count: number): void {
    const { terms, values, frames } = this;
    let [lastValue, lastFrame, last] = [NONE, -1, NONE];
    for (let i = 0; i < count; i++) {
      let value = tuple === NONE ? NONE : terms.arg(tuple, i);
      let frame = 0;
      let cell = value === NONE ? i : terms.variableIn(value);
      while (cell >= 0 && values[cell] !== NONE) {
        value = values[cell] as Term;
        frame = frames[cell];
        cell = terms.variableIn(value) < 0 ? -1 : frame + terms.variableIn(value);
      }
      if (cell < 0 && (value !== lastValue || frame !== lastFrame)) {
        lastValue = value;
        lastFrame = frame;
        last = this.renumber(value, frame);
      }
      terms.push(cell < 0 ? last : terms.variable(this.numberOf(cell)));
    }
  }

  /** The number that `renumber` gives to an unbound cell. */
  numberOf(cell: number): number {
    if (cell >= this.numbers.length) this.numbers = grown(this.numbers, cell + 1);
    const { numbers, order } = this;
    if (numbers[cell] >= order.length || order.items[numbers[cell]] !== cell) {
      numbers[cell] = order.length;
      order.push(cell);
    }
    return numbers[cell];
  }

  private rebuild(term: Term, frame: number, stamp: number, renumbering: boolean, height = 0): Term {
    const { terms } = this;
    if (!terms.has(term, VARIABLES)) return term;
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
    const frame = this.frames[cell];
    const known = terms.memo.get(stamp, value, frame) as Term;
    if (known !== NONE) return known;
    const result = this.rebuild(value, frame, stamp, renumbering, height + 1);
    terms.memo.set(stamp, value, frame, result);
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
