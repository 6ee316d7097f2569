import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import { renameParameters } from "../../terms/binders.js";
import { Matcher } from "../../terms/match.js";
import type { ParameterSets } from "../../terms/parameter-sets.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Choices } from "../choices.js";

/**
 * Puts a fact into the parameters of the inference that uses it. Its conclusion settles the name of most parameters,
 * and its hypotheses that of the others. If one is still free to be anything, so is a variable in its place, and that
 * more general fact is derived as well.
 */
export class Renaming {
  private readonly matcher: Matcher;
  private readonly image = (parameter: number): number => this.matcher.image(parameter);
  private isAtomNamed = true;

  constructor(
    private readonly terms: Terms,
    private readonly choices: Choices,
    sets: ParameterSets,
  ) {
    this.matcher = new Matcher(terms, sets);
  }

  /** Begins by aligning the conclusion of `fact` with `atom`. False if they clash. */
  begin(fact: Sequent, atom: Term): boolean {
    this.matcher.undo(0);
    const fits = this.matcher.align(fact.atom, atom);
    this.isAtomNamed = this.matcher.alignedAll;
    return fits;
  }

  /** The copy of `fact`, if every parameter has a name by now. */
  copy(fact: Sequent): Sequent | undefined {
    const { terms, matcher } = this;
    const { atom, variables, used, constraints } = fact;
    if (!(this.isAtomNamed || matcher.namesAll(atom)) || !matcher.namesAll(used) || !matcher.namesAll(constraints))
      return undefined;
    if (matcher.keepsNames) return fact;
    return sequent(terms, this.term(atom), variables, this.set(used), terms.emptySet, this.set(constraints));
  }

  /**
   * Every copy in which the hypotheses of `fact` take the missing names from `local` or `inScope` ones. `next` also
   * gets the hypotheses that took from the latter.
   */
  eachCopy(
    fact: Sequent,
    local: readonly Term[],
    inScope: readonly Term[],
    next: (copy: Sequent, pinned: Term[]) => boolean,
  ): boolean {
    const { terms, matcher } = this;
    const partners = [...local, ...inScope];
    const pinned: Term[] = [];
    const nameFrom = (start: number): boolean => {
      let at = start;
      while (at < terms.arity(fact.used) && matcher.namesAll(terms.arg(fact.used, at))) at++;
      if (at === terms.arity(fact.used)) {
        const copy = this.copy(fact);
        return (
          copy !== undefined &&
          next(
            copy,
            pinned.map((hypothesis) => this.term(hypothesis)),
          )
        );
      }
      const hypothesis = terms.arg(fact.used, at);
      const mark = matcher.mark();
      return this.choices.among(partners.length, (choice) => {
        const isPinned = choice >= local.length;
        if (isPinned) pinned.push(hypothesis);
        if (matcher.align(hypothesis, partners[choice]) && nameFrom(at + 1)) return true;
        if (isPinned) pinned.pop();
        matcher.undo(mark);
        return false;
      });
    };
    return nameFrom(0);
  }

  private term(term: Term): Term {
    return renameParameters(this.terms, term, this.image);
  }

  private set(set: Term): Term {
    const { terms } = this;
    if (terms.parameters(set) === 0) return set;
    for (let i = 0; i < terms.arity(set); i++) terms.push(this.term(terms.arg(set, i)));
    return terms.buildSet(terms.arity(set));
  }
}
