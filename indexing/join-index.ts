import { grown } from "../src/terms/ints.js";
import { NONE, type Term, type Terms } from "../src/terms/terms.js";
import { KeyMap, type Rows } from "./key-map.js";
import { orderFor } from "./paged.js";

/** A place in a row: a column, and then, for each step down, the head expected there and an argument of it. */
export type Path = readonly number[];

/** A list is its length, and then its items. */
const BODY = 1;
/** If no more columns than these are outside the key, a list has their terms, which saves a join a cache miss a row. */
const MOST_CARRIED = 2;

/** Expressions with which generated code reads an index. */
export interface IndexCode {
  /** To be run after the index has changed. */
  readonly opening: string;
  /** The entry for a key. */
  find(key: readonly string[]): string;
  /** How many rows an entry has. */
  length(entry: string): string;
  /** Its row at some place. */
  row(entry: string, place: string): string;
  /** A term of that row, given the `cell` where the table has it. */
  column(entry: string, place: string, column: number, cell: string): string;
}

/**
 * Finds rows by the terms at some paths. An entry of its `KeyMap` is a lone row, or a list of them in increasing
 * order. An item of a list is a row's number, and the columns that it carries.
 */
export class JoinIndex {
  /** The terms to look up, one for each path. */
  readonly key: Int32Array;
  readonly map: KeyMap;
  /** How many rows of the table it has been offered. */
  seen = 0;
  private readonly carried: Int32Array;
  private readonly stride: number;
  /** The column of each term of the key, in the table, or in `extracted` if some path goes deeper. */
  private readonly columns: Int32Array;
  private readonly extracted: { readonly arity: number; cells: Int32Array } | undefined;

  constructor(
    private readonly terms: Terms,
    private readonly rows: Rows,
    private readonly paths: readonly Path[],
  ) {
    const deep = paths.some((path) => path.length > 1);
    const isKey = (column: number): boolean => paths.some((path) => path.length === 1 && path[0] === column);
    const others = [...Array(rows.arity).keys()].filter((column) => !isKey(column));
    this.carried = new Int32Array(others.length <= MOST_CARRIED ? others : []);
    this.stride = 1 + this.carried.length;
    this.key = new Int32Array(paths.length);
    this.columns = new Int32Array(paths.map((path, i) => (deep ? i : path[0])));
    this.extracted = deep ? { arity: paths.length, cells: new Int32Array(16) } : undefined;
    this.map = new KeyMap(this.extracted ?? rows, this.columns, this.key, BODY, this.stride);
  }

  /** For code that has this index in a variable of this name. */
  code(name: string): IndexCode {
    const [map, lists] = [`${name}Map`, `${name}Lists`];
    const item = (entry: string, place: string, offset: number): string =>
      `${lists}[${BODY + offset} - ${entry} + ${place} * ${this.stride}]`;
    return {
      opening: `const ${map} = ${name}.map, ${lists} = ${map}.arena.cells;`,
      find: (key) => KeyMap.findCode(map, `${name}.key`, key),
      // The arena's first cell is 0.
      length: (entry) => `${lists}[(0 - ${entry}) & (${entry} >> 31)] + (${entry} > 0 ? 1 : 0)`,
      row: (entry, place) => `${entry} > 0 ? ${entry} - 1 : ${item(entry, place, 0)}`,
      column: (entry, place, column, cell) => {
        const at = this.carried.indexOf(column);
        return at < 0 ? cell : `(${entry} > 0 ? ${cell} : ${item(entry, place, 1 + at)})`;
      },
    };
  }

  /** Adds to `into` the rows below `limit` that have `key`. */
  collect(limit: number, into: number[]): void {
    const entry = this.map.find();
    const { cells } = this.map.arena;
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
    const { map, stride } = this;
    const entry = map.find();
    if (entry === 0) {
      map.set(0, row + 1);
      return;
    }
    let list = 0 - entry;
    const length = entry > 0 ? 1 : map.arena.cells[list];
    if ((length & (length - 1)) === 0) {
      const order = orderFor(length);
      list = map.allocate(order + 1);
      const { cells } = map.arena;
      if (entry > 0) this.write(list + BODY, entry - 1);
      else for (let i = 0; i < length * stride; i++) cells[list + BODY + i] = cells[BODY - entry + i];
      map.set(entry, -list);
      if (entry < 0) map.release(-entry, order);
    }
    this.write(list + BODY + length * stride, row);
    map.arena.cells[list] = length + 1;
  }

  private readKey(row: number): boolean {
    const { key, extracted } = this;
    const width = key.length;
    const { cells, arity } = this.rows;
    if (!extracted) {
      for (let i = 0; i < width; i++) key[i] = cells[row * arity + this.columns[i]];
      return true;
    }
    if ((row + 1) * width > extracted.cells.length) extracted.cells = grown(extracted.cells, (row + 1) * width);
    for (let i = 0; i < width; i++) {
      key[i] = termAt(this.terms, this.rows, row, this.paths[i]);
      if (key[i] === NONE) return false;
      extracted.cells[row * width + i] = key[i];
    }
    return true;
  }

  private write(at: number, row: number): void {
    const { carried, rows } = this;
    const { cells } = this.map.arena;
    cells[at] = row;
    for (let i = 0; i < carried.length; i++) cells[at + 1 + i] = rows.cells[row * rows.arity + carried[i]];
  }
}

/** `NONE` if the row lacks the path. */
export function termAt(terms: Terms, { cells, arity }: Rows, row: number, path: Path): Term {
  let term = cells[row * arity + path[0]] as Term;
  for (let i = 1; i < path.length; i += 2) {
    if (terms.head(term) !== path[i] || terms.arity(term) <= path[i + 1]) return NONE;
    term = terms.arg(term, path[i + 1]);
  }
  return term;
}
