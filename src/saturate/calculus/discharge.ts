import { type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { Choices } from "./choices.js";
import type { Inference } from "./inference.js";

/** What to do with each way in which a step succeeds. It returns true to end the search, leaving all in place. */
export type Next = () => boolean;

/** A fact that has met a premise. */
export interface Met {
  /** The set of the hypotheses that the fact used, and the frame in which to read it. */
  readonly used: Term;
  readonly frame: number;
  /** The hypotheses that may discharge them, in frame 0. */
  readonly assumed: readonly Term[];
  /** Whether the others may stay, as hypotheses of the conclusion. */
  readonly open: boolean;
  /** If present, it receives for each hypothesis its place in `assumed`, or `STAYS`. */
  readonly places?: number[];
}

const STAYS = -1;

/**
 * The paper's rules for implication and Π on the right, read forwards:
 *
 *     Γ, A′ ⟶ B     θ unifies A′ with A             Γ ⟶ B
 *     ─────────────────────────────────          ───────────
 *             (Γ ⟶ A -> B) θ                      Γ ⟶ A -> B
 *
 * Each hypothesis that the fact used is either *discharged*, by unifying it with one that the premise assumes, or it
 * *stays*. Both are tried, since either may lead to the more useful conclusion:
 *
 *     the fact  of X A ⟶ of X A   meets the premise  {x} of x A′ -> of (E x) B
 *     discharged, it gives  ⟶ of (lam [x] x) (arr A A)
 *     staying, it gives     of X A ⟶ of (lam [x] X) (arr A′ A)
 *
 * Several hypotheses may be discharged by the same one, which is all the *contraction* that completeness needs. One that
 * stays may not mention the premise's parameters.
 */
export class Discharge {
  /** The first `count` are the hypotheses that have stayed, each with its frame. */
  readonly staying: Term[] = [];
  readonly frames: number[] = [];
  count = 0;
  private readonly terms: Terms;
  private readonly choices: Choices;

  constructor(
    private readonly inference: Inference,
    mustPause: () => boolean = () => false,
  ) {
    this.terms = inference.terms;
    this.choices = new Choices(mustPause);
  }

  /**
   * Runs a search made of calls to `each`. If that pauses, this takes back what it did and returns true; explore the
   * same search again to go on.
   */
  explore(search: Next): boolean {
    const mark = this.inference.unifier.mark();
    this.count = 0;
    this.choices.start();
    search();
    if (this.choices.isPaused) this.retract(mark, 0);
    return this.choices.isPaused;
  }

  /** Calls `next` for each way to discharge or keep the hypotheses of a fact, from the one at `from` on. */
  each(met: Met, next: Next, from = 0): boolean {
    const { terms, count } = this;
    const { unifier } = this.inference;
    const start = unifier.mark();
    for (let at = from; at < terms.arity(met.used); at++) {
      const places = this.placesFor(terms.arg(met.used, at), met);
      if (places.length === 1 && this.take(met, at, places[0])) continue;
      if (places.length <= 1) return this.retract(start, count);
      const [mark, stayed] = [unifier.mark(), this.count];
      const attempt = (choice: number): boolean =>
        (this.take(met, at, places[choice]) && this.each(met, next, at + 1)) || this.retract(mark, stayed);
      return this.choices.among(places.length, attempt) || this.retract(start, count);
    }
    return next() || this.retract(start, count);
  }

  /** Where a hypothesis may go. If it is itself assumed, nothing else could be more general. */
  private placesFor(hypothesis: Term, { assumed, open }: Met): number[] {
    const { terms } = this;
    const itself = terms.has(hypothesis, VARIABLES) ? -1 : assumed.indexOf(hypothesis);
    if (itself >= 0) return [itself];
    const places: number[] = [];
    for (let i = 0; i < assumed.length; i++) if (!terms.clash(hypothesis, assumed[i])) places.push(i);
    if (open) places.push(STAYS);
    return places;
  }

  private take({ used, frame, assumed, places }: Met, at: number, place: number): boolean {
    const { terms } = this;
    const { unifier, base } = this.inference;
    const hypothesis = terms.arg(used, at);
    if (places) places[at] = place;
    if (place !== STAYS) return unifier.unify(assumed[place], 0, hypothesis, frame);
    if (!terms.has(hypothesis, VARIABLES)) return this.keep(hypothesis, frame);
    // New variables of the rule's own level take the arguments, and so keep the premise's parameters out of them.
    const arity = terms.arity(hypothesis);
    const outside = unifier.allocate(arity, base);
    for (let i = 0; i < arity; i++) terms.push(terms.variable(i));
    const copy = terms.build(terms.head(hypothesis), arity);
    return unifier.unify(copy, outside, hypothesis, frame) && this.keep(copy, outside);
  }

  private keep(hypothesis: Term, frame: number): true {
    this.staying[this.count] = hypothesis;
    this.frames[this.count++] = frame;
    return true;
  }

  private retract(mark: number, count: number): false {
    this.inference.unifier.undo(mark);
    this.count = count;
    return false;
  }
}
