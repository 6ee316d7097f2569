import { withRoom } from "./growth.js";

/** Names that differ only in a final number below this lie side by side, and a collision steps over them all. */
const RUN = 1000;
/** An odd number of entries, so that a search visits every one. */
const STEP = 2 * (RUN + 1);

/**
 * A list of names, which finds the last place of each. A `Map` would do, but with a million names it spends most of a
 * load on cache misses: this table keeps each hash beside its entry and all spellings side by side, and reads no object.
 */
export class NameTable {
  /** A hash, then one more than a place, or 0. */
  private cells = new Int32Array(256);
  /** The name at place `i` is spelt in `letters` from `starts[i]` up to `starts[i + 1]`. */
  private letters = new Uint16Array(1024);
  private starts: Int32Array = new Int32Array(128);
  length = 0;

  /** The last place of the name that `text` has from `start` up to `end`, or -1. */
  get(text: string, start: number, end: number): number {
    return this.cells[this.find(text, start, end, hashOf(text, start, end)) + 1] - 1;
  }

  add(text: string, start: number, end: number): void {
    const hash = hashOf(text, start, end);
    this.enter(this.find(text, start, end, hash), hash, text, start, end);
  }

  /** The place of a name, which is added if it is new. */
  intern(text: string, start: number, end: number): number {
    const hash = hashOf(text, start, end);
    const at = this.find(text, start, end, hash);
    if (this.cells[at + 1] !== 0) return this.cells[at + 1] - 1;
    this.enter(at, hash, text, start, end);
    return this.length - 1;
  }

  name(place: number): string {
    const { letters, starts } = this;
    let name = "";
    for (let at = starts[place]; at < starts[place + 1]; at++) name += String.fromCharCode(letters[at]);
    return name;
  }

  /** Forgets the names from place `length` on, so that those they hid are found again. */
  truncate(length: number): void {
    const names = Array.from({ length }, (_, place) => this.name(place));
    this.cells.fill(0);
    this.length = 0;
    for (const name of names) this.add(name, 0, name.length);
  }

  private enter(at: number, hash: number, text: string, start: number, end: number): void {
    this.append(text, start, end);
    this.cells[at] = hash;
    this.cells[at + 1] = this.length;
    if (this.length * 4 > this.cells.length) this.grow();
  }

  private append(text: string, start: number, end: number): void {
    const from = this.starts[this.length++];
    const to = from + end - start;
    this.starts = withRoom(this.starts, this.length + 1);
    if (to > this.letters.length) {
      const larger = new Uint16Array(4 * to);
      larger.set(this.letters);
      this.letters = larger;
    }
    this.starts[this.length] = to;
    const { letters } = this;
    for (let i = 0; i < end - start; i++) letters[from + i] = text.charCodeAt(start + i);
  }

  private find(text: string, start: number, end: number, hash: number): number {
    const { cells } = this;
    const mask = cells.length - 2;
    let at = (hash << 1) & mask;
    while (cells[at + 1] !== 0 && (cells[at] !== hash || !this.isAt(cells[at + 1] - 1, text, start, end))) {
      at = (at + STEP) & mask;
    }
    return at;
  }

  private isAt(place: number, text: string, start: number, end: number): boolean {
    const { letters, starts } = this;
    const from = starts[place];
    if (starts[place + 1] - from !== end - start) return false;
    for (let i = 0; i < end - start; i++) if (letters[from + i] !== text.charCodeAt(start + i)) return false;
    return true;
  }

  private grow(): void {
    const old = this.cells;
    const cells = new Int32Array(old.length * 2);
    const mask = cells.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & mask;
      while (cells[at + 1] !== 0) at = (at + STEP) & mask;
      cells[at] = old[from];
      cells[at + 1] = old[from + 1];
    }
    this.cells = cells;
  }
}

/** The final digits are only added on. */
function hashOf(text: string, start: number, end: number): number {
  let stem = end;
  let number = 0;
  for (let unit = 1; unit < RUN && stem > start; unit *= 10, stem--) {
    const digit = text.charCodeAt(stem - 1) - 0x30;
    if (digit < 0 || digit > 9) break;
    number += unit * digit;
  }
  let hash = 0x811c9dc5 ^ (end - start);
  for (let i = start; i < stem; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
  return ((hash ^ (hash >>> 15)) + number) | 0;
}
