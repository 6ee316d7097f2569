import { show } from "../backward/harness.js";
import { loaded, type Setting, search } from "../differential/search.js";

export const LOOPS = ["rules", "facts"] as const;
/** Both loops, with magic sets and without. */
export const VARIANTS = LOOPS.flatMap((loop) => [true, false].map((magic) => ({ loop, magic })));

/** A search by the inverse method. `answers` are the unconditional ones, sorted, and the kernel has checked them. */
export function inverse(text: string, query: string, setting: Setting = {}) {
  const run = search(loaded(text, query), setting);
  return { ...run, answers: run.proved.map(({ values }) => show(values)).sort(), stats: run.engine.stats() };
}
