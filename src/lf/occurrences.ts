import type { Expr, Root } from "./expr.js";

/** Most terms are tiny, and would only be slowed by a table. */
const STEPS_BEFORE_SHARING = 200;

/**
 * Meets the occurrences of the loose indices of `expr`, from left to right, each with the index that it has outside
 * `expr` and the number of binders above it. `meet` says whether to go on into its arguments.
 * A shared part may be met only once.
 */
export function eachOccurrence(expr: Expr, meet: (index: number, occurrence: Root, under: number) => boolean): void {
  const parts = [expr];
  const depths = [0];
  let seen: Set<Expr>[] | undefined;
  let steps = 0;
  const push = (part: Expr, under: number): void => {
    parts.push(part);
    depths.push(under);
  };
  for (let part = parts.pop(); part; part = parts.pop()) {
    const under = depths.pop() as number;
    if (part.loose <= under) continue;
    if (++steps > STEPS_BEFORE_SHARING) {
      seen ??= [];
      seen[under] ??= new Set();
      if (seen[under].has(part)) continue;
      seen[under].add(part);
    }
    if (part.tag === "pi" || part.tag === "lam") push(part.body, under + 1);
    if (part.tag === "pi") push(part.domain, under);
    if (part.tag !== "root") continue;
    const { head, args } = part;
    if (typeof head === "number" && head >= under && !meet(head - under, part, under)) continue;
    for (let at = args.length - 1; at >= 0; at--) push(args[at], under);
  }
}
