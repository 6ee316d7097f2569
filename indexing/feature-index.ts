import { Arena, orderFor } from "./paged.js";

/** Features are hashed to this many. As many again are ignored: half of them tell enough. */
const FEATURES = 1 << 14;
/** A feature of every set, so that none is empty. */
const ALWAYS = FEATURES;
/** How many of a set's rarest features a search goes by. */
const TELLING = 8;
/** A feature that more than this share of many entries have tells little, and its holders are no longer listed. */
const COMMON = 1 / 4;
const MANY = 2048;
/** A long list is passed over in steps of this size. */
const STRIDE = 12;
const LEAST_ROOM = 16;

export class FeatureSet {
  readonly members = new Int32Array(FEATURES + 1);
  readonly has = new Uint8Array(FEATURES + 1);
  size = 0;
  /** Changes whenever the set is begun anew. */
  edition = 0;

  clear(): void {
    this.edition++;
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
  readonly arena = new Arena(0, 1);
  readonly starts = new Int32Array(FEATURES + 1);
  readonly lengths = new Int32Array(FEATURES + 1);

  push(feature: number, value: number): void {
    const length = this.lengths[feature]++;
    if (length === 0 || (length >= LEAST_ROOM && (length & (length - 1)) === 0)) this.move(feature, length);
    this.arena.cells[this.starts[feature] + length] = value;
  }

  /** Gives a full list twice the room. */
  private move(feature: number, length: number): void {
    const { arena, starts } = this;
    const start = arena.allocate(orderFor(Math.max(LEAST_ROOM, 2 * length)));
    arena.cells.copyWithin(start, starts[feature], starts[feature] + length);
    if (length > 0) arena.release(starts[feature], orderFor(length));
    starts[feature] = start;
  }
}

/**
 * Finds the entries whose features may include a query's, or be included in them. It goes by the rarest features,
 * so it offers all such entries and few others.
 */
export class FeatureIndex {
  /** Integers read and entries offered, over all searches. */
  read = 0;
  offered = 0;
  /** The entries that have a feature, in order. */
  private readonly holders = new Lists();
  /** Each entry under its rarest feature only, followed by its next rarest. */
  private readonly watchers = new Lists();
  private readonly counts = new Int32Array(FEATURES + 1);
  private readonly inexact: number[] = [];
  /** The rarest features of the set that had this `edition`. */
  private readonly rarest = new Int32Array(TELLING);
  private ranked = 0;
  /** For `covering`: where it is in the list of each of those, and where that ends. */
  private readonly cursors = new Int32Array(TELLING);
  private readonly ends = new Int32Array(TELLING);

  /** `entry` is greater than all before it. One that is not `exact` may have more features than these. */
  add(entry: number, features: FeatureSet, exact: boolean): void {
    const { rarest, watchers, holders, counts } = this;
    this.findRarest(features);
    watchers.push(rarest[0], entry);
    for (let i = 1; i < TELLING; i++) watchers.push(rarest[0], rarest[i]);
    if (!exact) this.inexact.push(entry);
    const most = Math.max(counts[ALWAYS], MANY) * COMMON;
    for (let i = 0; exact && i < features.size; i++) {
      const feature = features.members[i];
      const isListed = holders.lengths[feature] === counts[feature]++;
      if (feature === ALWAYS || (isListed && counts[feature] <= most)) holders.push(feature, entry);
    }
    this.ranked = 0;
  }

  /** Visits every entry, until `visit` returns true. */
  all(visit: (entry: number) => boolean): boolean {
    const { starts, lengths, arena } = this.holders;
    for (let i = 0; i < lengths[ALWAYS]; i++) if (this.offer(arena.cells[starts[ALWAYS] + i], visit)) return true;
    return this.inexact.some((entry) => this.offer(entry, visit));
  }

  /** Visits the entries that may have no feature outside `features`, until `visit` returns true. */
  within({ members, size, has }: FeatureSet, visit: (entry: number) => boolean): boolean {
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
  covering(features: FeatureSet, visit: (entry: number) => boolean): boolean {
    const { starts, lengths } = this.holders;
    const { cells } = this.holders.arena;
    this.findRarest(features);
    const { rarest, cursors, ends } = this;
    let listed = 0;
    for (let i = 0; i < TELLING; i++) {
      if (rarest[i] === ALWAYS || lengths[rarest[i]] !== this.counts[rarest[i]]) continue;
      cursors[listed] = starts[rarest[i]];
      ends[listed++] = starts[rarest[i]] + lengths[rarest[i]];
    }
    if (listed === 0) return this.all(visit);
    this.read += listed * (ends[0] - cursors[0]);
    for (let at = cursors[0]; at < ends[0]; at++) {
      let list = 1;
      for (; list < listed; list++) {
        let cursor = cursors[list];
        while (cursor + STRIDE < ends[list] && cells[cursor + STRIDE] < cells[at]) cursor += STRIDE;
        while (cursor < ends[list] && cells[cursor] < cells[at]) cursor++;
        cursors[list] = cursor;
        if (cursor === ends[list] || cells[cursor] !== cells[at]) break;
      }
      if (list === listed && this.offer(cells[at], visit)) return true;
    }
    return this.inexact.some((entry) => this.offer(entry, visit));
  }

  private offer(entry: number, visit: (entry: number) => boolean): boolean {
    this.offered++;
    return visit(entry);
  }

  private findRarest({ members, size, edition }: FeatureSet): void {
    const { rarest, counts } = this;
    if (this.ranked === edition) return;
    this.ranked = edition;
    rarest.fill(ALWAYS);
    let found = 0;
    for (let i = 1; i < size; i++) {
      const count = counts[members[i]];
      if (found === TELLING && count >= counts[rarest[TELLING - 1]]) continue;
      let at = found < TELLING ? found++ : TELLING - 1;
      for (; at > 0 && count < counts[rarest[at - 1]]; at--) rarest[at] = rarest[at - 1];
      rarest[at] = members[i];
    }
  }
}
