import type { Terms } from "../../terms/terms.js";
import type { TrackedDemand, Waiter } from "./tracked.js";

/** All who still wait for the facts of a demand. */
export function waitersOf(terms: Terms, { waiters = [], choosers }: TrackedDemand): Waiter[] {
  const all = choosers?.candidates("unifiable", terms.variable(0), [...waiters]) ?? waiters;
  return all.filter(({ isWaiting, guard }) => isWaiting && guard.owner.state === "open");
}

/**
 * A demand is *needed* if its parent is needed and is not finished. This finds the others that still have work to do.
 *
 *     g z <- q.     q <- n X.     n (s X) <- n X.     n z.
 *
 * Once `q` is proved nothing needs `?n X`, which would go on for ever. One that is not needed but has no work left does
 * no harm, and its facts may serve again. `demands` has each after its parent.
 */
export function idlers(demands: readonly TrackedDemand[]): TrackedDemand[] {
  const found: TrackedDemand[] = [];
  for (const demand of demands) {
    const { parent } = demand;
    demand.isNeeded = !parent || (parent.isNeeded && parent.state === "open");
    if (!demand.isNeeded && demand.state === "open" && demand.pending > 0) found.push(demand);
  }
  return found;
}

/**
 * Drops some demands, and with them all that wait for them and are not needed, since those can no longer get all their
 * facts. It returns the needed waiters that are left with no source, which have to ask again.
 */
export function drop(terms: Terms, demands: readonly TrackedDemand[]): Waiter[] {
  const dropped = new Set(demands);
  const waiters: Waiter[] = [];
  for (const demand of dropped) {
    for (const waiter of waitersOf(terms, demand)) {
      if (waiter.guard.owner.isNeeded) waiters.push(waiter);
      else dropped.add(waiter.guard.owner);
    }
  }
  for (const demand of dropped) {
    demand.state = "dropped";
    demand.facts = demand.prefixes = demand.variants = demand.index = demand.waiters = demand.choosers = undefined;
  }
  return waiters;
}
