import type { Join, Pausable } from "../joins/join.js";
import type { Store } from "../store/store.js";
import { Passive } from "./passive.js";

/**
 * The paper's *iteration over facts* (section 6.1), which is a given-clause loop. It picks one *passive* fact, makes it
 * *active*, and puts it into each premise that it fits. A rule with premises left over becomes a *partly instantiated
 * rule*, which waits for the next.
 *
 * Invariant, between facts: whatever follows in one step from the active facts is subsumed by a fact in the store.
 * Each passive fact is picked in the end, so whatever can be derived will be.
 *
 * The paper makes a partly instantiated rule for every subset of the premises that a fact fits, up to 2ᵏ of them. Here
 * a rule takes its premises in one order (rules/supplementary.ts), so each such rule is a *prefix*: the values that the
 * other premises still need. Prefixes are stored, indexed, subsumed and picked like facts. And the paper does not say
 * which fact to pick: passive.ts prefers light ones.
 */
export function* overFacts(store: Store, join: Join): Pausable {
  const passive = new Passive(store);
  yield* join.start();
  do {
    while (passive.pick()) {
      const { sequence, number } = passive.given;
      sequence.take(number);
      const unfinished = join.apply(sequence, number, number + 1);
      if (unfinished) yield* unfinished;
      sequence.old = sequence.now;
    }
  } while (join.release());
}
