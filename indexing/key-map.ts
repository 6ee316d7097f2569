import { mix } from "../src/terms/ints.js";
import { LARGE_TABLE } from "../src/terms/thresholds.js";
import { Arena, TermMap } from "./paged.js";

/** Rows of terms, side by side. */
export interface Rows {
  readonly arity: number;
  /** Row `r` starts at `r * arity`. Replaced when it grows. */
  readonly cells: Int32Array;
}

/** In place of an entry: several keys begin with this term. */
const MANY = -1;
/** A large table is split into so many, which grow one at a time, so that no step takes long. */
const SHARDS = 256;
/** A table with fewer cells grows fourfold, which spares a short search most of its rehashing. */
const QUICK_GROWTH = 2 ** 12;
const NO_SLOTS = new Int32Array(0);

/**
 * Finds an *entry* by a key of terms. An entry is 0 for nothing, `row + 1` for a row that has the key, or the negated
 * offset of a block in the arena. So the map holds no key: a row has its own, and a block has it just in front.
 *
 * The first term addresses a `TermMap`, which is enough if no other key begins with it. The other keys are hashed.
 */
export class KeyMap {
  readonly arena: Arena;
  private readonly width: number;
  /** The cells in front of a block. A key of one term is never compared. */
  private readonly front: number;
  private readonly first = new TermMap();
  /** A slot is an entry and its hash. */
  private shards: Int32Array[] = [NO_SLOTS];
  private counts: number[] = [0];

  /** A row has its key in `columns`. `find` and `set` are about `key`. A block has a `header`, and items. */
  constructor(
    private readonly rows: Rows,
    private readonly columns: Int32Array,
    private readonly key: Int32Array,
    header: number,
    item: number,
  ) {
    this.width = columns.length;
    this.front = this.width > 1 ? this.width : 0;
    this.arena = new Arena(this.front + header, item);
  }

  /** For generated code that has a map and its key under these names: the entry for some terms. */
  static findCode(map: string, key: string, terms: readonly string[]): string {
    if (terms.length <= 2) return `${map}.${terms.length === 1 ? "first.get" : "findTwo"}(${terms})`;
    return `(${terms.map((term, i) => `${key}[${i}] = ${term}`)}, ${map}.find())`;
  }

  /** For keys of two terms. */
  findTwo(a: number, b: number): number {
    const only = this.first.get(a);
    if (only === 0) return 0;
    if (only !== MANY) return this.termOf(only, 1) === b ? only : 0;
    const hash = mix(mix(0, a), b);
    const slots = this.shards[(hash >>> 24) & (this.shards.length - 1)];
    const mask = slots.length - 2;
    for (let at = (hash << 1) & mask; ; at = (at + 2) & mask) {
      const entry = slots[at];
      // Each step of the hash can be undone, so with one term it tells the other.
      if (entry === 0 || (slots[at + 1] === hash && this.termOf(entry, 0) === a)) return entry;
    }
  }

  find(): number {
    const only = this.first.get(this.key[0]);
    if (only === 0 || this.width === 1) return only;
    if (only !== MANY) return this.hasKey(only) ? only : 0;
    const hash = this.hashOfKey();
    const slots = this.shards[(hash >>> 24) & (this.shards.length - 1)];
    return slots[this.probe(slots, hash)];
  }

  /** Gives the key an entry in place of the one `found` for it, which must not have been released yet. */
  set(found: number, entry: number): void {
    const term = this.key[0];
    const only = this.first.get(term);
    if (only === found) {
      this.first.set(term, entry);
    } else if (found !== 0) {
      const hash = this.hashOfKey();
      const slots = this.shards[(hash >>> 24) & (this.shards.length - 1)];
      slots[this.probe(slots, hash)] = entry;
    } else {
      if (only !== MANY) {
        let hash = 0;
        for (let i = 0; i < this.width; i++) hash = mix(hash, this.termOf(only, i));
        this.insert(only, hash);
        this.first.set(term, MANY);
      }
      this.insert(entry, this.hashOfKey());
    }
  }

  /** A block for the key. */
  allocate(order: number): number {
    const { front, arena } = this;
    const start = arena.allocate(order);
    for (let i = 0; i < front; i++) arena.cells[start + i] = this.key[i];
    return start + front;
  }

  release(block: number, order: number): void {
    this.arena.release(block - this.front, order);
  }

  private termOf(entry: number, place: number): number {
    const { rows } = this;
    return entry > 0
      ? rows.cells[(entry - 1) * rows.arity + this.columns[place]]
      : this.arena.cells[place - entry - this.front];
  }

  private hasKey(entry: number): boolean {
    for (let i = 0; i < this.width; i++) if (this.termOf(entry, i) !== this.key[i]) return false;
    return true;
  }

  private hashOfKey(): number {
    let hash = 0;
    for (let i = 0; i < this.width; i++) hash = mix(hash, this.key[i]);
    return hash;
  }

  /** Where the entry for the key is, or else a free slot. */
  private probe(slots: Int32Array, hash: number): number {
    const mask = slots.length - 2;
    let at = (hash << 1) & mask;
    while (slots[at] !== 0 && !(slots[at + 1] === hash && this.hasKey(slots[at]))) at = (at + 2) & mask;
    return at;
  }

  private insert(entry: number, hash: number): void {
    const shard = (hash >>> 24) & (this.shards.length - 1);
    const slots = this.shards[shard];
    if (this.counts[shard] >= 3 * (slots.length >> 3)) {
      this.grow(shard);
      this.insert(entry, hash);
      return;
    }
    const mask = slots.length - 2;
    let at = (hash << 1) & mask;
    while (slots[at] !== 0) at = (at + 2) & mask;
    slots[at] = entry;
    slots[at + 1] = hash;
    this.counts[shard]++;
  }

  private grow(shard: number): void {
    const old = this.shards[shard];
    if (this.shards.length === 1 && old.length >= LARGE_TABLE) {
      this.shards = Array.from({ length: SHARDS }, () => new Int32Array(Math.max(16, (4 * old.length) / SHARDS)));
      this.counts = this.shards.map(() => 0);
    } else {
      this.shards[shard] = new Int32Array(Math.max(16, (old.length < QUICK_GROWTH ? 4 : 2) * old.length));
      this.counts[shard] = 0;
    }
    for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.insert(old[at], old[at + 1]);
  }
}
