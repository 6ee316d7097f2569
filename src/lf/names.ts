/**
 * A list of names, which finds the last place of each. A `Map` would do, but with a million names it spends most of a
 * load on cache misses: this table keeps each hash beside its entry and all spellings side by side, and reads no object.
 */
export class NameTable {
  /** A hash, then one more than a place, or 0. */
  private cells = new Int32Array(256);
  /** The name at place `i` is spelt in `letters` from `starts[i]` up to `starts[i + 1]`. */
  private letters = new Uint16Array(1024);
  private starts = new Int32Array(128);
  private length = 0;

  /** The last place of `name`, or -1. */
  get(name: string): number {
    return this.cells[this.find(name, hashOf(name)) + 1] - 1;
  }

  add(name: string): void {
    const hash = hashOf(name);
    const at = this.find(name, hash);
    this.append(name);
    this.cells[at] = hash;
    this.cells[at + 1] = this.length;
    if (this.length * 4 > this.cells.length) this.grow();
  }

  private append(name: string): void {
    const start = this.starts[this.length++];
    const end = start + name.length;
    if (this.length === this.starts.length) this.starts = filled(new Int32Array(4 * this.length), this.starts);
    if (end > this.letters.length) this.letters = filled(new Uint16Array(4 * end), this.letters);
    this.starts[this.length] = end;
    const { letters } = this;
    for (let i = 0; i < name.length; i++) letters[start + i] = name.charCodeAt(i);
  }

  private find(name: string, hash: number): number {
    const { cells } = this;
    const mask = cells.length - 2;
    let at = (hash << 1) & mask;
    while (cells[at + 1] !== 0 && (cells[at] !== hash || !this.isAt(cells[at + 1] - 1, name))) at = (at + 2) & mask;
    return at;
  }

  private isAt(place: number, name: string): boolean {
    const { letters, starts } = this;
    const start = starts[place];
    if (starts[place + 1] - start !== name.length) return false;
    for (let i = 0; i < name.length; i++) if (letters[start + i] !== name.charCodeAt(i)) return false;
    return true;
  }

  private grow(): void {
    const old = this.cells;
    const cells = new Int32Array(old.length * 2);
    const mask = cells.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & mask;
      while (cells[at + 1] !== 0) at = (at + 2) & mask;
      cells[at] = old[from];
      cells[at + 1] = old[from + 1];
    }
    this.cells = cells;
  }
}

function filled<Cells extends Int32Array | Uint16Array>(larger: Cells, old: Cells): Cells {
  larger.set(old);
  return larger;
}

/** The last character is only added on, so that numbered names fall side by side. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length - 1; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
  return ((hash ^ (hash >>> 15)) + name.charCodeAt(name.length - 1)) | 0;
}
