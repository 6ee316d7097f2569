/** A copy of `array` with room for at least `needed` entries. Pages cost nothing until they are touched, so it grows fast. */
export function grown(array: Int32Array, needed: number): Int32Array {
  const larger = new Int32Array(Math.max(needed, array.length * (array.length < 2 ** 24 ? 4 : 2)));
  larger.set(array);
  return larger;
}

/** One step of a hash over integers. */
export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

const MEMO_SIZE = 4096;

/**
 * A small cache that keeps a traversal polynomial on terms with sharing. It may forget an entry, and never
 * returns one from another traversal, since each takes its own `stamp`.
 */
export class Memo {
  private readonly cells = new Int32Array(MEMO_SIZE * 4);
  private stamps = 0;

  stamp(): number {
    if (this.stamps === 0x7fffffff) {
      this.cells.fill(0);
      this.stamps = 0;
    }
    return ++this.stamps;
  }

  /** The value stored under the two keys, or 0. */
  get(stamp: number, a: number, b: number): number {
    const at = (mix(mix(0, a), b) & (MEMO_SIZE - 1)) << 2;
    const { cells } = this;
    return cells[at] === stamp && cells[at + 1] === a && cells[at + 2] === b ? cells[at + 3] : 0;
  }

  set(stamp: number, a: number, b: number, value: number): void {
    const at = (mix(mix(0, a), b) & (MEMO_SIZE - 1)) << 2;
    const { cells } = this;
    cells[at] = stamp;
    cells[at + 1] = a;
    cells[at + 2] = b;
    cells[at + 3] = value;
  }
}
