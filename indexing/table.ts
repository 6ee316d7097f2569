import { grown } from "../src/terms/ints.js";
import { NONE, type Term, type Terms, VARIABLES } from "../src/terms/terms.js";
import { fanOut } from "./fan-out.js";
import { JoinIndex, type Path } from "./join-index.js";
import { RowSet } from "./row-set.js";

/**
 * Distinct rows of ground terms, numbered in order of arrival. A *gap* is a number with no row, which lets the
 * owner number other things in the same sequence. Indexes are made, and brought up to date, on request.
 */
export class Table {
  /** Row `r` starts at `r * arity`. Replaced when it grows. */
  cells: Int32Array = new Int32Array(16);
  /** Rows and gaps. */
  count = 0;
  gaps = 0;
  /** The row that `has` and `add` are about. */
  readonly row: Int32Array;
  /** Whichever keeps the rows distinct: `set` for several columns not looked up whole, else `whole` if there are any. */
  readonly set: RowSet | undefined;
  private readonly whole: JoinIndex | undefined;
  /** How many rows have yet to be put in `set`, since nothing has asked for one. */
  private unsettled = 0;
  private nullaryRow = -1;
  private readonly indexes = new Map<string | number, JoinIndex>();
  private readonly fanOuts = new Map<string, { readonly count: number; readonly rows: number }>();
  /** The rows that joins have gone through for want of an index. */
  scanned = 0;

  constructor(
    /** They have every term of every row. */
    private readonly terms: Terms,
    readonly arity: number,
    /** Whether rows will be looked up by all their columns, for their numbers, which a `RowSet` does not know. */
    lookedUpWhole: boolean,
    /** The column in which rows that are tested one after another mostly differ. */
    varying = arity - 1,
  ) {
    const hasSet = arity > 1 && !lookedUpWhole;
    this.whole = arity > 0 && !hasSet ? this.index(Array.from({ length: arity }, (_, column) => [column])) : undefined;
    this.row = this.whole?.key ?? new Int32Array(arity);
    this.set = hasSet ? new RowSet(this, this.row, varying) : undefined;
  }

  /** Gives an empty table with a `set` its first rows, which are distinct. */
  adopt(cells: Int32Array, count: number): void {
    this.cells = cells;
    this.count = count;
    this.unsettled = count;
  }

  /** Makes `set` ready for use. `has` does so itself. */
  settle(): void {
    if (this.unsettled === 0) return;
    const { row, arity, cells } = this;
    const asked = row.slice();
    for (; this.unsettled > 0; this.unsettled--) {
      const number = this.count - this.unsettled;
      for (let i = 0; i < arity; i++) row[i] = cells[number * arity + i];
      this.set?.add(number);
    }
    row.set(asked);
  }

  has(): boolean {
    if (this.unsettled > 0) this.settle();
    if (this.set) return this.set.has();
    return this.whole ? this.whole.map.find() !== 0 : this.nullaryRow >= 0;
  }

  /** Adds a row that `has` has not found, and returns its number. */
  add(): number {
    const { row, arity } = this;
    const number = this.reserve();
    for (let i = 0; i < arity; i++) this.cells[number * arity + i] = row[i];
    if (this.set) {
      this.set.add(number);
    } else if (this.whole) {
      this.whole.add(number);
      this.whole.seen = this.count;
    } else {
      this.nullaryRow = number;
    }
    return number;
  }

  addGap(): number {
    this.gaps++;
    return this.reserve();
  }

  private reserve(): number {
    const end = (this.count + 1) * this.arity;
    if (end >= 2 ** 31) throw new RangeError("a table of facts is full");
    if (end > this.cells.length) this.cells = grown(this.cells, end);
    return this.count++;
  }

  isGap(number: number): boolean {
    return this.arity === 0 ? number !== this.nullaryRow : this.cells[number * this.arity] === NONE;
  }

  index(paths: readonly Path[]): JoinIndex {
    const name = paths.join(" ");
    let index = this.indexes.get(name);
    if (!index) {
      index = new JoinIndex(this.terms, this, paths);
      this.indexes.set(name, index);
    }
    return index;
  }

  /** How many rows an index by `paths` has yet to be offered. */
  unindexed(paths: readonly Path[]): number {
    return this.count - (this.indexes.get(paths.join(" "))?.seen ?? 0);
  }

  /** About how many rows a lookup by `paths` finds. It is measured again once the table has doubled. */
  fanOut(paths: readonly Path[]): number {
    const { count } = this;
    const name = paths.join(" ");
    let known = this.fanOuts.get(name);
    if (!known || count >= 2 * known.count) {
      known = { count, rows: fanOut(this.terms, this, count, paths) };
      this.fanOuts.set(name, known);
    }
    return known.rows;
  }

  /** Offers `index` the rows below `limit`. */
  update(index: JoinIndex, limit: number): void {
    for (; index.seen < limit; index.seen++) if (this.gaps === 0 || !this.isGap(index.seen)) index.add(index.seen);
  }

  /** Adds to `into` the rows below `limit` that agree with `atom`, one of `terms`, on some of its ground parts. */
  candidates(terms: Terms, atom: Term, limit: number, into: number[]): void {
    if (this.count === this.gaps) return;
    const index = this.indexFor(terms, atom, limit);
    if (index) index.collect(limit, into);
    else for (let row = 0; row < limit; row++) if (!this.isGap(row) && this.agrees(row, terms, atom)) into.push(row);
  }

  private agrees(row: number, terms: Terms, atom: Term): boolean {
    const { arity, cells } = this;
    for (let i = 0; i < arity; i++) {
      const arg = terms.arg(atom, i);
      if (arg !== cells[row * arity + i] && !terms.has(arg, VARIABLES)) return false;
    }
    return true;
  }

  /** An index, ready and with its key set, on the ground arguments of `atom`, or else on a ground part of one. */
  private indexFor(terms: Terms, atom: Term, limit: number): JoinIndex | undefined {
    if (limit < FEW_ROWS) return undefined;
    let mask = 0;
    const columns = Math.min(this.arity, 30);
    for (let i = 0; i < columns; i++) if (!terms.has(terms.arg(atom, i), VARIABLES)) mask |= 1 << i;
    if (mask === 0) return this.deepIndexFor(terms, atom, limit);
    let index = this.indexes.get(mask);
    if (!index) {
      index = this.index([...Array(columns).keys()].filter((i) => mask & (1 << i)).map((i) => [i]));
      this.indexes.set(mask, index);
    }
    this.update(index, limit);
    for (let i = 0, at = 0; i < columns; i++) if (mask & (1 << i)) index.key[at++] = terms.arg(atom, i);
    return index;
  }

  private deepIndexFor(terms: Terms, atom: Term, limit: number): JoinIndex | undefined {
    for (const [column, arg] of terms.args(atom).entries()) {
      if (!terms.isRigid(arg)) continue;
      const at = terms.args(arg).findIndex((part) => !terms.has(part, VARIABLES));
      if (at < 0) continue;
      const index = this.index([[column, terms.head(arg), at]]);
      this.update(index, limit);
      index.key[0] = terms.arg(arg, at);
      return index;
    }
    return undefined;
  }
}

/** Below this, scanning is cheaper than keeping an index. */
const FEW_ROWS = 4;
