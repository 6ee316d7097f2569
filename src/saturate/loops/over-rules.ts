import type { Join, Pausable } from "../joins/join.js";
import type { Sequence } from "../store/sequence.js";
import type { Store } from "../store/store.js";

/**
 * The paper's *iteration over rules* (section 6.1), which is semi-naive evaluation. There are three sets of facts: the
 * old ones F, the new ones Fₙ, and F′, those that the present round derives. The rules stay as they were compiled.
 *
 * Invariant, between rounds: whatever follows in one step from F alone is subsumed by a fact in the store. A round is
 * finite, so whatever can be derived will be.
 *
 * The paper tries each rule in each round. Here a new fact finds the premises that it may fit, so a rule with no new
 * fact costs nothing. And the paper looks for the other premises in F and Fₙ alike, where we look in F alone for those
 * before the new fact, so that no inference is made twice. A round covers all rules, and not one group of recursive
 * families after another, since an infinite group would starve the rest.
 */
export function* overRules(store: Store, join: Join): Pausable {
  const round: Sequence[] = [];
  yield* join.start();
  do {
    for (let size = store.takeGrown(round); size > 0; size = store.takeGrown(round)) {
      store.tally.rounds++;
      // Fₙ := F′
      for (let i = 0; i < size; i++) {
        round[i].enrol();
        round[i].now = round[i].end;
      }
      // F′ := all that follows with a premise from Fₙ, and is not subsumed
      for (let i = 0; i < size; i++) {
        const unfinished = join.apply(round[i], round[i].old, round[i].now);
        if (unfinished) yield* unfinished;
      }
      // F := F ∪ Fₙ
      for (let i = 0; i < size; i++) round[i].old = round[i].now;
    }
  } while (join.release());
}
