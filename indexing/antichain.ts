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

/** Whether `set` has at most `slack` members that `other` lacks. */
export function isWithin(set: SmallSet, other: SmallSet, slack = 0): boolean {
  if (slack === 0 && ((set.low & ~other.low) | (set.high & ~other.high)) !== 0) return false;
  const small = set.members;
  const large = other.members;
  for (let i = 0, j = 0, left = slack; i < small.length; i++) {
    while (j < large.length && large[j] < small[i]) j++;
    if ((j === large.length || large[j] !== small[i]) && left-- === 0) return false;
  }
  return true;
}

interface Entry {
  readonly set: SmallSet;
}

/** An entry as it is filed. Its set is copied in, so that most of a scan reads nothing else. */
interface Slot<T> extends SmallSet {
  /** Nothing, once it is taken out. */
  entry: T | undefined;
}

/** A leaf is split when it has more entries than this. */
const LEAF = 16;

/** The sets that begin with the same members. A leaf holds them all, and any other node just the one that has no more. */
class TrieNode<T> {
  slots: Slot<T>[] = [];
  /** The members that come next, and the node for each. */
  readonly keys: number[] = [];
  children: (TrieNode<T> | undefined)[] | undefined = undefined;
  /** Bits that all the sets below have. */
  low = -1;
  high = -1;

  insert(slot: Slot<T>, depth: number): void {
    const { children } = this;
    this.low &= slot.low;
    this.high &= slot.high;
    if (children && depth < slot.members.length) {
      const member = slot.members[depth];
      if (!children[member]) this.keys.push(member);
      children[member] ??= new TrieNode();
      children[member].insert(slot, depth + 1);
    } else if (this.slots.push(slot) > LEAF) {
      this.children = [];
      for (const own of this.slots.splice(0)) this.insert(own, depth);
    }
  }

  remove(slot: Slot<T>, depth: number): void {
    const child = depth < slot.members.length && this.children?.[slot.members[depth]];
    if (child) child.remove(slot, depth + 1);
    else this.slots.splice(this.slots.indexOf(slot), 1);
  }
}

/**
 * Entries whose sets do not include each other. Subsets are found in a trie, by following only the members of the query.
 * Supersets are found among the sets that have its rarest member.
 */
export class Antichain<T extends Entry> {
  size = 0;
  private readonly root = new TrieNode<T>();
  /** The sets that have each member, and some that were taken out. Nothing while the root is a leaf. */
  private having: Map<number, Slot<T>[]> | undefined = undefined;

  /** `meter` counts the nodes and the entries that are looked at. */
  constructor(private readonly meter = { steps: 0 }) {}

  /** An entry whose set is included in `set`. */
  subsetOf(set: SmallSet): T | undefined {
    return this.subsetBelow(this.root, set, 0);
  }

  /** The entries that have at most `slack` members outside `set`. */
  near(set: SmallSet, slack: number): T[] {
    const found: T[] = [];
    const visit = ({ slots, keys, children = [] }: TrieNode<T>, spare: number): void => {
      const members = spare > 0 || keys.length === 0 ? keys : set.members;
      this.meter.steps += members.length + 2 * slots.length;
      for (const slot of slots) if (isWithin(slot, set, slack)) found.push(slot.entry as T);
      for (const member of members) {
        const child = children[member];
        if (child) visit(child, spare === 0 || set.members.includes(member) ? spare : spare - 1);
      }
    };
    visit(this.root, slack);
    return found;
  }

  /** Adds an entry that has no subset here, and takes out its supersets, telling `removed` of each. */
  add(entry: T, removed?: (entry: T) => void): void {
    const { root } = this;
    const { members, low, high } = entry.set;
    const slot = { members, low, high, entry };
    this.removeSupersets(slot, removed);
    if (!this.having && root.slots.length === LEAF) {
      this.having = new Map();
      for (const own of root.slots) file(this.having, own);
    }
    if (this.having) file(this.having, slot);
    root.insert(slot, 0);
    this.size++;
  }

  removeSupersets(set: SmallSet, removed?: (entry: T) => void): void {
    const slots = this.candidates(set);
    this.meter.steps += set.members.length + slots.length;
    for (let i = slots.length - 1; i >= 0; i--) {
      const slot = slots[i];
      if (slot.entry && isWithin(set, slot)) {
        removed?.(slot.entry);
        slot.entry = undefined;
        this.root.remove(slot, 0);
        this.size--;
      }
      if (slot.entry || !this.having) continue;
      slots[i] = slots[slots.length - 1];
      slots.pop();
    }
  }

  /** A list that has all the supersets of `set`. */
  private candidates({ members }: SmallSet): Slot<T>[] {
    const { having } = this;
    if (!having) return this.root.slots;
    if (members.length === 0) return [...having.values()].flat();
    let fewest: Slot<T>[] | undefined;
    for (const member of members) {
      const slots = having.get(member) ?? [];
      if (!fewest || slots.length < fewest.length) fewest = slots;
    }
    return fewest as Slot<T>[];
  }

  /** The members of `set` before `from` come too early to lead on from `node`. */
  private subsetBelow(node: TrieNode<T>, set: SmallSet, from: number): T | undefined {
    if (((node.low & ~set.low) | (node.high & ~set.high)) !== 0) return undefined;
    const { slots, children } = node;
    const { members } = set;
    this.meter.steps += slots.length + (children ? members.length - from : 1);
    for (let i = 0; i < slots.length; i++) if (isWithin(slots[i], set)) return slots[i].entry;
    for (let i = from; children && i < members.length && members[i] < children.length; i++) {
      const child = children[members[i]];
      const found = child && this.subsetBelow(child, set, i + 1);
      if (found) return found;
    }
    return undefined;
  }
}

function file<T>(having: Map<number, Slot<T>[]>, slot: Slot<T>): void {
  for (const member of slot.members) {
    const slots = having.get(member);
    if (slots) slots.push(slot);
    else having.set(member, [slot]);
  }
}
