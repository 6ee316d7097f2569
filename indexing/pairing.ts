import type { Matcher } from "../src/terms/match.js";
import { PARAMETERS, type Term, VARIABLES } from "../src/terms/terms.js";

/** Which of two lists of hypotheses needs a partner in the other for each of its members. */
export type Side = "patterns" | "targets";

/**
 * Pairs the hypotheses of two sequents, so that one substitution takes each pattern to its target. Several may share a
 * partner.
 *
 * That is NP-complete, and look-alikes such as `r X₁ Y₁ … r Xₙ Yₙ` have `n!` pairings. So it tries the given order
 * first, then always goes on with the member that has the fewest partners left, and gives up when its `tries` are spent.
 * To miss a subsumption is always sound.
 */
export class Pairing {
  /** Matches that it may still attempt. */
  tries = 0;

  constructor(private readonly matcher: Matcher) {}

  /**
   * Extends the match until `accept` returns true. `places` then has the index of each member's partner. On failure the
   * match is as it was.
   */
  pair(
    patterns: readonly Term[],
    targets: readonly Term[],
    side: Side,
    places: number[],
    accept: () => boolean,
  ): boolean {
    const { matcher } = this;
    const { terms } = matcher;
    const [members, partners] = side === "patterns" ? [patterns, targets] : [targets, patterns];
    const fits = (at: number, place: number): boolean =>
      terms.head(members[at]) === terms.head(partners[place]) &&
      (side === "patterns" ? matcher.match(members[at], partners[place]) : matcher.match(partners[place], members[at]));

    const open: number[] = [];
    for (const [at, member] of members.entries()) {
      const isFixed = !terms.has(member, VARIABLES | PARAMETERS);
      places[at] = isFixed ? partners.indexOf(member) : -1;
      if (places[at] < 0 && isFixed && side === "patterns") return false;
      if (places[at] < 0) open.push(at);
    }
    terms.effort += members.length;

    const start = matcher.mark();
    for (const at of open) places[at] = at;
    if (open.every((at) => at < partners.length && fits(at, at)) && accept()) return true;
    matcher.undo(start);

    const placesFor = (at: number, most: number): number[] => {
      const found: number[] = [];
      const mark = matcher.mark();
      for (let place = 0; place < partners.length && found.length < most && this.tries-- > 0; place++) {
        if (fits(at, place)) found.push(place);
        matcher.undo(mark);
      }
      return found;
    };
    const search = (left: readonly number[]): boolean => {
      if (left.length === 0) return accept();
      let [next, fewest] = [left[0], placesFor(left[0], partners.length)];
      for (let i = 1; i < left.length && fewest.length > 1; i++) {
        const found = placesFor(left[i], fewest.length);
        if (found.length < fewest.length) [next, fewest] = [left[i], found];
      }
      const mark = matcher.mark();
      const rest = left.filter((at) => at !== next);
      for (const place of fewest) {
        places[next] = place;
        if (fits(next, place) && search(rest)) return true;
        // A partner that settles nothing leaves the rest as free as any other would.
        const wasFree = matcher.mark() === mark;
        matcher.undo(mark);
        if (wasFree || this.tries <= 0) break;
      }
      return false;
    };
    return open.length > 0 && search(open);
  }
}
