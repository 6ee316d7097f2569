import { grown } from "./ints.js";
import { type Sym, sym, VARIABLE } from "./symbol.js";
import type { Term, Terms } from "./terms.js";

/** The level of a variable that may mention every parameter. */
export const ANY_LEVEL = 2 ** 27;

const ALLOCATED = -1;
const POSTPONED = -2;
/** Trail entries at or below this lowered the level of a variable. */
const LOWERED = -3;

/**
 * A substitution under construction, with backtracking.
 *
 * A term is read in a *frame*: its variable `i` is the cell `frame + i`. That renames clauses and facts apart
 * without copying them. In frame 0 a variable is its own cell. A cell has a *level*: its value may mention
 * only the parameters below that, which is the eigenvariable condition.
 */
export class Substitution {
  /** Postponed equations, as closed `EQUATION` terms in frame 0. The array is never changed in place. */
  constraints: readonly Term[] = [];
  values: Int32Array = new Int32Array(64);
  frames: Int32Array = new Int32Array(64);
  levels: Int32Array = new Int32Array(64);
  private cells = 0;
  private trail: Int32Array = new Int32Array(256);
  private trailed = 0;
  private readonly earlierConstraints: (readonly Term[])[] = [];

  constructor(readonly terms: Terms) {}

  /** The frame of `count` new unbound cells, at `level` or at their `own`, whichever is lower. */
  allocate(count: number, level: number = ANY_LEVEL, own?: readonly number[]): number {
    const frame = this.cells;
    if (count === 0) return frame;
    this.cells += count;
    if (this.cells > this.values.length) {
      this.values = grown(this.values, this.cells);
      this.frames = grown(this.frames, this.cells);
      this.levels = grown(this.levels, this.cells);
    }
    const { levels } = this;
    if (own) for (let i = 0; i < count; i++) levels[frame + i] = Math.min(own[i], level);
    else for (let i = 0; i < count; i++) levels[frame + i] = level;
    this.record(ALLOCATED, frame);
    return frame;
  }

  /** The head of a new variable, in frame 0. */
  fresh(level: number): Sym {
    return sym(VARIABLE, this.allocate(1, level));
  }

  /** Binds an unbound cell, with no occurs or scope check. */
  assign(cell: number, term: Term, frame: number): void {
    this.values[cell] = term;
    this.frames[cell] = frame;
    this.record(cell, 0);
  }

  lower(cell: number, level: number): void {
    this.record(LOWERED - cell, this.levels[cell]);
    this.levels[cell] = level;
  }

  setConstraints(constraints: readonly Term[]): void {
    this.earlierConstraints.push(this.constraints);
    this.constraints = constraints;
    this.record(POSTPONED, 0);
  }

  /** The present state, for `undo`. The empty state is 0. */
  mark(): number {
    return this.trailed;
  }

  /** Takes back all bindings, cells, levels and constraints since `mark`. */
  undo(mark: number): void {
    const { trail } = this;
    while (this.trailed > mark) {
      const old = trail[--this.trailed];
      const entry = trail[--this.trailed];
      if (entry >= 0) this.values[entry] = old;
      else if (entry === ALLOCATED) this.cells = old;
      else if (entry === POSTPONED) this.constraints = this.earlierConstraints.pop() ?? [];
      else this.levels[LOWERED - entry] = old;
    }
  }

  protected record(entry: number, old: number): void {
    if (this.trailed === this.trail.length) this.trail = grown(this.trail, 0);
    this.trail[this.trailed++] = entry;
    this.trail[this.trailed++] = old;
  }
}
