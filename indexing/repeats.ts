import { mix } from "../src/terms/ints.js";
import { orderFor } from "./paged.js";
import type { Table } from "./table.js";

/** Rows are taken so many at a time, in short loops, whose cache misses overlap. */
const BLOCK = 512;

/**
 * Keeps the first of equal rows, with its tag, and says how many are left of `count`. Two bitmaps first tell which hashes
 * come twice. That leaves about one distinct row in ten to go through `suspects`, an empty table of the same width.
 */
export function dropRepeats(cells: Int32Array, tags: Int32Array, count: number, suspects: Table): number {
  const { arity } = suspects;
  /** For each 32 hashes, those met once and those met twice. */
  const met = new Int32Array(2 << Math.max(0, orderFor(count + 1) - 2));
  const hashes = new Int32Array(BLOCK);
  for (let from = 0; from < count; from += BLOCK) {
    note(met, hashes, hash(cells, arity, from, Math.min(BLOCK, count - from), hashes));
  }
  let kept = 0;
  for (let from = 0; from < count; from += BLOCK) {
    const size = hash(cells, arity, from, Math.min(BLOCK, count - from), hashes);
    suspect(met, hashes, size);
    kept = keep(cells, tags, from, hashes.subarray(0, size), kept, suspects);
  }
  return kept;
}

function hash(cells: Int32Array, arity: number, from: number, size: number, hashes: Int32Array): number {
  for (let row = 0; row < size; row++) {
    let value = 0;
    for (let i = 0; i < arity; i++) value = mix(value, cells[(from + row) * arity + i]);
    hashes[row] = value;
  }
  return size;
}

function note(met: Int32Array, hashes: Int32Array, size: number): void {
  for (let row = 0; row < size; row++) {
    const at = (hashes[row] >>> 4) & (met.length - 2);
    met[at + 1] |= met[at] & (1 << hashes[row]);
    met[at] |= 1 << hashes[row];
  }
}

/** Puts 0 for each hash that came only once. */
function suspect(met: Int32Array, hashes: Int32Array, size: number): void {
  for (let row = 0; row < size; row++)
    hashes[row] = met[((hashes[row] >>> 4) & (met.length - 2)) + 1] & (1 << hashes[row]);
}

/** Moves the rows from `from` on that are to stay down to `to`, and says where they end. */
function keep(
  cells: Int32Array,
  tags: Int32Array,
  from: number,
  marks: Int32Array,
  to: number,
  suspects: Table,
): number {
  const { arity, row } = suspects;
  let kept = to;
  for (let number = from; number < from + marks.length; number++) {
    if (marks[number - from] !== 0) {
      for (let i = 0; i < arity; i++) row[i] = cells[number * arity + i];
      if (suspects.has()) continue;
      suspects.add();
    }
    for (let i = 0; kept < number && i < arity; i++) cells[kept * arity + i] = cells[number * arity + i];
    tags[kept++] = tags[number];
  }
  return kept;
}
