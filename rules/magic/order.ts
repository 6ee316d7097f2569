import type { Term } from "../../src/terms/terms.js";
import type { Knowledge } from "./knowledge.js";

/**
 * When a premise waits for later ones.
 * - `written`: never.
 * - `cautious`: if they make it less risky.
 * - `eager`: if it is at all risky, and they bind more of it.
 */
export type Order = "written" | "cautious" | "eager";

/**
 * How likely a premise is to search for ever. A `SAFE` one is certain to end, or recurs on a smaller input. A `VAGUE` one
 * ends too, but its answers may have variables, which leaves later premises without their inputs. Any other is `BLIND` if
 * it has no input at all.
 */
export type Risk = typeof SAFE | typeof VAGUE | typeof INFORMED | typeof BLIND;
export const SAFE = 0;
export const VAGUE = 1;
export const INFORMED = 2;
export const BLIND = 3;

/** What the choice of an order needs of the mode analysis. */
export interface Forecast {
  riskOf(atom: Term, knowledge: Knowledge): Risk;
  /** Adds to `knowledge` what an answer to `atom` would. */
  answer(atom: Term, knowledge: Knowledge): void;
}

/**
 * Which of the `remaining` premises to ask next. That is the first, unless it is a generator that does better to wait:
 *
 *     size (fork A B) (s L) <- plus M N L <- size B N <- size A M
 *
 * With only the tree known, `plus M N L` would enumerate all sums. The other two are safe and bind `M` and `N`, which
 * makes it safe too, so they go first. The safest premises that can help are preferred.
 */
export function nextPremise(
  order: Order,
  remaining: readonly Term[],
  knowledge: Knowledge,
  forecast: Forecast,
): number {
  if (order === "written" || remaining.length === 1) return 0;
  const [first] = remaining;
  const risk = forecast.riskOf(first, knowledge);
  const isBetter = (later: Knowledge): boolean =>
    order === "eager" ? later.groundIn(first) !== knowledge.groundIn(first) : forecast.riskOf(first, later) < risk;
  for (let allowed = SAFE; allowed < risk; allowed++) {
    const later = knowledge.copy();
    const hoisted: number[] = [];
    const teaches = (atom: Term, at: number): boolean => {
      if (at === 0 || hoisted.includes(at) || forecast.riskOf(atom, later) > allowed) return false;
      const before = later.count;
      forecast.answer(atom, later);
      return later.count > before;
    };
    for (let next = remaining.findIndex(teaches); next >= 0; next = remaining.findIndex(teaches)) {
      hoisted.push(next);
      if (isBetter(later)) return hoisted[0];
    }
  }
  return 0;
}
