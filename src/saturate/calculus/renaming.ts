import { Pairing } from "../../../indexing/pairing.js";
import { renameParameters, substitute } from "../../terms/binders.js";
import { Matcher } from "../../terms/match.js";
import type { ParameterSets } from "../../terms/parameter-sets.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";
import type { Asked } from "./asking.js";
import type { Inference } from "./inference.js";
import { hypothesesOf, isWithinLevel, type Question } from "./question.js";

/** Values for the variables of a question: what a tracked fact says. */
export interface Values {
  /** A tuple. */
  readonly values: Term;
  readonly constraints: Term;
  /** How many variables those two have in their turn, with their levels as in a question. */
  readonly variables: number;
  readonly levels: readonly number[] | undefined;
}

/**
 * How an inference sees the question whose facts it takes. That may be its own question, or an earlier one:
 *
 *     of #1 X₂ ⊢ ?of #1 X₁     serves     of #7 A ⊢ ?of #7 (arr A B)
 *
 * with `#7` for `#1`, and the `args` [arr A B, A].
 */
export interface View {
  /** The inference's term for each variable, or `NONE` for one that is only in hypotheses that it lacks. */
  readonly args: readonly Term[];
  /** The inference's place for each hypothesis, or `ABSENT`. Nothing if all keep theirs. */
  readonly places: readonly number[] | undefined;
  /** The inference's name for each parameter, in increasing order. Nothing for its own question. */
  readonly names: ReadonlyMap<number, number> | undefined;
  readonly level: number;
}

export const ABSENT = -1;

export function ownView({ args, places, level }: Asked): View {
  return { args, places, names: undefined, level };
}

/** Unifies what an inference asked with a `fact` for `question`. Returns the frame of the fact's variables, or -1. */
export function takeValues(inference: Inference, question: Question, view: View, fact: Values): number {
  const { terms, unifier } = inference;
  const { args, names } = view;
  const levels = fact.levels?.map((level) => levelIn(view, question, level));
  const frame = unifier.allocate(fact.variables, view.level, levels);
  const values = renamed(terms, fact.values, names);
  // The fact keeps to the levels of its question, so the variables of which that was made mostly need no check.
  const mayAssign = !names && unifier.constraints.length === 0;
  let isSolved = true;
  for (let i = 0; i < args.length; i++) {
    const cell = mayAssign ? terms.variableIn(args[i]) : -1;
    const fits = cell >= 0 && (unifier.levels[cell] < question.parameters || unifier.levels[cell] === view.level);
    if (fits) unifier.assign(cell, terms.arg(values, i), frame);
    else isSolved = false;
  }
  for (let i = 0; !isSolved && i < args.length; i++) {
    if (args[i] !== NONE && !unifier.unify(args[i], 0, terms.arg(values, i), frame)) return -1;
  }
  return inference.impose(renamed(terms, fact.constraints, names), frame) ? frame : -1;
}

function renamed(terms: Terms, term: Term, names: View["names"]): Term {
  if (!names || terms.parameters(term) === 0) return term;
  let isMoved = false;
  for (const [parameter, name] of names) isMoved ||= name !== parameter;
  if (!isMoved) return term;
  return renameParameters(terms, term, (parameter) => {
    const name = names.get(parameter);
    if (name === undefined) throw new Error("a fact mentions a parameter of a hypothesis that it did not use");
    return name;
  });
}

/** The first parameter that a variable of this `level` may not mention, under its new name. */
function levelIn({ names, level: widest }: Pick<View, "names" | "level">, question: Question, level: number): number {
  if (level >= question.parameters) return widest;
  if (!names) return level;
  for (const [parameter, name] of names) if (parameter >= level) return name;
  return widest;
}

/**
 * Subsumption of questions. It runs the other way from that of facts: the question with *more* hypotheses is the more
 * general, since it has more proofs. It also has no equation that the other lacks.
 */
export class Renaming {
  readonly pairing: Pairing;
  private readonly matcher: Matcher;

  constructor(
    private readonly terms: Terms,
    sets: ParameterSets,
  ) {
    this.matcher = new Matcher(terms, true, sets);
    this.pairing = new Pairing(this.matcher);
  }

  /** A view of `general` if it subsumes what is `asked`. Unless `isScoped`, a variable's level is not looked at. */
  subsuming(general: Question, asked: Asked, isScoped = true): View | undefined {
    const { terms, pairing } = this;
    const { question } = asked;
    if (question.context.size > general.context.size) return undefined;
    if ((question.context.bits & ~general.context.bits) !== 0 && general.context.holes === 0) return undefined;
    // A level stands for a set of parameters only as long as they stay in order.
    this.matcher.keepsOrder = general.levels !== undefined;
    const partners: number[] = [];
    const levelsFit = (): boolean => !isScoped || this.levelsFit(general, question);
    const equationsFit = (): boolean =>
      general.equations === terms.emptySet
        ? levelsFit()
        : pairing.pair(terms.args(general.equations), terms.args(question.equations), "patterns", [], levelsFit);
    const contextsFit = (): boolean =>
      question.context.size === 0
        ? equationsFit()
        : pairing.pair(
            hypothesesOf(this.terms, general),
            hypothesesOf(this.terms, question),
            "targets",
            partners,
            equationsFit,
          );
    return this.viewIf(general, asked, contextsFit, (places) => {
      for (const [place, partner] of partners.entries()) places[partner] = place;
    });
  }

  /** A view of `general`, given that it holds as it stands by the hypotheses `used`, if that proves what is `asked`. */
  proving(general: Question, used: readonly number[], asked: Asked): View | undefined {
    this.matcher.keepsOrder = general.levels !== undefined;
    const partners: number[] = [];
    const levelsFit = (): boolean => this.levelsFit(general, asked.question);
    const contextsFit = (): boolean => {
      if (used.length === 0) return levelsFit();
      const all = hypothesesOf(this.terms, general);
      const patterns = used.map((place) => all[place]);
      return this.pairing.pair(patterns, hypothesesOf(this.terms, asked.question), "patterns", partners, levelsFit);
    };
    return this.viewIf(general, asked, contextsFit, (places) => {
      for (const [i, place] of used.entries()) places[place] = partners[i];
    });
  }

  private viewIf(
    general: Question,
    asked: Asked,
    fits: () => boolean,
    fill: (places: number[]) => void,
  ): View | undefined {
    const { terms, matcher } = this;
    matcher.undo(0);
    if (!matcher.match(general.atom, asked.question.atom) || !fits()) return undefined;
    const args = Array.from({ length: general.variables }, (_, variable) => {
      const value = matcher.value(variable);
      return value && substitute(terms, value, (own) => asked.args[own]);
    });
    const places = new Array<number>(general.context.size).fill(ABSENT);
    fill(places);
    const { level, places: outer } = asked;
    return { args, places: outer ? places.map((place) => outer[place] ?? ABSENT) : places, names: this.names(), level };
  }

  private names(): Map<number, number> {
    const names = new Map<number, number>();
    for (const parameter of this.matcher.renamed()) names.set(parameter, this.matcher.image(parameter));
    return names;
  }

  /** Whether the match keeps out of each variable of `general` the parameters that it may not mention. */
  private levelsFit(general: Question, specific: Question): boolean {
    const { terms, matcher } = this;
    if (!general.levels) return true;
    this.pairing.tries -= general.variables;
    const view = { names: this.names(), level: Number.POSITIVE_INFINITY };
    return general.levels.every((own, variable) => {
      const value = matcher.value(variable);
      const level = levelIn(view, general, own);
      return value === NONE || level >= specific.parameters || isWithinLevel(terms, value, level, specific.levels);
    });
  }
}
