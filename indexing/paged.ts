import { grown } from "../src/terms/ints.js";

const PAGE = 256;
/** Never written: a map takes cells of its own before its first entry. */
const EMPTY_PAGE = new Int32Array(PAGE);

/**
 * An integer for each term, 0 by default. It is addressed by the handle itself, with no hashing, so terms
 * that were made together lie together. Handles differ by at least four.
 */
export class TermMap {
  private pages: Int32Array = new Int32Array(4);
  /** The first page stays empty, and stands for every page that was never written. */
  private cells: Int32Array = EMPTY_PAGE;
  private used = PAGE;

  get(term: number): number {
    const page = term >> 10;
    return page < this.pages.length ? this.cells[this.pages[page] + ((term >> 2) & (PAGE - 1))] : 0;
  }

  set(term: number, value: number): void {
    const page = term >> 10;
    if (page >= this.pages.length) this.pages = grown(this.pages, page + 1);
    if (this.pages[page] === 0) {
      if (this.used === this.cells.length) this.cells = grown(this.cells, 0);
      this.pages[page] = this.used;
      this.used += PAGE;
    }
    this.cells[this.pages[page] + ((term >> 2) & (PAGE - 1))] = value;
  }
}

/**
 * Zeroed blocks of integers in one array. Offsets are positive, and stay valid when `cells` is replaced. A block of
 * *order* `n` has room for `2ⁿ` items, and one that is given back is used again.
 */
export class Arena {
  cells: Int32Array = new Int32Array(16);
  private used = 1;
  /** For each order, the last block given back. Its first cell has the one before. */
  private readonly released: number[] = [];

  constructor(
    private readonly header: number,
    private readonly item: number,
  ) {}

  allocate(order: number): number {
    const size = this.header + this.item * ((1 << order) >>> 0);
    while (this.released.length <= order) this.released.push(0);
    let block = this.released[order];
    if (block !== 0) {
      const { cells } = this;
      this.released[order] = cells[block];
      for (let i = 0; i < size; i++) cells[block + i] = 0;
      return block;
    }
    block = this.used;
    if (block + size >= 2 ** 31) throw new RangeError("an index is full");
    this.used = (block + size) | 0;
    if (this.used > this.cells.length) this.cells = grown(this.cells, this.used);
    return block;
  }

  release(block: number, order: number): void {
    this.cells[block] = this.released[order];
    this.released[order] = block;
  }
}

/** The least order with room for `count` items. */
export function orderFor(count: number): number {
  return 32 - Math.clz32(count - 1);
}
