import type { Formula } from "./formula.js";
import type { Problem } from "./parse.js";

/** A subformula is `+` where it may have to be proved, and `-` where it may be assumed. */
export type Sign = "+" | "-";

/** How often each formula of a problem occurs with each sign. A shared formula counts its own parts once. */
export class Polarities {
  private readonly counts: Record<Sign, Int32Array>;

  constructor({ formulas: { all }, axioms, conjectures }: Problem) {
    const counts = { "+": new Int32Array(all.length), "-": new Int32Array(all.length) };
    for (const { formula } of axioms) counts["-"][formula.id]++;
    for (const { formula } of conjectures) counts["+"][formula.id]++;
    for (const formula of all.toReversed()) {
      for (const [same, opposite] of [
        [counts["+"], counts["-"]],
        [counts["-"], counts["+"]],
      ]) {
        if (same[formula.id] === 0) continue;
        if ("body" in formula) same[formula.body.id]++;
        if (!("left" in formula)) continue;
        (formula.tag === "implies" ? opposite : same)[formula.left.id]++;
        same[formula.right.id]++;
        if (formula.tag === "iff") for (const { id } of [formula.left, formula.right]) opposite[id]++;
      }
    }
    this.counts = counts;
  }

  uses(formula: Formula, sign: Sign): number {
    return this.counts[sign][formula.id];
  }
}
