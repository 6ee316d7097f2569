import { withRoom } from "./growth.js";
import { SizeError } from "./limit.js";

/** A part of a text. */
export interface Slice {
  text: string;
  start: number;
  end: number;
}

/** About so many letters are made into one string, and at once. */
const WINDOW = 4096;
/** A table with fewer cells stays in the cache. */
const FITS_CACHE = 2 ** 15;
const MOST_LETTERS = 2_000_000_000;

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
  private letters: Uint8Array | Uint16Array = new Uint8Array(1024);
  /** The greatest code that `letters` can hold. */
  private widest = 0xff;
  private starts: Int32Array = new Int32Array(128);
  /** One more than the place that each place hides, or 0. */
  private hidden: Int32Array = new Int32Array(0);
  /** The letters from `windowStart` on, as a string. */
  private readonly window: Slice = { text: "", start: 0, end: 0 };
  private windowStart = 0;
  private codes = new Uint16Array(32);
  private guesses: Int32Array = new Int32Array(0);
  length = 0;

  /** The last place of the name that `text` has from `start` up to `end`, or -1. */
  get(text: string, start: number, end: number): number {
    const codes = this.codesOf(text, start, end);
    return this.cells[this.find(codes, 0, end - start, hashOf(codes, 0, end - start)) + 1] - 1;
  }

  add(text: string, start: number, end: number): void {
    const codes = this.codesOf(text, start, end);
    const hash = hashOf(codes, 0, end - start);
    this.enter(this.find(codes, 0, end - start, hash), hash, codes, 0, end - start);
  }

  /** The place of a name, which is added if it is new. */
  intern(text: string, start: number, end: number): number {
    const codes = this.codesOf(text, start, end);
    return this.internCodes(codes, 0, end - start, hashOf(codes, 0, end - start));
  }

  /** The same for one who has the codes of the text, which are quicker to read than a string, and the `hashOf` them. */
  internCodes(codes: Uint16Array, start: number, end: number, hash: number): number {
    const at = this.find(codes, start, end, hash);
    if (this.cells[at + 1] !== 0) return this.cells[at + 1] - 1;
    this.enter(at, hash, codes, start, end);
    return this.length - 1;
  }

  private codesOf(text: string, start: number, end: number): Uint16Array {
    if (end - start > this.codes.length) this.codes = new Uint16Array(2 * (end - start));
    const { codes } = this;
    for (let i = 0; i < end - start; i++) codes[i] = text.charCodeAt(start + i);
    return codes;
  }

  /**
   * Makes ready to look up the first `count` of some `hashes`, and to read `values` at their places. Among many names, a
   * lookup is three cache misses in a row. Here each read is made for all in one short loop, where the misses overlap.
   */
  warm(hashes: Int32Array, count: number, values: Int32Array): void {
    const { cells, starts, letters } = this;
    const mask = cells.length - 2;
    if (cells.length < FITS_CACHE) return;
    this.guesses = withRoom(this.guesses, count + 1);
    const { guesses } = this;
    let sink = 0;
    for (let i = 0; i < count; i++) guesses[i] = Math.max(0, cells[((hashes[i] << 1) & mask) + 1] - 1);
    for (let i = 0; i < count; i++) sink ^= values[guesses[i]];
    for (let i = 0; i < count; i++) guesses[i] = starts[guesses[i]];
    for (let i = 0; i < count; i++) sink ^= letters[guesses[i]];
    // The compiler would drop reads that nothing used.
    guesses[count] = sink;
  }

  /** The last place of the same name before this one, or -1. */
  before(place: number): number {
    return place < this.hidden.length ? this.hidden[place] - 1 : -1;
  }

  name(place: number): string {
    return this.spell(this.starts[place], this.starts[place + 1]);
  }

  /** The same with no string of its own, for one who goes through the places in order. It holds until the next call. */
  slice(place: number): Readonly<Slice> {
    const { window, starts } = this;
    const start = starts[place];
    const end = starts[place + 1];
    if (start < this.windowStart || end > this.windowStart + window.text.length) {
      window.text = this.spell(start, Math.max(end, Math.min(start + WINDOW, starts[this.length])));
      this.windowStart = start;
    }
    window.start = start - this.windowStart;
    window.end = end - this.windowStart;
    return window;
  }

  private spell(start: number, end: number): string {
    let text = "";
    for (let at = start; at < end; at += WINDOW) {
      text += Reflect.apply(String.fromCharCode, undefined, this.letters.subarray(at, Math.min(end, at + WINDOW)));
    }
    return text;
  }

  /** Forgets the names from place `length` on, so that those they hid are found again. */
  truncate(length: number): void {
    const names = Array.from({ length }, (_, place) => this.name(place));
    this.cells.fill(0);
    this.hidden.fill(0);
    this.window.text = "";
    this.length = 0;
    for (const name of names) this.add(name, 0, name.length);
  }

  private enter(at: number, hash: number, codes: Uint16Array, start: number, end: number): void {
    this.append(codes, start, end);
    if (this.cells[at + 1] !== 0) {
      this.hidden = withRoom(this.hidden, this.length);
      this.hidden[this.length - 1] = this.cells[at + 1];
    }
    this.cells[at] = hash;
    this.cells[at + 1] = this.length;
    if (this.length * 4 > this.cells.length) this.grow();
  }

  private append(codes: Uint16Array, start: number, end: number): void {
    const from = this.starts[this.length];
    const to = from + end - start;
    if (to > MOST_LETTERS) {
      throw new SizeError(`names have too many letters: the limit is ${MOST_LETTERS.toLocaleString("en-US")} in all`);
    }
    if (to > this.letters.length) this.move(Math.min(MOST_LETTERS, to * (to < 2 ** 26 ? 4 : 2)), from);
    for (let i = 0; i < end - start; i++) {
      const code = codes[start + i];
      if (code > this.widest) {
        this.widest = 0xffff;
        this.move(this.letters.length, from + i);
      }
      this.letters[from + i] = code;
    }
    this.starts = withRoom(this.starts, this.length + 2);
    this.starts[++this.length] = to;
  }

  private move(room: number, used: number): void {
    const letters = this.widest > 0xff ? new Uint16Array(room) : new Uint8Array(room);
    letters.set(this.letters.subarray(0, used));
    this.letters = letters;
  }

  private find(codes: Uint16Array, start: number, end: number, hash: number): number {
    const { cells } = this;
    const mask = cells.length - 2;
    let at = (hash << 1) & mask;
    while (cells[at + 1] !== 0 && (cells[at] !== hash || !this.isAt(cells[at + 1] - 1, codes, start, end))) {
      at = (at + STEP) & mask;
    }
    return at;
  }

  private isAt(place: number, codes: Uint16Array, start: number, end: number): boolean {
    const { letters, starts } = this;
    const from = starts[place];
    if (starts[place + 1] - from !== end - start) return false;
    for (let i = 0; i < end - start; i++) if (letters[from + i] !== codes[start + i]) return false;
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
export function hashOf(codes: Uint16Array, start: number, end: number): number {
  let stem = end;
  let number = 0;
  for (let unit = 1; unit < RUN && stem > start; unit *= 10, stem--) {
    const digit = codes[stem - 1] - 0x30;
    if (digit < 0 || digit > 9) break;
    number += unit * digit;
  }
  let hash = 0x811c9dc5 ^ (end - start);
  for (let i = start; i < stem; i++) hash = Math.imul(hash ^ codes[i], 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
  return ((hash ^ (hash >>> 15)) + number) | 0;
}
