import { Arena, TermMap } from "./paged.js";

/** A block is its size, its count, the least value that it can hold as a bit or else `HASHED`, and its cells. */
const COUNT = 1;
const LEAST = 2;
const CELLS = 3;
const HASHED = -1;

/**
 * A set of pairs of terms, as a small set for each first term: a lone value, a hash table, or, once that
 * would be no smaller, a bitmap. Joins repeat most of what they derive, so this test is their inner loop.
 */
export class PairSet {
  /** A positive entry is the only second value, and a negative one is a block. */
  private readonly groups = new TermMap();
  readonly arena = new Arena();
  /** Set by `focus`: bit `v % 32` of `arena.cells[start + w]` is for `v = second >> 2`, if `w = (v - least) >>> 5 < words`. */
  start = 0;
  least = 0;
  words = 0;

  /** For generated code: the variables that hold the bitmap for one first term, how to set them, and how to test it. */
  static readonly FOCUS_VARIABLES = "let bits, base, least, words, word;";

  static focusing(set: string, first: string): string {
    return `${set}.focus(${first}); bits = ${set}.arena.cells; base = ${set}.start; least = ${set}.least; words = ${set}.words;`;
  }

  /** True only if the pair is there. */
  static focusedTest(second: string): string {
    return `(word = ((${second} >> 2) - least) >>> 5) < words && (bits[base + word] & (1 << (${second} >> 2))) !== 0`;
  }

  has(first: number, second: number): boolean {
    const value = second >> 2;
    const entry = this.groups.get(first);
    if (entry >= 0) return entry === value;
    const block = -entry;
    const { cells } = this.arena;
    const least = cells[block + LEAST];
    if (least === HASHED) return cells[probe(cells, block, value)] === value;
    const word = (value - least) >>> 5;
    return word < cells[block] && (cells[block + CELLS + word] & (1 << value)) !== 0;
  }

  /** Shows where the bitmap for `first` is, to a loop that tests many pairs with it. It holds until the next `add`. */
  focus(first: number): void {
    const entry = this.groups.get(first);
    const { cells } = this.arena;
    const isBitmap = entry < 0 && cells[LEAST - entry] !== HASHED;
    this.start = CELLS - entry;
    this.least = isBitmap ? cells[LEAST - entry] : 0;
    this.words = isBitmap ? cells[0 - entry] : 0;
  }

  /** Adds a pair that is not there. */
  add(first: number, second: number): void {
    const value = second >> 2;
    const entry = this.groups.get(first);
    if (entry === 0) this.groups.set(first, value);
    else if (entry > 0) this.rebuild(first, [entry, value]);
    else if (!this.put(-entry, value)) this.rebuild(first, [value], -entry);
  }

  private put(block: number, value: number): boolean {
    const { cells } = this.arena;
    const least = cells[block + LEAST];
    if (least === HASHED) {
      if (cells[block + COUNT] * 2 >= cells[block]) return false;
      cells[probe(cells, block, value)] = value;
    } else {
      const word = (value - least) >>> 5;
      if (word >= cells[block]) return false;
      cells[block + CELLS + word] |= 1 << value;
    }
    cells[block + COUNT]++;
    return true;
  }

  private rebuild(first: number, values: number[], old = 0): void {
    if (old > 0) this.collect(old, values);
    const slots = 4 << (32 - Math.clz32(values.length));
    let lowest = values[0];
    let highest = values[0];
    for (const value of values) {
      lowest = Math.min(lowest, value);
      highest = Math.max(highest, value);
    }
    // The margin makes rebuilding rare while the range of values still grows.
    const margin = 64 + ((highest - lowest) >> 1);
    const least = Math.max(0, lowest - margin) & ~31;
    const words = ((highest + margin - least) >> 5) + 1;
    const size = words <= 2 * slots ? words : slots;
    const block = this.arena.allocate(CELLS + size);
    this.arena.cells[block] = size;
    this.arena.cells[block + LEAST] = words <= 2 * slots ? least : HASHED;
    for (const value of values) this.put(block, value);
    this.groups.set(first, -block);
  }

  private collect(block: number, values: number[]): void {
    const { cells } = this.arena;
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

/** Where `value` is in a hashed block, or where it would go. */
function probe(cells: Int32Array, block: number, value: number): number {
  const mask = cells[block] - 1;
  let at = Math.imul(value, 0x9e3779b1) >>> Math.clz32(mask);
  while (cells[block + CELLS + at] !== value && cells[block + CELLS + at] !== 0) at = (at + 1) & mask;
  return block + CELLS + at;
}
