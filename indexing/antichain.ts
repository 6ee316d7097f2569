import { grown } from "../src/terms/ints.js";

/** A set of small integers in increasing order, with a bit for each member modulo 64. */
export interface SmallSet {
  readonly members: readonly number[];
  readonly low: number;
  readonly high: number;
}

export function smallSet(members: readonly number[]): SmallSet {
  let low = 0;
  let high = 0;
  for (const member of members) {
    if (member & 32) high |= 1 << member;
    else low |= 1 << member;
  }
  return { members, low, high };
}

export function union(a: SmallSet, b: SmallSet): SmallSet {
  if (a.members.length === 0) return b;
  if (b.members.length === 0) return a;
  const members: number[] = [];
  let j = 0;
  for (const member of a.members) {
    for (; j < b.members.length && b.members[j] <= member; j++) if (b.members[j] < member) members.push(b.members[j]);
    members.push(member);
  }
  for (; j < b.members.length; j++) members.push(b.members[j]);
  return { members, low: a.low | b.low, high: a.high | b.high };
}

function isWithin({ members: small }: SmallSet, { members: large }: SmallSet): boolean {
  for (let i = 0, j = 0; i < small.length; i++, j++) {
    while (j < large.length && large[j] < small[i]) j++;
    if (j === large.length || large[j] !== small[i]) return false;
  }
  return true;
}

/** Entries whose sets do not include each other. The bits lie side by side, so most of a scan reads nothing else. */
export class Antichain<T extends { readonly set: SmallSet }> {
  readonly entries: T[] = [];
  private bits: Int32Array = new Int32Array(8);

  /** Whether some entry's set is included in `set`. */
  hasSubsetOf(set: SmallSet): boolean {
    const { bits, entries } = this;
    const low = ~set.low;
    const high = ~set.high;
    for (let i = 0, n = entries.length; i < n; i++) {
      if (((bits[2 * i] & low) | (bits[2 * i + 1] & high)) !== 0 || !isWithin(entries[i].set, set)) continue;
      // An entry that has served is likely to serve again.
      this.swap(i, i >> 1);
      return true;
    }
    return false;
  }

  /** Adds an entry that has no subset here, and takes out its supersets, telling `removed` of each. */
  add(entry: T, removed?: (entry: T) => void): void {
    const { entries } = this;
    const { low, high } = entry.set;
    for (let i = entries.length - 1; i >= 0; i--) {
      if (((low & ~this.bits[2 * i]) | (high & ~this.bits[2 * i + 1])) !== 0 || !isWithin(entry.set, entries[i].set))
        continue;
      removed?.(entries[i]);
      this.swap(i, entries.length - 1);
      entries.pop();
    }
    const at = 2 * entries.length;
    if (at === this.bits.length) this.bits = grown(this.bits, 0);
    this.bits[at] = low;
    this.bits[at + 1] = high;
    entries.push(entry);
  }

  /** Takes out the entries that fail a test. */
  keep(test: (entry: T) => boolean): void {
    for (let i = this.entries.length - 1; i >= 0; i--) {
      if (test(this.entries[i])) continue;
      this.swap(i, this.entries.length - 1);
      this.entries.pop();
    }
  }

  private swap(i: number, j: number): void {
    const { bits, entries } = this;
    const entry = entries[i];
    entries[i] = entries[j];
    entries[j] = entry;
    bits[2 * i] = bits[2 * j];
    bits[2 * i + 1] = bits[2 * j + 1];
    bits[2 * j] = entry.set.low;
    bits[2 * j + 1] = entry.set.high;
  }
}
