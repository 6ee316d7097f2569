import { mix } from "../src/terms/ints.js";
import type { Terms } from "../src/terms/terms.js";
import { type Path, termAt } from "./join-index.js";
import type { Rows } from "./key-map.js";

/**
 * How many of the first `count` rows agree at `paths` with one taken at random, itself included. A large group weighs
 * as often as it has rows, as it does in a join. The estimate counts the collisions in a seeded sample of `4√count`.
 */
export function fanOut(terms: Terms, rows: Rows, count: number, paths: readonly Path[]): number {
  const size = Math.ceil(4 * Math.sqrt(count));
  const numbers = new Int32Array(size);
  const hashes = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    numbers[i] = (mix(mix(count, i), i) >>> 1) % count;
    for (const path of paths) hashes[i] = mix(hashes[i], termAt(terms, rows, numbers[i], path));
  }
  return 1 + (count * (equalPairs(hashes) - equalPairs(numbers))) / ((size * (size - 1)) / 2);
}

function equalPairs(values: Int32Array): number {
  values.sort();
  let pairs = 0;
  for (let i = 1, run = 0; i < values.length; i++) {
    run = values[i] === values[i - 1] ? run + 1 : 0;
    pairs += run;
  }
  return pairs;
}
