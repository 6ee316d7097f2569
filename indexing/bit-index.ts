import { grown } from "../src/terms/ints.js";

/**
 * A block holds 32 entries: a word for each bit, then one for the live entries and one for the inexact. Sixteen
 * blocks are interleaved, so that the words for one bit share a cache line.
 */
const EXTRA = 2;
const LANES = 16;

/**
 * Finds the entries whose bits include a query's, or are included in them. The bits are stored in columns, so one
 * operation tests a bit of 32 entries, and a few of the most telling bits rule out a whole block.
 */
export class BitIndex<T> {
  /** Entries visited, over all searches. */
  offered = 0;
  private readonly values: T[] = [];
  private cells: Int32Array;
  private readonly width: number;
  private readonly counts: Int32Array;
  /** The bits, from the rarest to the commonest. */
  private readonly order: Int32Array;
  private readonly tests: Int32Array;
  private nextSort = 32;

  /** Bits come `words` integers at a time. */
  constructor(words: number) {
    this.width = 32 * words;
    this.cells = new Int32Array(0);
    this.counts = new Int32Array(this.width);
    this.order = this.counts.map((_, bit) => bit);
    this.tests = new Int32Array(this.width);
  }

  get blocks(): number {
    return (this.values.length + 31) >> 5;
  }

  /** Returns the entry's number. An entry that is not `exact` may have more bits than these. */
  add(bits: Int32Array, exact: boolean, value: T): number {
    const { width, counts } = this;
    const entry = this.values.push(value) - 1;
    const block = this.start(entry >> 5);
    const end = this.start(((entry >> 5) | (LANES - 1)) + 1);
    if (end > this.cells.length) this.cells = grown(this.cells, end);
    const { cells } = this;
    for (let word = 0; word < bits.length; word++) {
      for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
        const bit = 32 * word + lowestBit(rest);
        cells[block + LANES * bit] |= 1 << entry;
        counts[bit]++;
      }
    }
    cells[block + LANES * width] |= 1 << entry;
    if (!exact) cells[block + LANES * (width + 1)] |= 1 << entry;
    if (entry === this.nextSort) {
      this.order.sort((a, b) => counts[a] - counts[b]);
      this.nextSort *= 2;
    }
    return entry;
  }

  remove(entry: number): void {
    this.cells[this.start(entry >> 5) + LANES * this.width] &= ~(1 << entry);
  }

  /** Visits the entries that have no bit outside `bits`, newest first, until `visit` returns true. */
  within(bits: Int32Array, visit: (value: T) => boolean): boolean {
    const { cells, width, order, tests, counts } = this;
    let count = 0;
    for (let i = width - 1; i >= 0; i--) {
      const bit = order[i];
      if ((bits[bit >> 5] & (1 << bit)) === 0 && counts[bit] > 0) tests[count++] = LANES * bit;
    }
    for (let block = this.blocks - 1; block >= 0; block--) {
      const at = this.start(block);
      let left = cells[at + LANES * width];
      let i = 0;
      for (; left !== 0 && i + 3 < count; i += 4) {
        left &= ~(
          cells[at + tests[i]] |
          cells[at + tests[i + 1]] |
          cells[at + tests[i + 2]] |
          cells[at + tests[i + 3]]
        );
      }
      for (; left !== 0 && i < count; i++) left &= ~cells[at + tests[i]];
      if (left !== 0 && this.offer(block, left, visit)) return true;
    }
    return false;
  }

  /** Visits the entries that may have all of `bits`, until `visit` returns true. */
  covering(bits: Int32Array, visit: (value: T) => boolean): boolean {
    const { cells, width, order, tests } = this;
    let count = 0;
    for (let i = 0; i < width; i++)
      if ((bits[order[i] >> 5] & (1 << order[i])) !== 0) tests[count++] = LANES * order[i];
    for (let block = this.blocks - 1; block >= 0; block--) {
      const at = this.start(block);
      let left = cells[at + LANES * width];
      let i = 0;
      for (; left !== 0 && i + 1 < count; i += 2) left &= cells[at + tests[i]] & cells[at + tests[i + 1]];
      if (i < count) left &= cells[at + tests[i]];
      left |= cells[at + LANES * width] & cells[at + LANES * (width + 1)];
      if (left !== 0 && this.offer(block, left, visit)) return true;
    }
    return false;
  }

  private start(block: number): number {
    return (block & -LANES) * (this.width + EXTRA) + (block & (LANES - 1));
  }

  private offer(block: number, entries: number, visit: (value: T) => boolean): boolean {
    for (let rest = entries; rest !== 0; rest &= rest - 1) {
      this.offered++;
      if (visit(this.values[32 * block + lowestBit(rest)])) return true;
    }
    return false;
  }
}

function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
