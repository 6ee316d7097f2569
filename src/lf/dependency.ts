import type { Expr } from "./expr.js";
import { childrenOf } from "./traverse.js";

/** The places, from 0, of the leading Πs of `type` whose variables occur in their bodies. One pass finds them all. */
export function mentionedBinders(type: Expr): Set<number> {
  const mentioned = new Set<number>();
  const seen = new Map<Expr, number>();
  /** Each part lies under `depth` binders, of which the first `leading` count. */
  const pending: { part: Expr; depth: number; leading: number }[] = [];
  for (let rest = type, depth = 0; ; depth++) {
    pending.push({ part: rest.tag === "pi" ? rest.domain : rest, depth, leading: depth });
    if (rest.tag !== "pi") break;
    rest = rest.body;
  }
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part, depth, leading } = next;
    if (part.loose <= depth - leading || leading === 0) continue;
    // Only the innermost leading binder can be free here, so it is.
    if (part.loose === depth - leading + 1) {
      mentioned.add(leading - 1);
      continue;
    }
    // Later parts come first, and they count more binders.
    if (seen.get(part) === depth) continue;
    seen.set(part, depth);
    const place = part.tag === "root" && typeof part.head === "number" ? depth - 1 - part.head : -1;
    if (place >= 0 && place < leading) mentioned.add(place);
    for (const [at, child] of childrenOf(part).entries()) {
      const isBody = part.tag === "lam" || (part.tag === "pi" && at === 1);
      pending.push({ part: child, depth: isBody ? depth + 1 : depth, leading });
    }
  }
  return mentioned;
}
