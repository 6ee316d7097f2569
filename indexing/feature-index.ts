import { Arena } from "./paged.js";

/** Features are hashed to this many. As many again are ignored: half of them tell enough. */
const FEATURES = 1 << 14;
/** A feature of every set, so that none is empty. */
const ALWAYS = FEATURES;
/** How many of a set's rarest features a search goes by. */
const TELLING = 12;
/** A feature that more than this share of many entries have tells little, and its holders are no longer listed. */
const COMMON = 1 / 4;
const MANY = 2048;
/** A long list is passed over in steps of this size. */
const STRIDE = 12;

export class FeatureSet {
  readonly members = new Int32Array(FEATURES + 1);
  readonly has = new Uint8Array(FEATURES + 1);
  size = 0;

  clear(): void {
    for (let i = 0; i < this.size; i++) this.has[this.members[i]] = 0;
    this.members[0] = ALWAYS;
    this.has[ALWAYS] = 1;
    this.size = 1;
  }

  add(hash: number): void {
    const feature = hash & (FEATURES - 1);
    if (hash & FEATURES || this.has[feature] === 1) return;
    this.has[feature] = 1;
    this.members[this.size++] = feature;
  }
}

/** A growing list of integers for each feature. */
class Lists {
  readonly arena = new Arena();
  readonly starts = new Int32Array(FEATURES + 1);
  readonly lengths = new Int32Array(FEATURES + 1);

  push(feature: number, value: number): void {
    const { arena, starts } = this;
    const length = this.lengths[feature]++;
    // The room is 4, 16, 64, …
    if (length === 0 || (length >= 4 && (length & (length - 1)) === 0 && Math.clz32(length) & 1)) {
      const start = arena.allocate(Math.max(4, 4 * length));
      arena.cells.copyWithin(start, starts[feature], starts[feature] + length);
      starts[feature] = start;
    }
    arena.cells[starts[feature] + length] = value;
  }
}

/**
 * Finds the entries whose features may include a query's, or be included in them. It goes by the rarest features,
 * so it offers all such entries and few others.
 */
export class FeatureIndex<T> {
  /** Integers read and entries offered, over all searches. */
  read = 0;
  offered = 0;
  private readonly values: (T | undefined)[] = [];
  /** The entries that have a feature, in order. */
  private readonly holders = new Lists();
  /** Each entry under its rarest feature only, followed by its next rarest. */
  private readonly watchers = new Lists();
  private readonly counts = new Int32Array(FEATURES + 1);
  private readonly inexact: number[] = [];
  private readonly rarest = new Int32Array(TELLING);

  /** Returns the entry's number. An entry that is not `exact` may have more features than these. */
  add(features: FeatureSet, exact: boolean, value: T): number {
    const { rarest, watchers, holders, counts } = this;
    const entry = this.values.push(value) - 1;
    this.findRarest(features);
    watchers.push(rarest[0], entry);
    for (let i = 1; i < TELLING; i++) watchers.push(rarest[0], rarest[i]);
    if (!exact) this.inexact.push(entry);
    const most = Math.max(entry, MANY) * COMMON;
    for (let i = 0; exact && i < features.size; i++) {
      const feature = features.members[i];
      const isListed = holders.lengths[feature] === counts[feature]++;
      if (feature === ALWAYS || (isListed && counts[feature] <= most)) holders.push(feature, entry);
    }
    return entry;
  }

  remove(entry: number): void {
    this.values[entry] = undefined;
  }

  /** Visits the entries that may have no feature outside `features`, until `visit` returns true. */
  within({ members, size, has }: FeatureSet, visit: (value: T) => boolean): boolean {
    const { starts, lengths } = this.watchers;
    const { cells } = this.watchers.arena;
    for (let i = 0; i < size; i++) {
      const start = starts[members[i]];
      const end = start + lengths[members[i]];
      this.read += (end - start) / TELLING;
      for (let at = start; at < end; at += TELLING) {
        let next = 1;
        while (next < TELLING && has[cells[at + next]] === 1) next++;
        if (next === TELLING && this.offer(cells[at], visit)) return true;
      }
    }
    return false;
  }

  /** Visits the entries that may have all of `features`, until `visit` returns true. */
  covering(features: FeatureSet, visit: (value: T) => boolean): boolean {
    const { starts, lengths } = this.holders;
    const { cells } = this.holders.arena;
    this.findRarest(features);
    const listed = [...this.rarest].filter(
      (feature) => feature !== ALWAYS && lengths[feature] === this.counts[feature],
    );
    if (listed.length === 0) listed.push(ALWAYS);
    const cursors = listed.map((feature) => starts[feature]);
    const ends = listed.map((feature) => starts[feature] + lengths[feature]);
    this.read += listed.length * (ends[0] - cursors[0]);
    for (let at = cursors[0]; at < ends[0]; at++) {
      let list = 1;
      for (; list < listed.length; list++) {
        let cursor = cursors[list];
        while (cursor + STRIDE < ends[list] && cells[cursor + STRIDE] < cells[at]) cursor += STRIDE;
        while (cursor < ends[list] && cells[cursor] < cells[at]) cursor++;
        cursors[list] = cursor;
        if (cursor === ends[list] || cells[cursor] !== cells[at]) break;
      }
      if (list === listed.length && this.offer(cells[at], visit)) return true;
    }
    return this.inexact.some((entry) => this.offer(entry, visit));
  }

  private offer(entry: number, visit: (value: T) => boolean): boolean {
    const value = this.values[entry];
    this.offered++;
    return value !== undefined && visit(value);
  }

  private findRarest({ members, size }: FeatureSet): void {
    const { rarest, counts } = this;
    rarest.fill(ALWAYS);
    for (let i = 1; i < size; i++) {
      let at = TELLING;
      for (; at > 0 && (counts[members[i]] < counts[rarest[at - 1]] || rarest[at - 1] === ALWAYS); at--)
        if (at < TELLING) rarest[at] = rarest[at - 1];
      if (at < TELLING) rarest[at] = members[i];
    }
  }
}
