/**
 * A copy of `array` with room for at least `needed` entries. Copying a large array takes seconds, in which a search
 * cannot stop, while pages cost nothing until they are touched. So it grows in a few great leaps, where it may.
 */
export function grown(array: Int32Array, needed: number): Int32Array {
  const { length } = array;
  const modest = Math.max(needed, length * (length < 2 ** 24 ? 4 : 2));
  const leap = length < 2 ** 18 ? 0 : length < 2 ** 22 ? 2 ** 24 : 2 ** 29;
  const larger = (leap > modest && reserved(leap)) || new Int32Array(modest);
  larger.set(array);
  return larger;
}

/** A fact about the process, not about any search. */
let isCramped = false;

/** Says that address space is scarce, as under `ulimit -v`, where reserving it could leave none for the heap. */
export function spareAddressSpace(): void {
  isCramped = true;
}

function reserved(length: number): Int32Array | undefined {
  try {
    return isCramped ? undefined : new Int32Array(length);
  } catch {
    return undefined;
  }
}

/** One step of a hash over integers. */
export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Sorts the entries `from … to` and drops repetitions. Returns where they now end. Most come nearly sorted. */
export function sortDistinct(array: Int32Array, from: number, to: number): number {
  let moves = 4 * (to - from) + 64;
  for (let i = from + 1; i < to && moves >= 0; i++) {
    const entry = array[i];
    let at = i;
    for (; at > from && array[at - 1] > entry; at--) array[at] = array[at - 1];
    array[at] = entry;
    moves -= i - at;
  }
  if (moves < 0) array.subarray(from, to).sort();
  let end = from;
  for (let i = from; i < to; i++) if (end === from || array[i] !== array[end - 1]) array[end++] = array[i];
  return end;
}

const MEMO_SIZE = 4096;
/** Never written: a cache takes cells of its own before its first entry, and most never have one. */
const NO_ENTRIES = new Int32Array(MEMO_SIZE * 4);

/**
 * A small cache that keeps a traversal polynomial on terms with sharing. It may forget an entry, and never
 * returns one from another traversal, since each takes its own `stamp`.
 */
export class Memo {
  private cells = NO_ENTRIES;
  private stamps = 0;

  stamp(): number {
    if (this.stamps === 0x7fffffff) {
      this.cells = NO_ENTRIES;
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
    if (this.cells === NO_ENTRIES) this.cells = new Int32Array(MEMO_SIZE * 4);
    const at = (mix(mix(0, a), b) & (MEMO_SIZE - 1)) << 2;
    const { cells } = this;
    cells[at] = stamp;
    cells[at + 1] = a;
    cells[at + 2] = b;
    cells[at + 3] = value;
  }
}

/** A map from small natural numbers to integers, 0 by default, that is cleared in one step. */
export class Marks {
  /** For each key, the generation in which it was set, and its value. */
  private cells: Int32Array = new Int32Array(16);
  private generation = 1;

  clear(): void {
    if (this.generation === 0x7fffffff) {
      this.cells.fill(0);
      this.generation = 0;
    }
    this.generation++;
  }

  get(key: number): number {
    return 2 * key < this.cells.length && this.cells[2 * key] === this.generation ? this.cells[2 * key + 1] : 0;
  }

  set(key: number, value: number): void {
    if (2 * key >= this.cells.length) this.cells = grown(this.cells, 2 * key + 2);
    this.cells[2 * key] = this.generation;
    this.cells[2 * key + 1] = value;
  }
}

/** A list of integers that is reused, and so never gives its room back. */
export class Scratch {
  items: Int32Array = new Int32Array(16);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, 0);
    this.items[this.length++] = item;
  }

  hasFrom(start: number, item: number): boolean {
    for (let i = start; i < this.length; i++) if (this.items[i] === item) return true;
    return false;
  }

  toArray(): number[] {
    const { items, length } = this;
    const array = new Array<number>(length);
    for (let i = 0; i < length; i++) array[i] = items[i];
    return array;
  }
}
