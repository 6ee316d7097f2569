import type { Expr } from "./expr.js";

/** Most types are small, and would only be slowed by a table. */
const STEPS_BEFORE_SHARING = 2000;

/** The places, from 0, of the leading Πs of `type` whose variables occur in their bodies. One pass finds them all. */
export function mentionedBinders(type: Expr): Set<number> {
  const mentioned = new Set<number>();
  const seen = new Map<Expr, number>();
  let steps = 0;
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
    if (++steps > STEPS_BEFORE_SHARING) {
      // Later parts come first, and they count more binders.
      if (seen.get(part) === depth) continue;
      seen.set(part, depth);
    }
    const place = part.tag === "root" && typeof part.head === "number" ? depth - 1 - part.head : -1;
    if (place >= 0 && place < leading) mentioned.add(place);
    if (part.tag === "root") for (const arg of part.args) pending.push({ part: arg, depth, leading });
    if (part.tag === "pi") pending.push({ part: part.domain, depth, leading });
    if (part.tag === "pi" || part.tag === "lam") pending.push({ part: part.body, depth: depth + 1, leading });
  }
  return mentioned;
}
