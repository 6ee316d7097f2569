import { Scratch } from "../src/terms/ints.js";
import { KeyMap, type Rows } from "./key-map.js";
import { orderFor } from "./paged.js";

/** A block is its size, its count, the least value that it can hold as a bit or else `HASHED`, and its cells. */
const COUNT = 1;
const LEAST = 2;
const CELLS = 3;
const HASHED = -1;

/** Statements with which generated code tests many rows that differ only in their members. */
export interface FocusCode {
  readonly declarations: string;
  /** To be run at first, and whenever the set has changed. */
  readonly focusing: string;
  has(member: string): string;
}

/**
 * Tells whether a table of two columns or more has a row. Rows that differ only in one column make a *group*, whose
 * *members* are their terms there. It holds them as a lone entry, a hash table, or, once that would be little smaller,
 * a bitmap. Joins repeat most of what they derive, so this test is their inner loop.
 */
export class RowSet {
  /** In a set of pairs, a lone entry is the member itself. */
  readonly groups: KeyMap;
  readonly key: Int32Array;
  /** The columns of the key. */
  private readonly columns: Int32Array;
  private readonly values = new Scratch();

  /** `has` and `add` are about `row`. Members are in `column`. */
  constructor(
    private readonly rows: Rows,
    readonly row: Int32Array,
    readonly column: number,
  ) {
    this.columns = new Int32Array([...Array(rows.arity).keys()].filter((other) => other !== column));
    this.key = new Int32Array(this.columns.length);
    this.groups = new KeyMap(rows, this.columns, this.key, CELLS, 1);
  }

  /** For code that has this set in a variable of this name: whether it has the row of these terms. */
  hasCode(name: string, terms: readonly string[]): string {
    return `${name}.holds(${this.groupCode(name, terms.toSpliced(this.column, 1))}, ${terms[this.column]})`;
  }

  focusCode(name: string, key: readonly string[]): FocusCode {
    return {
      declarations: "let group, bits, base, least, words, word;",
      // The arena's first cell is 0, so a group with no block has no words.
      focusing: `group = ${this.groupCode(name, key)}; bits = ${name}.groups.arena.cells;
        base = (0 - group) & (group >> 31); least = bits[base + ${LEAST}];
        words = least === ${HASHED} ? 0 : bits[base]; base += ${CELLS};`,
      has: (member) =>
        `((word = ((${member} >> 2) - least) >>> 5) < words ? (bits[base + word] & (1 << (${member} >> 2))) !== 0
          : ${name}.holds(group, ${member}))`,
    };
  }

  private groupCode(name: string, key: readonly string[]): string {
    return KeyMap.findCode(`${name}.groups`, `${name}.key`, key);
  }

  has(): boolean {
    return this.holds(this.group(), this.row[this.column]);
  }

  private group(): number {
    const { key, row, columns } = this;
    for (let i = 0; i < key.length; i++) key[i] = row[columns[i]];
    return this.groups.find();
  }

  /** Whether the group with this entry has a member. */
  holds(group: number, term: number): boolean {
    if (group >= 0) return group !== 0 && this.loneIn(group) === term;
    const value = term >> 2;
    const block = -group;
    const { cells } = this.groups.arena;
    const least = cells[block + LEAST];
    if (least === HASHED) return cells[probe(cells, block, value)] === value;
    const word = (value - least) >>> 5;
    return word < cells[block] && (cells[block + CELLS + word] & (1 << value)) !== 0;
  }

  private loneIn(group: number): number {
    return this.rows.arity === 2 ? group : this.rows.cells[(group - 1) * this.rows.arity + this.column];
  }

  /** Adds a row that is not there, and that the table has just stored under this number. */
  add(number: number): void {
    const { groups } = this;
    const term = this.row[this.column];
    const group = this.group();
    if (group === 0) groups.set(0, this.rows.arity === 2 ? term : number + 1);
    else if (group > 0 || !this.put(-group, term >> 2)) this.rebuild(group, term >> 2);
  }

  private put(block: number, value: number): boolean {
    const { cells } = this.groups.arena;
    const least = cells[block + LEAST];
    if (least === HASHED) {
      if (cells[block + COUNT] >= 3 * (cells[block] >> 2)) return false;
      cells[probe(cells, block, value)] = value;
    } else {
      const word = (value - least) >>> 5;
      if (word >= cells[block]) return false;
      cells[block + CELLS + word] |= 1 << value;
    }
    cells[block + COUNT]++;
    return true;
  }

  private rebuild(group: number, value: number): void {
    const { groups, values } = this;
    values.length = 0;
    values.push(value);
    if (group > 0) values.push(this.loneIn(group) >> 2);
    else this.collect(-group);
    const { items, length } = values;
    let lowest = value;
    let highest = value;
    for (let i = 1; i < length; i++) {
      lowest = Math.min(lowest, items[i]);
      highest = Math.max(highest, items[i]);
    }
    // The margin makes rebuilding rare while the range of values still grows.
    const span = (highest >> 5) - (lowest >> 5) + 1;
    const asBitmap = orderFor(span + (span >> 1) + 2);
    const asHashed = Math.max(2, orderFor(length + (length >> 1)));
    const isBitmap = asBitmap <= asHashed + 1;
    const order = isBitmap ? asBitmap : asHashed;
    const block = groups.allocate(order);
    const { cells } = groups.arena;
    cells[block] = 1 << order;
    cells[block + LEAST] = isBitmap ? Math.max(0, (lowest >> 5) - (((1 << order) - span) >> 1)) << 5 : HASHED;
    for (let i = 0; i < length; i++) this.put(block, items[i]);
    groups.set(group, -block);
    if (group < 0) groups.release(-group, orderFor(cells[-group]));
  }

  private collect(block: number): void {
    const { values } = this;
    const { cells } = this.groups.arena;
    const least = cells[block + LEAST];
    for (let i = 0; i < cells[block]; i++) {
      const cell = cells[block + CELLS + i];
      if (least === HASHED && cell !== 0) values.push(cell);
      for (let bits = least === HASHED ? 0 : cell; bits !== 0; bits &= bits - 1) {
        values.push(least + 32 * i + 31 - Math.clz32(bits & -bits));
      }
    }
  }
}

/** A set of pairs of terms, which needs no table. */
export class PairSet {
  private readonly set = new RowSet({ arity: 2, cells: new Int32Array(0) }, new Int32Array(2), 1);

  /** Says whether the pair is new. */
  add(first: number, second: number): boolean {
    const { set } = this;
    set.row[0] = first;
    set.row[1] = second;
    if (set.has()) return false;
    set.add(0);
    return true;
  }
}

/** Where `value` is in a hashed block, or where it would go. */
function probe(cells: Int32Array, block: number, value: number): number {
  const mask = cells[block] - 1;
  let at = Math.imul(value, 0x9e3779b1) >>> Math.clz32(mask);
  while (cells[block + CELLS + at] !== value && cells[block + CELLS + at] !== 0) at = (at + 1) & mask;
  return block + CELLS + at;
}
