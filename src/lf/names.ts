import type { Constant } from "./expr.js";

/**
 * The latest constant of each name. A `Map` would do, but with a million names it spends most of a load on cache
 * misses: this table keeps each hash beside its entry, so neither a miss nor growth reads a name.
 */
export class NameTable {
  /** A hash, then one more than the id of a constant, or 0. */
  private cells = new Int32Array(256);
  private count = 0;

  /** `constants` are by id. */
  constructor(private readonly constants: readonly Constant[]) {}

  get(name: string): Constant | undefined {
    const entry = this.cells[this.find(name, hashOf(name)) + 1];
    return entry === 0 ? undefined : this.constants[entry - 1];
  }

  set({ name, id }: Constant): void {
    const hash = hashOf(name);
    const at = this.find(name, hash);
    if (this.cells[at + 1] === 0) this.count++;
    this.cells[at] = hash;
    this.cells[at + 1] = id + 1;
    if (this.count * 3 > this.cells.length) this.grow();
  }

  private find(name: string, hash: number): number {
    const { cells } = this;
    const mask = cells.length - 2;
    let at = (hash << 1) & mask;
    while (cells[at + 1] !== 0 && (cells[at] !== hash || this.constants[cells[at + 1] - 1].name !== name))
      at = (at + 2) & mask;
    return at;
  }

  private grow(): void {
    const old = this.cells;
    const cells = new Int32Array(old.length * 4);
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

/** The last character is only added on, so that numbered names fall side by side. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length - 1; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
  return ((hash ^ (hash >>> 15)) + name.charCodeAt(name.length - 1)) | 0;
}
