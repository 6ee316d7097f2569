import { grown, mix } from "../src/terms/ints.js";
import { NONE, type Term, type Terms } from "../src/terms/terms.js";
import { LARGE_TABLE } from "../src/terms/thresholds.js";
import { Arena, TermMap } from "./paged.js";

/** A place in a row: a column, and then, for each step down, the head expected there and an argument of it. */
export type Path = readonly number[];

/** A list of rows is its length, its capacity and the rows. A table is its count, its size and the entries. */
const BODY = 2;
/** Before a large table stand the one that it outgrew, and how many of that one's entries have yet to move. */
const OLDER = -1;
const UNMOVED = -2;
/** How many each new row moves. */
const MOVES = 4;

function strideOf(arity: number, paths: readonly Path[]): number {
  return arity === 2 && paths.length === 1 && paths[0].length === 1 ? 2 : 1;
}

/** Expressions with which generated code reads the rows of an entry. */
export interface ListCode {
  readonly length: string;
  readonly row: string;
  /** A term of that row that is not in the key, given where it is in the table. */
  column(cell: string): string;
}

/** For the row at `place` in the `entry` of an index by `paths`, whose arena's cells are `lists`. */
export function listCode(arity: number, paths: readonly Path[], lists: string, entry: string, place: string): ListCode {
  const stride = strideOf(arity, paths);
  const at = `${BODY} - ${entry} + ${place} * ${stride}`;
  return {
    // The arena's first cell is 0.
    length: `${lists}[Math.max(0, 0 - ${entry})] + (${entry} > 0 ? 1 : 0)`,
    row: `${entry} > 0 ? ${entry} - 1 : ${lists}[${at}]`,
    column: (cell) => (stride === 2 ? `(${entry} > 0 ? ${cell} : ${lists}[${at} + 1])` : cell),
  };
}

/** What an index reads of its table. */
export interface Rows {
  readonly arity: number;
  readonly cells: Int32Array;
}

/**
 * Finds rows by the terms at some paths. The first term addresses a `TermMap`, and the rest are hashed in a
 * small table for each first term.
 *
 * An *entry* is 0 for no rows, `row + 1` for one, or the negated offset of a list of them, in increasing order.
 * In an index of pairs by one column, each row in a list is followed by its other term, which saves a join a cache miss.
 */
export class JoinIndex {
  /** The terms to look up, one for each path. */
  readonly key: Int32Array;
  readonly arena = new Arena();
  /** The integers for each row in a list. */
  readonly stride: number;
  /** How many rows of the table it has been offered. */
  seen = 0;
  private readonly first = new TermMap();
  private readonly width: number;
  /** The column of each term of the key, in the table, or in `extracted` if some path goes deeper. */
  private readonly columns: Int32Array;
  private extracted: Int32Array | undefined;

  constructor(
    private readonly terms: Terms,
    private readonly rows: Rows,
    private readonly paths: readonly Path[],
  ) {
    const deep = paths.some((path) => path.length > 1);
    this.width = paths.length;
    this.stride = strideOf(rows.arity, paths);
    this.key = new Int32Array(paths.length);
    this.columns = Int32Array.from(paths, (path, i) => (deep ? i : path[0]));
    this.extracted = deep ? new Int32Array(16) : undefined;
  }

  /** The entry for a key of one term. */
  findOne(term: number): number {
    return this.first.get(term);
  }

  /** The entry for `key`. */
  find(): number {
    const entry = this.first.get(this.key[0]);
    if (entry === 0 || this.width === 1) return entry;
    if (entry > 0) return this.hasKey(entry - 1) ? entry : 0;
    return this.arena.cells[this.probe(-entry)];
  }

  /** Adds to `into` the rows below `limit` that have `key`. */
  collect(limit: number, into: number[]): void {
    const entry = this.find();
    const { cells } = this.arena;
    if (entry > 0 && entry <= limit) into.push(entry - 1);
    for (let i = 0; entry < 0 && i < cells[-entry]; i++) {
      const row = cells[BODY - entry + i * this.stride];
      if (row >= limit) break;
      into.push(row);
    }
  }

  /** Adds a row that is later than all the others. A row that lacks one of the paths is left out. */
  add(row: number): void {
    if (!this.readKey(row)) return;
    const term = this.key[0];
    const entry = this.first.get(term);
    if (entry === 0) this.first.set(term, row + 1);
    else if (this.width === 1) this.first.set(term, this.append(entry, row));
    else this.addToTable(term, entry, row);
  }

  private addToTable(term: number, entry: number, row: number): void {
    const { arena } = this;
    let table = -entry;
    if (entry > 0 || arena.cells[table] * 2 >= arena.cells[table + 1]) {
      table = this.larger(entry);
      this.first.set(term, -table);
      this.readKey(row);
    }
    if (this.isMoving(table)) {
      const end = arena.cells[table + UNMOVED];
      arena.cells[table + UNMOVED] = Math.max(0, end - MOVES);
      this.move(arena.cells[table + OLDER], arena.cells[table + UNMOVED], end, table);
      this.readKey(row);
    }
    const at = this.probe(table);
    if (arena.cells[at] === 0) arena.cells[table]++;
    const appended = this.append(arena.cells[at], row);
    arena.cells[at] = appended;
  }

  /** A table with room for more than a lone row or a full table holds. */
  private larger(entry: number): number {
    const size = entry > 0 ? 4 : this.arena.cells[1 - entry] * 2;
    const before = size < LARGE_TABLE ? 0 : -UNMOVED;
    const table = this.arena.allocate(before + BODY + size) + before;
    const { cells } = this.arena;
    cells[table] = entry > 0 ? 1 : cells[-entry];
    cells[table + 1] = size;
    if (entry > 0) {
      this.place(entry, table);
    } else if (size < LARGE_TABLE) {
      this.move(-entry, 0, size / 2, table);
    } else {
      cells[table + OLDER] = -entry;
      cells[table + UNMOVED] = size / 2;
    }
    return table;
  }

  private isMoving(table: number): boolean {
    const { cells } = this.arena;
    return cells[table + 1] >= LARGE_TABLE && cells[table + UNMOVED] > 0;
  }

  /** Copies the entries `from … to` of an older table. */
  private move(older: number, from: number, to: number, table: number): void {
    const { cells } = this.arena;
    for (let i = from; i < to; i++) if (cells[older + BODY + i] !== 0) this.place(cells[older + BODY + i], table);
  }

  private place(entry: number, table: number): void {
    const { cells } = this.arena;
    this.readKey(entry > 0 ? entry - 1 : cells[BODY - entry]);
    cells[this.probeOne(table)] = entry;
  }

  /** Where the entry for `key` is in a table or the one that it outgrew, or where it would go. */
  private probe(table: number): number {
    const { cells } = this.arena;
    const at = this.probeOne(table);
    if (cells[at] !== 0 || !this.isMoving(table)) return at;
    const old = this.probeOne(cells[table + OLDER]);
    return cells[old] === 0 ? at : old;
  }

  private probeOne(table: number): number {
    const { cells } = this.arena;
    const mask = cells[table + 1] - 1;
    let hash = 0;
    for (let i = 1; i < this.width; i++) hash = mix(hash, this.key[i]);
    for (let at = hash & mask; ; at = (at + 1) & mask) {
      const entry = cells[table + BODY + at];
      if (entry === 0 || this.hasKey(entry > 0 ? entry - 1 : cells[BODY - entry])) return table + BODY + at;
    }
  }

  private hasKey(row: number): boolean {
    const source = this.extracted ?? this.rows.cells;
    const from = row * (this.extracted ? this.width : this.rows.arity);
    for (let i = 1; i < this.width; i++) if (source[from + this.columns[i]] !== this.key[i]) return false;
    return true;
  }

  private readKey(row: number): boolean {
    const { key, width } = this;
    const { cells, arity } = this.rows;
    if (!this.extracted) {
      for (let i = 0; i < width; i++) key[i] = cells[row * arity + this.columns[i]];
      return true;
    }
    if ((row + 1) * width > this.extracted.length) this.extracted = grown(this.extracted, (row + 1) * width);
    for (let i = 0; i < width; i++) {
      key[i] = follow(this.terms, cells[row * arity + this.paths[i][0]] as Term, this.paths[i]);
      if (key[i] === NONE) return false;
      this.extracted[row * width + i] = key[i];
    }
    return true;
  }

  private append(entry: number, row: number): number {
    if (entry === 0) return row + 1;
    const { arena, stride } = this;
    let list = -entry;
    const length = entry > 0 ? 1 : arena.cells[list];
    if (entry > 0 || length === arena.cells[list + 1]) {
      const capacity = 3 * length + 1;
      list = arena.allocate(BODY + capacity * stride);
      const { cells } = arena;
      cells[list + 1] = capacity;
      if (entry > 0) this.write(list + BODY, entry - 1);
      else for (let i = 0; i < length * stride; i++) cells[list + BODY + i] = cells[BODY - entry + i];
    }
    this.write(list + BODY + length * stride, row);
    arena.cells[list] = length + 1;
    return -list;
  }

  private write(at: number, row: number): void {
    const { cells } = this.arena;
    cells[at] = row;
    if (this.stride === 2) cells[at + 1] = this.rows.cells[2 * row + 1 - this.columns[0]];
  }
}

function follow(terms: Terms, start: Term, path: Path): Term {
  let term = start;
  for (let i = 1; i < path.length; i += 2) {
    if (terms.head(term) !== path[i] || terms.arity(term) <= path[i + 1]) return NONE;
    term = terms.arg(term, path[i + 1]);
  }
  return term;
}
